//! Why a value or some octets were refused.

use core::fmt;

use crate::layout::{Interval, Value};

/// Why a value or some octets were refused.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// A field cannot have this value.
    #[non_exhaustive]
    OutOfRange {
        /// The field's name.
        field: &'static str,
        /// What it was given, or holds.
        value: Value,
        /// What it can have.
        allowed: Interval,
    },
    /// NaN was given for a field that has no code for it.
    #[non_exhaustive]
    NotANumber {
        /// The field's name.
        field: &'static str,
    },
    /// A slice has the wrong length.
    #[non_exhaustive]
    Length {
        /// The octets needed.
        expected: usize,
        /// The octets there are.
        found: usize,
    },
    /// A [`Scale`](crate::Scale) whose range is zero or not finite.
    Scale,
    /// A [`Field`](crate::layout::Field) made at run time contradicts itself.
    Declaration(&'static str),
    /// The fields are each in range but name no day together, such as 30 February.
    NoSuchDate,
    /// The sender set IV on a time.
    MarkedInvalid,
    /// The zone's clocks skip this time.
    SkippedTime,
    /// The zone's clocks show this time twice, and SU does not tell which is meant.
    RepeatedTime,
    /// SU says summer time where the zone has standard time, or the reverse.
    SummerTime,
}

impl Error {
    pub(crate) const fn outside(field: &'static str, value: i128, min: i128, max: i128) -> Self {
        Self::OutOfRange { field, value: Value::Whole(value), allowed: Interval::Whole(min, max) }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OutOfRange { field, value: Value::Invalid(bits), .. } => {
                write!(f, "{field} is {bits:#x}, which its code does not have")
            }
            Self::OutOfRange { field, value, allowed } => {
                write!(f, "{field} is {value}, outside {allowed}")
            }
            Self::NotANumber { field } => write!(f, "{field} cannot be NaN"),
            Self::Length { expected, found } => {
                let plural = if *expected == 1 { "" } else { "s" };
                write!(f, "expected {expected} octet{plural}, found {found}")
            }
            Self::Scale => f.write_str("the nominal value times its factor is zero or not finite"),
            Self::Declaration(cause) => f.write_str(cause),
            Self::NoSuchDate => f.write_str("the calendar has no such date"),
            Self::MarkedInvalid => f.write_str("the time is marked invalid (IV)"),
            Self::SkippedTime => f.write_str("the zone's clocks skip this time"),
            Self::RepeatedTime => f.write_str("the zone's clocks show this time twice"),
            Self::SummerTime => f.write_str("SU disagrees with the zone about summer time"),
        }
    }
}

impl core::error::Error for Error {}
