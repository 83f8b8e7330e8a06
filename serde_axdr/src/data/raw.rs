//! A value that stays bytes.

use core::fmt;

use serde::de::{self, IgnoredAny, Visitor};
use serde::{Deserialize, Serialize};

use super::reader::Deserializer;
use super::tag;
use crate::de::event::{Event, Leaf};
use crate::de::input::Input;
use crate::de::marked::NOT_VISIBLE;
use crate::types::wire::{Counted, Known};
use crate::{Error, ErrorKind, GeneralizedTime, Options, Result, marker};

/// One COSEM `Data` value that has been checked, and is borrowed from the input as it stands.
///
/// It stands for `Data` in both formats, needs no allocator, and is written as it came. So the
/// bytes of an APDU reach your own type with no tree between.
///
/// ```
/// use serde_axdr::data::Raw;
///
/// let (id, value): (u8, Raw) = serde_axdr::from_slice(b"\xC1\x02\x02\x0F\xFF\x16\x23")?;
/// assert_eq!(value.as_bytes(), b"\x02\x02\x0F\xFF\x16\x23");
/// assert_eq!(value.decode::<(i8, u8)>()?, (-1, 35));
/// # Ok::<(), serde_axdr::Error>(())
/// ```
///
/// There is nothing to borrow from a stream, from a tree, or inside a compact-array, whose values
/// have no tags; those give an error. JSON gets the octets as hex, and cannot give them back.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Raw<'a>(&'a [u8]);

impl<'a> Raw<'a> {
    /// The encoded value, from its tag on.
    pub const fn as_bytes(&self) -> &'a [u8] {
        self.0
    }

    /// Reads the value as [`data::from_slice`](super::from_slice) does, but for one thing: a quirk
    /// that was accepted when this was checked is not refused now.
    #[inline]
    pub fn decode<T: Deserialize<'a>>(&self) -> Result<T> {
        Options::new().quirks(true).decode_data(self.0)
    }
}

impl AsRef<[u8]> for Raw<'_> {
    fn as_ref(&self) -> &[u8] {
        self.0
    }
}

impl fmt::Debug for Raw<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Raw({})", Counted(self.0))
    }
}

impl Serialize for Raw<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match marker::is_ours::<S::Error>() {
            true => serializer.serialize_newtype_struct(marker::RAW, &Known(self.0)),
            false => Counted(self.0).serialize(serializer),
        }
    }
}

impl<'de: 'a, 'a> Deserialize<'de> for Raw<'a> {
    #[inline]
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            return Err(de::Error::custom(NOT_BORROWED));
        }
        if marker::is_ours::<D::Error>() {
            return deserializer.deserialize_newtype_struct(marker::RAW, Checked);
        }
        super::from_slice(<&[u8]>::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}

pub(super) const NOT_BORROWED: &str = "Raw borrows a tagged value from a slice; use Data here";

/// Takes the octets that one of our formats has checked.
struct Checked;

impl<'de> Visitor<'de> for Checked {
    type Value = Raw<'de>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("encoded Data")
    }

    #[inline]
    fn visit_borrowed_bytes<E>(self, octets: &'de [u8]) -> Result<Raw<'de>, E> {
        Ok(Raw(octets))
    }
}

impl<'de> Deserializer<'de> {
    /// Passes over a value. What is passed over need not be good text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn skip(&mut self) -> Result<()> {
        self.pass::<false>()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass<const CHECK_TEXT: bool>(&mut self) -> Result<()> {
        let tag = self.tag()?;
        match tag::size(tag) {
            Some(size) => self.take(size).map(drop),
            None if tag == tag::OCTET_STRING => self.octets(tag, "").map(drop),
            None => self.pass_other::<CHECK_TEXT>(tag),
        }
    }

    fn pass_other<const CHECK_TEXT: bool>(&mut self, tag: u8) -> Result<()> {
        match tag {
            tag::ARRAY | tag::STRUCTURE | tag::COMPACT_ARRAY => self.list(tag, |list| {
                while list.next_with(Self::pass::<CHECK_TEXT>)?.is_some() {}
                Ok(())
            }),
            tag::BIT_STRING => self.bits().map(drop),
            tag::VISIBLE_STRING if CHECK_TEXT => self.plain.visible_octets().map(drop),
            tag::UTF8_STRING if CHECK_TEXT => self.string(tag, IgnoredAny).map(drop),
            tag::GENERALIZED_TIME if CHECK_TEXT => {
                GeneralizedTime::<&str>::deserialize(&mut self.plain).map(drop)
            }
            _ => self.octets(tag, "a value").map(drop),
        }
    }

    /// Checks the next value, and gives its octets.
    #[inline]
    fn checked(&mut self) -> Result<&'de [u8]> {
        let (start, octets) = (self.plain.position(), self.rest());
        self.pass::<true>().map_err(|error| error.at(start))?;
        Ok(&octets[..self.plain.position() - start])
    }

    pub(super) fn raw<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value> {
        match self.description {
            None => visitor.visit_borrowed_bytes(self.checked()?),
            Some(_) => Err(Error::unsupported(NOT_BORROWED)),
        }
    }
}

impl<'de, I: Input<'de>> crate::Deserializer<I> {
    /// A [`Raw`] in plain A-XDR.
    pub(crate) fn raw<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value> {
        let (start, options) = (self.position(), self.options());
        let check = |this: &Self, quirks| {
            let plain = this.fork().ok_or_else(|| Error::unsupported(NOT_BORROWED))?;
            Deserializer { plain, description: None }.with_options(options.quirks(quirks)).checked()
        };
        // Strict first, so that a trace hears of the quirk.
        let octets = match check(self, false) {
            Err(error) if error.kind() == ErrorKind::Quirk && options.quirks => {
                self.quirk(NOT_VISIBLE, error.offset())?;
                check(self, true)?
            }
            result => result?,
        };
        self.input.observe(Event::Type(marker::DATA));
        self.input.observe(Event::Leaf { kind: Leaf::Bytes, start, end: start + octets.len() });
        self.input.take(octets.len())?;
        visitor.visit_borrowed_bytes(octets)
    }
}
