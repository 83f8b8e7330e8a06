//! The plain numbers of 6.1 to 6.5.

use crate::layout::{Code, Field, Kind};
use crate::{FixedPoint, element};

pub(crate) const SPECIAL_USE: &str = "reserved for special use";

element! {
    /// One of eight positions, as the one bit that is set (6.1.1).
    pub struct Ui8OneOf8Code(u8) = "UI8_1of8Code", CP[1..=8] {
        /// From 1 to 8; `None` unless exactly one bit is set.
        value, with_value: Option<u8> = Field::unsigned("value", 1..=8).coded(Code::KOfN(1));
    }

    /// An unsigned integer of 8 bits (6.1.1).
    pub struct Ui8(u8) = "UI8", CP[1..=8] {
        /// The integer.
        value, with_value: u8 = Field::unsigned("value", 1..=8);
    }

    /// An integer from 0 to 250 (6.1.1).
    pub struct Ui8Range250(u8) = "UI8Range250", CP[1..=8] {
        /// The integer. 251 to 255 are reserved, and out of range.
        value, with_value: u8 = Field::unsigned("value", 1..=8)
            .within(0..=250)
            .with_meanings(&[(251..=255, SPECIAL_USE)]);
    }

    /// 6UI4BCD: six decimal digits (6.1.2).
    pub struct Ui24Bcd(u32) = "6UI4BCD", CP[1..=24] {
        /// From 0 to 999 999; `None` when a digit is above 9.
        value, with_value: Option<u32> = Field::unsigned("value", 1..=24).coded(Code::Bcd);
    }

    /// A signed integer of 8 bits (6.2.1).
    pub struct I8(u8) = "I8", CP[1..=8] {
        /// The integer.
        value, with_value: i8 = Field::signed("value", 1..=8);
    }

    /// A signed integer in the low 12 bits of two octets (6.2.1).
    pub struct I12Right(u16) = "I12Right", CP[1..=12] {
        /// From -2048 to 2047.
        value, with_value: i16 = Field::signed("value", 1..=12);
    }

    /// A signed integer in the high 12 bits of two octets (6.2.1).
    pub struct I12Left(u16) = "I12Left", CP[5..=16] {
        /// From -2048 to 2047.
        value, with_value: i16 = Field::signed("value", 5..=16);
    }

    /// Five decimal digits and a sign (6.2.2).
    pub struct I21Bcd(u32) = "I21BCD", CP[1..=21] {
        /// From -99 999 to 99 999; `None` when a digit is above 9.
        value, with_value: Option<i32> = Field::signed("value", 1..=21).coded(Code::Bcd);
    }

    /// An unsigned fixed-point number of 8 bits (6.3.1).
    pub struct Uf8(u8) = "UF8", CP[1..=8] {
        /// From 0 to 1 - 2<sup>-8</sup>.
        value, with_value: f64 = Field::new("value", Kind::UnsignedFixed(0), 1..=8);
    }

    /// UF8.1: an unsigned fixed-point number of 8 bits that reaches 200 % (6.3.2).
    pub struct Uf8Dot1(u8) = "UF8.1", CP[1..=8] {
        /// From 0 to 2 - 2<sup>-7</sup>.
        value, with_value: f64 = Field::new("value", Kind::UnsignedFixed(1), 1..=8);
    }

    /// A signed fixed-point number of 16 bits (6.4.1). It is not a half-precision float.
    pub struct F16(u16) = "F16", CP[1..=16] {
        /// From -1 to 1 - 2<sup>-15</sup>.
        value, with_value: f64 = Field::new("value", Kind::Fixed(0), 1..=16);
    }

    /// A signed fixed-point number in the low 12 bits of two octets (6.4.1).
    pub struct F12Right(u16) = "F12Right", CP[1..=12] {
        /// From -1 to 1 - 2<sup>-11</sup>.
        value, with_value: f64 = Field::new("value", Kind::Fixed(0), 1..=12);
    }

    /// A signed fixed-point number in the high 12 bits of two octets (6.4.1).
    pub struct F12Left(u16) = "F12Left", CP[5..=16] {
        /// From -1 to 1 - 2<sup>-11</sup>.
        value, with_value: f64 = Field::new("value", Kind::Fixed(0), 5..=16);
    }

    /// F8.1: a signed fixed-point number of 8 bits that reaches ±200 % (6.4.2).
    pub struct F8Dot1(u8) = "F8.1", CP[1..=8] {
        /// From -2 to 2 - 2<sup>-6</sup>.
        value, with_value: f64 = Field::new("value", Kind::Fixed(1), 1..=8);
    }

    /// R32IEEESTD754: a short floating-point number (6.5). Two are equal when their bits are.
    pub struct R32(u32) = "R32IEEESTD754", CP[1..=32] {
        /// The number, which may be infinite or NaN.
        value, with_value: f32 = Field::new("value", Kind::Real(23), 1..=32);
    }
}

impl FixedPoint for Uf8 {}
impl FixedPoint for Uf8Dot1 {}
impl FixedPoint for F16 {}
impl FixedPoint for F12Right {}
impl FixedPoint for F12Left {}
impl FixedPoint for F8Dot1 {}

/// `From` both ways, for an element that has exactly the values of a primitive.
macro_rules! primitive {
    ($($element:ident: $primitive:ident),+) => {$(
        impl From<$primitive> for $element {
            #[inline]
            fn from(value: $primitive) -> Self {
                Self::from_octets(value.to_le_bytes())
            }
        }

        impl From<$element> for $primitive {
            #[inline]
            fn from(element: $element) -> Self {
                element.value()
            }
        }
    )+};
}
pub(crate) use primitive;

primitive!(Ui8: u8, I8: i8, R32: f32);
