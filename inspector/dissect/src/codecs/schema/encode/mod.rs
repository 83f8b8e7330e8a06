//! A value to A-XDR, BER or unaligned PER, with the bits that each field takes.

mod axdr;
mod ber;
mod uper;
mod writer;

use std::fmt;
use std::ops::Range;

use super::datum::Datum;
use super::model::{Kind, Member, Type, TypeId};
use super::{Module, outline};
use crate::model::Role;
use writer::Writer;

/// A set of encoding rules.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Rules {
    /// IEC 61334-6.
    Axdr,
    /// ITU-T X.690, with definite lengths in the fewest octets.
    Ber,
    /// ITU-T X.691, unaligned.
    Uper,
}

impl Rules {
    /// The three that IEC 61334-6 weighs against each other.
    pub const ALL: [Self; 3] = [Self::Axdr, Self::Ber, Self::Uper];
}

impl fmt::Display for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Axdr => "A-XDR",
            Self::Ber => "BER",
            Self::Uper => "UPER",
        })
    }
}

/// An encoded value.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Encoding {
    /// The whole of it.
    pub bytes: Vec<u8>,
    /// In wire order. Bits in no span are padding.
    pub spans: Vec<Span>,
}

/// Bits that serve one field in one role.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Span {
    /// The field, counted from 0 through [`Instance::outline`](super::Instance::outline), each
    /// node before its children.
    pub field: usize,
    /// What the bits do.
    pub role: Role,
    /// Counted from the most significant bit of the first byte.
    pub bits: Range<usize>,
}

#[derive(Debug)]
struct Encoder<'a> {
    module: &'a Module,
    out: Writer,
    /// The number of the last field begun.
    fields: usize,
}

pub(super) fn encode(module: &Module, ty: TypeId, datum: &Datum, rules: Rules) -> Encoding {
    let mut encoder = Encoder { module, out: Writer::default(), fields: 0 };
    let ty = &module.types[ty];
    match rules {
        Rules::Axdr => encoder.axdr(ty, datum),
        Rules::Ber => encoder.ber(ty, datum),
        Rules::Uper => encoder.uper_whole(ty, datum),
    }
    encoder.out.finish()
}

impl<'a> Encoder<'a> {
    /// Gives what `write` writes to the next field.
    fn field(&mut self, write: impl FnOnce(&mut Self)) {
        self.fields += 1;
        let parent = std::mem::replace(&mut self.out.field, self.fields);
        write(self);
        self.out.field = parent;
    }

    /// `write` gets the value only if it goes on the wire.
    fn component(
        &mut self,
        member: &Member,
        value: &Option<Datum>,
        write: impl FnOnce(&mut Self, &'a Type, Option<&Datum>),
    ) {
        let sent = self.module.sent(member, value);
        self.field(|encoder| write(encoder, &encoder.module.types[member.ty], sent));
        if let (Some(default), None) = (value, sent) {
            self.fields += outline::descendants(default);
        }
    }

    fn alternative(&mut self, ty: &Type, write: impl FnOnce(&mut Self)) {
        if matches!(ty.kind, Kind::Choice(_)) { self.field(write) } else { write(self) }
    }
}
