//! `&Data` as a deserializer, with the rules that [`super::de`] has for its bytes.

mod copy;
mod list;

use alloc::borrow::Cow;
use alloc::vec::Vec;

use serde::de::{self, Deserializer, IntoDeserializer, Visitor};

use self::list::Elements;
use super::de::{NO_BER, is_none_when_empty};
use super::list::visit_octets;
use super::number::{Number, to_f32};
use super::raw::NOT_BORROWED;
use super::reader::{mismatch, visit_bits};
use super::value::Data;
use super::{tag, variant};
use crate::de::access::is_flattened;
use crate::de::forward::{forward, same_as};
use crate::de::input::Chunk;
use crate::de::too_deep;
use crate::types::bits::check_size;
use crate::{BitString, Error, Options, Result, length, marker};

/// One value of a tree.
pub(crate) struct Tree<'de> {
    /// Owned only for a number or a time that was worked out, which has nothing to lend.
    data: Cow<'de, Data>,
    /// It is in a compact-array, where its bytes have no tags.
    bare: bool,
    /// How many options, newtypes and variants are open around it. The tree bounds other nesting.
    wrappers: usize,
}

impl<'de> Tree<'de> {
    pub(crate) fn new(data: Cow<'de, Data>) -> Self {
        Self { data, bare: false, wrappers: 0 }
    }

    fn lent(&self) -> Option<&'de Data> {
        if let Cow::Borrowed(data) = self.data { Some(data) } else { None }
    }

    #[cold]
    fn mismatch(&self, expected: &str) -> Error {
        mismatch(&expected, self.data.tag(), 0)
    }

    fn wrapped(self) -> Result<Self> {
        let limit = Options::new().max_depth;
        match self.wrappers > limit {
            true => Err(too_deep(limit, 0)),
            false => Ok(Self { wrappers: self.wrappers + 1, ..self }),
        }
    }

    fn number(&self, expected: &str) -> Result<Number> {
        let number = self.data.number().filter(|_| !tag::is_coded(self.data.tag()));
        number.ok_or_else(|| self.mismatch(expected))
    }

    fn float(&self) -> Result<f64> {
        match *self.data {
            Data::Float32(value) | Data::FloatingPoint(value) => Ok(value.into()),
            Data::Float64(value) => Ok(value),
            _ => self.number("a number")?.to_f64(),
        }
    }

    fn bits(&self) -> Result<&BitString> {
        if let Data::BitString(bits) = &*self.data {
            Ok(bits)
        } else {
            Err(self.mismatch("a bit-string"))
        }
    }

    fn text(&self) -> Option<&'de str> {
        match self.lent()? {
            Data::VisibleString(text) | Data::Utf8String(text) => Some(text),
            Data::GeneralizedTime(text) => Some(text.as_str()),
            _ => None,
        }
    }

    /// Lends the content of anything that is a run of octets.
    fn octets<T>(
        &self,
        expected: &str,
        read: impl FnOnce(Chunk<'de, '_>) -> Result<T>,
    ) -> Result<T> {
        match (&*self.data, self.lent()) {
            (Data::DateTime(time), _) => read(Chunk::Transient(&time.to_bytes())),
            (Data::Date(date), _) => read(Chunk::Transient(&date.to_bytes())),
            (Data::Time(time), _) => read(Chunk::Transient(&time.to_bytes())),
            (_, Some(Data::OctetString(octets))) => read(Chunk::Borrowed(octets)),
            // A quirk, which was read as Latin-1.
            (Data::VisibleString(text), _) if !text.is_ascii() => {
                let octets: Result<Vec<u8>, _> = text.chars().map(u8::try_from).collect();
                read(Chunk::Transient(&octets.map_err(<Error as de::Error>::custom)?))
            }
            _ => read(Chunk::Borrowed(
                self.text().ok_or_else(|| self.mismatch(expected))?.as_bytes(),
            )),
        }
    }

    /// The elements of a value with one of these tags.
    fn elements(&self, tags: &[u8]) -> Option<Elements<'de>> {
        self.lent()
            .filter(|data| tags.contains(&data.tag()))
            .map(|data| Elements::new(data, self.bare))
    }

    /// Reads a list, or else an octet-string as a list of `u8`.
    fn list<V: Visitor<'de>>(&self, tags: &[u8], expected: &str, visitor: V) -> Result<V::Value> {
        match self.elements(tags) {
            Some(elements) => elements.visit_seq(visitor),
            None => self.octets(expected, |octets| visit_octets(&octets, visitor)),
        }
    }
}

const ARRAYS: &[u8] = &[tag::ARRAY, tag::COMPACT_ARRAY];
const LISTS: &[u8] = &[tag::STRUCTURE, tag::ARRAY, tag::COMPACT_ARRAY];

macro_rules! integers {
    ($expected:literal: $($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            self.number($expected)?.visit(visitor)
        }
    )*};
}

