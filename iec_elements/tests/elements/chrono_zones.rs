//! The times with `chrono`.

use chrono::{FixedOffset, MappedLocalTime, NaiveDate, NaiveDateTime, NaiveTime, TimeZone, Utc};
use iec_elements::*;

use crate::times::{CENTURY, at};

/// Central Europe, with summer time in 2026 only, and one hour further east for good from 2030.
#[derive(Debug, Clone, Copy)]
struct Zone;

fn utc(text: &str) -> NaiveDateTime {
    text.parse().expect("it is a time")
}

fn east(hours: i32) -> FixedOffset {
    FixedOffset::east_opt(3600 * hours).expect("it is less than a day")
}

impl TimeZone for Zone {
    type Offset = FixedOffset;

    fn from_offset(_: &FixedOffset) -> Self {
        Self
    }

    fn offset_from_utc_datetime(&self, time: &NaiveDateTime) -> FixedOffset {
        let summer = utc("2026-03-29T01:00:00")..utc("2026-10-25T01:00:00");
        east(if summer.contains(time) || *time >= utc("2030-01-01T00:00:00") { 2 } else { 1 })
    }

    fn offset_from_local_datetime(&self, local: &NaiveDateTime) -> MappedLocalTime<FixedOffset> {
        match [2, 1].map(east).map(|east| self.offset_from_utc_datetime(&(*local - east)) == east) {
            [true, true] => MappedLocalTime::Ambiguous(east(2), east(1)),
            [false, false] => MappedLocalTime::None,
            [summer, _] => MappedLocalTime::Single(east(if summer { 2 } else { 1 })),
        }
    }

    fn offset_from_utc_date(&self, date: &NaiveDate) -> FixedOffset {
        self.offset_from_utc_datetime(&date.and_time(NaiveTime::MIN))
    }

    fn offset_from_local_date(&self, date: &NaiveDate) -> MappedLocalTime<FixedOffset> {
        self.offset_from_local_datetime(&date.and_time(NaiveTime::MIN))
    }
}

#[test]
fn summer_time_is_set_and_tells_the_repeated_hour_apart() {
    for (instant, text) in [
        ("2026-10-25T00:30:00", "'26-10-25 02:30:00.000 Sun SU"),
        ("2026-10-25T01:30:00", "'26-10-25 02:30:00.000 Sun"),
        ("2030-07-01T00:00:00", "'30-07-01 02:00:00.000 Mon"),
    ] {
        let zoned = Zone.from_utc_datetime(&utc(instant));
        let time = Cp56Time2a::from_chrono(&zoned, CENTURY).unwrap();
        assert_eq!((time.to_string().as_str(), time.to_chrono(CENTURY, &Zone)), (text, Ok(zoned)));
    }
}

#[test]
fn what_has_no_counterpart_is_refused() {
    let time = Cp56Time2a::from_date_time(at(2026, 3, 29, 2, 30), CENTURY).unwrap();
    assert_eq!(time.to_chrono(CENTURY, &Zone), Err(Error::SkippedTime));
    assert_eq!(time.to_chrono(CENTURY, &Utc), Ok(utc("2026-03-29T02:30:37.983").and_utc()));
    assert_eq!(time.with_summer_time(true).to_chrono(CENTURY, &Utc), Err(Error::SummerTime));
    let leap = utc("2016-12-31T23:59:60.5");
    assert!(DateTime::try_from(leap).is_err() && Cp32Time2a::try_from(leap.time()).is_err());
    assert!(Cp56Time2a::from_chrono(&NaiveDateTime::MAX.and_utc(), CENTURY).is_err());
    assert_eq!(Cp32Time2a::from(time).try_into(), Ok(utc("2026-03-29T02:30:37.983").time()));
}
