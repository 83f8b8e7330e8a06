//! Reading tagged values, whose tags are in the input or in a compact-array's description.

use core::fmt::Display;

use serde::de::value::SeqDeserializer;
use serde::de::{Deserializer as _, Visitor};

use super::de::is_none_when_empty;
use super::number::Number;
use super::tag;
use crate::de::SliceInput;
use crate::de::access::unknown_tag;
use crate::de::event::Leaf;
use crate::de::input::Input;
use crate::{BitString, Error, ErrorKind, Options, Result};

/// Reads COSEM `Data`. Most callers want [`from_slice`](super::from_slice); this is for a
/// `DeserializeSeed`, or for several values in a row.
#[derive(Debug)]
pub struct Deserializer<'de> {
    pub(crate) plain: crate::Deserializer<SliceInput<'de>>,
    /// Inside a compact-array, the rest of the row's description, which has been checked.
    pub(crate) description: Option<&'de [u8]>,
}

impl<'de> Deserializer<'de> {
    /// Reads from a slice, which values may borrow from.
    #[inline]
    pub fn from_slice(input: &'de [u8]) -> Self {
        Self { plain: crate::Deserializer::from_slice(input), description: None }
    }

    /// Sets the limits and the leniency.
    #[inline]
    #[must_use]
    pub fn with_options(self, options: Options) -> Self {
        Self { plain: self.plain.with_options(options), ..self }
    }

