//! Where a value is: in the input, or worked out from the rows above it.

use crate::Options;
#[cfg(feature = "alloc")]
use crate::cosem::DateTime;
use crate::data::Deserializer;
#[cfg(feature = "alloc")]
use crate::data::number::Number;

/// The input, and how to read it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Source<'de> {
    pub input: &'de [u8],
    pub options: Options,
}

impl<'de> Source<'de> {
    pub(super) fn start(&self) -> Place<'de> {
        Place { rest: self.input, description: None }
    }

    #[inline]
    pub(super) fn open(&self, place: Place<'de>) -> Deserializer<'de> {
        let mut deserializer = Deserializer::from_slice(self.input).with_options(self.options);
        deserializer.plain.input.rest = place.rest;
        deserializer.description = place.description;
        deserializer
    }

    #[inline]
    pub(super) fn offset(&self, place: Place<'de>) -> usize {
        self.input.len() - place.rest.len()
    }
}

/// The start of a value, whose tag may be in a compact-array's description.
#[derive(Debug, Clone, Copy)]
pub(super) struct Place<'de> {
    rest: &'de [u8],
    description: Option<&'de [u8]>,
}

impl<'de> Place<'de> {
    #[inline]
    pub(super) fn of(deserializer: &Deserializer<'de>) -> Self {
        Self { rest: deserializer.rest(), description: deserializer.description }
    }
}

/// A value for a field.
#[derive(Debug, Clone, Copy)]
pub(super) struct Cell<'de> {
    /// What was sent: the value, or the delta or null-data that stands for it.
    pub place: Place<'de>,
    pub content: Content,
}

impl<'de> Cell<'de> {
    #[inline]
    pub(super) fn sent(place: Place<'de>) -> Self {
        Self { place, content: Content::Sent }
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Content {
    Sent,
    /// It cannot be told what the value is, for this reason.
    Ambiguous(&'static str),
    /// A sum, and the tag of the value that it started from.
    #[cfg(feature = "alloc")]
    Integer(Number, u8),
    #[cfg(feature = "alloc")]
    Time(DateTime),
    /// It was left out, and there is nothing to fill it from.
    #[cfg(feature = "alloc")]
    Unfilled,
}
