//! Cuts the bytes of one direction into frames, damaged frames and unread runs.

use std::cell::Cell;
use std::collections::VecDeque;

use super::conversation::Receiver;
use super::framing::Fault;
use super::judge::{Before, Position, Verdict};
use super::{Medium, Outlet};
use crate::model::limits::{MAX_FRAME_PIECES, MAX_UNDECODABLE_BYTES, MAX_UNRELATED_BYTES};
use crate::model::{Origin, Place};

/// After this many tries at one position, the next waits until the buffer has grown by a part.
const EAGER_TRIES: u32 = 256;
/// Fruitless searches may read this much, and eight times the stream's length.
const SEARCH_ALLOWANCE: u64 = 4 << 20;

#[derive(Debug, Clone, Copy)]
struct Damage {
    framing: usize,
    length: usize,
    fault: Fault,
}

/// The bytes of one direction that have not been delivered yet.
#[derive(Debug, Default)]
pub(super) struct Scanner {
    buffer: Vec<u8>,
    /// The stream offset of the buffer's first byte.
    base: u64,
    /// The bytes from `start` to `at` are unread or damaged; those after `at` are not judged yet.
    start: usize,
    at: usize,
    /// The stream offset at which each line or packet ends, and where it came from.
    pieces: VecDeque<(u64, Origin)>,
    damage: Option<Damage>,
    /// The bytes before `start` were not a good frame.
    adrift: bool,
    /// Bytes that were let go while the conversation seemed unrelated.
    forgotten: u64,
    /// The length of the frame that is waited for.
    awaited: Option<usize>,
    tries: u32,
    next_try: usize,
    searched_in_vain: u64,
}

impl Scanner {
    pub(super) fn push(
        &mut self,
        bytes: &[u8],
        origin: &Origin,
        to: &mut Receiver,
        out: &mut Outlet,
    ) {
        self.buffer.extend_from_slice(bytes);
        if to.medium != Medium::Dump {
            self.pieces.push_back((self.base + self.buffer.len() as u64, origin.clone()));
        }
        let unjudged = self.buffer.len() - self.at;
        if self.pieces.len() > MAX_FRAME_PIECES {
            self.scan(true, to, out);
        } else if unjudged >= self.next_try || self.awaited.is_some_and(|end| unjudged >= end) {
            self.scan(false, to, out);
        }
        self.tidy(to.medium);
    }

    /// Delivers everything, for what follows does not continue it.
    pub(super) fn flush(&mut self, to: &mut Receiver, out: &mut Outlet) {
        self.scan(true, to, out);
        self.release(to, out);
        self.tidy(to.medium);
    }

    /// Delivers the unread bytes, unless a frame may still be completed.
    pub(super) fn settle(&mut self, to: &mut Receiver, out: &mut Outlet) {
        if !self.is_waiting() {
            self.flush(to, out);
        }
    }

    /// Notes that bytes are missing before the next ones.
    pub(super) fn lose_step(&mut self) {
        self.adrift = true;
    }

    pub(super) fn is_waiting(&self) -> bool {
        self.at < self.buffer.len()
    }

    /// How many bytes would complete the frame that is waited for.
    pub(super) fn missing(&self) -> Option<usize> {
        self.awaited?.checked_sub(self.buffer.len() - self.at)
    }

    pub(super) fn memory(&self) -> usize {
        self.buffer.capacity() + self.pieces.capacity() * size_of::<(u64, Origin)>()
    }

    fn scan(&mut self, ended: bool, to: &mut Receiver, out: &mut Outlet) {
        (self.awaited, self.next_try) = (None, 0);
        while self.at < self.buffer.len() {
            let verdict = self.judge(ended, to, out);
            match verdict {
                Verdict::Take(framing, length) | Verdict::Doubt(framing, length) => {
                    to.recognise(framing);
                    self.release(to, out);
                    self.at += length;
                    let origin = self.origin(to);
                    let doubted = matches!(verdict, Verdict::Doubt(..));
                    to.frame(framing, &self.buffer[self.start..self.at], doubted, origin, out);
                    (self.start, self.adrift) = (self.at, false);
                }
                Verdict::Fill => (self.start, self.at) = (self.at + 1, self.at + 1),
                Verdict::Damage(framing, length, fault) => {
                    self.release(to, out);
                    self.damage = Some(Damage { framing, length, fault });
                    self.skip(to, out);
                }
                Verdict::Skip => self.skip(to, out),
                Verdict::Wait(length) => {
                    self.awaited = length;
                    self.tries += 1;
                    if self.tries > EAGER_TRIES {
                        self.next_try = (self.buffer.len() - self.at) * 9 / 8;
                    }
                    return;
                }
            }
            self.tries = 0;
        }
    }

