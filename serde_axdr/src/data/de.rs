//! The mapping from serde's data model to `Data`, when reading.

use serde::de::value::SeqAccessDeserializer;
use serde::de::{self, DeserializeSeed, Visitor};

use super::list::visit_octets;
use super::number::to_f32;
use super::reader::Deserializer;
use super::{tag, variant};
use crate::cosem::{Date, DateTime, Obis, Time};
use crate::de::Level;
use crate::de::access::{identify, is_flattened};
use crate::de::forward::same_as;
use crate::types::bits::check_size;
use crate::{Error, Result, marker};

impl<'de> Deserializer<'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn wrapped<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.plain.enter(Level::Wrapper)?;
        let result = read(self);
        self.plain.leave(Level::Wrapper);
        result
    }
}

macro_rules! integers {
    ($expected:literal: $($method:ident $visit:ident $type:ident $tag:ident,)*) => {$(
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            match self.take_tagged(tag::$tag, |_| true) {
                Some(octets) => visitor.$visit($type::from_be_bytes(octets)),
                None => self.integer($expected, visitor),
            }
        }
    )*};
}

impl<'de> de::Deserializer<'de> for &mut Deserializer<'de> {
    type Error = Error;

    integers! { "an unsigned integer":
        deserialize_u8 visit_u8 u8 U8,
        deserialize_u16 visit_u16 u16 U16,
        deserialize_u32 visit_u32 u32 U32,
        deserialize_u64 visit_u64 u64 U64,
        deserialize_u128 visit_u64 u64 U64,
    }

    integers! { "an integer":
        deserialize_i8 visit_i8 i8 I8,
        deserialize_i16 visit_i16 i16 I16,
        deserialize_i32 visit_i32 i32 I32,
        deserialize_i64 visit_i64 i64 I64,
        deserialize_i128 visit_i64 i64 I64,
    }

    same_as! {
        deserialize_any = any,
        deserialize_identifier = any,
        deserialize_char = deserialize_str,
        deserialize_string = deserialize_str,
        deserialize_byte_buf = deserialize_bytes,
    }

    /// What is ignored need not be good text.
    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.peek_tag() {
            Some(tag::VISIBLE_STRING | tag::UTF8_STRING) => self.deserialize_bytes(visitor),
            _ => self.any(visitor),
        }
    }

    #[inline]
    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.expect(tag::BOOLEAN, "a boolean")?;
        self.plain.deserialize_bool(visitor)
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if matches!(self.peek_tag(), Some(tag::F32 | tag::FLOATING_POINT)) {
            return self.tag().and_then(|_| self.plain.deserialize_f32(visitor));
        }
        visitor.visit_f32(to_f32(self.float()?)?)
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_f64(self.float()?)
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let tag = self.tag()?;
        self.string(tag, visitor)
    }

    #[inline]
    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let tag = self.tag()?;
        visitor.visit_borrowed_bytes(self.octets(tag, "an octet-string")?)
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.is_none::<V::Value>() {
            return self.skip().and_then(|()| visitor.visit_none());
        }
        self.wrapped(|this| visitor.visit_some(this))
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.expect(tag::NULL, "null-data")?;
        visitor.visit_unit()
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        self.deserialize_unit(visitor)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        match name {
            marker::INTEGER => self.integer("an integer", visitor),
            marker::BITS => self
                .expect(tag::BIT_STRING, "a bit-string")
                .and_then(|()| self.plain.bit_string(visitor)),
            marker::RAW => self.raw(visitor),
            marker::DEFAULT => self.deserialize_option(visitor),
            marker::ENUM => match self.take_tagged(tag::ENUM, |_| true) {
                Some([value]) => visitor.visit_u8(value),
                None => visitor.visit_newtype_struct(self),
            },
            marker::BER | marker::ROWS | marker::COMPONENTS | marker::CONTAINING => {
                Err(Error::unsupported(NO_BER))
            }
            _ => self.wrapped(|this| visitor.visit_newtype_struct(this)),
        }
    }

    #[inline]
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.tag()? {
            tag @ (tag::ARRAY | tag::COMPACT_ARRAY) => {
                self.list(tag, |list| visitor.visit_seq(list))
            }
            tag => visit_octets(self.octets(tag, "an array")?, visitor),
        }
    }

    #[inline]
    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value> {
        match self.tag()? {
            tag @ (tag::STRUCTURE | tag::ARRAY | tag::COMPACT_ARRAY) => {
                self.list(tag, |list| visitor.visit_seq(list))
            }
            tag => visit_octets(self.octets(tag, "a structure or an array")?, visitor),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        length: usize,
        visitor: V,
    ) -> Result<V::Value> {
        match name {
            marker::OCTETS => visitor.visit_borrowed_bytes(self.fixed_octets(length)?),
            marker::UNSIGNED | marker::SIGNED => self.integer("an integer", visitor),
            _ => match marker::unused_bits(name) {
                None => self.deserialize_tuple(length, visitor),
                Some(unused) => {
                    self.expect(tag::BIT_STRING, "a bit-string")?;
                    let (bits, octets) = self.bits()?;
                    check_size(bits, length * 8 - unused)
                        .and_then(|()| visitor.visit_borrowed_bytes(octets))
                }
            },
        }
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if is_flattened(&visitor) {
            return Err(Error::unsupported(crate::de::format::FLATTEN));
        }
        match self.tag()? {
            tag @ (tag::ARRAY | tag::COMPACT_ARRAY) => {
                self.list(tag, |list| visitor.visit_map(list))
            }
            tag => Err(self.mismatch("an array", tag)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        self.structure(fields, visitor)
    }

    #[inline]
    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        if name == marker::DATA && self.description.is_none() {
            return self.plain.deserialize_enum(name, variants, visitor);
        }
        let start = self.plain.position();
        if name == marker::BY_TAG {
            let tag = self.next_tag()?;
            return self.wrapped(|this| variant::by_tag(this, tag, start, variants, visitor));
        }
        let tag = self.tag()?;
        if name == marker::DATA {
            return visitor.visit_enum(Described { deserializer: self, tag });
        }
        variant::check_number(tag, start, name, variants)?;
        variant::by_number(self.number(tag, "an enum")?, start, name, visitor)
    }

    #[inline]
    fn is_human_readable(&self) -> bool {
        false
    }
}

/// A compact-array has no null-data in a column of octet-strings, and leaves a value out as an
/// empty one. serde asks for `None` before it shows the content's type, so this goes by the whole.
#[inline]
pub(super) fn is_none_when_empty<T>() -> bool {
    let types = [
        typeid::of::<Option<DateTime>>(),
        typeid::of::<Option<Date>>(),
        typeid::of::<Option<Time>>(),
        typeid::of::<Option<Obis>>(),
    ];
    types.contains(&typeid::of::<T>())
}

pub(super) const NO_BER: &str = "Data has no place for BER or for a bare compact-array";

/// A `Data` whose tag comes from a compact-array's description.
struct Described<'a, 'de> {
    deserializer: &'a mut Deserializer<'de>,
    tag: u8,
}

impl<'de> de::EnumAccess<'de> for Described<'_, 'de> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<V: DeserializeSeed<'de>>(self, seed: V) -> Result<(V::Value, Self)> {
        let start = self.deserializer.plain.position();
        Ok((identify(seed, self.tag, marker::DATA, start)?, self))
    }
}

impl<'de> de::VariantAccess<'de> for Described<'_, 'de> {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        Ok(())
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Result<T::Value> {
        match self.tag {
            tag::ARRAY | tag::STRUCTURE => self
                .deserializer
                .list(self.tag, |list| seed.deserialize(SeqAccessDeserializer::new(list))),
            _ => seed.deserialize(&mut self.deserializer.plain),
        }
    }

    variant::no_fields!();
}
