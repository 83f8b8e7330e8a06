//! The enum of COSEM, for any value.

use core::fmt;

use serde::de::Visitor;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::marker;

/// A COSEM enum with any value, for when a Rust enum would have to refuse unknown ones. In plain
/// A-XDR it is one octet, and in JSON a number.
///
/// ```
/// assert_eq!(serde_axdr::data::to_vec(&serde_axdr::data::Enum(30))?, [0x16, 0x1E]);
/// # Ok::<(), serde_axdr::Error>(())
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Enum(pub u8);

impl Serialize for Enum {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match serializer.is_human_readable() {
            true => serializer.serialize_u8(self.0),
            false => serializer.serialize_newtype_struct(marker::ENUM, &self.0),
        }
    }
}

impl<'de> Deserialize<'de> for Enum {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match deserializer.is_human_readable() {
            true => u8::deserialize(deserializer).map(Self),
            false => deserializer.deserialize_newtype_struct(marker::ENUM, EnumVisitor),
        }
    }
}

struct EnumVisitor;

impl<'de> Visitor<'de> for EnumVisitor {
    type Value = Enum;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an enum")
    }

    #[inline]
    fn visit_u8<E>(self, value: u8) -> Result<Enum, E> {
        Ok(Enum(value))
    }

    #[inline]
    fn visit_newtype_struct<D: Deserializer<'de>>(self, deserializer: D) -> Result<Enum, D::Error> {
        u8::deserialize(deserializer).map(Enum)
    }
}
