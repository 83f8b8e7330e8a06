//! Conversions to and from `jiff`.

use jiff::tz::Offset;
use jiff::{Timestamp, ZonedDateTime, civil};

use super::{ClockStatus, Date, DateTime, DeviationSign, Time, TimeError};

const YEAR: TimeError = TimeError::OutOfRange("year");
const NANOS_PER_HUNDREDTH: i32 = 10_000_000;

impl TryFrom<Date> for civil::Date {
    type Error = TimeError;

    fn try_from(date: Date) -> Result<Self, TimeError> {
        let (year, month, day) = date.resolve()?;
        let year = year.try_into().map_err(|_| YEAR)?;
        Self::new(year, month.cast_signed(), day.cast_signed()).map_err(|_| YEAR)
    }
}

impl TryFrom<civil::Date> for Date {
    type Error = TimeError;

    fn try_from(date: civil::Date) -> Result<Self, TimeError> {
        let year = date.year().try_into().map_err(|_| YEAR)?;
        Self::new(year, date.month().cast_unsigned(), date.day().cast_unsigned()).ok_or(YEAR)
    }
}

impl TryFrom<Time> for civil::Time {
    type Error = TimeError;

    fn try_from(time: Time) -> Result<Self, TimeError> {
        let [hour, minute, second, hundredths] = time.resolve()?.map(u8::cast_signed);
        Self::new(hour, minute, second, i32::from(hundredths) * NANOS_PER_HUNDREDTH)
            .map_err(|_| TimeError::OutOfRange("time"))
    }
}

/// Drops what is finer than a hundredth of a second.
impl From<civil::Time> for Time {
    fn from(time: civil::Time) -> Self {
        let hundredths = (time.subsec_nanosecond() / NANOS_PER_HUNDREDTH) as i8;
        let fields = [time.hour(), time.minute(), time.second(), hundredths];
        Self::from_bytes(fields.map(i8::cast_unsigned))
    }
}

/// The local time, whatever the deviation.
impl TryFrom<DateTime> for civil::DateTime {
    type Error = TimeError;

    fn try_from(at: DateTime) -> Result<Self, TimeError> {
        Ok(Self::from_parts(at.date().try_into()?, at.time().try_into()?))
    }
}

/// Leaves the deviation and the status not specified.
impl TryFrom<civil::DateTime> for DateTime {
    type Error = TimeError;

    fn try_from(at: civil::DateTime) -> Result<Self, TimeError> {
        Ok(Self::new(at.date().try_into()?, at.time().into()))
    }
}

impl DateTime {
    /// The instant, as a `jiff` timestamp.
    ///
    /// # Errors
    ///
    /// When a field is out of range or a wildcard. A time with no deviation has no instant: convert
    /// it to a `jiff::civil::DateTime`, and give that the meter's time zone.
    pub fn to_jiff(self, sign: DeviationSign) -> Result<Timestamp, TimeError> {
        let local = self.try_into()?;
        self.jiff_offset(sign)?.to_timestamp(local).map_err(|_| YEAR)
    }

    pub(crate) fn jiff_offset(self, sign: DeviationSign) -> Result<Offset, TimeError> {
        Offset::from_seconds(self.offset_seconds(sign)?)
            .map_err(|_| TimeError::OutOfRange("deviation"))
    }

    /// The local time and deviation of a `jiff` time. The status says only whether daylight saving
    /// is in force, which is when the clocks are ahead.
    ///
    /// # Errors
    ///
    /// When the year is negative, or the offset is not whole minutes within 14 hours.
    pub fn from_jiff(at: &ZonedDateTime, sign: DeviationSign) -> Result<Self, TimeError> {
        let mut status = ClockStatus::empty();
        status.set(ClockStatus::DAYLIGHT_SAVING, is_daylight_saving(at));
        Self::try_from(at.datetime())?.with_status(status).with_offset(at.offset().seconds(), sign)
    }
}

/// The zone data of Ireland and Morocco marks the season in which clocks are put back, so a mark
/// counts only by how the offset changes when the mark next does.
fn is_daylight_saving(at: &ZonedDateTime) -> bool {
    let marked = at.time_zone().to_offset_info(at.timestamp()).dst().is_dst();
    match at.time_zone().following(at.timestamp()).next() {
        Some(next) if next.dst().is_dst() != marked && next.offset() != at.offset() => {
            at.offset() > next.offset()
        }
        _ => marked,
    }
}
