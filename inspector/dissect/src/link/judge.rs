//! Decides what begins at one position of a stream.
//!
//! A checksum speaks for itself. A frame with less proof needs support from its surroundings: it
//! begins where something ended, it ends where something begins, or its framing is already in use.

use super::framing::{Context, Cut, Fault, Framing, Proof, Set};
use super::{FRAMINGS, Medium};
use crate::model::limits::MAX_UNFRAMED_BYTES;

/// How much of an APDU with no frame can be read at no charge to the budget.
const GLANCE: usize = 256;
const CUT_SHORT: &str = "the frame is cut short";

/// What to do at a position.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    /// Take a frame of this framing and length.
    Take(usize, usize),
    /// Take it with a warning, for it has no checksum and unread bytes are next to it.
    Doubt(usize, usize),
    /// A damaged frame of this framing reaches this far, unless a good one begins sooner.
    Damage(usize, usize, Fault),
    /// Pass over an octet that belongs between frames.
    Fill,
    /// Wait for more bytes; the frame's length, if that is known.
    Wait(Option<usize>),
    /// Nothing begins here.
    Skip,
}

/// What comes just before a position.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Before {
    /// A good frame, or the start of the stream.
    Frame,
    /// Bytes that are unread or missing.
    Unknown,
    /// The beginning of a damaged frame that claims this position.
    Damage,
}

/// What comes just after a frame.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sequel {
    Nothing,
    /// Too few bytes to tell.
    Open,
    /// Something with the shape of a frame.
    Frame,
    /// A convincing frame of the same framing, or one with a checksum.
    Confirmation,
}

/// One position of a stream, with its surroundings.
pub(super) struct Position<'a> {
    /// From the position to the last byte that has arrived.
    pub bytes: &'a [u8],
    /// The distance to the first end of a line or packet that is at least this far away.
    pub boundary: &'a dyn Fn(usize) -> Option<usize>,
    pub before: Before,
    /// A frame, a line or a packet ends here.
    pub aligned: bool,
    pub ended: bool,
    pub medium: Medium,
    pub allowed: Set,
    pub familiar: Set,
    /// Long searches for the end of an APDU have not been fruitless too often.
    pub may_search: bool,
    /// The longest such search at this position.
    pub searched: std::cell::Cell<usize>,
}

