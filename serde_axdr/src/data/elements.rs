//! Reading the elements of a [`Data`] array or structure.
//!
//! A derived reader hands each element up through several `Result`s, and those copies take longer
//! than the parsing. This one builds the usual kinds of element where they are to stay.

use alloc::vec::Vec;
use core::fmt;

use serde::de::value::EnumAccessDeserializer;
use serde::de::{
    self, DeserializeSeed, EnumAccess, IntoDeserializer, SeqAccess, Unexpected, VariantAccess,
    Visitor,
};
use serde::{Deserialize, Deserializer};

use super::tag;
use super::value::Data;
use crate::{OctetString, marker};

/// As in serde, a length that the input only claims reserves at most 1 MiB.
const MAX_RESERVED: usize = (1 << 20) / size_of::<Data>();

pub(super) fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Data>, D::Error> {
    if deserializer.is_human_readable() {
        return Vec::deserialize(deserializer);
    }
    let mut elements = Vec::new();
    Fill(&mut elements).deserialize(deserializer).map(|()| elements)
}

/// Reads a list into an empty vector.
struct Fill<'a>(&'a mut Vec<Data>);

impl<'de> DeserializeSeed<'de> for Fill<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_seq(self)
    }
}

impl<'de> Visitor<'de> for Fill<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of Data")
    }

    #[inline]
    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        *self.0 = Vec::with_capacity(list.size_hint().unwrap_or(0).min(MAX_RESERVED));
        while list.next_element_seed(Push(self.0))?.is_some() {}
        Ok(())
    }
}

/// Reads one element onto the end of a vector.
struct Push<'a>(&'a mut Vec<Data>);

impl Push<'_> {
    /// Unlike `Vec::push`, this makes room first, so the element need not wait on the stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put<T>(self, variant: impl FnOnce(T) -> Data, content: T) {
        self.0.extend(core::iter::once_with(move || variant(content)));
    }
}

impl<'de> DeserializeSeed<'de> for Push<'_> {
    type Value = ();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_enum(marker::DATA, &tag::NAMES, self)
    }
}

impl<'de> Visitor<'de> for Push<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Data")
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<(), A::Error> {
        let (tag, content) = access.variant_seed(Tag)?;
        match tag {
            tag::ARRAY | tag::STRUCTURE => {
                let mut elements = Vec::new();
                content.newtype_variant_seed(Fill(&mut elements))?;
                match tag {
                    tag::ARRAY => self.put(Data::Array, elements),
                    _ => self.put(Data::Structure, elements),
                }
            }
            tag::OCTET_STRING => {
                self.put(Data::OctetString, content.newtype_variant::<OctetString>()?.0)
            }
            tag::U8 => self.put(Data::Unsigned, content.newtype_variant()?),
            tag::U16 => self.put(Data::LongUnsigned, content.newtype_variant()?),
            tag::U32 => self.put(Data::DoubleLongUnsigned, content.newtype_variant()?),
            tag::U64 => self.put(Data::Long64Unsigned, content.newtype_variant()?),
            tag::I8 => self.put(Data::Integer, content.newtype_variant()?),
            tag::I16 => self.put(Data::Long, content.newtype_variant()?),
            tag::I32 => self.put(Data::DoubleLong, content.newtype_variant()?),
            tag::ENUM => self.put(Data::Enum, content.newtype_variant()?),
            _ => self.0.push(Chosen(tag, content).read()?),
        }
        Ok(())
    }
}

/// Reads a tag that `Data` has.
struct Tag;

impl<'de> DeserializeSeed<'de> for Tag {
    type Value = u8;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<u8, D::Error> {
        deserializer.deserialize_identifier(self)
    }
}

impl Visitor<'_> for Tag {
    type Value = u8;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a tag of Data")
    }

    #[inline]
    fn visit_u64<E: de::Error>(self, value: u64) -> Result<u8, E> {
        match u8::try_from(value) {
            Ok(tag) if tag::name(tag).is_some() => Ok(tag),
            _ => Err(E::invalid_value(Unexpected::Unsigned(value), &self)),
        }
    }

    /// Some binary formats send names.
    fn visit_str<E: de::Error>(self, name: &str) -> Result<u8, E> {
        let tag = (0..=u8::MAX).find(|tag| tag::name(*tag) == Some(name));
        tag.ok_or_else(|| E::invalid_value(Unexpected::Str(name), &self))
    }
}

/// An alternative whose tag has been read, for the derived reader to finish.
struct Chosen<V>(u8, V);

impl<'de, V: VariantAccess<'de>> Chosen<V> {
    #[inline(never)]
    fn read(self) -> Result<Data, V::Error> {
        Data::deserialize(EnumAccessDeserializer::new(self))
    }
}

impl<'de, V: VariantAccess<'de>> EnumAccess<'de> for Chosen<V> {
    type Error = V::Error;
    type Variant = V;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, V), V::Error> {
        Ok((
            seed.deserialize(IntoDeserializer::<V::Error>::into_deserializer(u64::from(self.0)))?,
            self.1,
        ))
    }
}
