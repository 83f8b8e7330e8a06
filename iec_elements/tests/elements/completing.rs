//! CP24Time2a, completed from a reference.

use iec_elements::*;

use crate::times::CENTURY;
use crate::wire;

fn time(year: i16, month: u8, day: u8, [hour, minute, second]: [u8; 3]) -> DateTime {
    let date = DateTime::new(year, month, day);
    date.and_then(|date| date.at(hour, minute, second, 0)).expect("the time exists")
}

#[test]
fn takes_the_nearest_hour() {
    for (minutes, milliseconds, reference, expected) in [
        (20, 1, time(2026, 4, 21, [10, 21, 0]), "2026-04-21T10:20:00.001"),
        (59, 58_000, time(2026, 4, 21, [10, 0, 1]), "2026-04-21T09:59:58.000"),
        (0, 1_000, time(2026, 4, 21, [9, 59, 58]), "2026-04-21T10:00:01.000"),
        (59, 59_999, time(2026, 4, 21, [0, 0, 0]), "2026-04-20T23:59:59.999"),
        (59, 0, time(2024, 3, 1, [0, 1, 0]), "2024-02-29T23:59:00.000"),
        (59, 0, time(2100, 3, 1, [0, 1, 0]), "2100-02-28T23:59:00.000"),
        (1, 0, time(2026, 4, 30, [23, 59, 0]), "2026-05-01T00:01:00.000"),
        (59, 0, time(2025, 1, 1, [0, 1, 0]), "2024-12-31T23:59:00.000"),
        (0, 0, time(2026, 12, 31, [23, 59, 59]), "2027-01-01T00:00:00.000"),
        (29, 59_999, time(2026, 4, 21, [10, 0, 0]), "2026-04-21T10:29:59.999"),
        (30, 0, time(2026, 4, 21, [10, 0, 0]), "2026-04-21T09:30:00.000"),
        (15, 0, time(2026, 4, 21, [10, 45, 0]), "2026-04-21T10:15:00.000"),
    ] {
        let tag = Cp24Time2a::new(minutes, milliseconds).unwrap();
        assert_eq!(tag.to_date_time(reference).unwrap().to_string(), expected);
    }
}

#[test]
fn refuses_what_names_no_time() {
    let noon = time(2026, 4, 21, [12, 0, 0]);
    for (octets, reference, cause) in [
        ([0, 0, 0x80], noon, "the time is marked invalid (IV)"),
        ([0, 0, 60], noon, "minutes is 60, outside 0..59"),
        ([0x60, 0xea, 0], noon, "milliseconds is 60000, outside 0..59999"),
        ([0, 0, 59], time(1, 1, 1, [0, 0, 0]), "year is 0, outside 1..9999"),
        ([0, 0, 0], time(9999, 12, 31, [23, 59, 0]), "year is 10000, outside 1..9999"),
    ] {
        let error = Cp24Time2a::from_octets(octets).to_date_time(reference).unwrap_err();
        assert_eq!(error.to_string(), cause);
    }
}

fn complete(tag: [u8; 3], reference: [u8; 7]) -> Result<Cp56Time2a, Error> {
    Cp24Time2a::from_octets(tag).complete(Cp56Time2a::from_octets(reference), CENTURY)
}

#[test]
fn a_completed_tag_keeps_its_marks() {
    let new_year = [0xe8, 0x03, 0, 0, 1, 1, 27];
    for marks in [0x00, 0x40, 0x80, 0xc0] {
        let expected = [0x90, 0xe2, marks | 59, 23, 0x9f, 12, 26];
        wire(complete([0x90, 0xe2, marks | 59], new_year), &expected);
    }
    // The reference gives IV and SU, but not GEN.
    wire(complete([0, 0, 1], [0, 0, 0xc0 | 59, 0x89, 21, 4, 26]), &[0, 0, 0x81, 0x8a, 0x55, 4, 26]);
}

#[test]
fn a_tag_is_not_completed_to_a_wrong_date() {
    for (tag, reference, cause) in [
        ([0, 0, 0xbf], [0, 0, 0, 0, 1, 1, 27], "minutes is 63, outside 0..59"),
        ([0, 0, 0], [0, 0, 0x80, 0, 30, 2, 27], "the calendar has no such date"),
        ([0, 0, 59], [0, 0, 0, 0, 1, 1, 0], "year is 1999, outside 2000..2099"),
    ] {
        assert_eq!(complete(tag, reference).unwrap_err().to_string(), cause);
    }
}
