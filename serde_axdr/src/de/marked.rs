//! Reading what the wrappers ask for by a [`marker`].

use serde::de::{self, DeserializeSeed, Visitor};

use super::event::{Event, Leaf};
use super::input::{Chunk, Input};
use super::{Deserializer, Level};
use crate::error::{Octets, Step};
use crate::types::text::is_visible;
use crate::{Error, ErrorKind, Result, length, marker};

const WRONG_LENGTH: &str = "a BER length disagrees with its contents";
pub(crate) const NOT_VISIBLE: &str = "a visible string holds an octet that is not printable ASCII";

impl<'de, I: Input<'de>> Deserializer<I> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn marked_tuple<V: Visitor<'de>>(
        &mut self,
        name: &'static str,
        count: usize,
        visitor: V,
    ) -> Result<V::Value> {
        let (type_name, kind) = match name {
            marker::OCTETS => (name, Leaf::Bytes),
            marker::UNSIGNED => (marker::INTEGER, Leaf::Unsigned),
            marker::SIGNED => (marker::INTEGER, Leaf::Signed),
            marker::BARE_ARRAY | marker::BARE_STRUCTURE => {
                self.input.observe(Event::Type(name));
                self.spend_empty_item()?;
                return self.items(count, Step::Index, visitor);
            }
            _ => (
                marker::BITS,
                Leaf::Bits((count * 8).saturating_sub(marker::unused_bits(name).unwrap_or(0))),
            ),
        };
        self.input.observe(Event::Type(type_name));
        self.content(0, count, kind)?.visit_bytes(visitor)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn marked_newtype<V: Visitor<'de>>(
        &mut self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        match name {
            marker::INTEGER => self.integer(visitor),
            marker::BITS => self.bit_string(visitor),
            marker::BER => self.ber(visitor),
            marker::DEFAULT => self.optional(Leaf::Default, visitor),
            marker::VISIBLE => self.visible_string(visitor),
            marker::ROWS => self.rows(visitor),
            marker::COMPONENTS => self.components(visitor),
            marker::CONTAINING => self.containing(visitor),
            marker::NOTIFICATION_TIME => self.notification_time(visitor),
            marker::CIPHERED => self.ciphered(visitor),
            marker::ENCLOSED => self.enclosed(3, visitor),
            marker::WITH_OCTETS => self.with_octets(visitor),
            #[cfg(feature = "data")]
            marker::RAW => self.raw(visitor),
            _ => visitor.visit_newtype_struct(self),
        }
    }

    /// Clause 6.1.2.
    fn integer<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value> {
        let start = self.position();
        self.input.observe(Event::Type(marker::INTEGER));
        match self.input.peek(1)?[0] {
            ..0x80 => self.content(0, 1, Leaf::Unsigned)?.visit_bytes(visitor),
            0x80 => Err(length::indefinite().at(start)),
            first => {
                self.input.observe(Event::Length { start, end: start + 1 });
                self.content(1, length::width(first) - 1, Leaf::Signed)?.visit_bytes(visitor)
            }
        }
    }

    /// Clause 6.4.2: the length counts bits.
    pub(crate) fn bit_string<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value> {
        let start = self.position();
        self.input.observe(Event::Type(marker::BITS));
        let (bits, header) = self.peek_length(0)?;
        self.input.observe(Event::Length { start, end: start + header });
        self.content(header, bits.div_ceil(8), Leaf::Bits(bits))?.visit_bytes(visitor)
    }

    /// Clause 6.7: an identifier, a definite length and the contents.
    fn ber<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value> {
        let start = self.position();
        let mut identifier = 1;
        if self.input.peek(1)?[0] & 0x1f == 0x1f {
            if self.input.peek(2)? == [0x5f, 0x04] {
                self.quirk("the tag [APPLICATION 31] is sent in one octet", start)?;
            } else {
                // Five octets hold any number that a type can ask for.
                identifier = 2;
                while identifier <= 5 && self.input.peek(identifier)?[identifier - 1] & 0x80 != 0 {
                    identifier += 1;
                }
            }
        }
        let (length, header) = self.peek_length(identifier)?;
        self.input.observe(Event::Tag { start, end: start + identifier });
        self.input.observe(Event::Length { start: start + identifier, end: start + header });
        self.content(header, length, Leaf::Bytes)?.visit_bytes(visitor)
    }

    /// Clause 6.11.
    pub(crate) fn visible_octets(&mut self) -> Result<Chunk<'de, '_>> {
        self.input.observe(Event::Type(marker::VISIBLE));
        let length = self.length()?;
        let start = self.position();
        let octets = self.input.peek(length)?;
        if let Some(index) = octets.iter().position(|octet| !is_visible(*octet)) {
            let octet = octets[index];
            self.quirk(NOT_VISIBLE, start + index)
                .map_err(|error| error.with_value(octet.into()))?;
        }
        self.content(0, length, Leaf::Latin1)
    }

    pub(crate) fn visible_string<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value> {
        let octets = self.visible_octets()?;
        #[cfg(feature = "alloc")]
        if !octets.is_ascii() {
            return visitor.visit_string(octets.iter().copied().map(char::from).collect());
        }
        octets.visit_str(visitor)
    }

    /// Reads a length in octets, and gives where they end.
    pub(crate) fn span(&mut self) -> Result<usize> {
        let length = self.length()?;
        match self.input.remaining() {
            Some(left) if left < length => Err(Error::truncated(length, left).at(self.position())),
            _ => Ok(self.position().saturating_add(length)),
        }
    }

    /// The error of a value whose contents stop at `end`. More input cannot mend it if they are
    /// all there.
    #[cold]
    pub(crate) fn within(&self, end: usize, error: Error) -> Error {
        let is_whole = self.input.remaining().is_some_and(|left| end <= self.position() + left);
        if is_whole { error.overrun() } else { error }
    }

    /// Checks a row of a compact-array that began at `start`, in contents that stop at `end`.
    #[inline]
    pub(crate) fn check_row(&self, start: usize, end: usize) -> Result<()> {
        if (start + 1..=end).contains(&self.position()) {
            return Ok(());
        }
        let (row, left) = (Octets(self.position() - start), end - start);
        let what = format_args!(
            "a row of the compact-array takes {row}, and its contents have {left} left"
        );
        Err(Error::new(ErrorKind::InvalidLength, what).with_count(left).at(start))
    }

    fn rows<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value> {
        let end = self.span()?;
        let rows = Spanned { deserializer: self, end, index: 0, last_tag: None, is_ber: false };
        visitor.visit_seq(rows).map_err(|error| self.within(end, error))
    }

    fn components<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value> {
        self.ber_contents(Level::Container, |deserializer, end| {
            visitor.visit_seq(Spanned { deserializer, end, index: 0, last_tag: None, is_ber: true })
        })
    }

    fn containing<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value> {
        self.ber_contents(Level::Wrapper, |this, _| visitor.visit_newtype_struct(this))
    }

    /// A length, and the contents that `read` finds before the end that it is given.
    fn ber_contents<T>(
        &mut self,
        level: Level,
        read: impl FnOnce(&mut Self, usize) -> Result<T>,
    ) -> Result<T> {
        let start = self.position();
        let end = self.length()?.saturating_add(self.position());
        match self.nested(level, |this| read(this, end)) {
            Ok(value) if self.position() == end => Ok(value),
            Ok(value) => self.quirk(WRONG_LENGTH, start).map(|()| value),
            // With quirks the length may be the thing that is wrong.
            Err(error) if self.options.quirks => Err(error),
            Err(error) => Err(self.within(end, error)),
        }
    }

    /// Counts an APDU inside another as several levels, for it takes as much stack.
    fn enclosed<V: Visitor<'de>>(&mut self, levels: usize, visitor: V) -> Result<V::Value> {
        match levels {
            0 => visitor.visit_newtype_struct(self),
            _ => self.nested(Level::Wrapper, |this| this.enclosed(levels - 1, visitor)),
        }
    }

    fn with_octets<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value> {
        let input =
            self.input.slice().ok_or_else(|| Error::unsupported("a view borrows from a slice"))?;
        visitor.visit_seq(WithOctets { octets: Some(input.rest), deserializer: self })
    }

    /// A date-time has 12 octets or none, so a length of 9 can only be the octet-string tag.
    fn notification_time<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value> {
        let start = self.position();
        if self.input.peek(1)? == [0x09] && matches!(self.input.peek(2)?[1], 0 | 12) {
            self.quirk("the notification's date-time has a Data tag before it", start)?;
            self.input.take(1)?;
            self.input.observe(Event::Tag { start, end: start + 1 });
        }
        self.counted(Leaf::Bytes)?.visit_bytes(visitor)
    }

    fn ciphered<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value> {
        const TAG_OCTETS: usize = 12;
        const AUTHENTICATED: u8 = 0x10;
        let start = self.position();
        let mut length = self.length()?;
        if self.options.quirks
            && length > TAG_OCTETS
            && self.input.remaining() == Some(length - TAG_OCTETS)
            && self.input.peek(1)?[0] & AUTHENTICATED == 0
        {
            self.quirk("the length counts an authentication tag that is absent", start)?;
            length -= TAG_OCTETS;
        }
        self.content(0, length, Leaf::Bytes)?.visit_bytes(visitor)
    }
}

