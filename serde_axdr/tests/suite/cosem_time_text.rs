//! COSEM dates and times from text, and from fields with wildcards.

use serde_axdr::cosem::TimeError::{Malformed, OutOfRange};
use serde_axdr::cosem::{Date, DateTime, Time};

use crate::support::*;

#[test]
fn what_is_shown_parses() {
    for (text, bytes) in [
        ("2024-06-15T20:23:45.250+02:00", "07E8060F06 14172D19 FF88 FF"),
        ("2024-06-15T20:23:45-03:30", "07E8060F06 14172D00 00D2 FF"),
        ("2024-02-29T00:00:00Z", "07E8021D04 00000000 0000 FF"),
        ("XXXX-03-last(Sun)T02:00:00", "FFFF03FE07 02000000 8000 FF"),
        ("XXXX-dst_begin-second_lastTXX:15:00", "FFFFFEFDFF FF0F0000 8000 FF"),
        ("2024-dst_end-XX(Tue)T01:00:00", "07E8FDFF02 01000000 8000 FF"),
        ("XXXX-XX-XXTXX:XX:XX", "FFFFFFFFFF FFFFFFFF 8000 FF"),
    ] {
        let time: DateTime = text.parse().unwrap();
        assert_eq!((&time.to_bytes()[..], time.to_string().as_str()), (&hex(bytes)[..], text));
    }
}

#[test]
fn other_usual_spellings() {
    let expected: DateTime = "2024-06-15T20:23:00+02:00".parse().unwrap();
    for text in ["2024-06-15 20:23+02", "2024-06-15(Sat)T20:23:00.000000+0200"] {
        assert_eq!(text.parse(), Ok(expected), "{text}");
    }
    assert_eq!("00:00:00.5".parse::<Time>().unwrap().hundredths(), Some(50));
}

#[test]
fn an_error_names_its_field() {
    for (text, expected) in [
        ("2024-06-15", Malformed("time")),
        ("24-06-15T00:00", Malformed("year")),
        ("2024-+6-15T00:00", Malformed("month")),
        ("2024-13-15T00:00", OutOfRange("month")),
        ("2023-02-29T00:00", OutOfRange("day")),
        ("2024-06-15-1T00:00", Malformed("day")),
        ("2024-06-15(Sun)T00:00", OutOfRange("weekday")),
        ("2024-06-15(So)T00:00", Malformed("weekday")),
        ("2024-06-15T24:00", OutOfRange("hour")),
        ("2024-06-15T20", Malformed("minute")),
        ("2024-06-15T20:00:60", OutOfRange("second")),
        ("2024-06-15T20:00:00.125", OutOfRange("hundredths")),
        ("2024-06-15T20:00:00.é", Malformed("hundredths")),
        ("2024-06-15T20:00+15:00", OutOfRange("deviation")),
        ("2024-06-15T20:00+2é", Malformed("deviation")),
        ("2024-06-15T20:00Z+02", Malformed("deviation")),
    ] {
        assert_eq!(text.parse::<DateTime>(), Err(expected), "{text}");
    }
}

#[test]
fn patterns() {
    let last_sunday = Date::pattern(None, Some(3), Some(Date::LAST_DAY), Some(7));
    assert_eq!(last_sunday.unwrap().to_bytes(), [0xFF, 0xFF, 3, 0xFE, 7]);
    assert_eq!(Date::pattern(None, None, None, None), Some(Date::UNSPECIFIED));
    assert_eq!(Date::pattern(None, Some(2), Some(30), None), None);
    assert_eq!(Date::pattern(Some(2024), Some(6), Some(15), Some(1)), None, "a Saturday");
    assert_eq!(Date::pattern(None, Some(255), None, None), None, "not a month");
    assert_eq!(
        Time::pattern(None, Some(15), Some(0), None).unwrap().to_bytes(),
        [0xFF, 15, 0, 0xFF]
    );
    assert_eq!(Time::pattern(Some(24), None, None, None), None);
    assert_eq!(Time::pattern(Some(255), None, None, None), None);
}

#[test]
fn the_weekday_can_be_left_open() {
    let time: DateTime = "2024-06-15T20:00Z".parse().unwrap();
    assert_eq!(time.without_weekday().to_bytes()[..], hex("07E8060FFF 14000000 0000 FF"));
    assert_eq!(time.date().without_weekday().to_bytes(), [7, 0xE8, 6, 15, 0xFF]);
}
