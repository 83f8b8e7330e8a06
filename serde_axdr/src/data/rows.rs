//! An array, one row at a time.

use core::marker::PhantomData;

use serde::Deserialize;

use super::list::Cursor;
use super::reader::Deserializer;
use super::tag;
use crate::Result;
use crate::de::Level;

/// The rows of an array or a compact-array; see [`rows`](super::rows). It ends after its first
/// error, and bytes after the last row are one.
#[derive(Debug)]
pub struct Rows<'de, T> {
    deserializer: Deserializer<'de>,
    cursor: Option<Cursor<'de>>,
    row: PhantomData<fn() -> T>,
}

impl<'de> Deserializer<'de> {
    /// Enters an array or a compact-array for good.
    pub(crate) fn open_rows(&mut self) -> Result<Cursor<'de>> {
        let cursor = match self.tag()? {
            tag @ (tag::ARRAY | tag::COMPACT_ARRAY) => self.open(tag)?,
            tag => return Err(self.mismatch("an array", tag)),
        };
        self.plain.enter(Level::Container).map(|()| cursor)
    }
}

impl<'de, T> Rows<'de, T> {
    pub(super) fn new(mut deserializer: Deserializer<'de>) -> Result<Self> {
        let cursor = Some(deserializer.open_rows()?);
        Ok(Self { deserializer, cursor, row: PhantomData })
    }
}

impl<'de, T: Deserialize<'de>> Iterator for Rows<'de, T> {
    type Item = Result<T>;

    #[inline]
    fn next(&mut self) -> Option<Result<T>> {
        let last =
            match self.cursor.as_mut()?.next(&mut self.deserializer, crate::de::access::Plain::NEW)
            {
                Ok(Some(row)) => return Some(Ok(row)),
                Ok(None) => self.deserializer.end().err(),
                Err(error) => Some(error),
            };
        self.cursor = None;
        last.map(Err)
    }
}

impl<'de, T: Deserialize<'de>> core::iter::FusedIterator for Rows<'de, T> {}
