//! How the wrappers pass their octets through serde.

use core::fmt;

use serde::de::{self, Deserializer, SeqAccess, Unexpected, Visitor};
use serde::ser::{Serialize, SerializeSeq, SerializeTuple, Serializer};

use crate::de::input::Chunk;

/// Octets whose number the type knows.
pub(crate) struct Known<'a>(pub &'a [u8]);

impl Serialize for Known<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut tuple = serializer.serialize_tuple(self.0.len())?;
        for octet in self.0 {
            tuple.serialize_element(octet)?;
        }
        tuple.end()
    }
}

/// Octets that say where they end.
pub(crate) struct Delimited<I>(pub I);

impl<I: Iterator<Item = u8> + Clone> Serialize for Delimited<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = serializer.serialize_seq(Some(self.0.clone().count()))?;
        self.0.clone().try_for_each(|octet| list.serialize_element(&octet))?;
        list.end()
    }
}

/// Octets that serde writes as bytes, or as hex where people read.
pub(crate) struct Counted<'a>(pub &'a [u8]);

impl Serialize for Counted<'_> {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            serializer.collect_str(self)
        } else {
            serializer.serialize_bytes(self.0)
        }
    }
}

impl fmt::Display for Counted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|octet| write!(f, "{octet:02x}"))
    }
}

/// The octets that a text spells in hex.
pub(crate) fn unhex<E: de::Error>(text: &str) -> Result<impl ExactSizeIterator<Item = u8>, E> {
    if !text.len().is_multiple_of(2) || !text.bytes().all(|digit| digit.is_ascii_hexdigit()) {
        return Err(E::invalid_value(Unexpected::Str(text), &"pairs of hex digits"));
    }
    let value = |digit: u8| (digit & 0x0f) + if digit > b'9' { 9 } else { 0 };
    Ok(text.as_bytes().chunks_exact(2).map(move |pair| value(pair[0]) << 4 | value(pair[1])))
}

/// Fills `octets` from a list.
pub(crate) fn fill<'de, A: SeqAccess<'de>>(
    octets: &mut [u8],
    mut list: A,
    expected: &dyn de::Expected,
) -> Result<(), A::Error> {
    for (index, octet) in octets.iter_mut().enumerate() {
        *octet = list.next_element()?.ok_or_else(|| de::Error::invalid_length(index, expected))?;
    }
    Ok(())
}

/// A type that is made from a run of octets.
pub(crate) trait FromChunk<'de>: Sized {
    const EXPECTED: &'static str;
    fn from_chunk<E: de::Error>(chunk: Chunk<'de, '_>) -> Result<Self, E>;
    fn from_text<E: de::Error>(text: &str) -> Result<Self, E> {
        Err(E::invalid_type(Unexpected::Str(text), &Self::EXPECTED))
    }
}

/// Reads a [`FromChunk`] in whichever way the format has its octets.
pub(crate) struct ChunkVisitor<T>(core::marker::PhantomData<T>);

impl<T> ChunkVisitor<T> {
    pub(crate) const NEW: Self = Self(core::marker::PhantomData);
}

impl<'de, T: FromChunk<'de>> Visitor<'de> for ChunkVisitor<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(T::EXPECTED)
    }

    #[inline]
    fn visit_borrowed_bytes<E: de::Error>(self, octets: &'de [u8]) -> Result<T, E> {
        T::from_chunk(Chunk::Borrowed(octets))
    }

    #[inline]
    fn visit_bytes<E: de::Error>(self, octets: &[u8]) -> Result<T, E> {
        T::from_chunk(Chunk::Transient(octets))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        T::from_text(text)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        deserializer.deserialize_bytes(self)
    }

    #[cfg(feature = "alloc")]
    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<T, A::Error> {
        let octets: alloc::vec::Vec<u8> =
            de::Deserialize::deserialize(de::value::SeqAccessDeserializer::new(list))?;
        self.visit_bytes(&octets)
    }
}

/// Where a wrapper keeps its octets: `Vec<u8>`, `&[u8]`, `Cow<[u8]>` or `heapless::Vec<u8, N>`.
pub trait Storage<'de>: AsRef<[u8]> + Sized {
    fn store<E: de::Error>(chunk: Chunk<'de, '_>) -> Result<Self, E>;
    /// Keeps octets that are not in the input as they stand.
    fn collect<E: de::Error>(octets: impl ExactSizeIterator<Item = u8>) -> Result<Self, E>;
}

const BORROWED: &str = "octets that can be borrowed";

impl<'de: 'a, 'a> Storage<'de> for &'a [u8] {
    #[inline]
    fn store<E: de::Error>(chunk: Chunk<'de, '_>) -> Result<Self, E> {
        match chunk {
            Chunk::Borrowed(octets) => Ok(octets),
            Chunk::Transient(octets) => Err(E::invalid_type(Unexpected::Bytes(octets), &BORROWED)),
        }
    }

    fn collect<E: de::Error>(_: impl ExactSizeIterator<Item = u8>) -> Result<Self, E> {
        Err(E::invalid_type(Unexpected::Bytes(&[]), &BORROWED))
    }
}

#[cfg(feature = "alloc")]
impl<'de> Storage<'de> for alloc::vec::Vec<u8> {
    #[inline]
    fn store<E: de::Error>(chunk: Chunk<'de, '_>) -> Result<Self, E> {
        Ok(chunk.to_vec())
    }

    fn collect<E: de::Error>(octets: impl ExactSizeIterator<Item = u8>) -> Result<Self, E> {
        Ok(octets.collect())
    }
}

#[cfg(feature = "alloc")]
impl<'de: 'a, 'a> Storage<'de> for alloc::borrow::Cow<'a, [u8]> {
    #[inline]
    fn store<E: de::Error>(chunk: Chunk<'de, '_>) -> Result<Self, E> {
        Ok(match chunk {
            Chunk::Borrowed(octets) => octets.into(),
            Chunk::Transient(octets) => octets.to_vec().into(),
        })
    }

    fn collect<E: de::Error>(octets: impl ExactSizeIterator<Item = u8>) -> Result<Self, E> {
        Ok(octets.collect())
    }
}

#[cfg(feature = "heapless")]
impl<'de, const N: usize, L: heapless::LenType> Storage<'de> for heapless::Vec<u8, N, L> {
    fn store<E: de::Error>(chunk: Chunk<'de, '_>) -> Result<Self, E> {
        Self::collect(chunk.iter().copied())
    }

    fn collect<E: de::Error>(octets: impl ExactSizeIterator<Item = u8>) -> Result<Self, E> {
        struct AtMost(usize);
        impl de::Expected for AtMost {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "at most {}", crate::error::Octets(self.0))
            }
        }
        match octets.len() {
            length if length > N => Err(E::invalid_length(length, &AtMost(N))),
            _ => Ok(octets.collect()),
        }
    }
}
