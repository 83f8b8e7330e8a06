//! COSEM dates and times.

use proptest::prelude::*;
use serde::Deserialize;
use serde_axdr::cosem::{ClockStatus, Date, DateTime, DeviationSign, Obis, Time};
use serde_axdr::data;

use crate::support::*;

const SUMMER: &str = "07E8 06 0F 06  14 17 2D FF  FF88 80";

fn at(bytes: &str) -> DateTime {
    read(bytes)
}

#[test]
fn in_each_format() {
    let summer = DateTime::from_bytes([7, 0xE8, 6, 15, 6, 20, 23, 45, 0xFF, 0xFF, 0x88, 0x80]);
    both_ways(summer, SUMMER);
    data_both_ways(summer, &format!("09 0C {SUMMER}"));
    data_both_ways(summer.date(), "09 05 07E8060F06");
    data_both_ways(summer.time(), "09 04 14172DFF");
    json_both_ways(
        summer,
        concat!(
            r#"{"date":{"year":2024,"month":6,"day":15,"weekday":6},"#,
            r#""time":{"hour":20,"minute":23,"second":45,"hundredths":null},"#,
            r#""deviation":-120,"status":"DAYLIGHT_SAVING"}"#,
        ),
    );
    assert!(serde_json::from_str::<Time>(r#"{"hours":20}"#).is_err());
}

#[test]
fn read_from_their_own_tags() {
    assert_eq!(read_data::<DateTime>(&format!("19 {SUMMER}")), at(SUMMER));
    assert_eq!(read_data::<Date>("1A 07E8060F06"), at(SUMMER).date());
    assert_eq!(read_data::<Time>("1B 14172DFF"), at(SUMMER).time());
    assert!(data::from_slice::<Date>(&hex(&format!("19 {SUMMER}"))).is_err());
    assert!(data::from_slice::<Time>(&hex("06 14172DFF")).is_err());
}

#[test]
fn inside_an_untagged_enum() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(untagged)]
    enum Cell {
        At(DateTime),
        Name(Obis),
        Count(u32),
    }
    assert_eq!(
        read_data::<Vec<Cell>>(&format!(
            "01 04 09 0C {SUMMER} 19 {SUMMER} 09 06 010203040506 11 07"
        )),
        [
            Cell::At(at(SUMMER)),
            Cell::At(at(SUMMER)),
            Cell::Name(Obis::new(1, 2, 3, 4, 5, 6)),
            Cell::Count(7)
        ],
    );
}

#[test]
fn shown_with_nothing_invented() {
    for (bytes, text, valid) in [
        (SUMMER, "2024-06-15T20:23:45+02:00", true),
        ("07E8 02 1D FF  00 00 00 05  8000 FF", "2024-02-29T00:00:00.050", true),
        ("07E8 01 01 01  00 00 00 00  0000 00", "2024-01-01T00:00:00Z", true),
        ("07E8 01 01 01  00 00 00 00  00D2 00", "2024-01-01T00:00:00-03:30", true),
        ("07E8 01 01 01  00 00 00 00  FCF4 80", "2024-01-01T00:00:00+13:00", true),
        ("FFFF FF FF FF  FF FF FF FF  8000 FF", "XXXX-XX-XXTXX:XX:XX", true),
        ("FFFF 02 1D FF  00 00 00 00  8000 FF", "XXXX-02-29T00:00:00", true),
        ("FFFF FE FE 07  02 00 00 00  8000 FF", "XXXX-dst_begin-last(Sun)T02:00:00", true),
        ("07E8 FD FD FF  02 00 FF FF  8000 FF", "2024-dst_end-second_lastT02:00:XX", true),
        ("07E7 02 1D FF  00 00 00 00  8000 FF", "2023-02-29T00:00:00", false),
        ("0834 02 1D FF  00 00 00 00  8000 FF", "2100-02-29T00:00:00", false),
        ("FFFF 04 1F FF  00 00 00 00  8000 FF", "XXXX-04-31T00:00:00", false),
        ("07E8 0D 01 FF  00 00 00 00  8000 FF", "2024-13-01T00:00:00", false),
        ("FFFF 01 01 08  00 00 00 00  8000 FF", "XXXX-01-01(weekday 8)T00:00:00", false),
        ("07E8 01 01 01  18 00 00 00  8000 FF", "2024-01-01T24:00:00", false),
        ("07E8 01 01 01  00 00 00 64  8000 FF", "2024-01-01T00:00:00(hundredths 100)", false),
        ("07E8 01 01 01  00 00 00 00  8001 FF", "2024-01-01T00:00:00(deviation -32767)", false),
        ("0000 00 00 00  00 00 00 00  0000 00", "0000-00-00(weekday 0)T00:00:00Z", false),
    ] {
        assert_eq!((at(bytes).to_string().as_str(), at(bytes).is_valid()), (text, valid));
    }
}

#[test]
fn deviation_and_status() {
    assert_eq!(at(SUMMER).utc_offset_minutes(DeviationSign::Standard), Some(120));
    assert_eq!(at(SUMMER).utc_offset_minutes(DeviationSign::Reversed), Some(-120));
    assert_eq!(at(SUMMER).with_deviation(841).utc_offset_minutes(DeviationSign::Standard), None);
    assert_eq!(DateTime::UNSPECIFIED.utc_offset_minutes(DeviationSign::Standard), None);
    // FF is "not specified", not every flag at once.
    assert_eq!(DateTime::UNSPECIFIED.status(), None);
    json_both_ways(ClockStatus::from_bits_retain(0x12), r#""DOUBTFUL | 0x10""#);
    data_both_ways(ClockStatus::INVALID, "11 01");
}

#[test]
fn constructors_check_the_calendar() {
    assert_eq!(Date::new(2000, 2, 29).map(Date::to_bytes), Some([7, 0xD0, 2, 29, 2]));
    assert_eq!(Date::new(2024, 6, 16).and_then(Date::weekday), Some(7));
    assert_eq!([Date::new(1900, 2, 29), Date::new(2024, 0, 1), Date::new(65535, 1, 1)], [None; 3]);
    assert_eq!(
        [Time::new(24, 0, 0, 0), Time::new(0, 0, 60, 0), Time::new(0, 0, 0, 255)],
        [None; 3]
    );
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn json_keeps_every_bit(bytes in prop::array::uniform12(prop_oneof![Just(0xFF), any::<u8>()])) {
        let json = serde_json::to_string(&DateTime::from_bytes(bytes))?;
        prop_assert_eq!(serde_json::from_str::<DateTime>(&json)?.to_bytes(), bytes);
    }
}

#[test]
fn an_empty_octet_string_is_no_time() {
    let rows: Vec<(Option<DateTime>, u8)> =
        read_data(&format!("13 02 02 09 11 10  0C {SUMMER} 01  00 02"));
    assert_eq!(rows, [(Some(at(SUMMER)), 1), (None, 2)]);
    type Absent = (Option<DateTime>, Option<Date>, Option<Time>, Option<Obis>, Option<String>);
    let (bytes, expected) =
        ("02 05 0900 0900 0900 0900 0900", (None, None, None, None, Some(String::new())));
    assert_eq!(read_data::<Absent>(bytes), expected);
    assert_eq!(read::<serde_axdr::Data>(bytes).to_value::<Absent>().unwrap(), expected);
    assert_eq!(data_refusal::<DateTime>("09 00"), "expected 12 octets, found 0, at byte 0");
    assert_eq!(
        data_refusal::<Option<DateTime>>("09 01 00"),
        "expected 12 octets, found 1, at byte 0"
    );
}
