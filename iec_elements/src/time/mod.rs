//! The time elements of 6.8.

mod calendar;
#[cfg(feature = "chrono")]
mod chrono;
mod complete;
mod convert;
mod display;
#[cfg(feature = "jiff")]
mod jiff;
#[cfg(feature = "std")]
mod system;

pub use calendar::{Century, DateTime};

use crate::element;
use crate::layout::{Code, Field};

const MILLISECONDS: Field = Field::unsigned("milliseconds", 1..=16).within(0..=59_999);
const THOUSANDTHS: Field = Field::unsigned("milliseconds", 1..=10).within(0..=999);
const MINUTES: Field = Field::unsigned("minutes", 17..=22).within(0..=59);
const INVALID: Field = Field::bit("IV", 24).with_function("invalid");
const HOURS: Field = Field::unsigned("hours", 25..=29).within(0..=23);
const SUMMER_TIME: Field = Field::bit("SU", 32).with_function("summer time");
const DAY_OF_MONTH: Field = Field::unsigned("day_of_month", 33..=37).within(1..=31);
// Part 5-4 has only 1 to 7, but parts 101 and 104 send 0 for "not used".
const DAY_OF_WEEK: Field = Field::unsigned("day_of_week", 38..=40).with_meanings(&[
    (0..=0, "not used"),
    (1..=1, "Monday"),
    (2..=2, "Tuesday"),
    (3..=3, "Wednesday"),
    (4..=4, "Thursday"),
    (5..=5, "Friday"),
    (6..=6, "Saturday"),
    (7..=7, "Sunday"),
]);
const MONTHS: Field = Field::unsigned("months", 41..=44).within(1..=12);
const YEARS: Field = Field::unsigned("years", 49..=55).within(0..=99);

