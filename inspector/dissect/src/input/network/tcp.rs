//! Puts the segments of one direction of a TCP connection in order.

use std::collections::BTreeMap;

use super::packet::{Tcp, Transport};
use crate::api::{ConversationId, Sink};
use crate::model::Origin;
use crate::model::limits::MAX_OUT_OF_ORDER_BYTES;
use crate::model::text::count;

/// A sequence number further off than this belongs to another connection.
const FURTHEST: u64 = 1 << 26;
/// A hole that the receiver has acknowledged will not be sent again. It is waited for over this
/// many packets still, because a capture may record the two directions out of step.
pub(super) const PATIENCE_PACKETS: u32 = 16;
/// And for this many seconds.
pub(super) const BRIEF_PATIENCE_SECONDS: u64 = 1;
/// Any hole is given up after this many seconds.
const PATIENCE_SECONDS: u64 = 120;

/// Where the bytes of one direction go.
pub(super) struct Lane<'a> {
    pub conversation: ConversationId,
    pub number: usize,
    pub out: &'a mut dyn Sink,
}

#[derive(Debug)]
struct Held {
    bytes: Vec<u8>,
    snapped: usize,
    origin: Origin,
}

impl Held {
    fn memory(&self) -> usize {
        self.bytes.len() + 2 * size_of::<Self>()
    }
}

/// One direction. Its positions are sequence numbers, widened so that they never wrap.
#[derive(Debug, Default)]
pub(super) struct Half {
    /// The first position that was seen; `None` until then.
    first: Option<u64>,
    /// Its SYN was seen, so nothing comes before `first`.
    opened: bool,
    next: u64,
    acknowledged: u64,
    fin: Option<u64>,
    held: BTreeMap<u64, Held>,
    held_memory: usize,
    /// Packets seen since the receiver acknowledged the first hole.
    overdue: u32,
    latest: Origin,
}

impl Half {
    fn widen(&self, sequence: u32) -> u64 {
        self.next.saturating_add_signed((sequence.wrapping_sub(self.next as u32) as i32).into())
    }

    pub(super) fn has_begun(&self) -> bool {
        self.first.is_some()
    }

    pub(super) fn is_finished(&self) -> bool {
        self.fin.is_some_and(|fin| self.next >= fin)
    }

    pub(super) fn memory(&self) -> usize {
        self.held_memory
    }

    /// Whether this acknowledgement covers data that waits behind a hole.
    pub(super) fn holds_back(&self, acknowledged: u32) -> bool {
        let position = self.widen(acknowledged);
        self.held.first_key_value().is_some_and(|(at, _)| position > *at)
            && position.abs_diff(self.next) <= FURTHEST
    }

    /// Whether a segment begins before all that waits behind a hole.
    pub(super) fn may_fill_hole(&self, tcp: Tcp) -> bool {
        self.held.first_key_value().is_some_and(|(at, _)| self.widen(tcp.sequence) < *at)
    }

    /// Whether the segment belongs to a later connection between the same two sockets.
    pub(super) fn is_superseded_by(&self, tcp: Tcp, has_data: bool) -> bool {
        let Some(first) = self.first else { return false };
        match tcp.syn {
            true => tcp.sequence.wrapping_add(1) != first as u32,
            false => has_data && self.widen(tcp.sequence).abs_diff(self.next) > FURTHEST,
        }
    }

    pub(super) fn accept(
        &mut self,
        segment: &Transport<'_>,
        tcp: Tcp,
        origin: Origin,
        lane: &mut Lane,
    ) {
        let Transport { bytes, snapped, .. } = *segment;
        let length = (bytes.len() + snapped) as u64;
        let sequence = tcp.sequence.wrapping_add(tcp.syn.into());
        // A keep-alive repeats the position before the next, with a dummy octet.
        let keep_alive = bytes == [0] && !tcp.push;
        if self.first.is_none() {
            if length == 0 && !tcp.syn {
                return;
            }
            self.next = (1 << 32) + u64::from(sequence) + u64::from(keep_alive);
            (self.first, self.opened) = (Some(self.next), tcp.syn);
        }
        let at = self.widen(sequence);
        if tcp.fin && at.abs_diff(self.next) <= FURTHEST {
            self.fin = Some(at + length);
        }
        if length > 0 && !(keep_alive && (at != self.next || self.is_finished())) {
            self.read_early(at, bytes, &origin, lane);
            if at <= self.next {
                self.deliver(at, bytes, snapped, &origin, lane);
                self.drain(lane);
            } else if self.held.get(&at).is_none_or(|held| held.bytes.len() < bytes.len()) {
                let held = Held { bytes: bytes.to_vec(), snapped, origin: origin.clone() };
                self.held_memory += held.memory();
                self.held_memory -= self.held.insert(at, held).map_or(0, |held| held.memory());
            }
        }
        self.latest = origin;
        if self.is_finished() {
            lane.out.flush(lane.conversation, lane.number);
        }
    }

