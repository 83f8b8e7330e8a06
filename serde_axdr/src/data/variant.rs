//! How an enum finds its variant in `Data`: by a number, or with `choice(data)` by the value's tag.

use core::fmt;

use serde::de::{
    self, DeserializeSeed, Deserializer, EnumAccess, IgnoredAny, IntoDeserializer, MapAccess,
    VariantAccess, Visitor,
};

use super::number::Number;
use super::reader::mismatch;
use super::tag;
use crate::de::access::identify;
use crate::{Error, ErrorKind, Result};

pub(super) const NO_CONTENT: &str =
    "a Data enum is only a number; #[choice(data)] chooses a variant by type";

/// The methods of a `VariantAccess` that has no tuple or struct variants.
macro_rules! no_fields {
    () => {
        fn tuple_variant<V: Visitor<'de>>(self, _: usize, _: V) -> Result<V::Value> {
            Err(Error::unsupported($crate::data::variant::NO_CONTENT))
        }

        fn struct_variant<V: Visitor<'de>>(self, _: &'static [&str], _: V) -> Result<V::Value> {
            Err(Error::unsupported($crate::data::variant::NO_CONTENT))
        }
    };
}

pub(super) use no_fields;

/// An integer stands for an enum, but not for a `choice` that may be meant to choose by tag.
#[inline]
pub(super) fn check_number(tag: u8, start: usize, name: &str, variants: &[&str]) -> Result<()> {
    if tag == tag::ENUM || !crate::__private::looks_like_data(variants) {
        return Ok(());
    }
    let found = mismatch(&"an enum", tag, start);
    if found.kind() != ErrorKind::TypeMismatch {
        return Err(found);
    }
    Err(found
        .reworded(|what, f| write!(f, "{what}; to choose by type, {name} needs #[choice(data)]")))
}

#[inline]
pub(super) fn by_number<'de, V: Visitor<'de>>(
    number: Number,
    start: usize,
    name: &'static str,
    visitor: V,
) -> Result<V::Value> {
    visitor.visit_enum(ByNumber { value: number.to_enum()?, start, name })
}

struct ByNumber {
    value: u8,
    start: usize,
    name: &'static str,
}

impl<'de> EnumAccess<'de> for ByNumber {
    type Error = Error;
    type Variant = Self;

    #[inline]
    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        Ok((identify(seed, self.value, self.name, self.start)?, self))
    }
}

impl<'de> VariantAccess<'de> for ByNumber {
    type Error = Error;

    #[inline]
    fn unit_variant(self) -> Result<()> {
        Ok(())
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, _: S) -> Result<S::Value> {
        Err(Error::unsupported(NO_CONTENT))
    }

    no_fields!();
}

/// Lets the variant that has `tag` read the whole `value`. `variants` is indexed by tag.
pub(crate) fn by_tag<'de, D: Deserializer<'de, Error = Error>, V: Visitor<'de>>(
    value: D,
    tag: u8,
    start: usize,
    variants: &'static [&'static str],
    visitor: V,
) -> Result<V::Value> {
    visitor.visit_enum(ByTag { value, tag, start, variants })
}

struct ByTag<D> {
    value: D,
    tag: u8,
    start: usize,
    variants: &'static [&'static str],
}

impl<'de, D: Deserializer<'de, Error = Error>> EnumAccess<'de> for ByTag<D> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        let types = fmt::from_fn(|f| {
            let tags = (0..=u8::MAX).zip(self.variants).filter(|(_, variant)| !variant.is_empty());
            let mut names = tags.filter_map(|(tag, _)| tag::name(tag));
            f.write_str(names.next().unwrap_or("nothing"))?;
            names.try_for_each(|name| write!(f, " or {name}"))
        });
        let variant = seed.deserialize(u64::from(self.tag).into_deserializer());
        Ok((variant.map_err(|_: Error| mismatch(&types, self.tag, self.start))?, self))
    }
}

impl<'de, D: Deserializer<'de, Error = Error>> VariantAccess<'de> for ByTag<D> {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        self.value.deserialize_ignored_any(IgnoredAny).map(drop)
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        match tag::is_coded(self.tag) {
            true => self.value.deserialize_any(Coded(seed)),
            false => seed.deserialize(self.value),
        }
    }

    fn tuple_variant<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value> {
        self.value.deserialize_tuple(length, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        self.value.deserialize_struct("", fields, visitor)
    }
}

/// Reads the number in a delta or a bcd, for a variant that has said what it is.
struct Coded<S>(S);

impl<'de, S: DeserializeSeed<'de>> Visitor<'de> for Coded<S> {
    type Value = S::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a delta or a bcd")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entry: A) -> Result<S::Value, A::Error> {
        entry.next_key::<IgnoredAny>()?.ok_or_else(|| de::Error::invalid_length(0, &self))?;
        entry.next_value_seed(self.0)
    }
}