/// The pair that [`marker::WITH_OCTETS`] is read as.
struct WithOctets<'a, 'de, I> {
    octets: Option<&'de [u8]>,
    deserializer: &'a mut Deserializer<I>,
}

impl<'de, I: Input<'de>> de::SeqAccess<'de> for WithOctets<'_, 'de, I> {
    type Error = Error;

    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>> {
        match self.octets.take() {
            Some(octets) => seed.deserialize(de::value::BorrowedBytesDeserializer::new(octets)),
            None => seed.deserialize(&mut *self.deserializer),
        }
        .map(Some)
    }
}

/// Items that fill a number of octets.
struct Spanned<'a, I> {
    deserializer: &'a mut Deserializer<I>,
    end: usize,
    index: usize,
    is_ber: bool,
    last_tag: Option<u8>,
}

impl<'de, I: Input<'de>> Spanned<'_, I> {
    /// With quirks, the components' own tags overrule a wrong outer length: they rise, and
    /// user-information is the last.
    fn has_component(&mut self) -> Result<bool> {
        const USER_INFORMATION: u8 = 30;
        const EMPTY: [u8; 4] = [0xbe, 0x02, 0x04, 0x00];
        let inside = self.deserializer.position() < self.end;
        let left = self.deserializer.input.remaining().filter(|_| self.deserializer.options.quirks);
        if left == Some(0) && self.last_tag == Some(USER_INFORMATION)
            || !inside && left.is_none_or(|left| left == 0)
        {
            return Ok(false);
        }
        let identifier = self.deserializer.input.peek(1)?[0];
        if inside && identifier == EMPTY[0] && self.deserializer.input.peek(EMPTY.len())? == EMPTY {
            self.deserializer
                .quirk("user-information holds no APDU", self.deserializer.position())?;
            self.deserializer.input.take(EMPTY.len())?;
            return Ok(false);
        }
        let tag = Some(identifier & 0x1f);
        let follows = identifier & 0xc0 == 0x80 && tag > self.last_tag;
        self.last_tag = tag;
        Ok(inside || follows)
    }
}

impl<'de, I: Input<'de>> de::SeqAccess<'de> for Spanned<'_, I> {
    type Error = Error;

    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>> {
        let (index, start) = (self.index, self.deserializer.position());
        if !if self.is_ber { self.has_component()? } else { start < self.end } {
            return Ok(None);
        }
        self.index += 1;
        let value = self.deserializer.part(|| Step::Index(index), seed)?;
        if !self.is_ber {
            self.deserializer.check_row(start, self.end)?;
        }
        Ok(Some(value))
    }
}
