//! `Data` from Rust values. Each gives what [`Data::from_value`] gives, and cannot fail.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::value::Data;
use super::{CompactArray, Enum};
use crate::cosem::{Date, DateTime, Obis, ScalerUnit, Time, Unit};
use crate::{BitString, FixedOctets, OctetString, VisibleString};

macro_rules! from {
    ($($type:ty => $make:expr,)*) => {$(
        impl From<$type> for Data {
            fn from(value: $type) -> Self {
                let make: fn($type) -> Self = $make;
                make(value)
            }
        }
    )*};
}

from! {
    bool => Self::Boolean,
    i8 => Self::Integer,
    i16 => Self::Long,
    i32 => Self::DoubleLong,
    i64 => Self::Long64,
    u8 => Self::Unsigned,
    u16 => Self::LongUnsigned,
    u32 => Self::DoubleLongUnsigned,
    u64 => Self::Long64Unsigned,
    f32 => Self::Float32,
    f64 => Self::Float64,
    String => Self::Utf8String,
    &str => |text| Self::Utf8String(text.into()),
    Vec<Data> => Self::Array,
    Enum => |value| Self::Enum(value.0),
    Unit => |unit| Self::Enum(unit.0),
    ScalerUnit => |scale| Self::Structure(vec![scale.scaler.into(), scale.unit.into()]),
    Obis => |code| OctetString(code.0).into(),
    Date => |date| OctetString(date.to_bytes()).into(),
    Time => |time| OctetString(time.to_bytes()).into(),
    DateTime => |time| OctetString(time.to_bytes()).into(),
    BitString => Self::BitString,
    CompactArray => |array| Self::CompactArray(Box::new(array)),
}

impl<B: AsRef<[u8]>> From<OctetString<B>> for Data {
    fn from(octets: OctetString<B>) -> Self {
        Self::OctetString(octets.as_ref().to_vec())
    }
}

impl<const N: usize> From<FixedOctets<N>> for Data {
    fn from(octets: FixedOctets<N>) -> Self {
        OctetString(octets).into()
    }
}

impl<S: AsRef<str>> From<VisibleString<S>> for Data {
    fn from(text: VisibleString<S>) -> Self {
        Self::VisibleString(text.as_str().into())
    }
}

impl<T: Into<Data>> From<Option<T>> for Data {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}
