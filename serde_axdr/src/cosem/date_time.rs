//! COSEM's date-time, with its deviation from UTC and its clock status.

use core::fmt;

use super::text::padded;
use super::wire::{NOT_SPECIFIED, specified};
use super::{Date, Time};

pub(super) const DEVIATION_NOT_SPECIFIED: i16 = i16::MIN;
/// COSEM's stated range is ±720, but clocks in New Zealand and the Pacific are up to 14 h ahead.
const MAX_DEVIATION: i16 = 14 * 60;

/// A local date and time in twelve octets: a [`Date`], a [`Time`], the deviation from UTC in
/// minutes and the [`ClockStatus`].
///
/// It is shown as ISO 8601, with an offset only when the deviation is specified. The deviation
/// already includes daylight saving. It parses from the same text; see [`parse`](Self::parse).
///
/// ```
/// use serde_axdr::cosem::{ClockStatus, DateTime, DeviationSign};
///
/// let time = DateTime::from_bytes([0x07, 0xE8, 6, 15, 6, 20, 23, 45, 0xFF, 0xFF, 0x88, 0x80]);
/// assert_eq!(time.deviation(), Some(-120));
/// assert_eq!(time.status(), Some(ClockStatus::DAYLIGHT_SAVING));
/// assert_eq!(time.to_string(), "2024-06-15T20:23:45+02:00");
/// assert_eq!(time.display(DeviationSign::Reversed).to_string(), "2024-06-15T20:23:45-02:00");
/// ```
///
/// The `jiff` and `chrono` features add `TryFrom` between the three types and those crates' civil
/// dates and times, and methods for instants. Hundredths that are not specified count as zero; any
/// other wildcard is a [`TimeError`]. No conversion looks at the status, so check it before you
/// trust the time.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
// Aligned, it moves as two words.
#[repr(align(8))]
pub struct DateTime([u8; 12]);

impl DateTime {
    /// The date-time with no field specified.
    pub const UNSPECIFIED: Self = Self::new(Date::UNSPECIFIED, Time::UNSPECIFIED);

    /// A local time whose deviation and status are not specified.
    pub const fn new(date: Date, time: Time) -> Self {
        let [a, b, c, d, e] = date.to_bytes();
        let [f, g, h, i] = time.to_bytes();
        let [j, k] = DEVIATION_NOT_SPECIFIED.to_be_bytes();
        Self([a, b, c, d, e, f, g, h, i, j, k, NOT_SPECIFIED])
    }

    /// Takes the octets as they are.
    pub const fn from_bytes(bytes: [u8; 12]) -> Self {
        Self(bytes)
    }

    /// The octets.
    pub const fn to_bytes(self) -> [u8; 12] {
        self.0
    }

    /// The same local time with this deviation, as it goes on the wire.
    #[must_use]
    pub const fn with_deviation(mut self, minutes: i16) -> Self {
        [self.0[9], self.0[10]] = minutes.to_be_bytes();
        self
    }

    /// The same time with this status.
    #[must_use]
    pub const fn with_status(mut self, status: ClockStatus) -> Self {
        self.0[11] = status.bits();
        self
    }

    /// The same time with the day of the week not specified, as some meters want it.
    #[must_use]
    pub const fn without_weekday(mut self) -> Self {
        self.0[4] = NOT_SPECIFIED;
        self
    }

    /// The local date.
    pub const fn date(self) -> Date {
        let [a, b, c, d, e, ..] = self.0;
        Date::from_bytes([a, b, c, d, e])
    }

    /// The local time of day.
    pub const fn time(self) -> Time {
        Time::from_bytes([self.0[5], self.0[6], self.0[7], self.0[8]])
    }

    /// The deviation in minutes as it was sent, if specified.
    pub const fn deviation(self) -> Option<i16> {
        match i16::from_be_bytes([self.0[9], self.0[10]]) {
            DEVIATION_NOT_SPECIFIED => None,
            minutes => Some(minutes),
        }
    }

    /// The clock status, if specified. Reserved bits are kept.
    pub const fn status(self) -> Option<ClockStatus> {
        match specified(self.0[11]) {
            Some(bits) => Some(ClockStatus::from_bits_retain(bits)),
            None => None,
        }
    }

    /// Minutes east of UTC, if the deviation is specified and within 14 hours.
    pub fn utc_offset_minutes(self, sign: DeviationSign) -> Option<i16> {
        self.deviation().and_then(|minutes| sign.convert(minutes))
    }

    /// Whether every field is in range or a wildcard, and the day exists.
    ///
    /// This judges the form alone: the meter's own doubts are in [`status`](Self::status).
    pub fn is_valid(self) -> bool {
        self.date().is_valid()
            && self.time().is_valid()
            && self.deviation().is_none_or(|minutes| minutes.abs() <= MAX_DEVIATION)
    }

