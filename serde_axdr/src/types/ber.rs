//! The contents octets that BER gives each simple type.

use core::marker::PhantomData;

use serde::de::value::{BorrowedStrDeserializer, StrDeserializer};
use serde::de::{self, Visitor};
use serde::{Deserialize, ser};

use super::bits::check_size;
use super::flags::{self, FlagSet};
use super::integer::{RangeVisitor, narrow, out_of_range};
use super::octets::FixedVisitor;
use super::wire::Storage;
use crate::de::input::{Chunk, utf8};
use crate::{
    BigInteger, BitString, FixedBits, FixedFlags, FixedOctets, GeneralizedTime, Integer,
    OctetString, Ranged, VariableFlags, VisibleString,
};

/// The contents of a value.
#[derive(Debug, Clone, Copy)]
pub enum Contents<'a> {
    Octets(&'a [u8]),
    Bits(BitString<&'a [u8]>),
}

impl Contents<'_> {
    /// A bit string starts with the number of its unused bits.
    pub(super) fn octets(&self) -> impl Iterator<Item = u8> + Clone {
        let (octets, bits) = match self {
            Self::Octets(octets) => (*octets, None),
            Self::Bits(bits) => (&[][..], Some(bits)),
        };
        let unused = bits.map(|bits| (bits.len().next_multiple_of(8) - bits.len()) as u8);
        octets
            .iter()
            .copied()
            .chain(unused)
            .chain(bits.into_iter().flat_map(BitString::clean_octets))
    }
}

/// A type that can be written in BER. It cannot be implemented outside this crate.
pub trait ToBer {
    const UNIVERSAL: u32;
    fn with_contents<R, E: ser::Error>(
        &self,
        then: impl FnOnce(Contents<'_>) -> Result<R, E>,
    ) -> Result<R, E>;
}

/// A type that can be read from BER.
pub trait FromBer<'de>: ToBer + Sized {
    fn from_contents<E: de::Error>(contents: Chunk<'de, '_>) -> Result<Self, E>;
}

/// One type's two impls: `[generics] [more bounds to read] type = universal tag, write, read`.
macro_rules! ber {
    ([$($generic:tt)*] [$($bound:tt)*] $type:ty = $tag:literal, |$this:ident, $then:ident| $write:expr, |$contents:ident| $read:expr) => {
        impl<$($generic)*> ToBer for $type {
            const UNIVERSAL: u32 = $tag;

            fn with_contents<R, E: ser::Error>(&self, $then: impl FnOnce(Contents<'_>) -> Result<R, E>) -> Result<R, E> {
                let $this = self;
                $write
            }
        }

        impl<'de, $($generic)*> FromBer<'de> for $type where $($bound)* {
            fn from_contents<E: de::Error>($contents: Chunk<'de, '_>) -> Result<Self, E> {
                $read
            }
        }
    };
}

ber!([] [] bool = 1,
    |this, then| then(Contents::Octets(if *this { &[0xff] } else { &[0x00] })),
    |contents| FixedVisitor.visit_bytes(&contents).map(|[octet]| octet != 0));
ber!([] [] () = 5,
    |_this, then| then(Contents::Octets(&[])),
    |contents| FixedVisitor.visit_bytes(&contents).map(|[]| ()));

fn integer<E: de::Error>(contents: &[u8]) -> Result<BigInteger, E> {
    BigInteger::from_be_bytes(contents)
        .ok_or_else(|| E::invalid_length(contents.len(), &"an integer of 1 to 127 octets"))
}

macro_rules! integers {
    ($($type:ty)*) => {$(
        ber!([] [] $type = 2,
            |this, then| Integer(*this).with_contents(then),
            |contents| narrow(integer(&contents)?));
    )*};
}

integers!(u8 u16 u32 u64 u128 i8 i16 i32 i64 i128);
ber!([T: Copy + Into<BigInteger>] [T: TryFrom<BigInteger>] Integer<T> = 2,
    |this, then| then(Contents::Octets(this.0.into().as_be_bytes())),
    |contents| narrow(integer(&contents)?).map(Self));
ber!([T: Copy + Into<i128>, const MIN: i128, const MAX: i128] [T: TryFrom<i128>] Ranged<T, MIN, MAX> = 2,
|this, then| this.get().into().with_contents(then),
|contents| {
    let (value, visitor) = (integer(&contents)?, RangeVisitor(PhantomData));
    visitor.visit_i128(value.try_into().map_err(|_| out_of_range(value, &visitor))?)
});

ber!([B: AsRef<[u8]>] [B: Storage<'de>] OctetString<B> = 4,
    |this, then| then(Contents::Octets(this.as_ref())),
    |contents| B::store(contents).map(Self));
ber!([const N: usize] [] FixedOctets<N> = 4,
    |this, then| then(Contents::Octets(&this.0)),
    |contents| FixedVisitor.visit_bytes(&contents).map(Self));

fn text<'de, S: Deserialize<'de>, E: de::Error>(contents: Chunk<'de, '_>) -> Result<S, E> {
    match contents {
        Chunk::Borrowed(octets) => S::deserialize(BorrowedStrDeserializer::new(utf8(octets)?)),
        Chunk::Transient(octets) => S::deserialize(StrDeserializer::new(utf8(octets)?)),
    }
}

ber!([S: AsRef<str>] [S: Deserialize<'de>] VisibleString<S> = 26,
    |this, then| then(Contents::Octets(this.as_str().as_bytes())),
    |contents| Self::checked(text(contents)?));
ber!([S: AsRef<str>] [S: Deserialize<'de>] GeneralizedTime<S> = 24,
    |this, then| then(Contents::Octets(this.as_str().as_bytes())),
    |contents| Self::checked(text(contents)?));

fn sized_bits<E: de::Error>(contents: &[u8], size: Option<usize>) -> Result<BitString<&[u8]>, E> {
    let bits = BitString::from_contents(Chunk::Borrowed(contents))?;
    check_size(bits.len(), size.unwrap_or(bits.len())).map(|()| bits)
}

ber!([B: AsRef<[u8]>] [B: Storage<'de>] BitString<B> = 3,
|this, then| then(Contents::Bits(this.borrowed())),
|contents| {
    let length = contents.split_first().and_then(|(unused, octets)| (octets.len() * 8).checked_sub((*unused).into()));
    let octets = B::store(contents.skip(1))?;
    length.and_then(|length| Self::new(octets, length)).ok_or_else(|| {
        E::invalid_value(de::Unexpected::Bytes(&contents), &"a count of unused bits below 8, then the bits")
    })
});
ber!([const BITS: usize, const OCTETS: usize] [] FixedBits<BITS, OCTETS> = 3,
    |this, then| then(Contents::Bits(this.as_bits())),
    |contents| FixedVisitor.visit_bytes(sized_bits(&contents, Some(BITS))?.as_bytes()).map(Self::new));
ber!([F: FlagSet, const BITS: usize] [] FixedFlags<F, BITS> = 3,
    |this, then| flags::with_bits::<BITS, _, _>(&this.0, false, |bits| then(Contents::Bits(bits))),
    |contents| flags::from_bits(sized_bits(&contents, Some(BITS))?.iter()).map(Self));
ber!([F: FlagSet, const BITS: usize] [] VariableFlags<F, BITS> = 3,
    |this, then| flags::with_bits::<BITS, _, _>(&this.0, true, |bits| then(Contents::Bits(bits))),
    |contents| flags::from_bits(sized_bits(&contents, None)?.iter()).map(Self));
