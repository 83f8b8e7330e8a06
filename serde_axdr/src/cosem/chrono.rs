//! Conversions to and from `chrono`.

use chrono::{
    Datelike, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, Offset, TimeZone, Timelike,
};

use super::{Date, DateTime, DeviationSign, Time, TimeError};

const YEAR: TimeError = TimeError::OutOfRange("year");

impl TryFrom<Date> for NaiveDate {
    type Error = TimeError;

    fn try_from(date: Date) -> Result<Self, TimeError> {
        let (year, month, day) = date.resolve()?;
        Self::from_ymd_opt(year.into(), month.into(), day.into()).ok_or(YEAR)
    }
}

impl TryFrom<NaiveDate> for Date {
    type Error = TimeError;

    fn try_from(date: NaiveDate) -> Result<Self, TimeError> {
        let year = date.year().try_into().map_err(|_| YEAR)?;
        Self::new(year, date.month() as u8, date.day() as u8).ok_or(YEAR)
    }
}

impl TryFrom<Time> for NaiveTime {
    type Error = TimeError;

    fn try_from(time: Time) -> Result<Self, TimeError> {
        let [hour, minute, second, hundredths] = time.resolve()?.map(u32::from);
        Self::from_hms_milli_opt(hour, minute, second, hundredths * 10)
            .ok_or(TimeError::OutOfRange("time"))
    }
}

/// Drops what is finer than a hundredth of a second, and refuses a leap second.
impl TryFrom<NaiveTime> for Time {
    type Error = TimeError;

    fn try_from(time: NaiveTime) -> Result<Self, TimeError> {
        let fields = [time.hour(), time.minute(), time.second(), time.nanosecond() / 10_000_000];
        let [hour, minute, second, hundredths] = fields.map(|field| field as u8);
        Self::new(hour, minute, second, hundredths).ok_or(TimeError::OutOfRange("second"))
    }
}

/// The local time, whatever the deviation.
impl TryFrom<DateTime> for NaiveDateTime {
    type Error = TimeError;

    fn try_from(at: DateTime) -> Result<Self, TimeError> {
        Ok(Self::new(at.date().try_into()?, at.time().try_into()?))
    }
}

/// Leaves the deviation and the status not specified.
impl TryFrom<NaiveDateTime> for DateTime {
    type Error = TimeError;

    fn try_from(at: NaiveDateTime) -> Result<Self, TimeError> {
        Ok(Self::new(at.date().try_into()?, at.time().try_into()?))
    }
}

impl DateTime {
    /// The instant and its offset, as a `chrono` time.
    ///
    /// # Errors
    ///
    /// When a field is out of range or a wildcard. A time with no deviation has no instant: convert
    /// it to a `chrono::NaiveDateTime`, and give that the meter's time zone.
    pub fn to_chrono(
        self,
        sign: DeviationSign,
    ) -> Result<chrono::DateTime<FixedOffset>, TimeError> {
        let local = NaiveDateTime::try_from(self)?;
        let offset = FixedOffset::east_opt(self.offset_seconds(sign)?);
        let offset = offset.ok_or(TimeError::OutOfRange("deviation"))?;
        local.and_local_timezone(offset).single().ok_or(YEAR)
    }

    /// The local time and deviation of a `chrono` time. The status is not specified, since `chrono`
    /// does not tell whether daylight saving is in force.
    ///
    /// # Errors
    ///
    /// When the year is not 0 to 65534, the time is a leap second, or the offset is not whole
    /// minutes within 14 hours.
    pub fn from_chrono<Tz: TimeZone>(
        at: &chrono::DateTime<Tz>,
        sign: DeviationSign,
    ) -> Result<Self, TimeError> {
        let offset = at.offset().fix();
        let local = at.naive_utc().checked_add_offset(offset).ok_or(YEAR)?;
        Self::try_from(local)?.with_offset(offset.local_minus_utc(), sign)
    }
}
