//! The messages of a capture: 16 bytes of each in memory, and the rest in a spool.

use std::collections::HashMap;
use std::io;
use std::ops::Range;
use std::sync::{Condvar, Mutex, MutexGuard};
use std::time::Duration;

use axdr_dissect::api::Info;
use axdr_dissect::model::{Direction, Record, Status, Time};
use serde::{Deserialize, Serialize};

use super::spool::{self, Spool};
use super::{Failure, Progress};

/// Texts are cut to these sizes, so that a line is always within `LINE_BYTES`.
const KIND_BYTES: usize = 96;
const SUMMARY_BYTES: usize = 768;
const LINE_BYTES: u64 = 1024;
/// How much is written or scanned at a time.
const CHUNK_BYTES: u64 = 1 << 18;

/// What a list shows of a message.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Line {
    /// The time that the capture gives it.
    pub(crate) time: Option<Time>,
    /// Who sent it.
    pub(crate) direction: Direction,
    /// Its innermost protocol.
    pub(crate) protocol: String,
    /// The worst of its problems.
    pub(crate) status: Status,
    /// What kind of message it is.
    pub(crate) kind: String,
    /// What it says.
    pub(crate) summary: String,
}

/// How many messages a capture has.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Counts {
    /// All of them.
    pub(crate) messages: u64,
    /// Those whose worst problem is a warning.
    pub(crate) warnings: u64,
    /// Those with an error.
    pub(crate) errors: u64,
}

/// An entry of the spool is a [`Line`] and then its [`Record`]; it starts where the last one ends.
#[derive(Debug, Clone, Copy)]
pub(super) struct Row {
    end: u64,
    partner: u32,
    pub(super) kind: u16,
    pub(super) status: Status,
}

impl Row {
    pub(super) fn partner(&self) -> Option<u64> {
        (self.partner > 0).then_some(self.partner.into())
    }
}

#[derive(Debug, Default)]
pub(super) struct Index {
    rows: Vec<Row>,
    /// The names behind [`Row::kind`], with their counts.
    pub(super) kinds: Vec<(String, u64)>,
    pub(super) counts: Counts,
    /// How loading ended; `None` while it goes on.
    pub(super) ending: Option<Result<(), Failure>>,
}

impl Index {
    pub(super) fn row(&self, number: u64) -> Option<&Row> {
        self.rows.get(position(number)?)
    }

    fn start(&self, number: u64) -> u64 {
        self.row(number - 1).map_or(0, |row| row.end)
    }
}

fn position(number: u64) -> Option<usize> {
    usize::try_from(number.checked_sub(1)?).ok()
}

#[derive(Debug)]
pub(super) struct Store {
    spool: Spool,
    index: Mutex<Index>,
    grown: Condvar,
}

/// One message of a scan, decoded only as far as the visitor asks.
pub(super) struct Entry<'a> {
    pub(super) number: u64,
    pub(super) row: Row,
    bytes: &'a [u8],
}

impl Entry<'_> {
    pub(super) fn line(&self) -> io::Result<Line> {
        Ok(spool::take(self.bytes)?.0)
    }

    pub(super) fn record(&self) -> io::Result<Record> {
        record_of(self.bytes)
    }
}

fn record_of(entry: &[u8]) -> io::Result<Record> {
    Ok(spool::take::<(Line, Record)>(entry)?.0.1)
}

impl Store {
    pub(super) fn new() -> io::Result<Self> {
        Ok(Self { spool: Spool::new()?, index: Mutex::default(), grown: Condvar::new() })
    }

    pub(super) fn index(&self) -> MutexGuard<'_, Index> {
        super::lock(&self.index)
    }

    /// Records how loading ended, unless that is known already.
    pub(super) fn end(&self, ending: Result<(), Failure>) {
        self.index().ending.get_or_insert(ending);
        self.grown.notify_all();
    }

    fn extent(&self, number: u64) -> io::Result<Range<u64>> {
        let index = self.index();
        let missing = || io::Error::other(format!("there is no message {number}"));
        let end = index.row(number).ok_or_else(missing)?.end;
        Ok(index.start(number)..end)
    }

    pub(super) fn line(&self, number: u64) -> io::Result<Line> {
        let Range { start, end } = self.extent(number)?;
        Ok(spool::take(&self.spool.read(start..end.min(start + LINE_BYTES))?)?.0)
    }

    pub(super) fn record(&self, number: u64) -> io::Result<Record> {
        record_of(&self.spool.read(self.extent(number)?)?)
    }

    /// Visits every message in order, and waits for more until loading ends in any way.
    pub(super) fn scan(
        &self,
        progress: &Progress,
        mut visit: impl FnMut(Entry<'_>) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let mut seen = 0;
        loop {
            let index = self.index();
            progress.reach(seen as u64, index.counts.messages)?;
            let (start, rest) = (index.start(seen as u64 + 1), &index.rows[seen..]);
            let count = rest.partition_point(|row| row.end - start <= CHUNK_BYTES).max(1);
            let Some(rows) = rest.get(..count).map(<[Row]>::to_vec) else {
                if index.ending.is_some() {
                    return Ok(());
                }
                // Wakes now and then to notice a cancel.
                drop(self.grown.wait_timeout(index, Duration::from_millis(100)));
                continue;
            };
            drop(index);
            let chunk = self.spool.read(start..rows[count - 1].end)?;
            let mut from = 0;
            for row in rows {
                let to = (row.end - start) as usize;
                seen += 1;
                progress.check()?;
                visit(Entry { number: seen as u64, row, bytes: &chunk[from..to] })?;
                from = to;
            }
        }
    }
}