impl<'de> Deserializer<'de> for Tree<'de> {
    type Error = Error;

    integers!("an unsigned integer": deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128);
    integers!("an integer": deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128);

    same_as! {
        deserialize_identifier = deserialize_any,
        deserialize_char = deserialize_str,
        deserialize_string = deserialize_str,
        deserialize_byte_buf = deserialize_bytes,
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match *self.data {
            Data::Null | Data::DontCare => visitor.visit_unit(),
            Data::Boolean(value) => visitor.visit_bool(value),
            Data::Unsigned(value) | Data::Enum(value) => visitor.visit_u8(value),
            Data::LongUnsigned(value) => visitor.visit_u16(value),
            Data::DoubleLongUnsigned(value) => visitor.visit_u32(value),
            Data::Long64Unsigned(value) => visitor.visit_u64(value),
            Data::Integer(value) => visitor.visit_i8(value),
            Data::Long(value) => visitor.visit_i16(value),
            Data::DoubleLong(value) => visitor.visit_i32(value),
            Data::Long64(value) => visitor.visit_i64(value),
            Data::Float32(value) | Data::FloatingPoint(value) => visitor.visit_f32(value),
            Data::Float64(value) => visitor.visit_f64(value),
            Data::BitString(ref bits) => visit_bits(bits, visitor),
            _ if let Some(number) = self.data.number() => {
                number.visit_coded(self.data.tag(), visitor)
            }
            _ if let Some(text) = self.text() => visitor.visit_borrowed_str(text),
            _ if let Some(elements) = self.elements(LISTS) => elements.visit_seq(visitor),
            _ => self.deserialize_bytes(visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match *self.data {
            Data::Boolean(value) => visitor.visit_bool(value),
            _ => Err(self.mismatch("a boolean")),
        }
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match *self.data {
            Data::Float32(value) | Data::FloatingPoint(value) => visitor.visit_f32(value),
            _ => visitor.visit_f32(to_f32(self.float()?)?),
        }
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_f64(self.float()?)
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match (self.text(), self.lent()) {
            (Some(text), _) => visitor.visit_borrowed_str(text),
            (_, Some(Data::OctetString(octets))) => Chunk::Borrowed(octets).visit_str(visitor),
            _ => Err(self.mismatch("a string")),
        }
    }

    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.octets("an octet-string", |octets| octets.visit_bytes(visitor))
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match &*self.data {
            Data::Null => visitor.visit_none(),
            Data::OctetString(octets) if octets.is_empty() && is_none_when_empty::<V::Value>() => {
                visitor.visit_none()
            }
            _ => visitor.visit_some(self.wrapped()?),
        }
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match *self.data {
            Data::Null => visitor.visit_unit(),
            _ => Err(self.mismatch("null-data")),
        }
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        self.deserialize_unit(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        match name {
            marker::INTEGER => self.deserialize_i64(visitor),
            marker::BITS => {
                let bits = self.bits()?;
                let wire = length::octets(bits.len()).chain(bits.as_bytes().iter().copied());
                visitor.visit_byte_buf(wire.collect())
            }
            marker::RAW => Err(Error::unsupported(NOT_BORROWED)),
            marker::DEFAULT => self.deserialize_option(visitor),
            marker::BER | marker::ROWS | marker::COMPONENTS | marker::CONTAINING => {
                Err(Error::unsupported(NO_BER))
            }
            _ => visitor.visit_newtype_struct(self.wrapped()?),
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.list(ARRAYS, "an array", visitor)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value> {
        self.list(LISTS, "a structure or an array", visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        length: usize,
        visitor: V,
    ) -> Result<V::Value> {
        match name {
            marker::OCTETS if self.text().is_some() => Err(self.mismatch("an octet-string")),
            marker::OCTETS => self.deserialize_bytes(visitor),
            marker::UNSIGNED | marker::SIGNED => self.deserialize_i64(visitor),
            _ if let Some(unused) = marker::unused_bits(name) => {
                let bits = self.bits()?;
                check_size::<Error>(bits.len(), length * 8 - unused)?;
                visitor.visit_bytes(bits.as_bytes())
            }
            _ => self.deserialize_tuple(length, visitor),
        }
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if is_flattened(&visitor) {
            return Err(Error::unsupported(crate::de::format::FLATTEN));
        }
        self.elements(ARRAYS).ok_or_else(|| self.mismatch("an array"))?.visit_map(visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        let elements = self.elements(&[tag::STRUCTURE]);
        elements.ok_or_else(|| self.mismatch("a structure"))?.visit_fields(fields, visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        let tag = self.data.tag();
        match name {
            marker::DATA if LISTS.contains(&tag) => visitor.visit_enum(copy::List(self)),
            marker::DATA | marker::BY_TAG => {
                variant::by_tag(self.wrapped()?, tag, 0, variants, visitor)
            }
            _ => {
                variant::check_number(tag, 0, name, variants)?;
                variant::by_number(self.number("an enum")?, 0, name, visitor)
            }
        }
    }

    fn is_human_readable(&self) -> bool {
        false
    }
}

macro_rules! to_tree {
    ($data:ident.$($call:tt)*) => {
        Tree::new(Cow::Borrowed($data)).$($call)*
    };
}

/// It reads as [`data::from_slice`](crate::data::from_slice) reads the value's bytes, and an error has
/// its offset in them. Strings and octet-strings can be borrowed from the tree.
impl<'de> Deserializer<'de> for &'de Data {
    type Error = Error;

    forward! { to_tree:
        deserialize_any deserialize_ignored_any deserialize_identifier deserialize_bool
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128
        deserialize_f32 deserialize_f64 deserialize_char deserialize_str deserialize_string
        deserialize_bytes deserialize_byte_buf deserialize_option deserialize_unit deserialize_seq
        deserialize_map deserialize_tuple(length: usize)
        deserialize_unit_struct(name: &'static str) deserialize_newtype_struct(name: &'static str)
        deserialize_tuple_struct(name: &'static str, length: usize)
        deserialize_struct(name: &'static str, fields: &'static [&'static str])
        deserialize_enum(name: &'static str, variants: &'static [&'static str])
    }

    fn is_human_readable(&self) -> bool {
        false
    }
}

impl<'de> IntoDeserializer<'de, Error> for &'de Data {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
