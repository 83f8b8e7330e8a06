//! OCTET STRING (clause 6.5).

use core::fmt;

use serde::de::{self, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::wire::{self, ChunkVisitor, Counted, FromChunk, Known, Storage};
use crate::de::input::Chunk;
use crate::error::Octets;
use crate::marker;
use crate::untagged::{Form, readable};

/// OCTET STRING: a length, then the octets. In JSON it is hex.
///
/// `B` is `Vec<u8>`, `&[u8]`, `Cow<[u8]>` or, with the `heapless` feature, `heapless::Vec<u8, N>`.
/// Plain A-XDR gives a `Vec<u8>` the same octets, but COSEM `Data` needs this wrapper to write an
/// octet-string and not an array.
///
/// ```
/// use serde_axdr::OctetString;
///
/// let name: OctetString<&[u8]> = serde_axdr::from_slice(b"\x03ABC")?;
/// assert_eq!(name.0, b"ABC");
/// # Ok::<(), serde_axdr::Error>(())
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct OctetString<
    #[cfg(feature = "alloc")] B = alloc::vec::Vec<u8>,
    #[cfg(not(feature = "alloc"))] B,
>(pub B);

impl<B: AsRef<[u8]>> AsRef<[u8]> for OctetString<B> {
    fn as_ref(&self) -> &[u8] {
        self.0.as_ref()
    }
}

impl<B: AsRef<[u8]>> From<B> for OctetString<B> {
    fn from(octets: B) -> Self {
        Self(octets)
    }
}

impl<B: AsRef<[u8]>> Serialize for OctetString<B> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Counted(self.as_ref()).serialize(serializer)
    }
}

impl<'de, B: Storage<'de>> FromChunk<'de> for OctetString<B> {
    const EXPECTED: &'static str = "an octet string";

    #[inline]
    fn from_chunk<E: de::Error>(chunk: Chunk<'de, '_>) -> Result<Self, E> {
        B::store(chunk).map(Self)
    }

    fn from_text<E: de::Error>(text: &str) -> Result<Self, E> {
        B::collect(wire::unhex(text)?).map(Self)
    }
}

impl<'de, B: Storage<'de>> Deserialize<'de> for OctetString<B> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match deserializer.is_human_readable() {
            true => readable(deserializer, Form::Octets, ChunkVisitor::NEW),
            false => deserializer.deserialize_bytes(ChunkVisitor::NEW),
        }
    }
}

/// `#[serde(with)]` for the `Vec<u8>` fields of this crate's own types.
#[cfg(all(feature = "data", feature = "alloc"))]
pub(crate) mod vec {
    use alloc::vec::Vec;

    use super::{Deserialize, Deserializer, OctetString, Serialize, Serializer};

    #[inline]
    pub(crate) fn serialize<S: Serializer>(
        octets: &[u8],
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        OctetString(octets).serialize(serializer)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Vec<u8>, D::Error> {
        OctetString::deserialize(deserializer).map(|octets| octets.0)
    }
}

/// OCTET STRING (SIZE(N)): the octets, with no length, for any `N`. In JSON it is hex.
///
/// ```
/// use serde_axdr::FixedOctets;
///
/// assert_eq!(serde_axdr::to_vec(&FixedOctets(*b"ABCD"))?, b"ABCD");
/// # Ok::<(), serde_axdr::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FixedOctets<const N: usize>(pub [u8; N]);

impl<const N: usize> Default for FixedOctets<N> {
    fn default() -> Self {
        Self([0; N])
    }
}

impl<const N: usize> AsRef<[u8]> for FixedOctets<N> {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

impl<const N: usize> From<[u8; N]> for FixedOctets<N> {
    fn from(octets: [u8; N]) -> Self {
        Self(octets)
    }
}

impl<const N: usize> Serialize for FixedOctets<N> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match serializer.is_human_readable() {
            true => Counted(&self.0).serialize(serializer),
            false => serializer.serialize_newtype_struct(marker::OCTETS, &Known(&self.0)),
        }
    }
}

impl<'de, const N: usize> Deserialize<'de> for FixedOctets<N> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match deserializer.is_human_readable() {
            true => readable(deserializer, Form::Octets, FixedVisitor),
            false => deserializer.deserialize_tuple_struct(marker::OCTETS, N, FixedVisitor),
        }
        .map(Self)
    }
}

/// Reads exactly `N` octets.
pub(crate) struct FixedVisitor<const N: usize>;

impl<'de, const N: usize> Visitor<'de> for FixedVisitor<N> {
    type Value = [u8; N];

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", Octets(N))
    }

    #[inline]
    fn visit_bytes<E: de::Error>(self, octets: &[u8]) -> Result<[u8; N], E> {
        octets.try_into().map_err(|_| E::invalid_length(octets.len(), &self))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<[u8; N], E> {
        let mut octets = wire::unhex(text)?;
        if octets.len() != N {
            return Err(E::invalid_length(octets.len(), &self));
        }
        Ok(core::array::from_fn(|_| octets.next().unwrap_or(0)))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<[u8; N], A::Error> {
        let mut octets = [0; N];
        wire::fill(&mut octets, list, &self).map(|()| octets)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(
        self,
        deserializer: D,
    ) -> Result<[u8; N], D::Error> {
        deserializer.deserialize_tuple(N, self)
    }
}
