//! ENUMERATED types that keep the values they have no name for.

use core::fmt;

use serde::de::{self, EnumAccess, Unexpected, VariantAccess, Visitor};
use serde::{Deserializer, Serializer};

use crate::untagged::{Form, readable};

/// Declares a code: a newtype over its octet, with a constant for each value that has a name.
macro_rules! code {
    ($(#[$doc:meta])* $name:ident { $($constant:ident = $value:literal $text:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(pub u8);

        impl $name {
            $(#[doc = concat!("`", $text, "`")] pub const $constant: Self = Self($value);)*

            const NAMES: &[&str] = &$crate::code::by_value::<{ $crate::code::table_size(&[$($value),*]) }>(&[$(($value, $text)),*]);

            /// The standard's name for this value, if it has one.
            pub fn name(self) -> Option<&'static str> {
                Self::NAMES.get(usize::from(self.0)).copied().filter(|name| !name.is_empty())
            }
        }

        impl core::fmt::Display for $name {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                match self.name() {
                    Some(name) => f.write_str(name),
                    None => write!(f, "{} {}", stringify!($name), self.0),
                }
            }
        }

        impl core::fmt::Debug for $name {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                core::fmt::Display::fmt(self, f)
            }
        }

        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                $crate::code::serialize(stringify!($name), self.0, self.name(), serializer)
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                $crate::code::deserialize(stringify!($name), Self::NAMES, deserializer).map(Self)
            }
        }
    };
}

/// Room for the highest value, which comes last, and for the empty name that ends a table.
pub(crate) const fn table_size(values: &[u8]) -> usize {
    values[values.len() - 1] as usize + 2
}

/// Names indexed by value, as [`choice`](crate::choice) gives them to a format.
pub(crate) const fn by_value<const N: usize>(
    mut names: &[(u8, &'static str)],
) -> [&'static str; N] {
    let mut table = [""; N];
    while let [(value, name), rest @ ..] = names {
        table[*value as usize] = name;
        names = rest;
    }
    table
}

pub(crate) fn serialize<S: Serializer>(
    of: &'static str,
    value: u8,
    name: Option<&'static str>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    match (serializer.is_human_readable(), name) {
        (true, Some(name)) => serializer.serialize_str(name),
        (true, None) => serializer.serialize_u8(value),
        (false, name) => {
            serializer.serialize_unit_variant(of, value.into(), name.unwrap_or_default())
        }
    }
}

pub(crate) fn deserialize<'de, D: Deserializer<'de>>(
    of: &'static str,
    names: &'static [&'static str],
    deserializer: D,
) -> Result<u8, D::Error> {
    match deserializer.is_human_readable() {
        true => readable(deserializer, Form::Number, Code(names)),
        false => deserializer.deserialize_enum(of, names, Code(names)),
    }
}

struct Code(&'static [&'static str]);

impl<'de> de::DeserializeSeed<'de> for Code {
    type Value = u8;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<u8, D::Error> {
        deserializer.deserialize_identifier(self)
    }
}

impl<'de> Visitor<'de> for Code {
    type Value = u8;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a code from 0 to 255, or its name")
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<u8, E> {
        value.try_into().map_err(|_| E::invalid_value(Unexpected::Unsigned(value), &self))
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<u8, E> {
        let value =
            (0..=u8::MAX).zip(self.0).find(|(_, known)| **known == name && !name.is_empty());
        value.map(|(value, _)| value).ok_or_else(|| E::invalid_value(Unexpected::Str(name), &self))
    }

    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<u8, A::Error> {
        let (value, variant) = access.variant_seed(self)?;
        variant.unit_variant().map(|()| value)
    }
}
