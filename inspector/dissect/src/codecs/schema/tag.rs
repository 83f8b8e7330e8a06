//! ASN.1 tags, and the identifier and length octets that carry them.

use std::fmt;

/// In the canonical order, which PER sorts alternatives by.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Class {
    Universal,
    Application,
    Context,
    Private,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Tag {
    pub(super) class: Class,
    pub(super) number: u32,
    /// In BER it wraps the tag under it, and does not replace it.
    pub(super) explicit: bool,
}

impl Tag {
    /// What tells two tags apart, and orders them.
    pub(super) fn key(self) -> (Class, u32) {
        (self.class, self.number)
    }

    /// Its identifier octets in BER.
    pub(super) fn identifier(self, constructed: bool) -> Vec<u8> {
        let first = (self.class as u8) << 6 | u8::from(constructed) << 5;
        match self.number {
            low @ ..31 => vec![first | low as u8],
            high => [vec![first | 31], base_128(high.into())].concat(),
        }
    }
}

impl fmt::Display for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let class = match self.class {
            Class::Universal => "UNIVERSAL ",
            Class::Application => "APPLICATION ",
            Class::Context => "",
            Class::Private => "PRIVATE ",
        };
        write!(f, "[{class}{}]", self.number)
    }
}

/// Seven bits to an octet, with bit 8 set on all but the last.
pub(super) fn base_128(number: u128) -> Vec<u8> {
    let groups = (u128::BITS - number.leading_zeros()).div_ceil(7).max(1);
    let octet = |group| (number >> (7 * group)) as u8 & 0x7f | u8::from(group > 0) << 7;
    (0..groups).rev().map(octet).collect()
}

/// A length in the fewest octets, the same in A-XDR and in BER (5.2).
pub(crate) fn length_octets(length: usize) -> Vec<u8> {
    if length < 0x80 {
        return vec![length as u8];
    }
    let octets = &length.to_be_bytes()[length.leading_zeros() as usize / 8..];
    [&[0x80 | octets.len() as u8], octets].concat()
}
