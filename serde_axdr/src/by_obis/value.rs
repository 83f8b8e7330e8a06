//! A value of any type, with its scaler.

use core::fmt;

use serde::de::value::SeqDeserializer;
use serde::de::{Deserializer, Visitor};
use serde::{Deserialize, Serialize};

use super::cell::{Cell, Content};
use super::field::Field;
use super::scale::Unscaled;
use crate::cosem::{Quantity, Unit};
use crate::data::number::Number;
use crate::data::tag;
use crate::{Data, Result};

/// A value as it was sent or filled in, with its scaler and unit if they are known. A map of these
/// collects everything, for when the codes are known only at run time.
///
/// ```
/// use std::collections::BTreeMap;
/// use serde_axdr::by_obis::{self, Value};
///
/// let body = b"\x02\x03\x09\x06\x01\x00\x20\x07\x00\xFF\x12\x08\xFD\x02\x02\x0F\xFF\x16\x23";
/// let values: BTreeMap<String, Value> = by_obis::from_slice(body)?;
/// assert_eq!(values["1-0:32.7.0"].to_string(), "230.1 V");
/// # Ok::<(), serde_axdr::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename(deserialize = "$axdr:Value"))]
#[non_exhaustive]
pub struct Value {
    /// The value, not scaled. A cell with nothing to fill it from stays null-data or a delta.
    pub data: Data,
    /// The power of ten.
    pub scaler: Option<i8>,
    /// The unit.
    pub unit: Option<Unit>,
}

impl Value {
    /// The scaled value, if this is a finite number whose scaler is known.
    pub fn quantity(&self) -> Option<Quantity> {
        let number = match self.data {
            Data::Float32(value) | Data::FloatingPoint(value) => Unscaled::F32(value),
            Data::Float64(value) => Unscaled::F64(value),
            _ => Unscaled::Integer(self.data.as_integer()?),
        };
        Some(Quantity { value: number.to_decimal(self.scaler?)?, unit: self.unit? })
    }
}

/// The [quantity](Self::quantity), or else the data with any scaler that could not be applied.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.quantity(), self.scaler) {
            (Some(quantity), _) => quantity.fmt(f),
            (None, Some(scaler)) if scaler != 0 => {
                crate::cosem::text::pad(f, &alloc::format!("{} (scaler {scaler})", self.data))
            }
            _ => self.data.fmt(f),
        }
    }
}

/// Gives a field to the derived reader of [`Value`].
pub(super) fn visit<'de, V: Visitor<'de>>(field: Field<'_, 'de>, visitor: V) -> Result<V::Value> {
    let data = match field.cell.content {
        Content::Unfilled => Content::Sent,
        content => content,
    };
    let [scaler, unit] = field.scaler.map_or([Content::Unfilled; 2], |scale| {
        [
            Content::Integer(Number::Signed(scale.scaler.into()), tag::I8),
            Content::Integer(Number::Unsigned(scale.unit.0.into()), tag::U8),
        ]
    });
    let cells = [data, scaler, unit].map(|content| Cell { content, ..*field.cell });
    let parts = cells.iter().map(|cell| Field::new(field.source, cell, None));
    SeqDeserializer::new(parts).deserialize_any(visitor)
}
