//! Limits and leniency.

use serde::Deserialize;

use crate::{Deserializer, Result};

/// How to decode. The free functions use [`Options::new`].
///
/// ```
/// let options = serde_axdr::Options::new().max_depth(16).quirks(true);
/// assert_eq!(options.decode::<u16>(&[0x01, 0x02])?, 258);
/// # Ok::<(), serde_axdr::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[must_use]
pub struct Options {
    pub(crate) max_depth: usize,
    pub(crate) max_empty_items: usize,
    pub(crate) quirks: bool,
}

impl Options {
    /// Strict, with 128 levels of nesting and 65,536 items of no size.
    pub const fn new() -> Self {
        Self { max_depth: 128, max_empty_items: 65_536, quirks: false }
    }

    /// For reading again what has passed some other options.
    #[cfg(feature = "data")]
    pub(crate) const CHECKED: Self =
        Self { max_depth: usize::MAX, max_empty_items: usize::MAX, quirks: true };

    /// How deeply values may nest. Each level takes stack, here and in whatever drops or prints
    /// the value.
    pub const fn max_depth(self, levels: usize) -> Self {
        Self { max_depth: levels, ..self }
    }

    /// How many list items that take no octets, such as NULLs, one decoding may produce. Two more
    /// are allowed for each octet that has been read.
    pub const fn max_empty_items(self, items: usize) -> Self {
        Self { max_empty_items: items, ..self }
    }

    /// Whether to accept the departures from the standard that meters are known for:
    ///
    /// - a `Data` tag before the date-time of a notification;
    /// - wrong lengths in an association APDU, or user-information with nothing in it;
    /// - the tag of the conformance block in one octet, `5F` for `5F 1F`;
    /// - a ciphered APDU whose length counts an authentication tag that it does not have;
    /// - octets outside printable ASCII in a `Data` visible-string, read as Latin-1.
    pub const fn quirks(self, accept: bool) -> Self {
        Self { quirks: accept, ..self }
    }

    /// [`from_slice`](crate::from_slice) with these options.
    #[inline]
    pub fn decode<'de, T: Deserialize<'de>>(self, input: &'de [u8]) -> Result<T> {
        let mut deserializer = Deserializer::from_slice(input).with_options(self);
        let mut result = T::deserialize(&mut deserializer);
        if result.is_err() || !deserializer.rest().is_empty() {
            self.refuse(input, deserializer.position(), &mut result);
        }
        result
    }

    /// Works in place, so that a good value is not copied on its way out.
    #[cold]
    #[inline(never)]
    fn refuse<'de, T: Deserialize<'de>>(
        self,
        input: &'de [u8],
        end: usize,
        result: &mut Result<T>,
    ) {
        if let Err(error) =
            core::mem::replace(result, Err(crate::Error::trailing(input.len() - end).at(end)))
        {
            *result = Err(error.at(0).check_variants(|tag| self.has_aliases::<T>(input, tag)));
        }
    }

    /// [`take_from_slice`](crate::take_from_slice) with these options.
    #[inline]
    pub fn take<'de, T: Deserialize<'de>>(self, input: &'de [u8]) -> Result<(T, &'de [u8])> {
        self.take_once(input)
            .map_err(|error| error.check_variants(|tag| self.has_aliases::<T>(input, tag)))
    }

    /// [`from_reader`](crate::from_reader) with these options.
    #[cfg(feature = "std")]
    pub fn read<T: serde::de::DeserializeOwned>(self, reader: impl std::io::Read) -> Result<T> {
        // A stream cannot be read again to rule out aliases.
        T::deserialize(&mut Deserializer::from_reader(reader).with_options(self))
            .map_err(|error| error.at(0).check_variants(|_| true))
    }

    #[inline]
    fn take_once<'de, T: Deserialize<'de>>(self, input: &'de [u8]) -> Result<(T, &'de [u8])> {
        let mut deserializer = Deserializer::from_slice(input).with_options(self);
        let value = T::deserialize(&mut deserializer).map_err(|error| error.at(0))?;
        Ok((value, deserializer.rest()))
    }

    /// Whether the plain enum whose tag is at `tag` lists aliases among its variants. serde tells
    /// that only to a format that has no tag to give it, so this decodes again up to the tag.
    #[cold]
    pub(crate) fn has_aliases<'de, T: Deserialize<'de>>(
        self,
        input: &'de [u8],
        tag: usize,
    ) -> bool {
        self.take_once::<T>(&input[..tag]).is_err_and(|error| error.saw_aliases())
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}
