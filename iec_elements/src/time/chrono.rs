//! Conversions to and from `chrono`.

use ::chrono::{
    DateTime as Zoned, Datelike, MappedLocalTime, NaiveDate, NaiveDateTime, NaiveTime, Offset,
    TimeDelta, TimeZone, Timelike,
};

use super::calendar::within;
use super::convert::choose;
use super::*;
use crate::Error;

impl From<DateTime> for NaiveDateTime {
    fn from(time: DateTime) -> Self {
        let [hour, minute, second] = [time.hour(), time.minute(), time.second()].map(u32::from);
        NaiveDate::from_ymd_opt(time.year().into(), time.month().into(), time.day().into())
            .and_then(|date| {
                date.and_hms_milli_opt(hour, minute, second, time.millisecond().into())
            })
            .expect("chrono has every time of the years 1 to 9999")
    }
}

/// Drops parts of a millisecond, and refuses a leap second and years outside 1 to 9999.
impl TryFrom<NaiveDateTime> for DateTime {
    type Error = Error;

    fn try_from(time: NaiveDateTime) -> Result<Self, Error> {
        within("year", time.year().into(), 1, 9999)?;
        let date = Self::new(time.year() as i16, time.month() as u8, time.day() as u8)?;
        let millisecond = (time.nanosecond() / 1_000_000) as u16;
        date.at(time.hour() as u8, time.minute() as u8, time.second() as u8, millisecond)
    }
}

/// The time of day, with SU not applied. Refuses a field out of range, and IV.
impl TryFrom<Cp32Time2a> for NaiveTime {
    type Error = Error;

    fn try_from(time: Cp32Time2a) -> Result<Self, Error> {
        Ok(Self::MIN + time.to_duration()?)
    }
}

/// Drops parts of a millisecond, leaves SU clear, and refuses a leap second.
impl TryFrom<NaiveTime> for Cp32Time2a {
    type Error = Error;

    fn try_from(time: NaiveTime) -> Result<Self, Error> {
        let milliseconds = time.second() * 1000 + time.nanosecond() / 1_000_000;
        Self::new(time.hour() as u8, time.minute() as u8, milliseconds as u16)
    }
}

/// chrono's zones give offsets alone. Summer time is an offset that is ahead of one in the year
/// before and of one in the year after, which a lasting change of offset is not.
fn is_summer<Zone: TimeZone>(time: &Zoned<Zone>) -> bool {
    let (zone, own) = (time.timezone(), time.offset().fix().local_minus_utc());
    [-14, 14].into_iter().all(|days| {
        (1..=26)
            .filter_map(|step| time.naive_utc().checked_add_signed(TimeDelta::days(days * step)))
            .any(|other| zone.offset_from_utc_datetime(&other).fix().local_minus_utc() < own)
    })
}

fn in_zone<Zone: TimeZone>(time: DateTime, su: bool, zone: &Zone) -> Result<Zoned<Zone>, Error> {
    let instant = |zoned: Zoned<Zone>| {
        let summer = is_summer(&zoned);
        Some((zoned, summer))
    };
    let instants = match zone.from_local_datetime(&time.into()) {
        MappedLocalTime::Single(only) => [instant(only), None],
        MappedLocalTime::Ambiguous(first, second) => [instant(first), instant(second)],
        MappedLocalTime::None => [None, None],
    };
    choose(instants, su)
}

macro_rules! zoned {
    ($($element:ident($base:ident: $type:ty)),+) => {$(
        impl $element {
            /// Makes one from the wall clock of `time`. Parts of a millisecond are dropped.
            ///
            /// chrono does not mark summer time, so SU is set when the zone's offset is ahead of
            /// one it has in the year before and of one in the year after. A fixed offset never is.
            ///
            /// # Errors
            /// As [`from_date_time`](Self::from_date_time), and for a leap second.
            pub fn from_chrono<Zone: TimeZone>(
                time: &Zoned<Zone>,
                $base: $type,
            ) -> Result<Self, Error> {
                let wall = time.naive_utc().checked_add_offset(time.offset().fix());
                let element = Self::from_date_time(wall.ok_or(Error::NoSuchDate)?.try_into()?, $base)?;
                Ok(element.with_summer_time(is_summer(time)))
            }

            /// The instant at which clocks in `zone` show this time. SU tells the two apart in
            /// the hour that repeats.
            ///
            /// # Errors
            /// As [`to_date_time`](Self::to_date_time); and when the zone skips this time, or
            /// disagrees with SU.
            pub fn to_chrono<Zone: TimeZone>(
                self,
                $base: $type,
                zone: &Zone,
            ) -> Result<Zoned<Zone>, Error> {
                in_zone(self.to_date_time($base)?, self.summer_time(), zone)
            }
        }
    )+};
}

zoned!(Cp56Time2a(century: Century), Cp56Time2b(century: Century), Cp56Time2c(century: Century));
zoned!(Cp40Time1(start: DateTime));
