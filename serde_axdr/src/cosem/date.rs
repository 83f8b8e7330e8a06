//! COSEM's date.

use core::fmt;

use super::text::{padded, two_digits};
use super::wire::{NOT_SPECIFIED, specified};

const YEAR_NOT_SPECIFIED: u16 = 0xFFFF;
pub(super) const WEEKDAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

/// A date in five octets: the year in two, the month, the day of the month and the day of the week.
///
/// Any field may be "not specified", which makes the date a pattern. That is shown as `X`s, and the
/// day of the week is shown only in a pattern. It parses from what it shows; a whole date gets its
/// day of the week.
///
/// ```
/// use serde_axdr::cosem::Date;
///
/// assert_eq!(Date::from_bytes([0x07, 0xE8, 6, 15, 6]).to_string(), "2024-06-15");
/// let clocks_go_forward = Date::from_bytes([0xFF, 0xFF, 3, Date::LAST_DAY, 7]);
/// assert_eq!(clocks_go_forward.year(), None);
/// assert_eq!(clocks_go_forward.to_string(), "XXXX-03-last(Sun)");
/// assert_eq!("XXXX-03-last(Sun)".parse(), Ok(clocks_go_forward));
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Date([u8; 5]);

impl Date {
    /// The date with no field specified.
    pub const UNSPECIFIED: Self = Self([NOT_SPECIFIED; 5]);
    /// The month in which daylight saving ends.
    pub const DAYLIGHT_SAVING_END: u8 = 0xFD;
    /// The month in which daylight saving begins.
    pub const DAYLIGHT_SAVING_BEGIN: u8 = 0xFE;
    /// The day before the last of the month.
    pub const SECOND_LAST_DAY: u8 = 0xFD;
    /// The last day of the month or, with a day of the week, the last such day.
    pub const LAST_DAY: u8 = 0xFE;

    /// A day of the Gregorian calendar, if it exists. The day of the week is worked out.
    pub const fn new(year: u16, month: u8, day: u8) -> Option<Self> {
        if year == YEAR_NOT_SPECIFIED || !matches!(month, 1..=12) {
            return None;
        }
        if day == 0 || day > days_in_month(year, month) {
            return None;
        }
        let [high, low] = year.to_be_bytes();
        Some(Self([high, low, month, day, weekday_of(year, month, day)]))
    }

    /// A date in which `None` is a wildcard, if it [is valid](Self::is_valid) and, where it names
    /// one day, the day of the week is open or that day's.
    ///
    /// ```
    /// use serde_axdr::cosem::Date;
    ///
    /// let christmas = Date::pattern(None, Some(12), Some(25), None).unwrap();
    /// assert_eq!(christmas.to_bytes(), [0xFF, 0xFF, 12, 25, 0xFF]);
    /// ```
    pub fn pattern(
        year: Option<u16>,
        month: Option<u8>,
        day: Option<u8>,
        weekday: Option<u8>,
    ) -> Option<Self> {
        let [high, low] = year.unwrap_or(YEAR_NOT_SPECIFIED).to_be_bytes();
        let [m, d, w] = [month, day, weekday].map(|field| field.unwrap_or(NOT_SPECIFIED));
        let date = Self([high, low, m, d, w]);
        let is_kept =
            (date.year(), date.month(), date.day(), date.weekday()) == (year, month, day, weekday);
        let one_day = year.and_then(|year| Self::new(year, m, d));
        let agrees = weekday.is_none() || one_day.is_none_or(|one_day| one_day == date);
        (is_kept && agrees && date.is_valid()).then_some(date)
    }

    /// The same date with the day of the week not specified, as some meters want it.
    #[must_use]
    pub const fn without_weekday(mut self) -> Self {
        self.0[4] = NOT_SPECIFIED;
        self
    }

    /// Takes the octets as they are.
    pub const fn from_bytes(bytes: [u8; 5]) -> Self {
        Self(bytes)
    }

    /// The octets.
    pub const fn to_bytes(self) -> [u8; 5] {
        self.0
    }

    /// The year, if specified.
    pub const fn year(self) -> Option<u16> {
        match u16::from_be_bytes([self.0[0], self.0[1]]) {
            YEAR_NOT_SPECIFIED => None,
            year => Some(year),
        }
    }

    /// The month, if specified: 1 to 12, [`DAYLIGHT_SAVING_BEGIN`](Self::DAYLIGHT_SAVING_BEGIN)
    /// or [`DAYLIGHT_SAVING_END`](Self::DAYLIGHT_SAVING_END) in a valid date.
    pub const fn month(self) -> Option<u8> {
        specified(self.0[2])
    }

    /// The day of the month, if specified: 1 to 31, [`LAST_DAY`](Self::LAST_DAY) or
    /// [`SECOND_LAST_DAY`](Self::SECOND_LAST_DAY) in a valid date.
    pub const fn day(self) -> Option<u8> {
        specified(self.0[3])
    }

