//! Which fields a number fits, wherever it was read from.

use core::fmt::Display;

use serde::de::value::MapDeserializer;
use serde::de::{self, Deserializer, Unexpected, Visitor};

use super::tag;
use crate::{Error, ErrorKind, Result};

/// An integer of any `Data` type.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Number {
    Unsigned(u64),
    Signed(i64),
}

impl Number {
    #[inline]
    pub(crate) fn get(self) -> i128 {
        match self {
            Self::Unsigned(value) => value.into(),
            Self::Signed(value) => value.into(),
        }
    }

    /// The visitor refuses one that does not fit.
    #[inline]
    pub(super) fn visit<'de, V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self {
            Self::Unsigned(value) => visitor.visit_u64(value),
            Self::Signed(value) => visitor.visit_i64(value),
        }
    }

    /// Gives a delta or a bcd to `deserialize_any`, in a form that no number reads.
    pub(super) fn visit_coded<'de, V: Visitor<'de>>(self, tag: u8, visitor: V) -> Result<V::Value> {
        let entry = tag::name(tag).map(|name| (name, self.get() as i64));
        MapDeserializer::new(entry.into_iter()).deserialize_any(visitor)
    }

    pub(super) fn to_f64(self) -> Result<f64> {
        let whole = self.get();
        if whole as f64 as i128 == whole {
            Ok(whole as f64)
        } else {
            Err(inexact(&whole).with_value(whole))
        }
    }

    /// The value of an enum.
    #[inline]
    pub(super) fn to_enum(self) -> Result<u8> {
        u8::try_from(self.get()).map_err(|_| {
            <Error as de::Error>::invalid_value(Unexpected::Other("a wider integer"), &"an enum")
                .with_value(self.get())
        })
    }
}

pub(super) fn to_f32(value: f64) -> Result<f32> {
    match f64::from(value as f32) == value || value.is_nan() {
        true => Ok(value as f32),
        false => Err(inexact(&value)),
    }
}

#[cold]
pub(crate) fn inexact(value: &dyn Display) -> Error {
    Error::new(
        ErrorKind::InvalidValue,
        format_args!("expected a number that the float holds exactly, found {value}"),
    )
}