    /// Shows the time of a meter that uses this convention. `Display` assumes the standard one.
    pub fn display(self, sign: DeviationSign) -> impl fmt::Display {
        fmt::from_fn(move |f| padded(f, |out| self.write(sign, out)))
    }

    /// The time that many seconds later, if this names one, with the same deviation and status.
    #[cfg(feature = "alloc")]
    pub(crate) fn after(mut self, seconds: u32) -> Option<Self> {
        const DAY: u64 = 24 * 60 * 60;
        let [hour, minute, second, _] = self.time().resolve().ok()?.map(u64::from);
        let total = (hour * 60 + minute) * 60 + second + u64::from(seconds);
        let (date, rest) = (self.date().after((total / DAY) as u32)?, total % DAY);
        self.0[..5].copy_from_slice(&date.to_bytes());
        self.0[5..8].copy_from_slice(&[rest / 3600, rest / 60 % 60, rest % 60].map(|n| n as u8));
        Some(self)
    }

    fn write(self, sign: DeviationSign, out: &mut dyn fmt::Write) -> fmt::Result {
        write!(out, "{}T{}", self.date(), self.time())?;
        let Some(deviation) = self.deviation() else { return Ok(()) };
        match sign.convert(deviation) {
            None => write!(out, "(deviation {deviation})"),
            Some(0) => out.write_char('Z'),
            Some(east) => {
                let (sign, minutes) = (if east < 0 { '-' } else { '+' }, east.unsigned_abs());
                write!(out, "{sign}{:02}:{:02}", minutes / 60, minutes % 60)
            }
        }
    }
}

impl DateTime {
    #[cfg(any(feature = "jiff", feature = "chrono"))]
    pub(super) fn offset_seconds(self, sign: DeviationSign) -> Result<i32, TimeError> {
        let deviation = self.deviation().ok_or(TimeError::Unspecified("deviation"))?;
        let east = sign.convert(deviation).ok_or(TimeError::OutOfRange("deviation"))?;
        Ok(i32::from(east) * 60)
    }

    pub(super) fn with_offset(self, seconds: i32, sign: DeviationSign) -> Result<Self, TimeError> {
        let east = i16::try_from(seconds / 60).ok().filter(|_| seconds % 60 == 0);
        let deviation = east.and_then(|east| sign.convert(east));
        Ok(self.with_deviation(deviation.ok_or(TimeError::OutOfRange("deviation"))?))
    }
}

impl fmt::Display for DateTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display(DeviationSign::Standard).fmt(f)
    }
}

impl fmt::Debug for DateTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "DateTime({self}, {:02X?})", self.0)
    }
}

/// Which way a meter counts its deviation from UTC. Nothing on the wire says which.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum DeviationSign {
    /// UTC minus local time: -120 is UTC+02:00.
    #[default]
    Standard,
    /// Local time minus UTC: +120 is UTC+02:00.
    Reversed,
}

impl DeviationSign {
    /// Turns a deviation into minutes east of UTC, or the other way round.
    fn convert(self, minutes: i16) -> Option<i16> {
        (-MAX_DEVIATION..=MAX_DEVIATION).contains(&minutes).then(|| match self {
            Self::Standard => -minutes,
            Self::Reversed => minutes,
        })
    }
}

bitflags::bitflags! {
    /// What a meter says about its clock.
    #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
    pub struct ClockStatus: u8 {
        /// The time could not be recovered after an incident.
        const INVALID = 0x01;
        /// The time was recovered, but may be wrong.
        const DOUBTFUL = 0x02;
        /// The time comes from another source than the configured one.
        const DIFFERENT_BASE = 0x04;
        /// At least one bit of this status cannot be trusted.
        const INVALID_STATUS = 0x08;
        /// The time includes daylight saving.
        const DAYLIGHT_SAVING = 0x80;
    }
}

/// Why a date or time could not be converted or parsed. Each variant names the field, such as `"year"`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum TimeError {
    /// A field that the result needs is a wildcard.
    Unspecified(&'static str),
    /// A field is outside the range of the source or of the result.
    OutOfRange(&'static str),
    /// Text does not spell this field.
    Malformed(&'static str),
}

impl fmt::Display for TimeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unspecified(field) => write!(f, "the {field} field is not specified"),
            Self::OutOfRange(field) => write!(f, "the {field} field is out of range"),
            Self::Malformed(field) => {
                write!(f, "the {field} field is not written as in 2024-06-15T20:23:45.25+02:00")
            }
        }
    }
}

impl core::error::Error for TimeError {}
