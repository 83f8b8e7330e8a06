//! The Gregorian calendar, as far as the time elements need it.

use core::fmt;
use core::time::Duration;

use crate::Error;

pub(super) const DAY: i64 = 86_400_000;

/// The hundred years in which a two-digit year lies. No time element sends its century.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Century(i16);

impl Century {
    /// From this year on: with 2000, year 99 is 2099; with 1970, it is 1999 and 69 is 2069.
    pub const fn starting(first_year: i16) -> Self {
        Self(first_year)
    }

    pub(crate) const fn first_year(self) -> i16 {
        self.0
    }

    #[inline]
    pub(super) const fn year(self, two_digits: u8) -> i16 {
        self.0.saturating_add((two_digits as i16 - self.0 % 100).rem_euclid(100))
    }

    pub(super) fn two_digits(self, year: i16) -> Result<u8, Error> {
        within("year", year.into(), self.0.into(), i64::from(self.0) + 99)?;
        Ok(year.rem_euclid(100) as u8)
    }
}

/// A wall-clock date and time that exists, to the millisecond, with no zone.
///
/// With the `jiff` and `chrono` features it converts to and from their types, and with `std` to and
/// from `SystemTime`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DateTime {
    year: i16,
    month: u8,
    day: u8,
    /// Milliseconds since midnight.
    time: u32,
}

#[inline]
pub(super) fn within(field: &'static str, value: i64, min: i64, max: i64) -> Result<(), Error> {
    if (min..=max).contains(&value) {
        return Ok(());
    }
    Err(Error::outside(field, value.into(), min.into(), max.into()))
}

#[inline]
const fn days_in(year: i16, month: u8) -> u8 {
    match month {
        2 => 28 + (year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)) as u8,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

/// Days from 1 January of the year 1, a Monday, to 1 January of `year`.
const fn days_before(year: i64) -> i64 {
    let past = year - 1;
    365 * past + past.div_euclid(4) - past.div_euclid(100) + past.div_euclid(400)
}

/// The year in which the day of this number lies.
fn year_of(days: i64) -> i64 {
    let estimate = (days * 400).div_euclid(146_097) + 1;
    estimate + i64::from(days_before(estimate + 1) <= days)
}

impl DateTime {
    /// Midnight at the start of a day, in the years 1 to 9999.
    ///
    /// # Errors
    /// When a number is out of range, or the month has no such day.
    #[inline]
    pub fn new(year: i16, month: u8, day: u8) -> Result<Self, Error> {
        within("year", year.into(), 1, 9999)?;
        within("month", month.into(), 1, 12)?;
        within("day", day.into(), 1, 31)?;
        if day > days_in(year, month) {
            return Err(Error::NoSuchDate);
        }
        Ok(Self { year, month, day, time: 0 })
    }

    /// The same day at this time.
    ///
    /// # Errors
    /// When a number is out of range. The elements have no leap second.
    #[inline]
    pub fn at(self, hour: u8, minute: u8, second: u8, millisecond: u16) -> Result<Self, Error> {
        within("hour", hour.into(), 0, 23)?;
        within("minute", minute.into(), 0, 59)?;
        within("second", second.into(), 0, 59)?;
        within("millisecond", millisecond.into(), 0, 999)?;
        let seconds = (u32::from(hour) * 60 + u32::from(minute)) * 60 + u32::from(second);
        Ok(Self { time: seconds * 1000 + u32::from(millisecond), ..self })
    }

    /// From 1 to 9999.
    pub const fn year(self) -> i16 {
        self.year
    }

    /// From 1 to 12.
    pub const fn month(self) -> u8 {
        self.month
    }

    /// From 1 to 31.
    pub const fn day(self) -> u8 {
        self.day
    }

    /// From 0 to 23.
    pub const fn hour(self) -> u8 {
        (self.time / 3_600_000) as u8
    }

    /// From 0 to 59.
    pub const fn minute(self) -> u8 {
        (self.time / 60_000 % 60) as u8
    }

    /// From 0 to 59.
    pub const fn second(self) -> u8 {
        (self.time / 1000 % 60) as u8
    }

    /// From 0 to 999.
    pub const fn millisecond(self) -> u16 {
        (self.time % 1000) as u16
    }

    /// From 1 for Monday to 7 for Sunday.
    pub fn weekday(self) -> u8 {
        (self.days() % 7) as u8 + 1
    }

    /// The week of ISO 8601, which belongs to the year of its Thursday.
    pub(super) fn week(self) -> u8 {
        let thursday = self.days() + 4 - i64::from(self.weekday());
        ((thursday - days_before(year_of(thursday))) / 7) as u8 + 1
    }

    fn days(self) -> i64 {
        let months: i64 = (1..self.month).map(|month| i64::from(days_in(self.year, month))).sum();
        days_before(self.year.into()) + months + i64::from(self.day) - 1
    }

    /// Since the start of the year 1.
    pub(super) fn milliseconds(self) -> i64 {
        self.days() * DAY + i64::from(self.time)
    }

    /// The wall-clock time since `start`.
    pub(super) fn since(self, start: Self) -> Result<Duration, Error> {
        let elapsed = self.milliseconds() - start.milliseconds();
        within("milliseconds since the start", elapsed, 0, i64::MAX)?;
        Ok(Duration::from_millis(elapsed.unsigned_abs()))
    }

    /// `elapsed` is what a time element can hold.
    pub(super) fn after(self, elapsed: Duration) -> Result<Self, Error> {
        Self::from_milliseconds(i128::from(self.milliseconds()) + elapsed.as_millis() as i128)
    }

    /// The reverse of `milliseconds`. `total` is no more than a `Duration` away from a date.
    pub(super) fn from_milliseconds(total: i128) -> Result<Self, Error> {
        let (days, time) = (total.div_euclid(DAY.into()) as i64, total.rem_euclid(DAY.into()));
        let year = year_of(days);
        within("year", year, 1, 9999)?;
        let (mut month, mut day) = (1, days - days_before(year));
        while day >= days_in(year as i16, month).into() {
            day -= i64::from(days_in(year as i16, month));
            month += 1;
        }
        Ok(Self { time: time as u32, ..Self::new(year as i16, month, day as u8 + 1)? })
    }
}

/// ISO 8601, always with three decimals.
impl fmt::Display for DateTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:04}-{:02}-{:02}T", self.year, self.month, self.day)?;
        write!(f, "{:02}:{:02}:{:02}", self.hour(), self.minute(), self.second())?;
        write!(f, ".{:03}", self.millisecond())
    }
}
