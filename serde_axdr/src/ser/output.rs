//! Where the serializer's octets go.

use crate::error::Octets;
use crate::{Error, ErrorKind, Result};

/// A sink of octets. It cannot be named outside this crate.
pub trait Output {
    /// Appends octets.
    fn write(&mut self, octets: &[u8]) -> Result<()>;
    /// How many octets it holds.
    fn position(&self) -> usize;
    /// Counts octets in place of writing them, if that is all that this sink does.
    #[inline]
    fn skip(&mut self, _count: usize) -> bool {
        false
    }
}

#[cfg(feature = "alloc")]
impl Output for alloc::vec::Vec<u8> {
    #[inline]
    fn write(&mut self, octets: &[u8]) -> Result<()> {
        self.extend_from_slice(octets);
        Ok(())
    }

    #[inline]
    fn position(&self) -> usize {
        self.len()
    }
}

/// The output of [`Serializer::in_slice`](crate::Serializer::in_slice).
#[derive(Debug)]
pub struct SliceOutput<'a> {
    pub(super) buffer: &'a mut [u8],
    pub(super) used: usize,
}

impl Output for SliceOutput<'_> {
    #[inline]
    fn write(&mut self, octets: &[u8]) -> Result<()> {
        let end = self.used.wrapping_add(octets.len());
        let Some(target) = self.buffer.get_mut(self.used..end) else {
            return Err(full(self.buffer.len(), self.used));
        };
        target.copy_from_slice(octets);
        self.used = end;
        Ok(())
    }

    #[inline]
    fn position(&self) -> usize {
        self.used
    }
}

#[cold]
#[inline(never)]
fn full(capacity: usize, used: usize) -> Error {
    Error::new(
        ErrorKind::BufferFull,
        format_args!("the value does not fit in {}", Octets(capacity)),
    )
    .at(used)
}

/// The output of [`Serializer::new`](crate::Serializer::new).
#[cfg(feature = "std")]
#[derive(Debug)]
pub struct IoOutput<W> {
    pub(super) writer: W,
    pub(super) written: usize,
}

#[cfg(feature = "std")]
impl<W: std::io::Write> Output for IoOutput<W> {
    #[inline]
    fn write(&mut self, octets: &[u8]) -> Result<()> {
        self.writer.write_all(octets).map_err(|error| Error::io(error).at(self.written))?;
        self.written += octets.len();
        Ok(())
    }

    #[inline]
    fn position(&self) -> usize {
        self.written
    }
}

/// Measures a value whose length in octets is sent before it.
pub(crate) struct Counter(pub usize);

impl Output for Counter {
    #[inline]
    fn write(&mut self, octets: &[u8]) -> Result<()> {
        self.0 += octets.len();
        Ok(())
    }

    #[inline]
    fn position(&self) -> usize {
        self.0
    }

    #[inline]
    fn skip(&mut self, count: usize) -> bool {
        self.0 += count;
        true
    }
}
