//! What the code that [`choice`](crate::choice) writes calls: adapters between the positions that
//! serde's derive counts and the tags that go on the wire.

use core::fmt;
use core::marker::PhantomData;

pub use serde;
use serde::de::{self, DeserializeSeed, Deserializer, EnumAccess, Unexpected, Visitor};
use serde::ser::{self, Impossible, Serialize, Serializer};
pub use serde_axdr_macros::{ChoiceDeserialize, ChoiceSerialize};

use crate::marker;
use crate::untagged::{Form, Only, holds_data};

/// An enum's tags.
pub trait Tags {
    /// The enum's name.
    const NAME: &'static str;
    /// Its variants' names, indexed by tag, with an empty name in each gap and at the end. A second
    /// empty name at the end says that the tags look like those of `Data`.
    const BY_TAG: &'static [&'static str];
    /// Whether the tags are those of `Data`.
    const DATA: bool;
    /// The position that serde's derive gives the variant with this tag.
    fn position(tag: u64) -> Option<u64>;
}

/// Whether these are the names of a `choice` whose tags look like those of `Data`.
#[cfg(feature = "data")]
#[inline]
pub(crate) fn looks_like_data(variants: &[&str]) -> bool {
    matches!(variants, [.., "", ""])
}

/// The name that a binary format with the error type `E` is given for an enum.
#[inline]
pub fn name<E>(name: &'static str, has_data_tags: bool) -> &'static str {
    if has_data_tags && marker::is_ours::<E>() { marker::BY_TAG } else { name }
}

/// A value of a `choice` enum.
pub trait HasTag {
    /// The tag of its variant.
    fn tag(&self) -> u8;
}

/// A serializer that gives a variant's tag as its index.
#[derive(Debug)]
pub struct WithTag<S> {
    /// The format.
    pub serializer: S,
    /// The enum's name.
    pub name: &'static str,
    /// The variant's tag.
    pub tag: u8,
}

const NOT_A_VARIANT: &str = "a choice is always one of its variants";

macro_rules! never_called {
    ($($method:ident $(<$generic:ident>)? ($($argument:ty),*) $output:ident;)*) => {$(
        fn $method $(<$generic: Serialize + ?Sized>)? (self, $(_: $argument),*) -> Result<Self::$output, S::Error> {
            Err(ser::Error::custom(NOT_A_VARIANT))
        }
    )*};
}

impl<S: Serializer> Serializer for WithTag<S> {
    type Ok = S::Ok;
    type Error = S::Error;
    type SerializeSeq = Impossible<S::Ok, S::Error>;
    type SerializeTuple = Self::SerializeSeq;
    type SerializeTupleStruct = Self::SerializeSeq;
    type SerializeMap = Self::SerializeSeq;
    type SerializeStruct = Self::SerializeSeq;
    type SerializeTupleVariant = S::SerializeTupleVariant;
    type SerializeStructVariant = S::SerializeStructVariant;

    #[inline]
    fn serialize_unit_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
    ) -> Result<S::Ok, S::Error> {
        self.serializer.serialize_unit_variant(self.name, self.tag.into(), variant)
    }

    #[inline]
    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<S::Ok, S::Error> {
        self.serializer.serialize_newtype_variant(self.name, self.tag.into(), variant, value)
    }

    #[inline]
    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        length: usize,
    ) -> Result<S::SerializeTupleVariant, S::Error> {
        self.serializer.serialize_tuple_variant(self.name, self.tag.into(), variant, length)
    }

    #[inline]
    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        length: usize,
    ) -> Result<S::SerializeStructVariant, S::Error> {
        self.serializer.serialize_struct_variant(self.name, self.tag.into(), variant, length)
    }

    never_called! {
        serialize_bool(bool) Ok; serialize_char(char) Ok; serialize_f32(f32) Ok; serialize_f64(f64) Ok;
        serialize_i8(i8) Ok; serialize_i16(i16) Ok; serialize_i32(i32) Ok; serialize_i64(i64) Ok;
        serialize_u8(u8) Ok; serialize_u16(u16) Ok; serialize_u32(u32) Ok; serialize_u64(u64) Ok;
        serialize_str(&str) Ok; serialize_bytes(&[u8]) Ok; serialize_none() Ok; serialize_some<T>(&T) Ok;
        serialize_unit() Ok; serialize_unit_struct(&'static str) Ok;
        serialize_newtype_struct<T>(&'static str, &T) Ok;
        serialize_seq(Option<usize>) SerializeSeq; serialize_map(Option<usize>) SerializeMap;
        serialize_tuple(usize) SerializeTuple;
        serialize_tuple_struct(&'static str, usize) SerializeTupleStruct;
        serialize_struct(&'static str, usize) SerializeStruct;
    }

    fn collect_str<T: fmt::Display + ?Sized>(self, _: &T) -> Result<S::Ok, S::Error> {
        Err(ser::Error::custom(NOT_A_VARIANT))
    }
}

/// Wraps each of serde's roles on the way from a deserializer to a variant's identifier.
#[derive(Debug)]
pub struct ByTag<X, T>(X, PhantomData<T>);

impl<X, T> ByTag<X, T> {
    /// Wraps a deserializer.
    #[inline]
    pub fn new(inner: X) -> Self {
        Self(inner, PhantomData)
    }
}

impl<'de, D: Deserializer<'de>, T: Tags> Deserializer<'de> for ByTag<D, T> {
    type Error = D::Error;

    #[inline]
    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        let (name, variants) = match self.0.is_human_readable() {
            true => (T::NAME, variants),
            false => (name::<D::Error>(T::NAME, T::DATA), T::BY_TAG),
        };
        self.0.deserialize_enum(name, variants, ByTag::<V, T>::new(visitor))
    }

    #[inline]
    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        let visitor = ByTag::<V, T>::new(visitor);
        if self.0.is_human_readable() && holds_data::<D>() {
            let form = if T::NAME == marker::DATA { Form::TypeName } else { Form::Number };
            return self.0.deserialize_identifier(Only(form, visitor));
        }
        self.0.deserialize_identifier(visitor)
    }

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, D::Error> {
        Err(de::Error::custom(NOT_A_VARIANT))
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map struct ignored_any
    }
}

