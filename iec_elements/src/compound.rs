//! The compound elements of 6.8, other than the times and the strings.

use crate::layout::{Code, Field, Interval, Kind, Rule};
use crate::numbers::SPECIAL_USE;
use crate::{CounterFlags, Error, FixedPoint, MeasurementFlags, Overflow, StepFlags, element};

const ERROR: Field = Field::bit("ER", 8).with_function("error");
const GREATEST_F14: f64 = 8191.0 / 8192.0;

/// The low five bits of the octet after a counter of `octets` octets.
pub(crate) const fn sequence(octets: usize) -> Field {
    Field::unsigned("SQ", 1..=5).with_function("sequence number").shifted(8 * octets)
}

/// The high three bits of the same octet.
pub(crate) const fn counter_flags(octets: usize) -> Field {
    Field::flags(CounterFlags::FIELDS, 8 * octets + 1)
}

element! {
    /// An integer of 7 bits with an error bit (6.8).
    pub struct Cp8ValueError(u8) = "CP8Value+Error", CP[1..=8] {
        /// From 0 to 127.
        value, with_value: u8 = Field::unsigned("value", 1..=7);
        /// ER.
        error, with_error: bool = ERROR;
    }

    /// An integer from 0 to 120 with an error bit (6.8).
    pub struct Cp8ValRange120Er(u8) = "CP8ValRange120+Er", CP[1..=8] {
        /// The integer. 121 to 127 are reserved, and out of range.
        value, with_value: u8 = Field::unsigned("value", 1..=7)
            .within(0..=120)
            .with_meanings(&[(121..=127, SPECIAL_USE)]);
        /// ER.
        error, with_error: bool = ERROR;
    }

    /// An unsigned fixed-point number of 7 bits with an error bit (6.8).
    pub struct Cp8NormValEr(u8) = "CP8NormVal+Er", CP[1..=8] {
        /// From 0 to 1 - 2<sup>-7</sup>.
        value, with_value: f64 = Field::new("value", Kind::UnsignedFixed(0), 1..=7);
        /// ER.
        error, with_error: bool = ERROR;
    }

    /// A step position with transient and error bits (6.8).
    pub struct Cp8NormValTrEr(u8) = "CP8NormVal+Tr+Er", CP[1..=8] {
        /// From 0 to 63: a plain integer, despite the element's name.
        value, with_value: u8 = Field::unsigned("value", 1..=6);
        /// TR and ER.
        flags, with_flags: StepFlags = Field::flags(StepFlags::FIELDS, 1);
    }

    /// A signed fixed-point number of 14 bits with error and overflow bits (6.8).
    ///
    /// ```
    /// use iec_elements::{Cp16NormValErOv, FixedPoint, Overflow};
    ///
    /// let beyond = Cp16NormValErOv::from_f64(-1.5, Overflow::Saturate)?;
    /// assert_eq!(beyond.to_string(), "-1.0 OV (below the range)");
    /// # Ok::<(), iec_elements::Error>(())
    /// ```
    pub struct Cp16NormValErOv(u16) = "CP16NormVal+Er+Ov", CP[1..=16] {
        /// From -1 to 1 - 2<sup>-13</sup>.
        value, with_value: f64 = Field::new("value", Kind::Fixed(0), 3..=16);
        /// OV and ER.
        flags, with_flags: MeasurementFlags = Field::flags(MeasurementFlags::FIELDS, 1);
    }
    => rules [
        Rule::all("above the range", &[
            ("OV", Interval::Whole(1, 1)),
            ("value", Interval::Number(GREATEST_F14, GREATEST_F14)),
        ]),
        Rule::all("below the range", &[
            ("OV", Interval::Whole(1, 1)),
            ("value", Interval::Whole(-1, -1)),
        ]),
    ]

    /// CP8(n+1)Val+Sign: 1 to 8 magnitudes of one octet, then an octet of their signs (6.8).
    pub struct ValSign<const N: usize>(u128) where (matches!(N, 1..=8)) =
        "Val+Sign", CP[1..=8 * N + 8]
    {
        /// Each from -255 to 255.
        values, with_values: [i16; N] =
            Field::unsigned("values", 1..=8).repeated(N, 8).sign_at(8 * N + 1);
    }

    /// An unsigned counter of 1 to 4 octets, then its sequence number and flags (6.8).
    pub struct CountRead1<const N: usize>(u64) where (matches!(N, 1..=4)) =
        "CountRead1", CP[1..=8 * N + 8]
    {
        /// The reading.
        value, with_value: u32 = Field::unsigned("value", 1..=8 * N);
        /// SQ, from 0 to 31.
        sequence, with_sequence: u8 = sequence(N);
        /// CY, CA and IV.
        flags, with_flags: CounterFlags = counter_flags(N);
    }

    /// A signed counter of 1 to 4 octets, then its sequence number and flags (6.8).
    pub struct BipolCountRead1<const N: usize>(u64) where (matches!(N, 1..=4)) =
        "BipolCountRead1", CP[1..=8 * N + 8]
    {
        /// The reading.
        value, with_value: i32 = Field::signed("value", 1..=8 * N);
        /// SQ, from 0 to 31.
        sequence, with_sequence: u8 = sequence(N);
        /// CY, CA and IV.
        flags, with_flags: CounterFlags = counter_flags(N);
    }

    /// A BCD counter of 1 to 4 octets, then its sequence number and flags (6.8).
    pub struct BcdCountRead1<const N: usize>(u64) where (matches!(N, 1..=4)) =
        "BCDCountRead1", CP[1..=8 * N + 8]
    {
        /// The reading; `None` when a digit is above 9.
        value, with_value: Option<u32> = Field::unsigned("value", 1..=8 * N).coded(Code::Bcd);
        /// SQ, from 0 to 31.
        sequence, with_sequence: u8 = sequence(N);
        /// CY, CA and IV.
        flags, with_flags: CounterFlags = counter_flags(N);
    }
}

impl FixedPoint for Cp8NormValEr {}

impl FixedPoint for Cp16NormValErOv {
    /// Sets OV when it saturates, as the table in 6.8 shows.
    #[inline]
    fn from_f64(value: f64, overflow: Overflow) -> Result<Self, Error> {
        match (Self::new(value, MeasurementFlags::empty()), overflow) {
            (Err(Error::OutOfRange { .. }), Overflow::Saturate) => {
                Self::new(value.clamp(-1.0, GREATEST_F14), MeasurementFlags::OV)
            }
            (result, _) => result,
        }
    }
}