    /// The distance from `at` to the first end of a piece that is at least `distance` away.
    fn boundary(&self, distance: usize) -> Option<usize> {
        let here = self.base + self.at as u64;
        let index = self.pieces.partition_point(|(end, _)| *end < here + distance as u64);
        self.pieces.get(index).map(|(end, _)| (end - here) as usize)
    }

    fn judge(&mut self, ended: bool, to: &Receiver, out: &Outlet) -> Verdict {
        let (before, aligned) = match self.damage {
            Some(_) => (Before::Damage, false),
            None if self.start == self.at && !self.adrift => (Before::Frame, true),
            None => (Before::Unknown, self.boundary(0) == Some(0)),
        };
        let bytes = &self.buffer[self.at..];
        let read = self.base + self.at as u64;
        let position = Position {
            bytes,
            boundary: &|distance| self.boundary(distance),
            before,
            aligned,
            ended,
            medium: to.medium,
            allowed: out.allowed,
            familiar: to.familiar,
            may_search: self.searched_in_vain <= SEARCH_ALLOWANCE + 8 * read,
            searched: Cell::new(0),
        };
        let candidates = if aligned { out.allowed } else { out.starting[usize::from(bytes[0])] };
        let verdict = position.judge(candidates);
        let used = match verdict {
            Verdict::Take(_, length) | Verdict::Doubt(_, length) => 4 * length,
            _ => 0,
        };
        if !matches!(verdict, Verdict::Wait(_)) {
            self.searched_in_vain += position.searched.get().saturating_sub(used) as u64;
        }
        verdict
    }

    /// Leaves one byte unread, and those after it at which nothing can begin.
    fn skip(&mut self, to: &mut Receiver, out: &mut Outlet) {
        let longest = match self.damage {
            Some(damage) => damage.length,
            None if to.is_relevant() => MAX_UNDECODABLE_BYTES,
            None => MAX_UNRELATED_BYTES,
        };
        let full = (self.start + longest).max(self.at + 1);
        let piece = self.boundary(1).map_or(usize::MAX, |distance| self.at + distance);
        let end = full.min(piece).min(self.buffer.len());
        let idle = |byte: &&u8| out.starting[usize::from(**byte)].is_empty();
        self.at += 1 + self.buffer[self.at + 1..end].iter().take_while(idle).count();
        if self.at == full {
            self.release(to, out);
        }
    }

    /// Delivers the bytes from `start` to `at`, which are no good frame.
    fn release(&mut self, to: &mut Receiver, out: &mut Outlet) {
        if self.start == self.at && (self.forgotten == 0 || !to.is_relevant()) {
            return;
        }
        let (bytes, origin) = (&self.buffer[self.start..self.at], self.origin(to));
        match self.damage.take() {
            Some(damage) => to.damaged(damage.framing, bytes, damage.fault, origin, out),
            None if to.is_relevant() => {
                to.unread(bytes, std::mem::take(&mut self.forgotten), origin, out);
            }
            None => self.forgotten += bytes.len() as u64,
        }
        (self.start, self.adrift) = (self.at, true);
    }

    /// Where the bytes from `start` to `at` were completed; in a dump, where they begin.
    fn origin(&self, to: &Receiver) -> Origin {
        let index = self.pieces.partition_point(|(end, _)| *end < self.base + self.at as u64);
        let place = Place::Byte(self.base + self.start as u64);
        let origin = self.pieces.get(index).map(|(_, origin)| origin.clone());
        Origin { connection: to.id, ..origin.unwrap_or(Origin { place, ..Origin::default() }) }
    }

    /// Forgets what has been delivered.
    fn tidy(&mut self, medium: Medium) {
        let delivered = self.base + self.start as u64;
        while self.pieces.front().is_some_and(|(end, _)| *end < delivered) {
            self.pieces.pop_front();
        }
        if self.start * 2 < self.buffer.len() {
            return;
        }
        self.buffer.drain(..self.start);
        (self.base, self.at, self.start) = (delivered, self.at - self.start, 0);
        // A capture may hold thousands of idle connections.
        if medium == Medium::Network && self.buffer.capacity() > 2 * self.buffer.len() {
            self.buffer.shrink_to_fit();
            if self.buffer.is_empty() && !self.adrift {
                self.pieces = VecDeque::new();
            }
        }
    }
}