impl Position<'_> {
    pub(super) fn judge(&self, candidates: Set) -> Verdict {
        let (mut waiting, mut fallback) = (None, Verdict::Skip);
        for (id, framing) in candidates.iter() {
            if !framing.delimited && (self.before == Before::Damage || fallback != Verdict::Skip) {
                continue;
            }
            let familiar = self.familiar.has(id);
            let verdict = match self.cut(id, framing, 0, self.aligned) {
                Cut::No => continue,
                // A damaged FT1.2 frame can pass for one of IEC 104.
                Cut::Whole(..) if fallback != Verdict::Skip && !familiar => continue,
                Cut::Whole(length, proof) => self.weigh(id, framing, length, proof),
                Cut::Fill if self.before == Before::Frame => Verdict::Fill,
                Cut::Fill => continue,
                Cut::Partial(length, proof) => self.partial(id, framing, length, proof),
                Cut::Damaged(length, proof, fault) if self.believes_damage(familiar, proof) => {
                    Verdict::Damage(id, length, fault)
                }
                Cut::Damaged(..) => continue,
            };
            match verdict {
                Verdict::Take(..) | Verdict::Doubt(..) | Verdict::Fill
                    if waiting.is_none() || familiar && self.medium == Medium::Network =>
                {
                    return verdict;
                }
                Verdict::Wait(_) => waiting = waiting.or(Some(verdict)),
                Verdict::Damage(..) if fallback == Verdict::Skip => fallback = verdict,
                _ => {}
            }
        }
        waiting.unwrap_or(fallback)
    }

    fn cut(&self, id: usize, framing: &Framing, at: usize, aligned: bool) -> Cut {
        let bytes = &self.bytes[at..];
        let context = Context { familiar: self.familiar.has(id), aligned, ended: self.ended };
        if framing.delimited {
            return (framing.cut)(bytes, context);
        }
        // The first try ends with the line, which settles lengths that meters get wrong. Later
        // tries grow fourfold, so that the cost follows the APDU and not the buffer.
        let longest = if self.may_search { MAX_UNFRAMED_BYTES } else { GLANCE };
        let line = (self.boundary)(at + 1).map(|end| end - at);
        let mut reach = line.filter(|line| *line <= 16 * GLANCE).unwrap_or(GLANCE);
        loop {
            reach = reach.min(longest).min(bytes.len());
            self.searched.set(self.searched.get().max(reach.saturating_sub(GLANCE)));
            let ended = self.ended && reach == bytes.len();
            match (framing.cut)(&bytes[..reach], Context { ended, ..context }) {
                Cut::Partial(..) if reach == longest => return Cut::No,
                Cut::Partial(..) if reach < bytes.len() => reach = GLANCE.max(reach * 4),
                cut => return cut,
            }
        }
    }

    fn believes_damage(&self, familiar: bool, proof: Proof) -> bool {
        let open = self.medium != Medium::Network;
        match proof {
            Proof::Checksum => familiar || open || self.aligned,
            _ if self.before == Before::Damage => false,
            Proof::Structure => familiar || open && self.aligned,
            Proof::Shape => familiar && self.before == Before::Frame,
        }
    }

    fn partial(
        &self,
        id: usize,
        framing: &Framing,
        length: Option<usize>,
        proof: Proof,
    ) -> Verdict {
        let familiar = self.familiar.has(id);
        if !self.ended {
            let worth_it = proof > Proof::Shape
                || self.aligned
                    && (familiar || self.medium != Medium::Network)
                    && (self.before == Before::Frame || self.medium == Medium::Log);
            return if worth_it { Verdict::Wait(length) } else { Verdict::Skip };
        }
        let evident = proof == Proof::Checksum || self.aligned && (familiar || length.is_some());
        if framing.delimited && evident && self.believes_damage(familiar, proof) {
            let fault = Fault { offset: self.bytes.len(), what: CUT_SHORT };
            return Verdict::Damage(id, self.bytes.len(), fault);
        }
        Verdict::Skip
    }

    /// Judges a frame that is sound in itself.
    fn weigh(&self, id: usize, framing: &Framing, length: usize, proof: Proof) -> Verdict {
        let familiar = self.familiar.has(id);
        let structured = proof == Proof::Structure;
        let in_step = self.before == Before::Frame;
        let network = self.medium == Medium::Network;
        let expected = framing.delimited && familiar && (structured || in_step);
        if proof == Proof::Checksum || expected && network {
            return Verdict::Take(id, length);
        }
        let last = length == self.bytes.len();
        let at_boundary = (self.boundary)(length) == Some(length) || last && self.ended;
        // A line or packet ends inside it, so it may have swallowed the start of the next.
        let spans = (self.boundary)(1).is_some_and(|end| end < length);
        // What comes before it may be the damaged header of its frame.
        let stray = !framing.delimited && !in_step && (spans || !self.aligned);
        let take =
            if stray && spans { Verdict::Doubt(id, length) } else { Verdict::Take(id, length) };
        let trusted_alone =
            expected || structured && self.aligned && !network && (framing.delimited || !spans);
        // Two octets can be an APDU, and any first octet can be the tag of a ciphered one.
        let by_chance = !framing.delimited && !structured;
        let placed = self.aligned
            && (structured || familiar || !network)
            && !(by_chance && !in_step && (length < 8 || spans));
        if at_boundary && (trusted_alone || placed) && !stray || last && trusted_alone {
            return take;
        }

        if by_chance && !familiar && (spans || self.medium == Medium::Dump) {
            return if last && !self.ended { Verdict::Wait(None) } else { Verdict::Skip };
        }

        let sequel = self.sequel(id, length);
        // Before a check sequence and a closing octet, an APDU is what is left of a frame.
        let remnant = matches!(self.bytes[length..], [_, _, 0x7e, ..] | [_, 0x16, ..]);
        let continued = sequel == Sequel::Confirmation || familiar && sequel != Sequel::Nothing;
        if !framing.delimited && remnant && !continued {
            return Verdict::Skip;
        }
        let confirmable = structured || framing.delimited && (familiar || self.aligned) || placed;
        let log = self.medium == Medium::Log;
        if trusted_alone && !network && !at_boundary {
            match sequel {
                // Whether the bytes that follow are unknown is yet to be seen.
                Sequel::Open => return Verdict::Wait(None),
                Sequel::Frame if !framing.delimited && self.is_chance(id, framing, length) => {
                    return self.unless_overrun(id, framing, length);
                }
                _ => {}
            }
        }
        match sequel {
            Sequel::Confirmation if confirmable => take,
            Sequel::Frame if placed && (structured || familiar || log) => take,
            Sequel::Nothing if trusted_alone => self.unless_overrun(id, framing, length),
            _ if trusted_alone => take,
            Sequel::Open if stray && confirmable => Verdict::Wait(None),
            _ if structured && at_boundary && (log || placed || last && self.ended) => take,
            Sequel::Open if confirmable => Verdict::Wait(None),
            _ => Verdict::Skip,
        }
    }

    fn sequel(&self, id: usize, at: usize) -> Sequel {
        if at == self.bytes.len() {
            return if self.ended { Sequel::Nothing } else { Sequel::Open };
        }
        let sequels = self.allowed.iter().map(|(other, framing)| {
            // After a link frame, a chance APDU says nothing.
            if other != id && !framing.delimited {
                return Sequel::Nothing;
            }
            match self.cut(other, framing, at, true) {
                Cut::Whole(_, Proof::Checksum) => Sequel::Confirmation,
                Cut::Whole(_, Proof::Structure) if other == id => Sequel::Confirmation,
                Cut::Whole(_, Proof::Structure) => Sequel::Frame,
                Cut::Whole(..) if other == id => Sequel::Frame,
                Cut::Partial(..) if !self.ended => Sequel::Open,
                Cut::Partial(_, Proof::Structure) if other == id => Sequel::Frame,
                _ => Sequel::Nothing,
            }
        });
        sequels.max().unwrap_or(Sequel::Nothing)
    }

    /// Whether what begins at `at` has only the shape of an APDU, and unknown bytes after it.
    fn is_chance(&self, id: usize, framing: &Framing, at: usize) -> bool {
        let Cut::Whole(length, Proof::Shape) = self.cut(id, framing, at, true) else {
            return false;
        };
        let end = at + length;
        end < self.bytes.len()
            && (self.boundary)(end) != Some(end)
            && self.sequel(id, end) == Sequel::Nothing
    }

    /// With no checksum, a frame that lost bytes shows only by the next one beginning inside it.
    fn unless_overrun(&self, id: usize, framing: &Framing, length: usize) -> Verdict {
        let context = Context { familiar: true, aligned: false, ended: self.ended };
        let begins = |at: &usize| {
            let bytes = &self.bytes[*at..];
            let bytes = if framing.delimited { bytes } else { &bytes[..bytes.len().min(GLANCE)] };
            framing.starts.contains(&bytes[0])
                && match (framing.cut)(bytes, context) {
                    Cut::Whole(_, proof) => proof > Proof::Shape,
                    Cut::Partial(_, proof) => !framing.delimited && proof > Proof::Shape,
                    _ => false,
                }
        };
        // A header of its own may precede an APDU.
        match (if framing.delimited { 1 } else { 4 }..length).find(begins) {
            None => Verdict::Doubt(id, length),
            Some(at) if framing.delimited => {
                Verdict::Damage(id, at, Fault { offset: at, what: CUT_SHORT })
            }
            Some(_) => Verdict::Skip,
        }
    }
}

