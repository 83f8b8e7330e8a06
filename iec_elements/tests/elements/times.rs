//! The times, without another crate.

use std::time::Duration;

use iec_elements::*;

use crate::wire;

pub(crate) const CENTURY: Century = Century::starting(2000);

pub(crate) fn at(year: i16, month: u8, day: u8, hour: u8, minute: u8) -> DateTime {
    let date = DateTime::new(year, month, day);
    date.and_then(|date| date.at(hour, minute, 37, 983)).expect("the time exists")
}

#[test]
fn dates() {
    let time = at(2026, 4, 21, 10, 50);
    wire(Cp56Time2a::from_date_time(time, CENTURY), &[0x5f, 0x94, 50, 10, 0x55, 4, 26]);
    wire(Cp56Time2b::from_date_time(time, CENTURY), &[0x5f, 0x94, 50, 10, 0x55, 17, 26]);
    wire(Cp56Time2c::from_date_time(time, CENTURY), &[0xd7, 0x97, 50, 10, 0x55, 4, 26]);
    let long = Cp56Time2a::from_octets([0x5f, 0x94, 50, 10, 0x15, 4, 26]);
    assert_eq!(long.to_date_time(CENTURY), Ok(time));
    wire(Ok(Cp32Time2a::from(long)), &[0x5f, 0x94, 50, 10]);
    wire(Ok(Cp24Time2a::from(long).with_substituted(true)), &[0x5f, 0x94, 0x40 | 50]);
    wire(Ok(Cp16Time2a::from(long)), &[0x5f, 0x94]);
}

#[test]
fn the_century_is_the_caller_s() {
    let window = Century::starting(1970);
    for year in [1970, 1999, 2000, 2069] {
        let time = Cp56Time2a::from_date_time(at(year, 1, 1, 0, 0), window).unwrap();
        assert_eq!(
            (time.years(), time.to_date_time(window).unwrap().year()),
            ((year % 100) as u8, year)
        );
    }
    let error = Cp56Time2a::from_date_time(at(2070, 1, 1, 0, 0), window).unwrap_err();
    assert_eq!(error.to_string(), "year is 2070, outside 1970..2069");
    let leap = Cp56Time2a::from_octets([0, 0, 0, 0, 29, 2, 0]);
    assert!(leap.to_date_time(CENTURY).is_ok());
    assert_eq!(leap.to_date_time(Century::starting(1900)), Err(Error::NoSuchDate));
    assert!(leap.to_date_time(Century::starting(i16::MAX)).is_err());
}

#[test]
fn impossible_and_invalid_times_are_refused() {
    for (octets, cause) in [
        ([0x60, 0xea, 0, 0, 1, 1, 0], "milliseconds is 60000, outside 0..59999"),
        ([0, 0, 63, 0, 1, 1, 0], "minutes is 63, outside 0..59"),
        ([0, 0, 0, 24, 1, 1, 0], "hours is 24, outside 0..23"),
        ([0, 0, 0, 0, 0, 1, 0], "day_of_month is 0, outside 1..31"),
        ([0, 0, 0, 0, 1, 13, 0], "months is 13, outside 1..12"),
        ([0, 0, 0, 0, 1, 1, 100], "years is 100, outside 0..99"),
        ([0, 0, 0, 0, 29, 2, 23], "the calendar has no such date"),
    ] {
        let time = Cp56Time2a::from_octets(octets);
        assert_eq!(time.to_date_time(CENTURY).unwrap_err().to_string(), cause);
        assert!(time.to_string().starts_with("impossible time: milliseconds="), "{time}");
    }
    let invalid = Cp56Time2a::from_octets([0, 0, 0x80, 0x80, 1, 1, 0]);
    assert_eq!(invalid.to_date_time(CENTURY), Err(Error::MarkedInvalid));
    assert_eq!(invalid.to_string(), "'00-01-01 00:00:00.000 SU IV");
    assert!(Cp56Time2c::from_octets([0xe8, 0x03, 0, 0, 1, 1, 0]).to_date_time(CENTURY).is_err());
}

#[test]
fn weeks_at_the_turn_of_the_year() {
    for (time, week) in [(at(2024, 12, 30, 0, 0), 1), (at(2021, 1, 1, 0, 0), 53)] {
        let element = Cp56Time2b::from_date_time(time, CENTURY).unwrap();
        assert_eq!((element.weeks(), element.to_date_time(CENTURY)), (week, Ok(time)));
        assert_eq!(
            element.with_weeks(27).unwrap().with_day_of_month(15).unwrap().to_date_time(CENTURY),
            Err(Error::NoSuchDate)
        );
        assert_eq!(
            element.with_day_of_week(7).unwrap().to_date_time(CENTURY),
            Err(Error::NoSuchDate)
        );
    }
}

#[test]
fn durations() {
    let span = Duration::from_millis((((987 * 24 + 23) * 60 + 45) * 60 + 16) * 1000 + 999);
    wire(Cp48Time1Bcd::from_duration(span), &[0xe7, 0x63, 0x51, 0x34, 0x72, 0x98]);
    let bcd = Cp48Time1Bcd::from_duration(span).unwrap();
    assert_eq!((bcd.to_duration(), bcd.to_string().as_str()), (Ok(span), "987 d 23:45:16.999"));
    let hour_24 = Cp48Time1Bcd::from_octets([0, 0, 0, 0x40, 0x02, 0]);
    assert!(hour_24.out_of_range().eq(["hours"]) && hour_24.to_duration().is_err());
    assert!(Cp48Time1Bcd::from_duration(Duration::from_secs(1000 * 86_400)).is_err());

    wire(
        Cp40Time1::from_duration(Duration::from_millis((1 << 38) - 1)),
        &[255, 255, 255, 255, 0x3f],
    );
    assert!(Cp40Time1::from_duration(Duration::MAX).is_err());
    let (start, time) = (at(2020, 1, 1, 0, 0), at(2024, 2, 29, 23, 59));
    assert_eq!(Cp40Time1::from_date_time(time, start).unwrap().to_date_time(start), Ok(time));
    assert!(Cp40Time1::from_date_time(start, time).is_err());

    wire(Cp16Time2a::from_duration(Duration::from_micros(59_999_999)), &[0x5f, 0xea]);
    wire(Cp24Time2a::from_duration(Duration::from_secs(61)), &[0xe8, 0x03, 1]);
    assert_eq!(
        Cp32Time2a::new(1, 2, 3).unwrap().to_duration(),
        Ok(Duration::from_millis(3_720_003))
    );
    assert_eq!(Cp24Time2a::new(2, 3).unwrap().to_string(), "--:02:00.003");
}
