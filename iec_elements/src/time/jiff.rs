//! Conversions to and from `jiff`.

use ::jiff::tz::{AmbiguousOffset, Offset, TimeZone};
use ::jiff::{ZonedDateTime, civil};

use super::convert::choose;
use super::*;
use crate::Error;

impl From<DateTime> for civil::DateTime {
    #[inline]
    fn from(time: DateTime) -> Self {
        let nanoseconds = i32::from(time.millisecond()) * 1_000_000;
        let date = civil::date(time.year(), time.month() as i8, time.day() as i8);
        date.at(time.hour() as i8, time.minute() as i8, time.second() as i8, nanoseconds)
    }
}

/// Drops parts of a millisecond, and refuses years before 1.
impl TryFrom<civil::DateTime> for DateTime {
    type Error = Error;

    fn try_from(time: civil::DateTime) -> Result<Self, Error> {
        let date = Self::new(time.year(), time.month() as u8, time.day() as u8)?;
        let millisecond = time.millisecond() as u16;
        date.at(time.hour() as u8, time.minute() as u8, time.second() as u8, millisecond)
    }
}

/// The time of day, with SU not applied. Refuses a field out of range, and IV.
impl TryFrom<Cp32Time2a> for civil::Time {
    type Error = Error;

    fn try_from(time: Cp32Time2a) -> Result<Self, Error> {
        Ok(Self::midnight().wrapping_add(time.to_duration()?))
    }
}

/// Drops parts of a millisecond, and leaves SU clear.
impl TryFrom<civil::Time> for Cp32Time2a {
    type Error = Error;

    fn try_from(time: civil::Time) -> Result<Self, Error> {
        Self::from_duration(time.duration_since(civil::Time::midnight()).unsigned_abs())
    }
}

/// Ireland's data marks winter as the exception, with clocks put back; SU is still for summer.
fn is_summer(time: &ZonedDateTime) -> bool {
    let (zone, stamp) = (time.time_zone(), time.timestamp());
    let marked = zone.to_offset_info(stamp).dst().is_dst();
    let inverted = zone.following(stamp).next().is_some_and(|next| {
        next.dst().is_dst() != marked
            && if marked { next.offset() > time.offset() } else { next.offset() < time.offset() }
    });
    marked != inverted
}

fn in_zone(time: DateTime, summer_time: bool, zone: &TimeZone) -> Result<ZonedDateTime, Error> {
    let time = civil::DateTime::from(time);
    let instant = |offset: Offset| -> Result<_, Error> {
        let stamp = offset.to_timestamp(time).map_err(|_| Error::NoSuchDate)?;
        let zoned = stamp.to_zoned_datetime(zone.clone());
        let summer = is_summer(&zoned);
        Ok(Some((zoned, summer)))
    };
    let instants = match zone.to_ambiguous_timestamp(time).offset() {
        AmbiguousOffset::Unambiguous { offset } => [instant(offset)?, None],
        AmbiguousOffset::Fold { before, after } => [instant(before)?, instant(after)?],
        AmbiguousOffset::Gap { .. } => [None, None],
    };
    choose(instants, summer_time)
}

macro_rules! zoned {
    ($($element:ident($base:ident: $type:ty)),+) => {$(
        impl $element {
            /// Makes one from the wall clock of `time`, with SU set as its zone says. Parts of a
            /// millisecond are dropped.
            ///
            /// # Errors
            /// As [`from_date_time`](Self::from_date_time).
            pub fn from_zoned(time: &ZonedDateTime, $base: $type) -> Result<Self, Error> {
                let element = Self::from_date_time(time.datetime().try_into()?, $base)?;
                Ok(element.with_summer_time(is_summer(time)))
            }

            /// The instant at which clocks in `zone` show this time. SU tells the two apart in
            /// the hour that repeats.
            ///
            /// # Errors
            /// As [`to_date_time`](Self::to_date_time); and when the zone skips this time, or
            /// disagrees with SU.
            pub fn to_zoned(self, $base: $type, zone: &TimeZone) -> Result<ZonedDateTime, Error> {
                in_zone(self.to_date_time($base)?, self.summer_time(), zone)
            }
        }
    )+};
}

zoned!(Cp56Time2a(century: Century), Cp56Time2b(century: Century), Cp56Time2c(century: Century));
zoned!(Cp40Time1(start: DateTime));
