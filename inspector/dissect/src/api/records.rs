//! The queue through which the records of all protocols leave, numbered and in order.

use std::collections::VecDeque;

use crate::model::Record;
use crate::model::limits::MAX_PENDING_RECORDS;

/// A record with a longer payload does not wait behind a pending one.
const LARGE_PAYLOAD: usize = 4096;
/// Beyond this many records, the oldest are packed. Megabytes of frames can come at once, when a
/// hole in TCP or a false start of a frame is given up.
const UNPACKED: usize = 2 * MAX_PENDING_RECORDS;

/// Records that have not been taken yet.
///
/// A record is pending while its session waits for later frames to tell how it must be read. Those
/// after it wait too, so that the order is that of the capture.
#[derive(Debug, Default)]
pub struct Records {
    /// The oldest records, serialized, and where the first that has not been taken begins.
    packed: (Vec<u8>, usize),
    /// Each later record, and whether it is pending.
    queue: VecDeque<(Record, bool)>,
    numbered: u64,
    pending: usize,
    /// How many records have come since none was pending.
    waiting: usize,
    congested: bool,
    notes: Vec<String>,
}

impl Records {
    /// Adds a finished record, and returns its number.
    pub fn push(&mut self, record: Record) -> u64 {
        self.add(record, false)
    }

    /// Adds a record that the session will [`complete`](Self::complete), at the latest on
    /// [`Event::Idle`](super::Event::Idle), and returns its number.
    pub fn push_pending(&mut self, record: Record) -> u64 {
        self.pending += 1;
        self.add(record, true)
    }

    fn add(&mut self, mut record: Record, pending: bool) -> u64 {
        if self.pending > 0 {
            self.waiting += 1;
            self.congested |= self.waiting >= MAX_PENDING_RECORDS
                || record.frames.len() > 1
                || record.payload.as_ref().is_some_and(|it| it.bytes.len() > LARGE_PAYLOAD);
        }
        self.numbered += 1;
        record.index = self.numbered;
        self.queue.push_back((record, pending));
        if self.queue.len() > UNPACKED
            && let Some((oldest, false)) = self.queue.front()
            && let Ok(bytes) = postcard::to_stdvec(oldest)
        {
            self.packed.0.extend_from_slice(&bytes);
            self.queue.pop_front();
        }
        self.numbered
    }

    /// Finishes the pending record of this number.
    pub fn complete(&mut self, index: u64, finish: impl FnOnce(&mut Record)) {
        let position = self.queue.front().and_then(|(first, _)| index.checked_sub(first.index));
        let entry = position.and_then(|position| self.queue.get_mut(position as usize));
        let Some((record, pending @ true)) = entry else { return };
        finish(record);
        *pending = false;
        self.pending -= 1;
        if self.pending == 0 {
            (self.waiting, self.congested) = (0, false);
        }
    }

    /// Tells the user something about the stream as a whole.
    pub fn note(&mut self, note: String) {
        self.notes.push(note);
    }

    /// Whether too much waits behind the pending records.
    pub(crate) fn is_congested(&self) -> bool {
        self.congested
    }

    pub(crate) fn take_notes(&mut self) -> Vec<String> {
        std::mem::take(&mut self.notes)
    }

    pub(crate) fn pop(&mut self) -> Option<Record> {
        let (bytes, start) = &mut self.packed;
        if !bytes.is_empty() {
            if let Ok((record, rest)) = postcard::take_from_bytes(&bytes[*start..]) {
                *start = bytes.len() - rest.len();
                return Some(record);
            }
            self.packed = Default::default();
        }
        self.queue.pop_front_if(|(_, pending)| !*pending).map(|(record, _)| record)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn popped(records: &mut Records) -> Vec<(u64, Option<u64>)> {
        std::iter::from_fn(|| records.pop()).map(|it| (it.index, it.request)).collect()
    }

    #[test]
    fn a_pending_record_holds_back_those_after_it() {
        let mut records = Records::default();
        records.push(Record::default());
        let pending = records.push_pending(Record::default());
        records.push(Record::default());
        assert_eq!(popped(&mut records), [(1, None)]);
        records.complete(pending, |record| record.request = Some(1));
        assert_eq!(popped(&mut records), [(2, Some(1)), (3, None)]);
    }

    #[test]
    fn a_burst_is_packed_and_comes_out_whole_and_in_order() {
        let mut records = Records::default();
        let record = |index: u64| Record {
            index,
            ..Record::undecodable(Default::default(), index.to_be_bytes().into(), "why".into())
        };
        for burst in [1..30_000, 30_000..40_000] {
            burst.clone().for_each(|index| _ = records.push(record(index)));
            assert_eq!(records.queue.len(), UNPACKED);
            assert!(std::iter::from_fn(|| records.pop()).eq(burst.map(record)));
        }
    }

    #[test]
    fn a_long_queue_is_congested_until_nothing_is_pending() {
        let mut records = Records::default();
        let pending = records.push_pending(Record::default());
        for _ in 1..MAX_PENDING_RECORDS {
            assert!(!records.is_congested());
            records.push(Record::default());
        }
        assert!(records.is_congested());
        records.complete(pending, |_| {});
        assert!(!records.is_congested());
    }
}
