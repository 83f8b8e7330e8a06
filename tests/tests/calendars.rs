//! COSEM dates and times to and from `jiff` and `chrono`.

use chrono::{FixedOffset, NaiveDate, NaiveDateTime, NaiveTime};
use jiff::tz::{Offset, TimeZone};
use jiff::{ToSpan, civil};
use serde_axdr::cosem::DeviationSign::{Reversed, Standard};
use serde_axdr::cosem::TimeError::{OutOfRange, Unspecified};
use serde_axdr::cosem::{Date, DateTime, Time};

/// 2024-06-15T20:23:45.25, deviation -120, daylight saving.
const SUMMER: DateTime =
    DateTime::from_bytes([7, 0xE8, 6, 15, 6, 20, 23, 45, 25, 0xFF, 0x88, 0x80]);

#[test]
fn the_sign_decides_the_instant() {
    assert_eq!(SUMMER.to_jiff(Standard).unwrap().to_string(), "2024-06-15T18:23:45.25Z");
    assert_eq!(SUMMER.to_jiff(Reversed).unwrap().to_string(), "2024-06-15T22:23:45.25Z");
    assert_eq!(SUMMER.to_chrono(Standard).unwrap().to_string(), "2024-06-15 20:23:45.250 +02:00");
    assert_eq!(SUMMER.to_chrono(Reversed).unwrap().to_string(), "2024-06-15 20:23:45.250 -02:00");
}

#[test]
fn no_deviation_gives_a_civil_time_and_no_instant() {
    let local = DateTime::new(SUMMER.date(), SUMMER.time());
    assert_eq!(local.to_jiff(Standard), Err(Unspecified("deviation")));
    assert_eq!(local.to_chrono(Standard), Err(Unspecified("deviation")));
    assert_eq!(local.with_deviation(841).to_jiff(Standard), Err(OutOfRange("deviation")));

    let civil = civil::date(2024, 6, 15).at(20, 23, 45, 250_000_000);
    assert_eq!((local.try_into(), civil.try_into()), (Ok(civil), Ok(local)));
    let naive: NaiveDateTime = "2024-06-15T20:23:45.25".parse().unwrap();
    assert_eq!((local.try_into(), naive.try_into()), (Ok(naive), Ok(local)));
}

#[test]
fn instants_are_written_in_local_time() {
    let instant = SUMMER.to_jiff(Standard).unwrap();
    let zoned = instant.to_zoned_datetime(TimeZone::posix("CET-1CEST,M3.5.0,M10.5.0/3").unwrap());
    assert_eq!(DateTime::from_jiff(&zoned, Standard), Ok(SUMMER));
    assert_eq!(DateTime::from_jiff(&zoned, Reversed), Ok(SUMMER.with_deviation(120)));
    let odd = instant.to_zoned_datetime(TimeZone::fixed(Offset::from_seconds(30).unwrap()));
    assert_eq!(DateTime::from_jiff(&odd, Standard), Err(OutOfRange("deviation")));

    let west = FixedOffset::west_opt(3600).unwrap();
    let moved = SUMMER.to_chrono(Standard).unwrap().with_timezone(&west);
    let written = DateTime::from_chrono(&moved, Standard).unwrap();
    assert_eq!(written.to_bytes(), [7, 0xE8, 6, 15, 6, 17, 23, 45, 25, 0, 60, 0xFF]);
}

#[test]
fn daylight_saving_is_when_the_clocks_are_ahead() {
    for (rule, january, july) in [
        ("IST-1GMT0,M10.5.0,M3.5.0/1", (0, 0x00), (-60, 0x80)), // Dublin marks its winter
        ("GMT0BST,M3.5.0/1,M10.5.0", (0, 0x00), (-60, 0x80)),
        ("AEST-10AEDT,M10.1.0,M4.1.0/3", (-660, 0x80), (-600, 0x00)),
        ("JST-9", (-540, 0x00), (-540, 0x00)),
    ] {
        let written = [1, 7].map(|month| {
            let noon = civil::date(2024, month, 15).at(12, 0, 0, 0);
            let zoned = TimeZone::posix(rule).unwrap().to_zoned_datetime(noon).unwrap();
            let time = DateTime::from_jiff(&zoned, Standard).unwrap();
            (time.deviation().unwrap(), time.status().unwrap().bits())
        });
        assert_eq!(written, [january, july], "{rule}");
    }
}

#[test]
fn a_date_converts_only_if_it_names_one_day() {
    for (bytes, expected) in [
        ([7, 0xE8, 2, 0xFE, 0xFF], Ok("2024-02-29")),
        ([7, 0xE8, 2, 0xFD, 0xFF], Ok("2024-02-28")),
        ([7, 0xE8, 3, 0xFE, 7], Ok("2024-03-31")),
        ([7, 0xE8, 10, 0xFE, 7], Ok("2024-10-27")),
        ([0xFF, 0xFF, 1, 1, 0xFF], Err(Unspecified("year"))),
        ([7, 0xE8, 0xFE, 1, 0xFF], Err(Unspecified("month"))),
        ([7, 0xE8, 1, 0xFF, 1], Err(Unspecified("day"))),
        ([7, 0xE7, 2, 29, 0xFF], Err(OutOfRange("day"))),
    ] {
        let (date, expected) = (Date::from_bytes(bytes), expected.map(str::to_owned));
        assert_eq!(civil::Date::try_from(date).map(|day| day.to_string()), expected);
        assert_eq!(NaiveDate::try_from(date).map(|day| day.to_string()), expected);
    }
    assert_eq!(Date::try_from(civil::date(-1, 1, 1)), Err(OutOfRange("year")));
}

#[test]
fn only_the_hundredths_of_a_time_may_be_missing() {
    assert_eq!(Time::from_bytes([1, 2, 3, 0xFF]).try_into(), Ok(civil::time(1, 2, 3, 0)));
    let no_second = Time::from_bytes([1, 2, 0xFF, 0xFF]);
    assert_eq!(civil::Time::try_from(no_second), Err(Unspecified("second")));
    let leap_second = NaiveTime::from_hms_milli_opt(23, 59, 59, 1500).unwrap();
    assert_eq!(Time::try_from(leap_second), Err(OutOfRange("second")));
}

#[test]
fn weekdays_agree_with_jiff() {
    for day in civil::date(0, 1, 1).series(97.days()).take(30_000) {
        let expected = day.weekday().to_monday_one_offset().cast_unsigned();
        assert_eq!(Date::try_from(day).unwrap().weekday(), Some(expected), "{day}");
    }
}