    /// The input that has not been read.
    #[inline]
    pub fn rest(&self) -> &'de [u8] {
        self.plain.rest()
    }

    /// Refuses input that has not been read.
    #[inline]
    pub fn end(&self) -> Result<()> {
        self.plain.end()
    }

    #[inline]
    pub(crate) fn peek_tag(&self) -> Option<u8> {
        self.description.unwrap_or(self.rest()).first().copied()
    }

    /// The next tag, left in place.
    #[inline]
    pub(crate) fn next_tag(&self) -> Result<u8> {
        self.peek_tag().ok_or_else(|| Error::truncated(1, 0).at(self.plain.position()))
    }

    /// Whether the next value is the `None` of `T`, which is an `Option`.
    #[inline]
    pub(crate) fn is_none<T>(&self) -> bool {
        self.peek_tag() == Some(tag::NULL)
            || is_none_when_empty::<T>() && self.is_empty_octet_string()
    }

    #[inline]
    pub(crate) fn is_empty_octet_string(&self) -> bool {
        let length = self.rest().get(usize::from(self.description.is_none()));
        length == Some(&0) && self.peek_tag() == Some(tag::OCTET_STRING)
    }

    #[inline]
    pub(crate) fn tag(&mut self) -> Result<u8> {
        match self.description {
            None => self.plain.octet(),
            Some(description) => self.described_tag(description),
        }
    }

    /// The usual case in one step: this tag is in the input, and then `N` octets that pass `test`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn take_tagged<const N: usize>(
        &mut self,
        tag: u8,
        test: impl FnOnce([u8; N]) -> bool,
    ) -> Option<[u8; N]> {
        let (head, rest) = self.rest().split_at_checked(1 + N)?;
        let octets = *head.last_chunk()?;
        if head[0] != tag || self.description.is_some() || !test(octets) {
            return None;
        }
        self.plain.input.rest = rest;
        Some(octets)
    }

    /// The content of a value of known size. Text that happens to have that size is not one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn fixed_octets(&mut self, size: usize) -> Result<&'de [u8]> {
        match self
            .take_tagged(tag::OCTET_STRING, |[length]| length < 0x80 && usize::from(length) == size)
        {
            Some(_) => self.take(size),
            None => self.binary_octets(),
        }
    }

    #[inline(never)]
    fn binary_octets(&mut self) -> Result<&'de [u8]> {
        match self.tag()? {
            tag @ (tag::OCTET_STRING | tag::DATE_TIME | tag::DATE | tag::TIME) => {
                self.octets(tag, "")
            }
            tag => Err(self.mismatch("an octet-string", tag)),
        }
    }

    #[inline(never)]
    fn described_tag(&mut self, description: &'de [u8]) -> Result<u8> {
        let (tag, rest) = description.split_first().ok_or_else(|| Error::truncated(1, 0))?;
        self.description = Some(rest);
        if matches!(*tag, tag::NULL | tag::ARRAY | tag::STRUCTURE | tag::DONT_CARE) {
            self.plain.spend_empty_item()?;
        }
        Ok(*tag)
    }

    /// The error for a tag that has just been read.
    #[cold]
    #[inline(never)]
    pub(super) fn mismatch(&self, expected: &str, tag: u8) -> Error {
        let start = self.plain.position() - usize::from(self.description.is_none());
        mismatch(&expected, tag, start)
    }

    #[inline]
    pub(super) fn expect(&mut self, wanted: u8, expected: &str) -> Result<()> {
        let tag = self.tag()?;
        if tag == wanted { Ok(()) } else { Err(self.mismatch(expected, tag)) }
    }

    pub(crate) fn number(&mut self, tag: u8, expected: &str) -> Result<Number> {
        let plain = &mut self.plain;
        Ok(match tag {
            tag::U32 => Number::Unsigned(u32::from_be_bytes(plain.octets()?).into()),
            tag::U8 | tag::ENUM => Number::Unsigned(plain.octet()?.into()),
            tag::U16 => Number::Unsigned(u16::from_be_bytes(plain.octets()?).into()),
            tag::U64 => Number::Unsigned(u64::from_be_bytes(plain.octets()?)),
            tag::I8 => Number::Signed(i8::from_be_bytes(plain.octets()?).into()),
            tag::I16 => Number::Signed(i16::from_be_bytes(plain.octets()?).into()),
            tag::I32 => Number::Signed(i32::from_be_bytes(plain.octets()?).into()),
            tag::I64 => Number::Signed(i64::from_be_bytes(plain.octets()?)),
            _ => return Err(self.mismatch(expected, tag)),
        })
    }

    /// Any integer; the visitor refuses one that does not fit.
    #[inline(never)]
    pub(super) fn integer<V: Visitor<'de>>(
        &mut self,
        expected: &str,
        visitor: V,
    ) -> Result<V::Value> {
        let tag = self.tag()?;
        self.number(tag, expected)?.visit(visitor)
    }

    /// Any number that `f64` holds exactly.
    pub(super) fn float(&mut self) -> Result<f64> {
        match self.tag()? {
            tag::F32 | tag::FLOATING_POINT => Ok(f32::from_be_bytes(self.plain.octets()?).into()),
            tag::F64 => Ok(f64::from_be_bytes(self.plain.octets()?)),
            tag => self.number(tag, "a number")?.to_f64(),
        }
    }

    /// The content of anything that is a run of octets.
    #[inline]
    pub(crate) fn octets(&mut self, tag: u8, expected: &str) -> Result<&'de [u8]> {
        let length = match tag {
            tag::OCTET_STRING | tag::VISIBLE_STRING | tag::UTF8_STRING | tag::GENERALIZED_TIME => {
                self.plain.length()?
            }
            tag::DATE_TIME | tag::DATE | tag::TIME => tag::size(tag).unwrap_or_default(),
            _ => return Err(self.mismatch(expected, tag)),
        };
        self.take(length)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn take(&mut self, count: usize) -> Result<&'de [u8]> {
        let rest = self.rest();
        self.plain.input.take(count)?;
        Ok(&rest[..count])
    }

    pub(super) fn string<V: Visitor<'de>>(&mut self, tag: u8, visitor: V) -> Result<V::Value> {
        match tag {
            tag::VISIBLE_STRING | tag::GENERALIZED_TIME => self.plain.visible_string(visitor),
            tag::UTF8_STRING | tag::OCTET_STRING => {
                self.plain.counted(Leaf::Utf8)?.visit_str(visitor)
            }
            _ => Err(self.mismatch("a string", tag)),
        }
    }

    /// A bit-string's length in bits, and its octets.
    pub(super) fn bits(&mut self) -> Result<(usize, &'de [u8])> {
        let length = self.plain.length()?;
        Ok((length, self.take(length.div_ceil(8))?))
    }

    /// Whatever comes next, in the nearest terms that serde has.
    pub(super) fn any<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value> {
        let tag = self.tag()?;
        let plain = &mut self.plain;
        match tag {
            tag::NULL | tag::DONT_CARE => visitor.visit_unit(),
            tag::ARRAY | tag::STRUCTURE | tag::COMPACT_ARRAY => {
                self.list(tag, |list| visitor.visit_seq(list))
            }
            tag::BOOLEAN => plain.deserialize_bool(visitor),
            tag::U8 | tag::ENUM => plain.deserialize_u8(visitor),
            tag::U16 => plain.deserialize_u16(visitor),
            tag::U32 => plain.deserialize_u32(visitor),
            tag::U64 => plain.deserialize_u64(visitor),
            tag::I8 => plain.deserialize_i8(visitor),
            tag::I16 => plain.deserialize_i16(visitor),
            tag::I32 => plain.deserialize_i32(visitor),
            tag::I64 => plain.deserialize_i64(visitor),
            tag::F32 | tag::FLOATING_POINT => plain.deserialize_f32(visitor),
            tag::F64 => plain.deserialize_f64(visitor),
            tag::VISIBLE_STRING | tag::GENERALIZED_TIME | tag::UTF8_STRING => {
                self.string(tag, visitor)
            }
            tag::BIT_STRING => {
                let (length, octets) = self.bits()?;
                visit_bits(&BitString::new(octets, length).unwrap_or_default(), visitor)
            }
            _ if let Some(like) = tag::integer_type(tag) => {
                self.number(like, "")?.visit_coded(tag, visitor)
            }
            _ => visitor.visit_borrowed_bytes(self.octets(tag, "a value")?),
        }
    }
}

#[cold]
pub(crate) fn mismatch(expected: &dyn Display, tag: u8, start: usize) -> Error {
    let Some(found) = tag::name(tag) else { return unknown_tag(tag, "Data", start) };
    Error::new(ErrorKind::TypeMismatch, format_args!("expected {expected}, found {found}"))
        .with_value(tag.into())
        .at(start)
}

/// Gives a bit-string to `deserialize_any`.
pub(super) fn visit_bits<'de, V: Visitor<'de>>(
    bits: &BitString<impl AsRef<[u8]>>,
    visitor: V,
) -> Result<V::Value> {
    SeqDeserializer::new(bits.iter()).deserialize_any(visitor)
}
