//! The times with `SystemTime`.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use iec_elements::*;
use proptest::prelude::*;

use crate::times::CENTURY;
use crate::wire;

fn unix(milliseconds: i64) -> SystemTime {
    let span = Duration::from_millis(milliseconds.unsigned_abs());
    if milliseconds < 0 { UNIX_EPOCH - span } else { UNIX_EPOCH + span }
}

/// 2026-04-21T10:50:37.983Z.
const SAMPLE: i64 = 1_776_768_637_983;

#[test]
fn a_date_and_time_is_in_utc() {
    for (milliseconds, text) in [
        (0, "1970-01-01T00:00:00.000"),
        (-1, "1969-12-31T23:59:59.999"),
        (SAMPLE, "2026-04-21T10:50:37.983"),
        (253_402_300_799_999, "9999-12-31T23:59:59.999"),
    ] {
        for extra in [0, 999_900].map(Duration::from_nanos) {
            let time = DateTime::from_system_time(unix(milliseconds) + extra).unwrap();
            assert_eq!(time.to_string(), text);
            assert_eq!(time.to_system_time(), Ok(unix(milliseconds)));
        }
    }
    let error = DateTime::from_system_time(unix(253_402_300_800_000)).unwrap_err();
    assert_eq!(error.to_string(), "year is 10000, outside 1..9999");
}

#[test]
fn a_far_instant_is_refused_and_does_not_wrap() {
    for span in (38..64).map(|bit| Duration::from_secs(u64::MAX >> (63 - bit))) {
        for time in UNIX_EPOCH.checked_add(span).into_iter().chain(UNIX_EPOCH.checked_sub(span)) {
            let result = DateTime::from_system_time(time);
            assert!(matches!(result, Err(Error::OutOfRange { field: "year", .. })), "{result:?}");
        }
    }
}

#[test]
fn each_element_both_ways() {
    macro_rules! both_ways {
        ($($element:ident($base:expr) $octets:tt)+) => {$(
            wire($element::from_system_time(unix(SAMPLE), $base), &$octets);
            assert_eq!($element::from_octets($octets).to_system_time($base), Ok(unix(SAMPLE)));
        )+};
    }
    let start = DateTime::new(2026, 4, 20).unwrap();
    both_ways! {
        Cp56Time2a(CENTURY) [0x5f, 0x94, 50, 10, 0x55, 4, 26]
        Cp56Time2b(CENTURY) [0x5f, 0x94, 50, 10, 0x55, 17, 26]
        Cp56Time2c(CENTURY) [0xd7, 0x97, 50, 10, 0x55, 4, 26]
        Cp40Time1(start) [0x1f, 0x08, 0x7a, 0x07, 0x00]
        Cp48Time1Bcd(start) [0xd7, 0x73, 0x03, 0x05, 0x11, 0x00]
    }
    let tag = Cp24Time2a::from_octets([0x5f, 0x94, 50]);
    assert_eq!(tag.to_system_time(unix(SAMPLE + 900_000)), Ok(unix(SAMPLE)));
    assert_eq!(tag.with_invalid(true).to_system_time(unix(SAMPLE)), Err(Error::MarkedInvalid));
}

#[test]
fn refuses_summer_time_invalid_times_and_other_centuries() {
    let time = Cp56Time2a::from_system_time(unix(SAMPLE), CENTURY).unwrap();
    assert_eq!(time.with_summer_time(true).to_system_time(CENTURY), Err(Error::SummerTime));
    assert_eq!(time.with_invalid(true).to_system_time(CENTURY), Err(Error::MarkedInvalid));
    let start = DateTime::new(2026, 1, 1).unwrap();
    let summer = Cp40Time1::from_octets([0, 0, 0, 0, 0x80]);
    assert_eq!(summer.to_system_time(start), Err(Error::SummerTime));

    let error = Cp56Time2a::from_system_time(UNIX_EPOCH, CENTURY).unwrap_err();
    assert_eq!(error.to_string(), "year is 1970, outside 2000..2099");
    let seventy = Cp56Time2a::from_octets([0, 0, 0, 0, 1, 1, 70]);
    assert_eq!(seventy.to_system_time(Century::starting(1970)), Ok(UNIX_EPOCH));
    assert_eq!(seventy.to_system_time(CENTURY), Ok(unix(3_155_760_000_000)));
}

proptest! {
    #![proptest_config(crate::seeded(2048))]

    #[test]
    fn agrees_with_jiff(milliseconds in -11_000_000_000_000_i64..250_000_000_000_000) {
        let time = DateTime::from_system_time(unix(milliseconds)).unwrap();
        let stamp = jiff::Timestamp::try_from(unix(milliseconds)).unwrap();
        prop_assert_eq!(format!("{time}Z"), format!("{stamp:.3}"));
        prop_assert_eq!(time.to_system_time(), Ok(unix(milliseconds)));
    }

    #[test]
    fn a_short_tag_is_found_within_half_an_hour(sent in 0..SAMPLE, delay in -1_799_999_i64..=1_800_000) {
        let long = Cp56Time2a::from_system_time(unix(sent), Century::starting(1970)).unwrap();
        prop_assert_eq!(Cp24Time2a::from(long).to_system_time(unix(sent + delay)), Ok(unix(sent)));
    }
}
