//! Any COSEM value, as a tree.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::number::Number;
use super::{CompactArray, elements, tag};
use crate::cosem::{Date, DateTime, Time};
use crate::types::text::{read_unchecked, write_checked};
use crate::{BitString, GeneralizedTime, Result};

/// The value of a COSEM attribute: a CHOICE that tags everything in it.
///
/// It has the same bytes in both formats. To read one into types of your own, see
/// [`data`](crate::data).
///
/// ```
/// use serde_axdr::Data;
///
/// let value: Data = serde_axdr::from_slice(&[0x02, 0x02, 0x0F, 0xFF, 0x16, 0x23])?;
/// assert_eq!(value, Data::Structure(vec![Data::Integer(-1), Data::Enum(35)]));
/// assert_eq!(value.to_value::<(i8, u8)>()?, (-1, 35));
/// # Ok::<(), serde_axdr::Error>(())
/// ```
#[crate::choice]
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename = "$axdr:Data", rename_all = "kebab-case")]
#[repr(u8)]
#[non_exhaustive]
pub enum Data {
    /// null-data.
    #[default]
    #[serde(rename = "null-data")]
    Null = 0,
    /// array: elements of one type.
    Array(#[serde(deserialize_with = "elements::read")] Vec<Data>) = 1,
    /// structure: elements of any types.
    Structure(#[serde(deserialize_with = "elements::read")] Vec<Data>) = 2,
    /// boolean.
    Boolean(bool) = 3,
    /// bit-string.
    BitString(BitString) = 4,
    /// double-long.
    DoubleLong(i32) = 5,
    /// double-long-unsigned.
    DoubleLongUnsigned(u32) = 6,
    /// floating-point: float32 as early meters tag it.
    FloatingPoint(f32) = 7,
    /// octet-string. Meters send logical names and most date-times as this.
    OctetString(#[serde(with = "crate::types::octets::vec")] Vec<u8>) = 9,
    /// visible-string: printable ASCII.
    VisibleString(
        #[serde(serialize_with = "write_checked", deserialize_with = "read_unchecked")] String,
    ) = 10,
    /// A time as early meters send it.
    GeneralizedTime(GeneralizedTime) = 11,
    /// utf8-string.
    Utf8String(String) = 12,
    /// bcd: two decimal digits in one octet, which the standard types as signed.
    Bcd(i8) = 13,
    /// integer.
    Integer(i8) = 15,
    /// long.
    Long(i16) = 16,
    /// unsigned.
    Unsigned(u8) = 17,
    /// long-unsigned.
    LongUnsigned(u16) = 18,
    /// compact-array: an array that gives its tags once.
    CompactArray(Box<CompactArray>) = 19,
    /// long64.
    Long64(i64) = 20,
    /// long64-unsigned.
    Long64Unsigned(u64) = 21,
    /// enum.
    Enum(u8) = 22,
    /// float32.
    Float32(f32) = 23,
    /// float64.
    Float64(f64) = 24,
    /// date-time.
    DateTime(DateTime) = 25,
    /// date.
    Date(Date) = 26,
    /// time.
    Time(Time) = 27,
    /// delta-integer: a difference from the value before, as are the other deltas.
    DeltaInteger(i8) = 28,
    /// delta-long.
    DeltaLong(i16) = 29,
    /// delta-double-long.
    DeltaDoubleLong(i32) = 30,
    /// delta-unsigned.
    DeltaUnsigned(u8) = 31,
    /// delta-long-unsigned.
    DeltaLongUnsigned(u16) = 32,
    /// delta-double-long-unsigned.
    DeltaDoubleLongUnsigned(u32) = 33,
    /// dont-care.
    DontCare = 255,
}

impl Data {
    /// The `Data` that [`data::to_vec`](super::to_vec) makes of a value.
    pub fn from_value<T: Serialize + ?Sized>(value: &T) -> Result<Self> {
        crate::from_slice(&super::to_vec(value)?)
    }

    /// Reads this as [`data::from_slice`](super::from_slice) would read its bytes. A quirk that was
    /// accepted when the tree was read is not refused now.
    ///
    /// `&Data` is a `Deserializer`, so a type that borrows from the tree has `T::deserialize(&data)`.
    pub fn to_value<T: DeserializeOwned>(&self) -> Result<T> {
        T::deserialize(self).map_err(|error| error.at(0))
    }

    /// Its tag on the wire.
    pub fn tag(&self) -> u8 {
        crate::__private::HasTag::tag(self)
    }

    /// The ASN.1 name of its type, such as `long-unsigned`.
    pub fn type_name(&self) -> &'static str {
        tag::name(self.tag()).unwrap_or_default()
    }

    /// The elements of an array or a structure, or the rows of a compact-array.
    pub fn elements(&self) -> Option<&[Data]> {
        match self {
            Self::Array(elements) | Self::Structure(elements) => Some(elements),
            Self::CompactArray(array) => Some(&array.rows),
            _ => None,
        }
    }

    /// The value of an integer of any width. An enum, a bcd and a delta are not integers.
    pub fn as_integer(&self) -> Option<i128> {
        self.number().filter(|_| tag::is_integer(self.tag())).map(Number::get)
    }

    /// The content of an integer, an enum, a bcd or a delta.
    #[inline]
    pub(crate) fn number(&self) -> Option<Number> {
        use Number::{Signed, Unsigned};
        Some(match *self {
            Self::Integer(value) | Self::Bcd(value) | Self::DeltaInteger(value) => {
                Signed(value.into())
            }
            Self::Long(value) | Self::DeltaLong(value) => Signed(value.into()),
            Self::DoubleLong(value) | Self::DeltaDoubleLong(value) => Signed(value.into()),
            Self::Long64(value) => Signed(value),
            Self::Unsigned(value) | Self::Enum(value) | Self::DeltaUnsigned(value) => {
                Unsigned(value.into())
            }
            Self::LongUnsigned(value) | Self::DeltaLongUnsigned(value) => Unsigned(value.into()),
            Self::DoubleLongUnsigned(value) | Self::DeltaDoubleLongUnsigned(value) => {
                Unsigned(value.into())
            }
            Self::Long64Unsigned(value) => Unsigned(value),
            _ => return None,
        })
    }
}
