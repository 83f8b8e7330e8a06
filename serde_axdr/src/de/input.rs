//! Where the deserializer's octets come from.

use serde::de::Visitor;

use super::event::Event;
use crate::{Error, Result};

/// Octets that outlive the deserializer, or that last only until its next read.
#[derive(Debug, Clone, Copy)]
pub enum Chunk<'de, 'a> {
    Borrowed(&'de [u8]),
    Transient(&'a [u8]),
}

impl<'de> Chunk<'de, '_> {
    /// The part from `start` on.
    #[inline]
    pub(crate) fn skip(self, start: usize) -> Self {
        match self {
            Self::Borrowed(octets) => Self::Borrowed(octets.get(start..).unwrap_or_default()),
            Self::Transient(octets) => Self::Transient(octets.get(start..).unwrap_or_default()),
        }
    }

    #[inline]
    pub(crate) fn visit_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self {
            Self::Borrowed(octets) => visitor.visit_borrowed_bytes(octets),
            Self::Transient(octets) => visitor.visit_bytes(octets),
        }
    }

    #[inline]
    pub(crate) fn visit_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self {
            Self::Borrowed(octets) => visitor.visit_borrowed_str(utf8(octets)?),
            Self::Transient(octets) => visitor.visit_str(utf8(octets)?),
        }
    }
}

pub(crate) fn utf8<E: serde::de::Error>(octets: &[u8]) -> Result<&str, E> {
    str::from_utf8(octets).map_err(|error| {
        let octet = octets[error.valid_up_to()];
        E::invalid_value(
            serde::de::Unexpected::Unsigned(octet.into()),
            &"an octet that UTF-8 allows there",
        )
    })
}

impl core::ops::Deref for Chunk<'_, '_> {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Chunk::Borrowed(octets) => octets,
            Chunk::Transient(octets) => octets,
        }
    }
}

/// A source of octets. It cannot be named outside this crate.
pub trait Input<'de> {
    /// How many octets have been taken.
    fn position(&self) -> usize;
    /// How many are left, when that is known.
    fn remaining(&self) -> Option<usize>;
    /// The next octets, left in place.
    fn peek(&mut self, count: usize) -> Result<&[u8]>;
    /// The next octets.
    fn take(&mut self, count: usize) -> Result<Chunk<'de, '_>>;
    /// The same place in the input, if that is a slice.
    #[inline]
    fn slice(&self) -> Option<SliceInput<'de>> {
        None
    }
    /// Hears what the octets mean; only a trace listens.
    #[inline]
    fn observe(&mut self, _event: Event) {}
}

/// The input of [`Deserializer::from_slice`](crate::Deserializer::from_slice).
#[derive(Debug)]
pub struct SliceInput<'de> {
    pub(crate) rest: &'de [u8],
    length: usize,
}

impl<'de> SliceInput<'de> {
    #[inline]
    pub(crate) fn new(input: &'de [u8]) -> Self {
        Self { rest: input, length: input.len() }
    }
}

#[cold]
#[inline(never)]
fn truncated(needed: usize, left: usize, length: usize) -> Error {
    Error::truncated(needed, left).at(length - left)
}

impl<'de> Input<'de> for SliceInput<'de> {
    #[inline]
    fn position(&self) -> usize {
        self.length - self.rest.len()
    }

    #[inline]
    fn remaining(&self) -> Option<usize> {
        Some(self.rest.len())
    }

    #[inline]
    fn peek(&mut self, count: usize) -> Result<&[u8]> {
        self.rest.get(..count).ok_or_else(|| truncated(count, self.rest.len(), self.length))
    }

    #[inline]
    fn take(&mut self, count: usize) -> Result<Chunk<'de, '_>> {
        let Some((taken, rest)) = self.rest.split_at_checked(count) else {
            return Err(truncated(count, self.rest.len(), self.length));
        };
        self.rest = rest;
        Ok(Chunk::Borrowed(taken))
    }

    #[inline]
    fn slice(&self) -> Option<Self> {
        Some(Self { ..*self })
    }
}

/// The input of [`Deserializer::from_reader`](crate::Deserializer::from_reader).
#[cfg(feature = "std")]
#[derive(Debug)]
pub struct IoInput<R> {
    reader: R,
    /// The octets last taken, then those peeked at.
    buffer: alloc::vec::Vec<u8>,
    taken: usize,
    position: usize,
}

#[cfg(feature = "std")]
impl<R> IoInput<R> {
    pub(crate) fn new(reader: R) -> Self {
        Self { reader, buffer: alloc::vec::Vec::new(), taken: 0, position: 0 }
    }
}

#[cfg(feature = "std")]
impl<'de, R: std::io::Read> Input<'de> for IoInput<R> {
    fn position(&self) -> usize {
        self.position
    }

    fn remaining(&self) -> Option<usize> {
        None
    }

    fn peek(&mut self, count: usize) -> Result<&[u8]> {
        use std::io::Read;

        self.buffer.drain(..core::mem::take(&mut self.taken));
        // The buffer grows as octets arrive, so a claimed length reserves nothing.
        let missing = count.saturating_sub(self.buffer.len()) as u64;
        let read = self.reader.by_ref().take(missing).read_to_end(&mut self.buffer);
        read.map_err(|error| Error::io(error).at(self.position))?;
        self.buffer
            .get(..count)
            .ok_or_else(|| Error::truncated(count, self.buffer.len()).at(self.position))
    }

    fn take(&mut self, count: usize) -> Result<Chunk<'de, '_>> {
        self.peek(count)?;
        self.taken = count;
        self.position += count;
        Ok(Chunk::Transient(&self.buffer[..count]))
    }
}
