//! The mapping from serde's data model to A-XDR, when reading.

use serde::de::{self, Visitor};

use super::access::{self, Alternative, Items};
use super::event::{Event, Leaf};
use super::input::Input;
use super::{Deserializer, Level};
use crate::error::Step;
use crate::{Error, Result, marker};

impl<'de, I: Input<'de>> Deserializer<I> {
    #[inline]
    fn fixed<const N: usize>(&mut self, name: &'static str, kind: Leaf) -> Result<[u8; N]> {
        let start = self.position();
        self.input.observe(Event::Type(name));
        let octets = self.octets()?;
        self.input.observe(Event::Leaf { kind, start, end: start + N });
        Ok(octets)
    }

    /// Records what an unset usage flag stands for.
    #[inline]
    pub(super) fn optional<V: Visitor<'de>>(
        &mut self,
        unset: Leaf,
        visitor: V,
    ) -> Result<V::Value> {
        // Clause 6.8: the usage flag is a BOOLEAN.
        let present = self.octet()? != 0;
        self.input.observe(Event::Flag);
        let start = self.position();
        if !present {
            self.input.observe(Event::Leaf { kind: unset, start, end: start });
            return visitor.visit_none();
        }
        self.nested(Level::Wrapper, |this| visitor.visit_some(this))
            .map_err(|error| error.at(start))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn items<V: Visitor<'de>>(
        &mut self,
        count: usize,
        step: fn(usize) -> Step,
        visitor: V,
    ) -> Result<V::Value> {
        self.nested(Level::Container, |this| visitor.visit_seq(&mut Items::new(this, count, step)))
    }

    /// A counted list, which the visitor must read to its end.
    #[inline]
    fn list<T>(&mut self, visit: impl FnOnce(&mut Items<'_, I>) -> Result<T>) -> Result<T> {
        let count = self.length()?;
        self.nested(Level::Container, |this| {
            let mut items = Items::new(this, count, Step::Index);
            let value = visit(&mut items)?;
            items.end().map(|()| value)
        })
    }
}

macro_rules! numbers {
    ($($method:ident $visit:ident $type:ident $kind:ident,)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            visitor.$visit($type::from_be_bytes(self.fixed(stringify!($type), Leaf::$kind)?))
        }
    )*};
}

impl<'de, I: Input<'de>> de::Deserializer<'de> for &mut Deserializer<I> {
    type Error = Error;

    numbers! {
        deserialize_u8 visit_u8 u8 Unsigned,
        deserialize_u16 visit_u16 u16 Unsigned,
        deserialize_u32 visit_u32 u32 Unsigned,
        deserialize_u64 visit_u64 u64 Unsigned,
        deserialize_u128 visit_u128 u128 Unsigned,
        deserialize_i8 visit_i8 i8 Signed,
        deserialize_i16 visit_i16 i16 Signed,
        deserialize_i32 visit_i32 i32 Signed,
        deserialize_i64 visit_i64 i64 Signed,
        deserialize_i128 visit_i128 i128 Signed,
        deserialize_f32 visit_f32 f32 Float,
        deserialize_f64 visit_f64 f64 Float,
    }

    #[inline]
    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        // Clause 6.2: any octet but zero is true.
        visitor.visit_bool(self.fixed("bool", Leaf::Bool)? != [0])
    }

    fn deserialize_char<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_str(visitor)
    }

    #[inline]
    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.counted(Leaf::Utf8)?.visit_str(visitor)
    }

    #[inline]
    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_str(visitor)
    }

    #[inline]
    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.counted(Leaf::Bytes)?.visit_bytes(visitor)
    }

    #[inline]
    fn deserialize_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_bytes(visitor)
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.optional(Leaf::Absent, visitor)
    }

    #[inline]
    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }

    #[inline]
    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        self.input.observe(Event::Type(name));
        visitor.visit_unit()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        if name.starts_with(marker::PREFIX) {
            return self.marked_newtype(name, visitor);
        }
        self.input.observe(Event::Type(name));
        self.nested(Level::Wrapper, |this| visitor.visit_newtype_struct(this))
    }

    #[inline]
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.list(|items| visitor.visit_seq(items))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize_tuple<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value> {
        self.items(length, Step::Index, visitor)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        length: usize,
        visitor: V,
    ) -> Result<V::Value> {
        if name.starts_with(marker::PREFIX) {
            return self.marked_tuple(name, length, visitor);
        }
        self.input.observe(Event::Type(name));
        self.items(length, Step::Position, visitor)
    }

    #[inline]
    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if access::is_flattened(&visitor) {
            return Err(Error::unsupported(FLATTEN));
        }
        self.list(|items| visitor.visit_map(items))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        self.input.observe(Event::Type(name));
        self.nested(Level::Container, |this| access::visit_fields(this, fields, visitor))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        if name == marker::BY_TAG {
            return Err(Error::unsupported(ONLY_DATA));
        }
        visitor.visit_enum(Alternative::new(self, name, variants))
    }

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value> {
        Err(Error::unsupported(
            "A-XDR does not describe itself, as #[serde(untagged)], #[serde(tag)] and deserialize_any need",
        ))
    }

    fn deserialize_identifier<V: Visitor<'de>>(self, _: V) -> Result<V::Value> {
        Err(Error::unsupported(
            "A-XDR has no names, which #[serde(flatten)] and #[serde(tag)] need",
        ))
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value> {
        Err(Error::unsupported("A-XDR cannot pass over a value whose type it is not told"))
    }

    #[inline]
    fn is_human_readable(&self) -> bool {
        false
    }
}

pub(crate) const FLATTEN: &str = "A-XDR has no field names, which #[serde(flatten)] needs";
pub(crate) const ONLY_DATA: &str = "a #[choice(data)] enum is for serde_axdr::data; use Raw here";
