//! `data::with::time`: the times of `jiff` and `chrono` as COSEM's.

use std::fmt::Debug;

use chrono::{FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, Utc};
use jiff::{Timestamp, ZonedDateTime, civil};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_axdr::data::{self, with};

const DATE: &[u8] = b"\x09\x05\x07\xE8\x06\x0F\x06";
const TIME: &[u8] = b"\x09\x04\x14\x00\x00\x19";

/// 2024-06-15 at this hour.
fn date_time(hour: u8, deviation: i16, status: u8) -> Vec<u8> {
    let [high, low] = deviation.to_be_bytes();
    vec![9, 12, 7, 0xE8, 6, 15, 6, hour, 0, 0, 0, high, low, status]
}

#[track_caller]
fn both_ways<T: Serialize + DeserializeOwned + PartialEq + Debug>(json: &str, bytes: &[u8]) {
    let value: T = serde_json::from_value(json.into()).expect("its own text");
    assert_eq!(data::to_vec(&value).expect("to_vec"), bytes);
    assert_eq!(data::from_slice::<T>(bytes).expect("from_slice"), value);
    assert_eq!(serde_json::to_value(&value).expect("to JSON"), json);
}

macro_rules! check {
    ($path:literal, $type:ty, $json:literal, $bytes:expr) => {{
        #[derive(Debug, PartialEq, Serialize, Deserialize)]
        struct Field(#[serde(with = $path)] $type);
        both_ways::<Field>($json, $bytes);
    }};
}

#[test]
fn jiff_times() {
    check!("with::time", civil::Date, "2024-06-15", DATE);
    check!("with::time", civil::Time, "20:00:00.25", TIME);
    check!("with::time", civil::DateTime, "2024-06-15T20:00:00", &date_time(20, i16::MIN, 0xFF));
    check!("with::time", Timestamp, "2024-06-15T18:00:00Z", &date_time(18, 0, 0));
    check!(
        "with::time",
        ZonedDateTime,
        "2024-06-15T20:00:00+02:00[+02:00]",
        &date_time(20, -120, 0)
    );
    check!(
        "with::time::reversed",
        ZonedDateTime,
        "2024-06-15T20:00:00+02:00[+02:00]",
        &date_time(20, 120, 0)
    );
}

#[test]
fn chrono_times() {
    type Fixed = chrono::DateTime<FixedOffset>;
    check!("with::time", NaiveDate, "2024-06-15", DATE);
    check!("with::time", NaiveTime, "20:00:00.250", TIME);
    check!("with::time", NaiveDateTime, "2024-06-15T20:00:00", &date_time(20, i16::MIN, 0xFF));
    check!("with::time", chrono::DateTime<Utc>, "2024-06-15T18:00:00Z", &date_time(18, 0, 0xFF));
    check!("with::time", Fixed, "2024-06-15T20:00:00+02:00", &date_time(20, -120, 0xFF));
    check!(
        "with::time::reversed",
        Option<Fixed>,
        "2024-06-15T20:00:00+02:00",
        &date_time(20, 120, 0xFF)
    );
}

#[test]
fn only_a_certain_instant_is_read() {
    #[derive(Debug, Deserialize)]
    struct Field(#[serde(with = "with::time")] Option<Timestamp>);
    let read = |bytes: &[u8]| match data::from_slice::<Field>(bytes) {
        Ok(Field(time)) => time.map_or("none".to_owned(), |time| time.to_string()),
        Err(error) => error.message().to_owned(),
    };
    assert_eq!(read(&date_time(20, -120, 0x80)), "2024-06-15T18:00:00Z");
    assert_eq!([read(&[0]), read(&[9, 0])], ["none", "none"]);
    assert_eq!(read(&date_time(20, i16::MIN, 0)), "the deviation field is not specified");
    assert_eq!(read(&date_time(0xFF, 0, 0)), "the hour field is not specified");
    for status in [0x01, 0x82] {
        let expected = "the meter marks 2024-06-15T20:00:00Z as invalid or doubtful";
        assert_eq!(read(&date_time(20, 0, status)), expected);
    }
}
