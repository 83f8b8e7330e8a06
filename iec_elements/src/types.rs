//! The data types of clause 5, generic in their sizes.
//!
//! A size that a type cannot have does not compile.
//!
//! ```
//! use iec_elements::types::{Fixed, Real, Signed, UnsignedBcd};
//!
//! assert_eq!(Signed::<7>::from_octets([0x7f]).value(), -1);
//! assert_eq!(UnsignedBcd::<3>::new(123)?.to_octets(), [0x23, 0x01]);
//! assert_eq!(Fixed::<8, 1>::new(-2.0)?.to_octets(), [0x80]);
//! assert_eq!(Real::<16, 10>::new(1.0)?.to_octets(), [0x00, 0x3c]);
//! # Ok::<(), iec_elements::Error>(())
//! ```

use crate::layout::{Code, Field, Kind};
pub use crate::strings::OctetString;
use crate::{FixedPoint, element};

element! {
    /// UIi: an unsigned integer of 1 to 64 bits (5.1.1).
    pub struct Unsigned<const I: usize>(u64) = "UIi", CP[1..=I] {
        /// From 0 to 2<sup>i</sup> - 1.
        value, with_value: u64 = Field::unsigned("value", 1..=I);
    }

    /// nUI4BCD: 1 to 16 decimal digits (5.1.2).
    pub struct UnsignedBcd<const N: usize>(u64) = "nUI4BCD", CP[1..=4 * N] {
        /// From 0 to 10<sup>n</sup> - 1; `None` when a digit is above 9.
        value, with_value: Option<u64> = Field::unsigned("value", 1..=4 * N).coded(Code::Bcd);
    }

    /// Ii: an integer of 1 to 64 bits in two's complement (5.2.1).
    pub struct Signed<const I: usize>(u64) = "Ii", CP[1..=I] {
        /// From -2<sup>i-1</sup> to 2<sup>i-1</sup> - 1.
        value, with_value: i64 = Field::signed("value", 1..=I);
    }

    /// I4n+1BCD: 1 to 15 decimal digits and a sign (5.2.2).
    pub struct SignedBcd<const N: usize>(u64) = "I4n+1BCD", CP[1..=4 * N + 1] {
        /// From 1 - 10<sup>n</sup> to 10<sup>n</sup> - 1; `None` when a digit is above 9.
        value, with_value: Option<i64> = Field::signed("value", 1..=4 * N + 1).coded(Code::Bcd);
    }

    /// UFi and UFi.j: an unsigned fixed-point number of 1 to 53 bits (5.3).
    pub struct UnsignedFixed<const I: usize, const J: i32 = 0>(u64) = "UFi.j", CP[1..=I] {
        /// From 0 to 2<sup>j</sup> - 2<sup>j-i</sup>.
        value, with_value: f64 = Field::new("value", Kind::UnsignedFixed(J), 1..=I);
    }

    /// Fi and Fi.j: a signed fixed-point number of 1 to 53 bits (5.4).
    pub struct Fixed<const I: usize, const J: i32 = 0>(u64) = "Fi.j", CP[1..=I] {
        /// From -2<sup>j</sup> to 2<sup>j</sup> - 2<sup>j+1-i</sup>.
        value, with_value: f64 = Field::new("value", Kind::Fixed(J), 1..=I);
    }

    /// Ri.j: a sign, 2 to 11 bits of exponent and j bits of fraction, up to 52 (5.5).
    ///
    /// The standard gives values only to R32.23. Other sizes follow the same rule of IEEE 754: the
    /// bias is half the exponent's range, and its ends mark denormalized numbers, infinity and NaN.
    /// A float is rounded to the nearest, a tie to even, and refused if that would be infinite.
    pub struct Real<const I: usize, const J: usize>(u64) = "Ri.j", CP[1..=I] {
        /// The number, exactly.
        value, with_value: f64 = Field::new("value", Kind::Real(J), 1..=I);
    }

    /// BSi: 1 to 64 independent bits (5.6).
    pub struct BitString<const I: usize>(u64) = "BSi", CP[1..=I] {
        /// The bits, with S1 the least significant.
        value, with_value: u64 = Field::new("value", Kind::Bits, 1..=I);
    }
}

impl<const I: usize, const J: i32> FixedPoint for UnsignedFixed<I, J> {}
impl<const I: usize, const J: i32> FixedPoint for Fixed<I, J> {}

impl<const I: usize> BitString<I> {
    /// Sn, for n from 1 to i.
    #[inline]
    pub const fn bit(self, n: usize) -> Option<bool> {
        if n == 0 || n > I { None } else { Some(self.value() >> (n - 1) & 1 == 1) }
    }
}
