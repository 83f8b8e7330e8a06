//! `bitflags` types as BIT STRING (clause 6.4).

use core::fmt;
use core::marker::PhantomData;

use bitflags::Flags;
use bitflags::parser::{ParseHex, WriteHex};
use serde::de::{self, SeqAccess, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};

use super::bits::BitString;
use super::wire::{self, ChunkVisitor, FromChunk, Known};
use crate::de::input::Chunk;
use crate::marker;
use crate::untagged::{Form, readable};

/// A `bitflags` type as BIT STRING (SIZE(BITS)), with no length.
///
/// The flag `1 << n` is the named bit `(n)` of ASN.1, so the numbers are copied from the standard
/// as they stand. Bits with no name are kept. In JSON it is a string such as `"READ | WRITE"`.
///
/// ```
/// bitflags::bitflags! {
///     #[derive(Debug, PartialEq)]
///     struct Services: u16 {
///         const READ = 1 << 3;
///         const WRITE = 1 << 4;
///     }
/// }
///
/// let both = serde_axdr::FixedFlags::<_, 16>(Services::all());
/// assert_eq!(serde_axdr::to_vec(&both)?, [0x18, 0x00]);
/// # Ok::<(), serde_axdr::Error>(())
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct FixedFlags<F, const BITS: usize>(pub F);

/// A `bitflags` type as a BIT STRING with a length, its bits numbered as in [`FixedFlags`].
///
/// It writes `BITS` bits, or as many more as its set flags need, and reads any length whose set
/// bits fit the type.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct VariableFlags<F, const BITS: usize>(pub F);

/// A `bitflags` type over an unsigned integer.
pub trait FlagSet: Flags<Bits: Into<u128> + TryFrom<u128> + ParseHex + WriteHex> {}

impl<F: Flags<Bits: Into<u128> + TryFrom<u128> + ParseHex + WriteHex>> FlagSet for F {}

/// Calls `then` with the flags as a bit string of `size` bits, or of more if that may be.
pub(super) fn with_bits<const BITS: usize, E: ser::Error, R>(
    flags: &impl FlagSet,
    may_grow: bool,
    then: impl FnOnce(BitString<&[u8]>) -> Result<R, E>,
) -> Result<R, E> {
    const { assert!(BITS <= 128, "flags have at most 128 bits") };
    let value: u128 = flags.bits().into();
    let length = BITS.max((u128::BITS - value.leading_zeros()) as usize);
    let octets = value.reverse_bits().to_be_bytes();
    let bits = BitString::new(&octets[..length.div_ceil(8)], length)
        .filter(|_| may_grow || length == BITS);
    then(bits.ok_or_else(|| {
        E::custom(format_args!("bit {} is set in a bit string of {BITS} bits", length - 1))
    })?)
}

pub(super) fn from_bits<F: FlagSet, E: de::Error>(
    mut bits: impl Iterator<Item = bool>,
) -> Result<F, E> {
    let width = size_of::<F::Bits>() * 8;
    let value = bits
        .by_ref()
        .take(width)
        .enumerate()
        .fold(0, |value, (index, bit)| value | u128::from(bit) << index);
    match (bits.position(|bit| bit), F::Bits::try_from(value)) {
        (None, Ok(value)) => Ok(F::from_bits_retain(value)),
        (beyond, _) => Err(E::invalid_value(
            Unexpected::Unsigned((width + beyond.unwrap_or(0)) as u64),
            &"a bit that the flags can hold",
        )),
    }
}

fn write_names<S: Serializer>(flags: &impl FlagSet, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(&fmt::from_fn(|f| bitflags::parser::to_writer(flags, f)))
}

impl<F: FlagSet, const BITS: usize> Serialize for FixedFlags<F, BITS> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            return write_names(&self.0, serializer);
        }
        let name = marker::FIXED_BITS[BITS.next_multiple_of(8) - BITS];
        with_bits::<BITS, _, _>(&self.0, false, |bits| {
            serializer.serialize_newtype_struct(name, &Known(bits.as_bytes()))
        })
    }
}

impl<F: FlagSet, const BITS: usize> Serialize for VariableFlags<F, BITS> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match serializer.is_human_readable() {
            true => write_names(&self.0, serializer),
            false => with_bits::<BITS, _, _>(&self.0, true, |bits| bits.serialize(serializer)),
        }
    }
}

impl<'de, F: FlagSet, const BITS: usize> Deserialize<'de> for FixedFlags<F, BITS> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        const { assert!(BITS <= 128, "flags have at most 128 bits") };
        let name = marker::FIXED_BITS[BITS.next_multiple_of(8) - BITS];
        match deserializer.is_human_readable() {
            true => readable(deserializer, Form::Bits, Names(PhantomData)),
            false => deserializer.deserialize_tuple_struct(
                name,
                BITS.div_ceil(8),
                Packed::<F, BITS>(PhantomData),
            ),
        }
        .map(Self)
    }
}

impl<'de, F: FlagSet, const BITS: usize> FromChunk<'de> for VariableFlags<F, BITS> {
    const EXPECTED: &'static str = "a bit string";

    fn from_chunk<E: de::Error>(wire: Chunk<'de, '_>) -> Result<Self, E> {
        from_bits(BitString::<&[u8]>::from_chunk(Chunk::Borrowed(&wire))?.iter()).map(Self)
    }
}

impl<'de, F: FlagSet, const BITS: usize> Deserialize<'de> for VariableFlags<F, BITS> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match deserializer.is_human_readable() {
            true => readable(deserializer, Form::Bits, Names(PhantomData)).map(Self),
            false => deserializer.deserialize_newtype_struct(marker::BITS, ChunkVisitor::NEW),
        }
    }
}

struct Packed<F, const BITS: usize>(PhantomData<F>);

impl<'de, F: FlagSet, const BITS: usize> Visitor<'de> for Packed<F, BITS> {
    type Value = F;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the octets of {BITS} bits")
    }

    fn visit_bytes<E: de::Error>(self, octets: &[u8]) -> Result<F, E> {
        from_bits(
            BitString::new(octets, BITS)
                .ok_or_else(|| E::invalid_length(octets.len(), &self))?
                .iter(),
        )
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<F, A::Error> {
        let octets = &mut [0; 16][..BITS.div_ceil(8)];
        wire::fill(octets, list, &self)?;
        self.visit_bytes(octets)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, deserializer: D) -> Result<F, D::Error> {
        deserializer.deserialize_tuple(BITS.div_ceil(8), self)
    }
}

/// Reads `"A | B"`, or the list of booleans that COSEM `Data` gives to `deserialize_any`.
struct Names<F>(PhantomData<F>);

impl<'de, F: FlagSet> Visitor<'de> for Names<F> {
    type Value = F;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("names of flags, with | between them")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<F, E> {
        bitflags::parser::from_str(text).map_err(|_| E::invalid_value(Unexpected::Str(text), &self))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<F, A::Error> {
        let mut failure = None;
        let bits = core::iter::from_fn(|| {
            list.next_element().map_err(|error| failure = Some(error)).ok()?
        });
        let flags = from_bits(bits.fuse());
        failure.map_or(flags, Err)
    }
}
