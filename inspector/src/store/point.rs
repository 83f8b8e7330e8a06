//! One reading, as a series keeps it.

use axdr_dissect::model::{Label, Quality, Time, Value};
use serde::{Deserialize, Serialize};

/// A plot subtracts and scales its numbers, which must not overflow.
const LARGEST: f64 = 1e100;

/// One reading of a series.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Point {
    /// The number of its message.
    pub(crate) message: u64,
    /// The time that the message gives it.
    pub(crate) time: Option<Time>,
    /// The time that the capture gives its message.
    pub(crate) captured: Option<Time>,
    #[serde(with = "StoredValue")]
    pub(super) value: Value,
    pub(super) quality: u16,
}

/// A value's own `Serialize` is for JSON, and cannot be read back.
#[derive(Serialize, Deserialize)]
#[serde(remote = "Value")]
enum StoredValue {
    None,
    Bool(bool),
    Integer(i128),
    Decimal(i128, i8),
    F32(f32),
    F64(f64),
    Name(Label),
    Text(String),
    Bytes(Vec<u8>),
    Bits(String),
    Time(Time),
}

impl Point {
    /// The exact value.
    pub(crate) fn text(&self) -> String {
        shown(&self.value)
    }

    /// The nearest float, when the value is a number that a plot can place.
    pub(crate) fn number(&self) -> Option<f64> {
        self.value.to_f64().filter(|number| number.abs() <= LARGEST)
    }

    /// Empty when the value is good.
    pub(crate) fn quality(&self) -> Quality {
        Quality::from_bits_retain(self.quality)
    }

    /// Whether the sender doubts it.
    pub(crate) fn is_bad(&self) -> bool {
        is_bad(self.quality())
    }
}

/// Whether the sender doubts a reading. A missing scaler or key is a doubt about a whole series.
pub(crate) fn is_bad(quality: Quality) -> bool {
    !(quality - Quality::UNSCALED - Quality::UNVERIFIED).is_empty()
}

/// A value as a table shows it. Octets have `0x`, so that `10` is never sixteen.
pub(crate) fn shown(value: &Value) -> String {
    match value {
        Value::Bytes(bytes) if !bytes.is_empty() => format!("0x{value}"),
        _ => value.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::store::spool;

    #[test]
    fn every_kind_of_value_is_stored_exactly() {
        for (value, text) in [
            (Value::Decimal(u64::MAX.into(), -3), "18446744073709551.615"),
            (Value::F32(0.1), "0.1"),
            (Value::Bytes(vec![0x10]), "0x10"),
            (Value::Text("a".into()), "\"a\""),
            (Value::Name("on".into()), "on"),
            (Time::utc(1, 5).into(), "1970-01-01T00:00:01.000000005Z"),
        ] {
            let mut bytes = Vec::new();
            spool::put(&mut bytes, &Point { value, ..Point::default() }).unwrap();
            assert_eq!(spool::take::<Point>(&bytes).unwrap().0.text(), text);
        }
    }
}
