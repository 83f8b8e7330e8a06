//! What a framing has to say about some bytes.

use std::ops::Range;

use super::{FRAMINGS, Frame, Sheet};
use crate::options::DecodeAs;

/// One way to put messages on a line.
pub(super) struct Framing {
    /// The protocol that its frames are listed under.
    pub name: &'static str,
    /// Whether the user asked for this framing alone.
    pub chosen: fn(&DecodeAs) -> bool,
    /// The port that is registered for it. Any other port is read too.
    pub port: Option<u16>,
    /// The first octets that are worth a try amid unknown bytes.
    pub starts: &'static [u8],
    /// Its header gives its length. Otherwise only decoding finds the end.
    pub delimited: bool,
    /// Says what begins at the first of at least one byte.
    pub cut: fn(&[u8], Context) -> Cut,
    /// Says what a frame that `cut` found whole carries.
    pub unpack: fn(&[u8]) -> Cargo,
    /// Whether such a frame, or its beginning, comes from the side that asks.
    pub is_request: fn(&[u8]) -> Option<bool>,
    /// Explains a frame that `cut` found whole.
    pub examine: fn(&Frame, &mut Sheet<'_>),
}

/// Some of the framings, by their positions in the list.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Set(u32);

impl Set {
    pub(super) fn of(belongs: impl Fn(&Framing) -> bool) -> Self {
        let members = FRAMINGS.iter().enumerate().filter(|(_, framing)| belongs(framing));
        members.fold(Self::default(), |set, (id, _)| set.with(id))
    }

    pub(super) fn with(self, id: usize) -> Self {
        Self(self.0 | 1 << id)
    }

    pub(super) fn has(self, id: usize) -> bool {
        self.0 >> id & 1 == 1
    }

    pub(super) fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(super) fn iter(self) -> impl Iterator<Item = (usize, &'static Framing)> {
        FRAMINGS.iter().enumerate().filter(move |(id, _)| self.has(*id))
    }
}

/// What is known about the position at which a frame is sought.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Context {
    /// The conversation has used this framing, or the user or the port names it.
    pub familiar: bool,
    /// A line, a packet or the frame before ends here.
    pub aligned: bool,
    /// No more bytes will come.
    pub ended: bool,
}

/// How unlikely it is that other bytes look like this by chance.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Proof {
    /// A few octets have the right form.
    Shape,
    /// Header and content agree, which noise does once in some megabytes.
    Structure,
    /// A checksum and a length agree.
    Checksum,
}

/// What begins at a position.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Cut {
    /// A frame of this length.
    Whole(usize, Proof),
    /// A frame that claims this length, and fails a check.
    Damaged(usize, Proof, Fault),
    /// The beginning of a frame, with its length if that is known yet, and the proof that it has
    /// or may come to have.
    Partial(Option<usize>, Proof),
    /// One octet that a line sends between frames.
    Fill,
    /// Nothing of this framing.
    No,
}

impl Cut {
    /// Too few bytes to tell.
    pub(super) const UNDECIDED: Self = Self::Partial(None, Proof::Structure);
}

/// Why a frame is damaged.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Fault {
    pub offset: usize,
    pub what: &'static str,
}

/// What a whole frame carries.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Cargo {
    /// Nothing above the link layer.
    None,
    /// Nothing, and the link between these two addresses starts afresh.
    Reset(u32, u32),
    /// A whole APDU from this offset on, with the addresses of its sender and receiver.
    Apdu(usize, Option<(u32, u32)>),
    /// An APDU or a part of one.
    Segment(Segment),
    /// An ASDU from this offset on, with the widths of IEC 104.
    Asdu(usize),
    /// Whatever the field widths of IEC 101 make of it.
    Ft12,
}

/// A part of an APDU.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Segment {
    /// Where it is in the frame.
    pub payload: Range<usize>,
    /// The addresses of its sender and receiver.
    pub addresses: (u32, u32),
    /// It looks like a first part, with this many octets of header before the APDU.
    pub first: Option<usize>,
    /// No part follows.
    pub last: bool,
    /// Its sequence number, and the modulus of that.
    pub number: Option<(u8, u8)>,
    /// The numbers begin anew with each message, so they do not tell two messages apart.
    pub restarts: bool,
    /// The station on a bus, where `addresses` are only those of the layer above.
    pub station: Option<u8>,
}