/// The one writer of a store.
pub(super) struct Appender<'a> {
    store: &'a Store,
    bytes: Vec<u8>,
    rows: Vec<Row>,
    kinds: HashMap<String, u16>,
}

impl<'a> Appender<'a> {
    pub(super) fn new(store: &'a Store) -> Self {
        Self { store, bytes: Vec::new(), rows: Vec::new(), kinds: HashMap::new() }
    }

    pub(super) fn push(&mut self, record: &Record, info: &Info, summary: String) -> io::Result<()> {
        if u32::try_from(record.index).is_err() {
            return Err(io::Error::other(format!("a window holds at most {} messages", u32::MAX)));
        }
        let (kind, status) = (self.kind(&info.kind)?, info.status());
        let (time, direction) = (record.origin.time, record.origin.direction);
        let line = Line {
            time,
            direction,
            protocol: info.protocol.into(),
            status,
            kind: cut(info.kind.to_string(), KIND_BYTES),
            summary: cut(summary, SUMMARY_BYTES),
        };
        spool::put(&mut self.bytes, &(line, record))?;
        let partner = record.request.and_then(|number| number.try_into().ok()).unwrap_or(0);
        self.rows.push(Row { end: self.bytes.len() as u64, partner, kind, status });
        if self.bytes.len() as u64 >= CHUNK_BYTES { self.flush() } else { Ok(()) }
    }

    fn kind(&mut self, name: &str) -> io::Result<u16> {
        if let Some(kind) = self.kinds.get(name) {
            return Ok(*kind);
        }
        let kind = u16::try_from(self.kinds.len())
            .map_err(|_| io::Error::other("a window holds at most 65536 kinds of message"))?;
        self.kinds.insert(name.into(), kind);
        self.store.index().kinds.push((name.into(), 0));
        Ok(kind)
    }

    /// Shows readers everything pushed so far.
    pub(super) fn flush(&mut self) -> io::Result<()> {
        if self.rows.is_empty() {
            return Ok(());
        }
        let start = self.store.spool.append(&self.bytes)?.start;
        self.bytes.clear();
        let index = &mut *self.store.index();
        for row in self.rows.drain(..) {
            index.counts.messages += 1;
            index.counts.warnings += u64::from(row.status == Status::Warning);
            index.counts.errors += u64::from(row.status == Status::Error);
            index.kinds[usize::from(row.kind)].1 += 1;
            let request = row.partner().and_then(position).and_then(|at| index.rows.get_mut(at));
            if let Some(request) = request.filter(|request| request.partner == 0) {
                request.partner = index.counts.messages as u32;
            }
            index.rows.push(Row { end: start + row.end, ..row });
        }
        self.store.grown.notify_all();
        Ok(())
    }
}

fn cut(mut text: String, bytes: usize) -> String {
    if text.len() > bytes {
        text.truncate(text.floor_char_boundary(bytes));
        text.push('…');
    }
    text
}

#[cfg(test)]
mod tests {
    use axdr_dissect::model::{Finding, Origin, Payload, PayloadType};

    use super::*;

    #[test]
    fn keeps_messages_of_any_size_and_pairs_them() {
        let socket = "[ffff:ffff:ffff:ffff:ffff:ffff:ffff:ffff]:65535".parse().unwrap();
        let origin = Origin { direction: Direction::Network(socket, socket), ..Origin::default() };
        let messages = [(1, 3, None), (2, 600_000, Some(1)), (3, 0, Some(1))].map(
            |(index, length, request)| Record {
                index,
                request,
                origin: origin.clone(),
                payload: Some(Payload::new(PayloadType::Undecodable, vec![7; length])),
                ..Record::default()
            },
        );
        let store = Store::new().unwrap();
        let mut appender = Appender::new(&store);
        for message in &messages {
            let findings = vec![Finding::error(0, "bad")];
            let info = Info { kind: "k".repeat(500).into(), findings, ..Info::default() };
            appender.push(message, &info, "é".repeat(2000)).unwrap();
        }
        appender.flush().unwrap();
        store.end(Ok(()));

        let mut scanned = Vec::new();
        let visit = |entry: Entry<'_>| {
            scanned.push(entry.record()?);
            Ok(())
        };
        store.scan(&Progress::default(), visit).unwrap();
        assert_eq!(scanned, messages);
        assert_eq!(store.line(2).unwrap().summary, "é".repeat(384) + "…");
        assert!(store.line(0).is_err() && store.record(4).is_err());
        let index = store.index();
        assert_eq!([1, 2, 3].map(|at| index.row(at).unwrap().partner()), [2, 1, 1].map(Some));
        assert_eq!(index.counts, Counts { messages: 3, warnings: 0, errors: 3 });
        assert_eq!(size_of::<Row>(), 16);
    }
}
