//! Making times, and converting them without another crate.

use core::time::Duration;

use super::calendar::DAY;
use super::*;
use crate::{Element, Error};

impl Cp16Time2a {
    /// Makes one from the milliseconds of a minute.
    ///
    /// # Errors
    /// When they are above 59 999.
    #[inline]
    pub const fn new(milliseconds: u16) -> Result<Self, Error> {
        Self(0).with_milliseconds(milliseconds)
    }

    /// Makes one from less than a minute. Parts of a millisecond are dropped.
    ///
    /// # Errors
    /// When it is too long.
    pub fn from_duration(duration: Duration) -> Result<Self, Error> {
        Self::new(milliseconds(duration, 60_000)? as u16)
    }

    /// The time that it counts.
    ///
    /// # Errors
    /// When it is out of range.
    pub fn to_duration(self) -> Result<Duration, Error> {
        Ok(Duration::from_millis(self.check()?.milliseconds().into()))
    }
}

impl Cp24Time2a {
    /// Makes a valid one from the minute and its milliseconds.
    ///
    /// # Errors
    /// When one is out of range.
    pub fn new(minutes: u8, milliseconds: u16) -> Result<Self, Error> {
        Self(0).with_minutes(minutes)?.with_milliseconds(milliseconds)
    }

    /// Makes one from less than an hour. Parts of a millisecond are dropped.
    ///
    /// # Errors
    /// When it is too long.
    pub fn from_duration(duration: Duration) -> Result<Self, Error> {
        let total = milliseconds(duration, 3_600_000)?;
        Self::new((total / 60_000) as u8, (total % 60_000) as u16)
    }

    /// The time since the hour began.
    ///
    /// # Errors
    /// When a field is out of range, or IV is set.
    pub fn to_duration(self) -> Result<Duration, Error> {
        trusted(self.check()?.invalid())?;
        let minutes = u64::from(self.minutes());
        Ok(Duration::from_millis(minutes * 60_000 + u64::from(self.milliseconds())))
    }
}

impl Cp32Time2a {
    /// Makes a valid one in standard time from the hour, the minute and its milliseconds.
    ///
    /// # Errors
    /// When one is out of range.
    pub fn new(hours: u8, minutes: u8, milliseconds: u16) -> Result<Self, Error> {
        Self(Cp24Time2a::new(minutes, milliseconds)?.0).with_hours(hours)
    }

    /// Makes one from less than a day. Parts of a millisecond are dropped.
    ///
    /// # Errors
    /// When it is too long.
    pub fn from_duration(duration: Duration) -> Result<Self, Error> {
        let total = milliseconds(duration, DAY as u64)?;
        Self::new((total / 3_600_000) as u8, (total / 60_000 % 60) as u8, (total % 60_000) as u16)
    }

    /// The wall-clock time since midnight.
    ///
    /// # Errors
    /// When a field is out of range, or IV is set.
    pub fn to_duration(self) -> Result<Duration, Error> {
        let hours = Duration::from_secs(3600 * u64::from(self.check()?.hours()));
        Ok(hours + Cp24Time2a::from(self).to_duration()?)
    }
}

impl Cp40Time1 {
    /// Makes one in standard time. Parts of a millisecond are dropped.
    ///
    /// # Errors
    /// When it is too long.
    pub fn from_duration(duration: Duration) -> Result<Self, Error> {
        Self(0).with_milliseconds(milliseconds(duration, 1 << 38)?)
    }

    /// The time since the start.
    pub const fn to_duration(self) -> Duration {
        Duration::from_millis(self.milliseconds())
    }

    /// Makes one that counts wall-clock time from `start`, with SU clear.
    ///
    /// # Errors
    /// When `time` is before the start, or too long after it.
    pub fn from_date_time(time: DateTime, start: DateTime) -> Result<Self, Error> {
        Self::from_duration(time.since(start)?)
    }

    /// The wall-clock time that long after `start`. SU is not applied.
    ///
    /// # Errors
    /// When that is after the year 9999.
    pub fn to_date_time(self, start: DateTime) -> Result<DateTime, Error> {
        start.after(self.to_duration())
    }
}

impl Cp48Time1Bcd {
    /// Makes one from less than 1000 days. Parts of a millisecond are dropped.
    ///
    /// # Errors
    /// When it is too long.
    pub fn from_duration(duration: Duration) -> Result<Self, Error> {
        let total = milliseconds(duration, 1000 * DAY as u64)?;
        Self(0)
            .with_milliseconds((total % 1000) as u16)?
            .with_seconds((total / 1000 % 60) as u8)?
            .with_minutes((total / 60_000 % 60) as u8)?
            .with_hours((total / 3_600_000 % 24) as u8)?
            .with_days((total / DAY as u64) as u16)
    }

    /// The time since the start.
    ///
    /// # Errors
    /// When a field is out of range.
    pub fn to_duration(self) -> Result<Duration, Error> {
        let days = self.check()?.days().map_or(0, u64::from);
        let seconds = [(24, self.hours()), (60, self.minutes()), (60, self.seconds())]
            .into_iter()
            .fold(days, |total, (base, part)| total * base + part.map_or(0, u64::from));
        Ok(Duration::from_millis(seconds * 1000 + u64::from(self.milliseconds())))
    }

    /// Makes one that counts wall-clock time from `start`, which is day 0.
    ///
    /// # Errors
    /// When `time` is before the start, or too long after it.
    pub fn from_date_time(time: DateTime, start: DateTime) -> Result<Self, Error> {
        Self::from_duration(time.since(start)?)
    }

