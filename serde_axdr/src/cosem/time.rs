//! COSEM's time of day.

use core::fmt;

use super::text::{padded, two_digits};
use super::wire::{NOT_SPECIFIED, specified};

/// A time of day in four octets: hour, minute, second and hundredths.
///
/// Any field may be "not specified". That is shown as `XX`, except for the hundredths, which are
/// shown only when they are given and not zero. It parses from what it shows, and from `20:23`. The
/// hundredths that a text leaves out are zero, unless the second is a wildcard.
///
/// ```
/// use serde_axdr::cosem::Time;
///
/// assert_eq!(Time::from_bytes([20, 23, 45, 0xFF]).to_string(), "20:23:45");
/// assert_eq!(Time::from_bytes([20, 23, 45, 25]).to_string(), "20:23:45.250");
/// assert_eq!(Time::from_bytes([0xFF, 15, 0, 0]).to_string(), "XX:15:00");
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Time([u8; 4]);

impl Time {
    /// The time with no field specified.
    pub const UNSPECIFIED: Self = Self([NOT_SPECIFIED; 4]);
    /// The start of the day.
    pub const MIDNIGHT: Self = Self([0; 4]);

    /// A time of day, if every field is in range.
    pub const fn new(hour: u8, minute: u8, second: u8, hundredths: u8) -> Option<Self> {
        match [hour, minute, second, hundredths] {
            bytes @ [0..24, 0..60, 0..60, 0..100] => Some(Self(bytes)),
            _ => None,
        }
    }

    /// A time in which `None` is a wildcard, if every other field is in range.
    pub fn pattern(
        hour: Option<u8>,
        minute: Option<u8>,
        second: Option<u8>,
        hundredths: Option<u8>,
    ) -> Option<Self> {
        let fields = [hour, minute, second, hundredths];
        let time = Self(fields.map(|field| field.unwrap_or(NOT_SPECIFIED)));
        (time.0.map(specified) == fields && time.is_valid()).then_some(time)
    }

    /// Takes the octets as they are.
    pub const fn from_bytes(bytes: [u8; 4]) -> Self {
        Self(bytes)
    }

    /// The octets.
    pub const fn to_bytes(self) -> [u8; 4] {
        self.0
    }

    /// The hour, if specified.
    pub const fn hour(self) -> Option<u8> {
        specified(self.0[0])
    }

    /// The minute, if specified.
    pub const fn minute(self) -> Option<u8> {
        specified(self.0[1])
    }

    /// The second, if specified.
    pub const fn second(self) -> Option<u8> {
        specified(self.0[2])
    }

    /// The hundredths of the second, if specified.
    pub const fn hundredths(self) -> Option<u8> {
        specified(self.0[3])
    }

    /// Whether every field is in range or not specified.
    pub fn is_valid(self) -> bool {
        let [hour, minute, second, hundredths] = self.0.map(|field| specified(field).unwrap_or(0));
        Self::new(hour, minute, second, hundredths).is_some()
    }

    /// The hour, minute, second and hundredths of the one time that this names.
    #[cfg(any(feature = "alloc", feature = "jiff", feature = "chrono"))]
    pub(super) fn resolve(self) -> Result<[u8; 4], super::TimeError> {
        let below = |limit, name, field: Option<u8>| match field {
            Some(value) if value < limit => Ok(value),
            Some(_) => Err(super::TimeError::OutOfRange(name)),
            None => Err(super::TimeError::Unspecified(name)),
        };
        Ok([
            below(24, "hour", self.hour())?,
            below(60, "minute", self.minute())?,
            below(60, "second", self.second())?,
            // Most meters have no finer clock than seconds, and say so.
            below(100, "hundredths", self.hundredths().or(Some(0)))?,
        ])
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        padded(f, |out| {
            two_digits(out, self.hour())?;
            out.write_char(':')?;
            two_digits(out, self.minute())?;
            out.write_char(':')?;
            two_digits(out, self.second())?;
            match self.hundredths() {
                None | Some(0) => Ok(()),
                Some(hundredths @ 1..100) => write!(out, ".{hundredths:02}0"),
                Some(hundredths) => write!(out, "(hundredths {hundredths})"),
            }
        })
    }
}

impl fmt::Debug for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Time({self}, {:02X?})", self.0)
    }
}
