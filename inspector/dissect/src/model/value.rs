//! The value of a field.

use std::fmt;

use serde::{Serialize, Serializer};

use super::Label;
use crate::model::Time;
use crate::model::hex::Hex;
use crate::model::text::Escaped;

/// A field's value. `Display` is exact, and safe for a terminal.
#[derive(Debug, Clone, Default, PartialEq)]
pub enum Value {
    /// A node that only groups others, or a NULL.
    #[default]
    None,
    /// A truth value.
    Bool(bool),
    /// A whole number.
    Integer(i128),
    /// Digits times ten to a power, such as a scaled register.
    Decimal(i128, i8),
    /// A 32-bit float.
    F32(f32),
    /// A 64-bit float, or a fixed-point number.
    F64(f64),
    /// A name from the standard, such as an enumerated value.
    Name(Label),
    /// Text from the wire.
    Text(String),
    /// Octets.
    Bytes(Vec<u8>),
    /// Bits as `0` and `1`, the first sent first.
    Bits(String),
    /// A date and time.
    Time(Time),
}

impl Value {
    /// Whether [`Self::to_f64`] gives a number, which for a decimal takes long to find.
    pub fn is_number(&self) -> bool {
        matches!(self, Self::Decimal(..)) || self.to_f64().is_some()
    }

    /// The nearest float, for a plot.
    pub fn to_f64(&self) -> Option<f64> {
        match *self {
            Self::Bool(value) => Some(f64::from(u8::from(value))),
            Self::Integer(value) => Some(value as f64),
            Self::Decimal(digits, power) => format!("{digits}e{power}").parse().ok(),
            Self::F32(value) => Some(value.into()),
            Self::F64(value) => Some(value),
            _ => None,
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::None => Ok(()),
            Self::Bool(value) => value.fmt(f),
            Self::Integer(value) => value.fmt(f),
            Self::Decimal(digits, power) => decimal(f, *digits, *power),
            // ryu is faster, and in this range it writes the same.
            Self::F32(value) if (1e-3..1e7).contains(&value.abs()) => {
                f.write_str(ryu::Buffer::new().format_finite(*value))
            }
            Self::F64(value) if (1e-3..1e15).contains(&value.abs()) => {
                f.write_str(ryu::Buffer::new().format_finite(*value))
            }
            Self::F32(value) => write!(f, "{value:?}"),
            Self::F64(value) => write!(f, "{value:?}"),
            Self::Name(name) => Escaped(name).fmt(f),
            Self::Text(text) => write!(f, "\"{}\"", Escaped(text)),
            Self::Bytes(bytes) => write!(f, "{}", Hex(bytes)),
            Self::Bits(bits) => f.write_str(bits),
            Self::Time(time) => time.fmt(f),
        }
    }
}

fn decimal(f: &mut fmt::Formatter<'_>, digits: i128, power: i8) -> fmt::Result {
    let places = usize::from(power.unsigned_abs());
    if power >= 0 {
        return write!(f, "{digits}{}", "0".repeat(if digits == 0 { 0 } else { places }));
    }
    let padded = format!("{:01$}", digits.unsigned_abs(), places + 1);
    let (whole, fraction) = padded.split_at(padded.len() - places);
    write!(f, "{}{whole}.{fraction}", if digits < 0 { "-" } else { "" })
}

/// JSON has no NaN or infinity, and `null` would hide them, so they are strings.
impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::None => serializer.serialize_none(),
            Self::Bool(value) => serializer.serialize_bool(*value),
            Self::Integer(value) | Self::Decimal(value, 0) => {
                match (i64::try_from(*value), u64::try_from(*value)) {
                    (Ok(value), _) => serializer.serialize_i64(value),
                    (_, Ok(value)) => serializer.serialize_u64(value),
                    _ => serializer.collect_str(value),
                }
            }
            // A float keeps 15 digits; a longer number stays exact as a string.
            Self::Decimal(digits, _) if digits.unsigned_abs() >= 10_u128.pow(15) => {
                serializer.collect_str(self)
            }
            Self::Decimal(..) | Self::F32(_) | Self::F64(_) => match self.to_f64() {
                Some(value) if value.is_finite() => serializer.serialize_f64(value),
                _ => serializer.collect_str(self),
            },
            Self::Name(text) => serializer.serialize_str(text),
            Self::Text(text) => serializer.serialize_str(text),
            Self::Bytes(_) | Self::Bits(_) | Self::Time(_) => serializer.collect_str(self),
        }
    }
}

macro_rules! from {
    ($($source:ty => $variant:ident),*) => {$(
        impl From<$source> for Value {
            fn from(value: $source) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

from!(bool => Bool, f32 => F32, f64 => F64, &'static str => Name, &[u8] => Bytes, Time => Time);
from!(u8 => Integer, u16 => Integer, u32 => Integer, u64 => Integer);
from!(i8 => Integer, i16 => Integer, i32 => Integer, i64 => Integer, i128 => Integer);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_are_exact() {
        for (digits, power, text) in
            [(2301, -1, "230.1"), (-5, -3, "-0.005"), (12, 2, "1200"), (0, 3, "0")]
        {
            assert_eq!(Value::Decimal(digits, power).to_string(), text);
        }
    }

    #[test]
    fn json_loses_nothing() {
        let values = [
            Value::Decimal(2301, -1),
            Value::Decimal(u64::MAX.into(), -1),
            Value::F32(f32::NAN),
            u64::MAX.into(),
        ];
        let json = serde_json::to_string(&values).unwrap();
        assert_eq!(json, r#"[230.1,"1844674407370955161.5","NaN",18446744073709551615]"#);
    }
}