    /// The wall-clock time that long after `start`.
    ///
    /// # Errors
    /// When a field is out of range.
    pub fn to_date_time(self, start: DateTime) -> Result<DateTime, Error> {
        start.after(self.to_duration()?)
    }
}

impl Cp56Time2a {
    /// Makes a valid one with its weekday set, and SU clear.
    ///
    /// # Errors
    /// When the year is not in `century`.
    pub fn from_date_time(time: DateTime, century: Century) -> Result<Self, Error> {
        let milliseconds = u16::from(time.second()) * 1000 + time.millisecond();
        Self(Cp32Time2a::new(time.hour(), time.minute(), milliseconds)?.0.into())
            .with_day_of_month(time.day())?
            .with_day_of_week(time.weekday())?
            .with_months(time.month())?
            .with_years(century.two_digits(time.year())?)
    }

    /// The wall-clock time. SU is not applied, and the weekday is not compared with the date.
    ///
    /// # Errors
    /// When a field is out of range, the date does not exist, or IV is set. To read such a time
    /// all the same, clear IV first.
    #[inline]
    pub fn to_date_time(self, century: Century) -> Result<DateTime, Error> {
        let (second, millisecond) = (self.milliseconds() / 1000, self.milliseconds() % 1000);
        let time = DateTime::new(century.year(self.years()), self.months(), self.day_of_month())
            .and_then(|date| date.at(self.hours(), self.minutes(), second as u8, millisecond));
        if time.is_err() || self.years() > 99 {
            // Names the field as this element has it.
            self.check()?;
        }
        let time = time?;
        trusted(self.invalid())?;
        Ok(time)
    }
}

impl Cp56Time2b {
    /// Makes a valid one with its week and weekday set, and SU clear.
    ///
    /// # Errors
    /// When the year is not in `century`.
    pub fn from_date_time(time: DateTime, century: Century) -> Result<Self, Error> {
        Self(Cp56Time2a::from_date_time(time, century)?.0).with_weeks(time.week())
    }

    /// The wall-clock time, in the month that has this day in this week. SU is not applied.
    ///
    /// # Errors
    /// When a field is out of range, no day has this week, day and weekday, or IV is set.
    pub fn to_date_time(self, century: Century) -> Result<DateTime, Error> {
        let year = century.year(self.check()?.years());
        let date = (1..=12)
            .filter_map(|month| DateTime::new(year, month, self.day_of_month()).ok())
            .find(|date| date.week() == self.weeks())
            .filter(|date| [0, date.weekday()].contains(&self.day_of_week()))
            .ok_or(Error::NoSuchDate)?;
        Cp56Time2a(self.0).with_months(date.month())?.to_date_time(century)
    }
}

impl Cp56Time2c {
    /// Makes a valid one with its weekday set, and SU clear.
    ///
    /// # Errors
    /// When the year is not in `century`.
    pub fn from_date_time(time: DateTime, century: Century) -> Result<Self, Error> {
        Self(Cp56Time2a::from_date_time(time, century)?.0)
            .with_seconds(time.second())?
            .with_milliseconds(time.millisecond())
    }

    /// The wall-clock time. SU is not applied, and the weekday is not compared with the date.
    ///
    /// # Errors
    /// When a field is out of range, the date does not exist, or IV is set.
    pub fn to_date_time(self, century: Century) -> Result<DateTime, Error> {
        self.to_2a()?.to_date_time(century)
    }

    pub(super) fn to_2a(self) -> Result<Cp56Time2a, Error> {
        let milliseconds = u16::from(self.check()?.seconds()) * 1000 + self.milliseconds();
        Cp56Time2a(self.0).with_milliseconds(milliseconds)
    }
}

macro_rules! shorten {
    ($($long:ident => $short:ident),+) => {$(
        /// Drops the last octets.
        impl From<$long> for $short {
            #[inline]
            fn from(time: $long) -> Self {
                Self::from_fn(|index| time.octet(index))
            }
        }
    )+};
}

shorten!(Cp56Time2a => Cp32Time2a, Cp56Time2a => Cp24Time2a, Cp56Time2a => Cp16Time2a);
shorten!(Cp32Time2a => Cp24Time2a, Cp32Time2a => Cp16Time2a, Cp24Time2a => Cp16Time2a);

fn milliseconds(duration: Duration, limit: u64) -> Result<u64, Error> {
    let total = duration.as_millis();
    (u64::try_from(total).ok().filter(|total| *total < limit)).ok_or(Error::outside(
        "milliseconds",
        total as i128,
        0,
        i128::from(limit) - 1,
    ))
}

#[inline]
fn trusted(invalid: bool) -> Result<(), Error> {
    if invalid { Err(Error::MarkedInvalid) } else { Ok(()) }
}

/// Of the instants that a wall-clock time can be, each with whether it is in summer time, the one
/// that SU names.
#[cfg(any(feature = "jiff", feature = "chrono"))]
pub(super) fn choose<T>(instants: [Option<(T, bool)>; 2], summer_time: bool) -> Result<T, Error> {
    if instants.iter().all(Option::is_none) {
        return Err(Error::SkippedTime);
    }
    let mut named = instants.into_iter().flatten().filter(|(_, summer)| *summer == summer_time);
    match (named.next(), named.next()) {
        (Some((instant, _)), None) => Ok(instant),
        (Some(_), Some(_)) => Err(Error::RepeatedTime),
        (None, _) => Err(Error::SummerTime),
    }
}
