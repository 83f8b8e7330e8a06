//! Decoding.

pub(crate) mod access;
pub(crate) mod event;
pub(crate) mod format;
#[cfg(feature = "data")]
pub(crate) mod forward;
pub(crate) mod input;
pub(crate) mod marked;

use event::{Event, Leaf};
#[cfg(feature = "std")]
pub use input::IoInput;
pub use input::SliceInput;
use input::{Chunk, Input};

use crate::{Error, ErrorKind, Options, Result, length};

/// Reads A-XDR. Most callers want [`from_slice`](crate::from_slice); this is for a
/// `DeserializeSeed`, or for several values in a row.
///
/// ```
/// use serde::Deserialize;
///
/// let mut deserializer = serde_axdr::Deserializer::from_slice(&[0x07, 0x01, 0x00]);
/// assert_eq!(u8::deserialize(&mut deserializer)?, 7);
/// assert_eq!(u16::deserialize(&mut deserializer)?, 256);
/// deserializer.end()?;
/// # Ok::<(), serde_axdr::Error>(())
/// ```
#[derive(Debug)]
pub struct Deserializer<I> {
    pub(crate) input: I,
    options: Options,
    /// Open lists and structs, and open alternatives, options and newtypes. They are counted
    /// apart so that a `Data` array, which is one of each, is one level.
    depth: [usize; 2],
    empty_items: usize,
}

/// The two kinds of nesting.
#[derive(Clone, Copy)]
pub(crate) enum Level {
    Container,
    Wrapper,
}

impl<'de> Deserializer<SliceInput<'de>> {
    /// Reads from a slice, which values may borrow from.
    #[inline]
    pub fn from_slice(input: &'de [u8]) -> Self {
        Self::new(SliceInput::new(input))
    }

    /// The input that has not been read.
    #[inline]
    pub fn rest(&self) -> &'de [u8] {
        self.input.rest
    }

    /// Refuses input that has not been read.
    #[inline]
    pub fn end(&self) -> Result<()> {
        match self.rest().len() {
            0 => Ok(()),
            count => Err(Error::trailing(count).at(self.position())),
        }
    }
}

#[cfg(feature = "std")]
impl<R: std::io::Read> Deserializer<IoInput<R>> {
    /// Reads from a stream, and no further than each value. Give it a buffered one.
    pub fn from_reader(reader: R) -> Self {
        Self::new(IoInput::new(reader))
    }
}

impl<'de, I: Input<'de>> Deserializer<I> {
    #[inline]
    pub(crate) fn new(input: I) -> Self {
        Self { input, options: Options::new(), depth: [0; 2], empty_items: 0 }
    }

    /// Sets the limits and the leniency.
    #[inline]
    #[must_use]
    pub fn with_options(self, options: Options) -> Self {
        Self { options, ..self }
    }

    #[cfg(feature = "data")]
    pub(crate) fn options(&self) -> Options {
        self.options
    }

    /// The octets and the items of no size that have been read: a measure of what they can become.
    #[cfg(all(feature = "data", feature = "alloc"))]
    #[inline]
    pub(crate) fn volume(&self) -> usize {
        self.position() + self.empty_items
    }

    /// A second reader from this place on, if the input is a slice.
    #[cfg(feature = "data")]
    #[inline]
    pub(crate) fn fork(&self) -> Option<Deserializer<SliceInput<'de>>> {
        let Self { options, depth, empty_items, .. } = *self;
        Some(Deserializer { input: self.input.slice()?, options, depth, empty_items })
    }

    /// How many octets have been read.
    #[inline]
    pub fn position(&self) -> usize {
        self.input.position()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn octets<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut octets = [0; N];
        octets.copy_from_slice(&self.input.take(N)?);
        Ok(octets)
    }

    #[inline]
    pub(crate) fn octet(&mut self) -> Result<u8> {
        self.octets().map(|[octet]| octet)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn length(&mut self) -> Result<usize> {
        let start = self.position();
        let length = match self.input.peek(1)?[0] {
            ..0x80 => usize::from(self.octet()?),
            _ => self.long_length()?,
        };
        self.input.observe(Event::Length { start, end: self.position() });
        Ok(length)
    }

    #[inline(never)]
    fn long_length(&mut self) -> Result<usize> {
        let (length, width) = self.peek_length(0)?;
        self.input.take(width).map(|_| length)
    }

    /// The length that starts `skip` octets ahead, and how far ahead it ends.
    #[inline(never)]
    fn peek_length(&mut self, skip: usize) -> Result<(usize, usize)> {
        let start = self.position() + skip;
        let end = skip + length::width(self.input.peek(skip + 1)?[skip]);
        let (length, _) =
            length::split(&self.input.peek(end)?[skip..]).map_err(|error| error.at(start))?;
        Ok((length, end))
    }

    /// Takes a value of `header` octets and then `count` octets of content.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn content(&mut self, header: usize, count: usize, kind: Leaf) -> Result<Chunk<'de, '_>> {
        let (start, total) = (self.position() + header, header.saturating_add(count));
        self.input.peek(total)?;
        self.input.observe(Event::Leaf { kind, start, end: start + count });
        self.input.take(total)
    }

    /// A length and that many octets.
    #[inline]
    pub(crate) fn counted(&mut self, leaf: Leaf) -> Result<Chunk<'de, '_>> {
        let length = self.length()?;
        self.content(0, length, leaf)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn enter(&mut self, level: Level) -> Result<()> {
        // One more wrapper is allowed, for the tag of the value in the innermost container.
        if self.depth[level as usize] >= self.options.max_depth.saturating_add(level as usize) {
            return Err(too_deep(self.options.max_depth, self.position()));
        }
        self.depth[level as usize] += 1;
        Ok(())
    }

    #[inline]
    pub(crate) fn leave(&mut self, level: Level) {
        self.depth[level as usize] -= 1;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn nested<T>(
        &mut self,
        level: Level,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.enter(level)?;
        let result = read(self);
        self.leave(level);
        result
    }

    /// How many of `claimed` items to reserve room for: no more than there are octets left, and
    /// half as many at each level, so that nested claims together stay in proportion to the input.
    #[inline]
    pub(crate) fn reservation(&self, claimed: usize) -> Option<usize> {
        const ALWAYS: usize = 32;
        let left = self.input.remaining()?;
        let outer = self.depth[Level::Container as usize].saturating_sub(1);
        Some(claimed.min(left).min(left.unbounded_shr(outer as u32).max(ALWAYS)))
    }

    /// Counts an item that took no octets, since the input's size does not bound those.
    #[cold]
    pub(crate) fn spend_empty_item(&mut self) -> Result<()> {
        let limit = self.options.max_empty_items;
        self.empty_items += 1;
        if self.empty_items <= limit.saturating_add(self.position().saturating_mul(2)) {
            return Ok(());
        }
        let what = format_args!("more items take no octets than the limit of {limit}");
        Err(Error::new(ErrorKind::TooManyEmptyItems, what).at(self.position()))
    }

    /// Accepts or refuses a known departure from the standard.
    #[cold]
    pub(crate) fn quirk(&mut self, what: &'static str, offset: usize) -> Result<()> {
        if !self.options.quirks {
            return Err(Error::new(ErrorKind::Quirk, format_args!("{what}")).at(offset));
        }
        self.input.observe(Event::Quirk { what, offset });
        Ok(())
    }
}

#[cold]
#[inline(never)]
pub(crate) fn too_deep(limit: usize, offset: usize) -> Error {
    Error::new(
        ErrorKind::TooDeep,
        format_args!("values nest deeper than the limit of {limit} levels"),
    )
    .at(offset)
}