/// What some bytes begin with when taken alone, from least to most convincing.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Opening {
    /// Nothing known.
    Nothing,
    /// An APDU with no frame, or the distinctive beginning of one.
    Apdu,
    /// What may be a frame, or the beginning of one.
    Plausible,
    /// A header that a checksum confirms.
    Header,
    /// A sound frame.
    Frame,
}

pub(super) fn opening(bytes: &[u8], allowed: Set) -> Opening {
    if bytes.len() < 4 {
        return Opening::Nothing;
    }
    let context = Context { familiar: false, aligned: true, ended: true };
    let openings = allowed.iter().map(|(_, framing)| match (framing.cut)(bytes, context) {
        Cut::Whole(_, Proof::Structure) | Cut::Partial(_, Proof::Structure)
            if !framing.delimited =>
        {
            Opening::Apdu
        }
        Cut::Whole(length, _) if !framing.delimited && length == bytes.len() => Opening::Apdu,
        _ if !framing.delimited => Opening::Nothing,
        Cut::Whole(_, Proof::Checksum | Proof::Structure) => Opening::Frame,
        Cut::Partial(_, Proof::Checksum) | Cut::Damaged(_, Proof::Checksum, _) => Opening::Header,
        Cut::Partial(_, Proof::Structure) | Cut::Damaged(..) => Opening::Plausible,
        Cut::Whole(length, _) if length == bytes.len() => Opening::Plausible,
        _ => Opening::Nothing,
    });
    openings.max().unwrap_or(Opening::Nothing)
}

/// Whether a frame with a right checksum is anywhere in `bytes`.
pub(crate) fn holds_checked_frame(bytes: &[u8]) -> bool {
    let context = Context { ended: true, ..Context::default() };
    FRAMINGS.iter().filter(|framing| framing.delimited).any(|framing| {
        let starts = framing.starts.iter().flat_map(|start| memchr::memchr_iter(*start, bytes));
        starts
            .map(|at| (framing.cut)(&bytes[at..], context))
            .any(|cut| matches!(cut, Cut::Whole(_, Proof::Checksum)))
    })
}