    /// Reads bytes from before the place where a capture joined the stream, on a lane of their own.
    fn read_early(&mut self, at: u64, bytes: &[u8], origin: &Origin, lane: &mut Lane) {
        if let Some(first) = self.first.filter(|first| !self.opened && at < *first) {
            let early = &bytes[..bytes.len().min((first - at) as usize)];
            lane.out.push(lane.conversation, lane.number + 2, early, origin);
            lane.out.flush(lane.conversation, lane.number + 2);
            self.first = Some(at);
        }
    }

    /// Passes on what is new in a segment that begins no later than `next`.
    fn deliver(&mut self, at: u64, bytes: &[u8], snapped: usize, origin: &Origin, lane: &mut Lane) {
        let new = bytes.get((self.next - at) as usize..).unwrap_or_default();
        lane.out.push(lane.conversation, lane.number, new, origin);
        self.next += new.len() as u64;
        let end = at + (bytes.len() + snapped) as u64;
        if end > self.next {
            lane.out.gap(lane.conversation, lane.number, snap(end - self.next), origin);
            self.next = end;
        }
    }

    fn drain(&mut self, lane: &mut Lane) {
        while let Some(entry) = self.held.first_entry().filter(|entry| *entry.key() <= self.next) {
            let (at, held) = entry.remove_entry();
            self.held_memory -= held.memory();
            self.overdue = 0;
            self.deliver(at, &held.bytes, held.snapped, &held.origin, lane);
        }
    }

    /// Takes note of a packet of either direction, and gives up a hole that will not be filled.
    pub(super) fn review(&mut self, acknowledged: Option<u32>, now: Option<i64>, lane: &mut Lane) {
        if let Some(position) = acknowledged.filter(|_| self.has_begun()).map(|a| self.widen(a))
            && position.abs_diff(self.next) <= FURTHEST
        {
            self.acknowledged = self.acknowledged.max(position);
        }
        let Some((at, held)) = self.held.first_key_value() else { return };
        self.overdue += u32::from(self.acknowledged >= *at);
        let waited =
            now.zip(held.origin.time).map_or(0, |(now, since)| now.abs_diff(since.seconds));
        let patience = if self.overdue > 0 { BRIEF_PATIENCE_SECONDS } else { PATIENCE_SECONDS };
        if self.overdue > PATIENCE_PACKETS
            || waited > patience
            || self.held_memory > MAX_OUT_OF_ORDER_BYTES
        {
            self.skip_hole(lane);
        }
    }

    pub(super) fn skip_hole(&mut self, lane: &mut Lane) {
        if let Some((at, held)) = self.held.first_key_value() {
            lane.out.gap(lane.conversation, lane.number, hole(at - self.next), &held.origin);
            self.next = *at;
            self.drain(lane);
        }
    }

    /// Delivers all that is held, for nothing more will come.
    pub(super) fn finish(&mut self, lane: &mut Lane) {
        while !self.held.is_empty() {
            self.skip_hole(lane);
        }
        // The last position that was acknowledged may be that of a FIN.
        let end = self.fin.unwrap_or(self.acknowledged.saturating_sub(1));
        if end > self.next {
            lane.out.gap(lane.conversation, lane.number, hole(end - self.next), &self.latest);
            self.next = end;
        }
    }
}

fn hole(length: u64) -> String {
    format!("the capture lacks {} of the TCP stream here", count(length, "byte"))
}

pub(super) fn snap(length: u64) -> String {
    format!("the capture cut the last {} off this packet", count(length, "byte"))
}
