//! A push or a row of a profile, as a struct or a map.

#[cfg(feature = "alloc")]
use alloc::{string::ToString, vec::Vec};

use serde::de::value::BorrowedStrDeserializer;
use serde::de::{self, DeserializeSeed, MapAccess, Visitor};

use super::field::Field;
use super::name::Name;
use crate::{Error, Result};

/// Values that have names.
pub(super) trait Record<'de> {
    /// Says which value was found.
    type Found;
    /// Checks the names of a struct's fields, which are then asked for.
    fn prepare(&mut self, names: &'static [&'static str]) -> Result<()>;
    /// The value for the name at this position.
    fn find(&self, position: usize, name: &str) -> Result<Option<Self::Found>>;
    /// The entries of a map.
    #[cfg(feature = "alloc")]
    fn all(&self) -> Result<Vec<Self::Found>>;
    fn name(&self, found: &Self::Found) -> Name;
    fn field<'a>(&'a self, found: &'a Self::Found) -> Result<Field<'a, 'de>>;
}

pub(super) struct ByName<'a, R>(pub &'a mut R);

impl<'de, R: Record<'de>> de::Deserializer<'de> for ByName<'_, R> {
    type Error = Error;

    #[inline]
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        self.0.prepare(names)?;
        visitor
            .visit_map(Fields { record: &*self.0, names, asked: 0, found: None })
            .map_err(Error::by_name)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if crate::de::access::is_flattened(&visitor) {
            return self.deserialize_any(visitor);
        }
        #[cfg(feature = "alloc")]
        return visitor.visit_map(Entries {
            record: &*self.0,
            entries: self.0.all()?.into_iter(),
            found: None,
        });
        #[cfg(not(feature = "alloc"))]
        Err(Error::unsupported("a map of values needs the alloc feature"))
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value> {
        Err(Error::unsupported("by_obis reads a struct or a map, with no flatten, tag or untagged"))
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option unit
        unit_struct seq tuple tuple_struct enum identifier ignored_any
    }

    fn is_human_readable(&self) -> bool {
        false
    }
}

/// Reads the value whose key has just been given, and names it in any error.
#[cfg_attr(not(debug_assertions), inline(always))]
fn read<'de, R: Record<'de>, S: DeserializeSeed<'de>>(
    record: &R,
    found: Option<&R::Found>,
    seed: S,
) -> Result<S::Value> {
    let found = found.ok_or_else(|| Error::unsupported("a value is asked for before its key"))?;
    let field = record.field(found)?;
    seed.deserialize(field).map_err(|error| error.about(&record.name(found)).at(field.offset()))
}

/// Those of a struct's names and aliases that have a value.
struct Fields<'a, 'de, R: Record<'de>> {
    record: &'a R,
    names: &'static [&'static str],
    asked: usize,
    found: Option<R::Found>,
}

impl<'de, R: Record<'de>> MapAccess<'de> for Fields<'_, 'de, R> {
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        while let Some(name) = self.names.get(self.asked) {
            self.found = self.record.find(self.asked, name)?;
            self.asked += 1;
            if self.found.is_some() {
                return seed.deserialize(BorrowedStrDeserializer::new(name)).map(Some);
            }
        }
        Ok(None)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value> {
        read(self.record, self.found.as_ref(), seed)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_value<V: de::Deserialize<'de>>(&mut self) -> Result<V> {
        self.next_value_seed(crate::de::access::Plain::NEW)
    }
}

#[cfg(feature = "alloc")]
struct Entries<'a, 'de, R: Record<'de>> {
    record: &'a R,
    entries: alloc::vec::IntoIter<R::Found>,
    found: Option<R::Found>,
}

#[cfg(feature = "alloc")]
impl<'de, R: Record<'de>> MapAccess<'de> for Entries<'_, 'de, R> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        self.found = self.entries.next();
        let Some(found) = &self.found else { return Ok(None) };
        let (name, field) = (self.record.name(found), self.record.field(found)?);
        let key = seed.deserialize(de::value::StringDeserializer::new(name.to_string()));
        key.map(Some).map_err(|error: Error| error.about(&name).at(field.offset()))
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value> {
        read(self.record, self.found.as_ref(), seed)
    }
}