element! {
    /// The first two octets of [`Cp56Time2a`]: milliseconds of a minute, or a short duration.
    pub struct Cp16Time2a(u16) = "CP16Time2a", CP[1..=16] {
        /// From 0 to 59 999.
        milliseconds, with_milliseconds: u16 = MILLISECONDS;
    }
    - (new, Display)

    /// The first three octets of [`Cp56Time2a`]: a time within the hour.
    pub struct Cp24Time2a(u32) = "CP24Time2a", CP[1..=24] {
        /// Of the minute, from 0 to 59 999.
        milliseconds, with_milliseconds: u16 = MILLISECONDS;
        /// From 0 to 59.
        minutes, with_minutes: u8 = MINUTES;
        /// IV: the sender does not trust this time.
        invalid, with_invalid: bool = INVALID;
    }
    - (new, Display)

    /// The first four octets of [`Cp56Time2a`]: a time of day.
    pub struct Cp32Time2a(u32) = "CP32Time2a", CP[1..=32] {
        /// Of the minute, from 0 to 59 999.
        milliseconds, with_milliseconds: u16 = MILLISECONDS;
        /// From 0 to 59.
        minutes, with_minutes: u8 = MINUTES;
        /// IV: the sender does not trust this time.
        invalid, with_invalid: bool = INVALID;
        /// From 0 to 23.
        hours, with_hours: u8 = HOURS;
        /// SU: the clock shows summer time.
        summer_time, with_summer_time: bool = SUMMER_TIME;
    }
    - (new, Display)

    /// A date and time in seven octets, with no century and no zone (6.8).
    ///
    /// ```
    /// use iec_elements::{Century, Cp56Time2a, DateTime};
    ///
    /// let noon = DateTime::new(2024, 2, 29)?.at(12, 0, 1, 500)?;
    /// let time = Cp56Time2a::from_date_time(noon, Century::starting(2000))?;
    /// assert_eq!(time.to_octets(), [0xdc, 0x05, 0x00, 0x0c, 0x9d, 0x02, 0x18]);
    /// assert_eq!(time.to_string(), "'24-02-29 12:00:01.500 Thu");
    /// # Ok::<(), iec_elements::Error>(())
    /// ```
    pub struct Cp56Time2a(u64) = "CP56Time2a", CP[1..=56] {
        /// Of the minute, from 0 to 59 999.
        milliseconds, with_milliseconds: u16 = MILLISECONDS;
        /// From 0 to 59.
        minutes, with_minutes: u8 = MINUTES;
        /// IV: the sender does not trust this time.
        invalid, with_invalid: bool = INVALID;
        /// From 0 to 23.
        hours, with_hours: u8 = HOURS;
        /// SU: the clock shows summer time.
        summer_time, with_summer_time: bool = SUMMER_TIME;
        /// From 1 to 31.
        day_of_month, with_day_of_month: u8 = DAY_OF_MONTH;
        /// From 1 for Monday to 7; 0 when it is not used.
        day_of_week, with_day_of_week: u8 = DAY_OF_WEEK;
        /// From 1 to 12.
        months, with_months: u8 = MONTHS;
        /// From 0 to 99.
        years, with_years: u8 = YEARS;
    }
    - (new, Display)

    /// [`Cp56Time2a`] with the week of the year in place of the month (6.8).
    ///
    /// The standard does not say how weeks are counted. The conversions use the weeks of ISO 8601
    /// and the calendar year, so 30 December 2024 is week 1 of year 24.
    pub struct Cp56Time2b(u64) = "CP56Time2b", CP[1..=56] {
        /// Of the minute, from 0 to 59 999.
        milliseconds, with_milliseconds: u16 = MILLISECONDS;
        /// From 0 to 59.
        minutes, with_minutes: u8 = MINUTES;
        /// IV: the sender does not trust this time.
        invalid, with_invalid: bool = INVALID;
        /// From 0 to 23.
        hours, with_hours: u8 = HOURS;
        /// SU: the clock shows summer time.
        summer_time, with_summer_time: bool = SUMMER_TIME;
        /// From 1 to 31.
        day_of_month, with_day_of_month: u8 = DAY_OF_MONTH;
        /// From 1 for Monday to 7; 0 when it is not used.
        day_of_week, with_day_of_week: u8 = DAY_OF_WEEK;
        /// From 1 to 53.
        weeks, with_weeks: u8 = Field::unsigned("weeks", 41..=46).within(1..=53);
        /// From 0 to 99.
        years, with_years: u8 = YEARS;
    }
    - (new, Display)

    /// [`Cp56Time2a`] with the seconds apart from the milliseconds (6.8).
    pub struct Cp56Time2c(u64) = "CP56Time2c", CP[1..=56] {
        /// From 0 to 999.
        milliseconds, with_milliseconds: u16 = THOUSANDTHS;
        /// From 0 to 59.
        seconds, with_seconds: u8 = Field::unsigned("seconds", 11..=16).within(0..=59);
        /// From 0 to 59.
        minutes, with_minutes: u8 = MINUTES;
        /// IV: the sender does not trust this time.
        invalid, with_invalid: bool = INVALID;
        /// From 0 to 23.
        hours, with_hours: u8 = HOURS;
        /// SU: the clock shows summer time.
        summer_time, with_summer_time: bool = SUMMER_TIME;
        /// From 1 to 31.
        day_of_month, with_day_of_month: u8 = DAY_OF_MONTH;
        /// From 1 for Monday to 7; 0 when it is not used.
        day_of_week, with_day_of_week: u8 = DAY_OF_WEEK;
        /// From 1 to 12.
        months, with_months: u8 = MONTHS;
        /// From 0 to 99.
        years, with_years: u8 = YEARS;
    }
    - (new, Display)

    /// Milliseconds since a start that both sides agree on, for 8.7 years (6.8).
    pub struct Cp40Time1(u64) = "CP40Time1", CP[1..=40] {
        /// From 0 to 2<sup>38</sup> - 1.
        milliseconds, with_milliseconds: u64 = Field::unsigned("milliseconds", 1..=38);
        /// SU: the clock shows summer time.
        summer_time, with_summer_time: bool = SUMMER_TIME.shifted(8);
    }
    - (new, Display)

    /// Up to 999 days and a time of day since a start that both sides agree on (6.8).
    ///
    /// A field is `None` when one of its BCD digits is above 9.
    pub struct Cp48Time1Bcd(u64) = "CP48Time1BCD", CP[1..=48] {
        /// From 0 to 999, in binary.
        milliseconds, with_milliseconds: u16 = THOUSANDTHS;
        /// From 0 to 59.
        seconds, with_seconds: Option<u8> =
            Field::unsigned("seconds", 13..=19).coded(Code::Bcd).within(0..=59);
        /// From 0 to 59.
        minutes, with_minutes: Option<u8> =
            Field::unsigned("minutes", 21..=27).coded(Code::Bcd).within(0..=59);
        /// From 0 to 23.
        hours, with_hours: Option<u8> =
            Field::unsigned("hours", 29..=34).coded(Code::Bcd).within(0..=23);
        /// From 0 to 999.
        days, with_days: Option<u16> = Field::unsigned("days", 37..=48).coded(Code::Bcd);
    }
    - (new, Display)
}

/// Bit 23 is reserved in part 5-4, so it is not among the fields.
macro_rules! substituted {
    ($($time:ident),+) => {$(
        impl $time {
            /// GEN, in parts 101 and 104: an intermediate station supplied this time. In part 5-4
            /// the bit is reserved.
            #[inline]
            pub const fn substituted(self) -> bool {
                self.0 >> 22 & 1 == 1
            }

            /// With another [`substituted`](Self::substituted).
            #[inline]
            #[must_use]
            pub const fn with_substituted(self, substituted: bool) -> Self {
                Self(if substituted { self.0 | 1 << 22 } else { self.0 & !(1 << 22) })
            }
        }
    )+};
}

substituted!(Cp24Time2a, Cp32Time2a, Cp56Time2a);