    /// The day of the week as it was sent, if specified: 1 for Monday to 7 in a valid date.
    pub const fn weekday(self) -> Option<u8> {
        specified(self.0[4])
    }

    /// Whether every field is in range or a wildcard, and the month has such a day.
    ///
    /// The day of the week is not compared with the calendar.
    pub fn is_valid(self) -> bool {
        const LEAP_YEAR: u16 = 2000;
        let longest = match self.month() {
            Some(month @ 1..=12) => days_in_month(self.year().unwrap_or(LEAP_YEAR), month),
            None | Some(Self::DAYLIGHT_SAVING_END | Self::DAYLIGHT_SAVING_BEGIN) => 31,
            Some(_) => return false,
        };
        let day_exists = match self.day() {
            None | Some(Self::SECOND_LAST_DAY | Self::LAST_DAY) => true,
            Some(day) => (1..=longest).contains(&day),
        };
        day_exists && matches!(self.weekday(), None | Some(1..=7))
    }

    /// The year, month and day of the one day that this names.
    #[cfg(any(feature = "alloc", feature = "jiff", feature = "chrono"))]
    pub(super) fn resolve(self) -> Result<(u16, u8, u8), super::TimeError> {
        use super::TimeError::{OutOfRange, Unspecified};

        let year = self.year().ok_or(Unspecified("year"))?;
        let month = match self.month() {
            Some(month @ 1..=12) => month,
            None | Some(Self::DAYLIGHT_SAVING_END | Self::DAYLIGHT_SAVING_BEGIN) => {
                return Err(Unspecified("month"));
            }
            Some(_) => return Err(OutOfRange("month")),
        };
        let last = days_in_month(year, month);
        let day = match (self.day(), self.weekday()) {
            (Some(day), _) if (1..=last).contains(&day) => day,
            (Some(Self::LAST_DAY), None) => last,
            (Some(Self::LAST_DAY), Some(weekday @ 1..=7)) => {
                last - (weekday_of(year, month, last) + 7 - weekday) % 7
            }
            (Some(Self::SECOND_LAST_DAY), None) => last - 1,
            (None | Some(Self::SECOND_LAST_DAY), _) => return Err(Unspecified("day")),
            (Some(_), _) => return Err(OutOfRange("day")),
        };
        Ok((year, month, day))
    }

    /// The date that many days later, if this names one day. An open day of the week stays open.
    #[cfg(feature = "alloc")]
    pub(super) fn after(self, days: u32) -> Option<Self> {
        let (mut year, mut month, day) = self.resolve().ok()?;
        let mut day = u32::from(day) + days;
        while let length = u32::from(days_in_month(year, month))
            && day > length
        {
            day -= length;
            (year, month) = if month == 12 { (year.checked_add(1)?, 1) } else { (year, month + 1) };
        }
        let date = Self::new(year, month, day as u8)?;
        Some(if self.weekday().is_some() { date } else { date.without_weekday() })
    }

    fn write(self, out: &mut dyn fmt::Write) -> fmt::Result {
        match self.year() {
            Some(year) => write!(out, "{year:04}-")?,
            None => out.write_str("XXXX-")?,
        }
        match self.month() {
            Some(Self::DAYLIGHT_SAVING_BEGIN) => out.write_str("dst_begin")?,
            Some(Self::DAYLIGHT_SAVING_END) => out.write_str("dst_end")?,
            month => two_digits(out, month)?,
        }
        out.write_char('-')?;
        match self.day() {
            Some(Self::LAST_DAY) => out.write_str("last")?,
            Some(Self::SECOND_LAST_DAY) => out.write_str("second_last")?,
            day => two_digits(out, day)?,
        }
        match (self.year(), self.month(), self.day(), self.weekday()) {
            (Some(_), Some(1..=12), Some(1..=31), _) | (_, _, _, None) => Ok(()),
            (.., Some(weekday @ 1..=7)) => write!(out, "({})", WEEKDAYS[usize::from(weekday - 1)]),
            (.., Some(weekday)) => write!(out, "(weekday {weekday})"),
        }
    }
}

const fn days_in_month(year: u16, month: u8) -> u8 {
    let leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    match month {
        2 if leap => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

/// Zeller's congruence, with 1 for Monday.
const fn weekday_of(year: u16, month: u8, day: u8) -> u8 {
    // The calendar repeats every 400 years; adding them keeps January of year 0 positive.
    let (year, month) = (year as u32 + 400, month as u32);
    let (year, month) = if month < 3 { (year - 1, month + 12) } else { (year, month) };
    let from_saturday =
        day as u32 + 13 * (month + 1) / 5 + year + year / 4 - year / 100 + year / 400;
    ((from_saturday + 5) % 7) as u8 + 1
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        padded(f, |out| self.write(out))
    }
}

impl fmt::Debug for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Date({self}, {:02X?})", self.0)
    }
}
