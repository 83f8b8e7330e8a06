//! The times with `jiff`.

use iec_elements::*;
use jiff::tz::TimeZone;
use jiff::{Timestamp, civil};

use crate::times::{CENTURY, at};

const BERLIN: &str = "CET-1CEST,M3.5.0,M10.5.0/3";
/// Its summer is the standard time, and its winter the exception.
const DUBLIN: &str = "IST-1GMT0,M10.5.0,M3.5.0/1";
const SYDNEY: &str = "AEST-10AEDT,M10.1.0,M4.1.0/3";

#[test]
fn summer_time_is_set_and_tells_the_repeated_hour_apart() {
    for (zone, instant, text) in [
        (BERLIN, "2026-01-15T12:00:00Z", "'26-01-15 13:00:00.000 Thu"),
        (BERLIN, "2026-10-25T00:30:00Z", "'26-10-25 02:30:00.000 Sun SU"),
        (BERLIN, "2026-10-25T01:30:00Z", "'26-10-25 02:30:00.000 Sun"),
        (DUBLIN, "2026-10-25T00:30:00Z", "'26-10-25 01:30:00.000 Sun SU"),
        (DUBLIN, "2026-10-25T01:30:00Z", "'26-10-25 01:30:00.000 Sun"),
        (SYDNEY, "2025-12-31T13:00:00Z", "'26-01-01 00:00:00.000 Thu SU"),
        ("UTC0", "2026-07-01T00:00:00Z", "'26-07-01 00:00:00.000 Wed"),
    ] {
        let zone = TimeZone::posix(zone).unwrap();
        let zoned = instant.parse::<Timestamp>().unwrap().to_zoned_datetime(zone.clone());
        let time = Cp56Time2a::from_zoned(&zoned, CENTURY).unwrap();
        assert_eq!(time.to_string(), text);
        assert_eq!(time.to_zoned(CENTURY, &zone).as_ref(), Ok(&zoned));
        let start = DateTime::new(2020, 1, 1).unwrap();
        assert_eq!(Cp40Time1::from_zoned(&zoned, start).unwrap().to_zoned(start, &zone), Ok(zoned));
    }
}

#[test]
fn a_time_that_the_zone_does_not_have_is_refused() {
    let zone = TimeZone::posix(BERLIN).unwrap();
    let zoned = |time| Cp56Time2c::from_date_time(time, CENTURY).unwrap().to_zoned(CENTURY, &zone);
    assert_eq!(zoned(at(2026, 3, 29, 2, 30)), Err(Error::SkippedTime));
    assert_eq!(zoned(at(2026, 7, 1, 12, 0)), Err(Error::SummerTime));
}

#[test]
fn the_calendar_agrees_on_every_day_of_a_century() {
    let (century, mut day) = (Century::starting(2050), civil::date(2050, 1, 1));
    while day.year() < 2150 {
        let time = DateTime::try_from(day.at(23, 59, 59, 999_999_999)).unwrap();
        assert_eq!(civil::DateTime::from(time), day.at(23, 59, 59, 999_000_000));
        let weekly = Cp56Time2b::from_date_time(time, century).unwrap();
        assert_eq!(weekly.weeks(), day.iso_week_date().week() as u8);
        assert_eq!(weekly.day_of_week(), day.weekday().to_monday_one_offset() as u8);
        assert_eq!(weekly.with_day_of_week(0).unwrap().to_date_time(century), Ok(time));
        let start = DateTime::new(day.year() - 1, 3, 1).unwrap();
        assert_eq!(
            Cp48Time1Bcd::from_date_time(time, start).unwrap().to_date_time(start),
            Ok(time)
        );
        day = day.tomorrow().unwrap();
    }
}

#[test]
fn times_of_day() {
    let time = Cp32Time2a::try_from(civil::time(23, 1, 2, 3_000_000)).unwrap();
    assert_eq!(time.to_octets(), [0xd3, 0x07, 1, 23]);
    assert_eq!(time.try_into(), Ok(civil::time(23, 1, 2, 3_000_000)));
}