impl<'de, V: Visitor<'de>, T: Tags> Visitor<'de> for ByTag<V, T> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a tag or a name of {}", T::NAME.trim_start_matches(marker::PREFIX))
    }

    #[inline]
    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<V::Value, A::Error> {
        self.0.visit_enum(ByTag::<A, T>::new(access))
    }

    #[inline]
    fn visit_u64<E: de::Error>(self, tag: u64) -> Result<V::Value, E> {
        match T::position(tag) {
            Some(position) => self.0.visit_u64(position),
            None => Err(E::invalid_value(Unexpected::Unsigned(tag), &self)),
        }
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<V::Value, E> {
        self.0.visit_str(name)
    }

    fn visit_bytes<E: de::Error>(self, name: &[u8]) -> Result<V::Value, E> {
        self.0.visit_bytes(name)
    }
}

impl<'de, A: EnumAccess<'de>, T: Tags> EnumAccess<'de> for ByTag<A, T> {
    type Error = A::Error;
    type Variant = A::Variant;

    #[inline]
    fn variant_seed<S: DeserializeSeed<'de>>(
        self,
        seed: S,
    ) -> Result<(S::Value, A::Variant), A::Error> {
        self.0.variant_seed(ByTag::<S, T>::new(seed))
    }
}

impl<'de, S: DeserializeSeed<'de>, T: Tags> DeserializeSeed<'de> for ByTag<S, T> {
    type Value = S::Value;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<S::Value, D::Error> {
        self.0.deserialize(ByTag::<D, T>::new(deserializer))
    }
}
