//! `[APPLICATION n]` components, which A-XDR sends in BER (clause 6.7).

use serde::de::{self, Unexpected};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::ber::{FromBer, ToBer};
use super::wire::{ChunkVisitor, Delimited, FromChunk};
use crate::de::input::Chunk;
use crate::{length, marker};

const APPLICATION: u8 = 0x40;
const CONSTRUCTED: u8 = 0x20;

/// `[APPLICATION N] IMPLICIT T`, in BER with a definite length. In JSON it is just `T`.
///
/// `T` is `bool`, `()`, a primitive integer, or one of this crate's wrappers for integers, bit
/// strings, octet strings and text. serde hides too much of any other type for BER.
///
/// ```
/// use serde_axdr::{Application, FixedBits};
///
/// let conformance = Application::<30, _>(FixedBits::<16, 2>::new([0x1C, 0x00]));
/// assert_eq!(serde_axdr::to_vec(&conformance)?, [0x5E, 0x03, 0x00, 0x1C, 0x00]);
/// # Ok::<(), serde_axdr::Error>(())
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Application<const N: u32, T>(pub T);

/// `[APPLICATION N] EXPLICIT T`: like [`Application`], with the tag and length of `T` inside.
///
/// ```
/// let value = serde_axdr::ExplicitApplication::<8, _>(-19_374_i16);
/// assert_eq!(serde_axdr::to_vec(&value)?, [0x68, 0x04, 0x02, 0x02, 0xB4, 0x52]);
/// # Ok::<(), serde_axdr::Error>(())
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct ExplicitApplication<const N: u32, T>(pub T);

/// The identifier octets of BER: numbers from 31 on follow in base 128.
fn identifier(class: u8, number: u32) -> impl Iterator<Item = u8> + Clone {
    let digits = if number < 31 { 0 } else { (u32::BITS - number.leading_zeros()).div_ceil(7) };
    let digit =
        move |index: u32| (number >> (7 * index)) as u8 & 0x7f | if index > 0 { 0x80 } else { 0 };
    core::iter::once(class | number.min(31) as u8).chain((0..digits).rev().map(digit))
}

fn tlv(
    class: u8,
    number: u32,
    contents: impl Iterator<Item = u8> + Clone,
) -> impl Iterator<Item = u8> + Clone {
    identifier(class, number).chain(length::octets(contents.clone().count())).chain(contents)
}

/// The contents of `wire`, which is one value with this tag.
fn contents<'de, 'a, E: de::Error>(
    wire: Chunk<'de, 'a>,
    class: u8,
    number: u32,
) -> Result<Chunk<'de, 'a>, E> {
    let expected = identifier(class, number);
    // The deserializer lets the one-octet form of this tag through only as a quirk.
    let short = number == 31 && wire.starts_with(&[APPLICATION | 31, 0x04]);
    let width = if short { 1 } else { expected.clone().count() };
    if let Some((_, found)) =
        expected.take(width).zip(wire.iter()).find(|(expected, found)| expected != *found)
    {
        let name = if class & APPLICATION == 0 { "UNIVERSAL" } else { "APPLICATION" };
        return Err(E::invalid_value(Unexpected::Unsigned((*found).into()), &Tag(name, number)));
    }
    let (length, rest) = length::split(&wire.skip(width))
        .map(|(length, rest)| (length, rest.len()))
        .map_err(|error| E::custom(error.message()))?;
    if length != rest {
        return Err(E::invalid_length(length, &"the length of the contents"));
    }
    Ok(wire.skip(wire.len() - rest))
}

struct Tag(&'static str, u32);

impl de::Expected for Tag {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "an octet of the tag [{} {}]", self.0, self.1)
    }
}

macro_rules! tagged {
    ($name:ident, |$body:ident| $wire:expr, |$chunk:ident| $contents:expr) => {
        impl<const N: u32, T: ToBer + Serialize> Serialize for $name<N, T> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                if serializer.is_human_readable() {
                    return self.0.serialize(serializer);
                }
                self.0.with_contents(|contents| {
                    let $body = contents.octets();
                    serializer.serialize_newtype_struct(marker::BER, &Delimited($wire))
                })
            }
        }

        impl<'de, const N: u32, T: FromBer<'de>> FromChunk<'de> for $name<N, T> {
            const EXPECTED: &'static str = "a value in BER";

            fn from_chunk<E: de::Error>($chunk: Chunk<'de, '_>) -> Result<Self, E> {
                T::from_contents($contents?).map(Self)
            }
        }

        impl<'de, const N: u32, T: FromBer<'de> + Deserialize<'de>> Deserialize<'de>
            for $name<N, T>
        {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                match deserializer.is_human_readable() {
                    true => T::deserialize(deserializer).map(Self),
                    false => {
                        deserializer.deserialize_newtype_struct(marker::BER, ChunkVisitor::NEW)
                    }
                }
            }
        }
    };
}

tagged!(Application, |body| tlv(APPLICATION, N, body), |wire| contents(wire, APPLICATION, N));
tagged!(
    ExplicitApplication,
    |body| tlv(APPLICATION | CONSTRUCTED, N, tlv(0, T::UNIVERSAL, body)),
    |wire| contents(contents(wire, APPLICATION | CONSTRUCTED, N)?, 0, T::UNIVERSAL)
);
