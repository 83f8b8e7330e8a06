//! serde for the values that are not elements, in JSON and in postcard.

use std::fmt::Debug;

use iec_elements::companion::*;
use iec_elements::*;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_test::{Compact, Token, assert_de_tokens_error};

use crate::times::at;

#[track_caller]
fn forms<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T, json: &str, bytes: &[u8]) {
    assert_eq!(serde_json::to_string(&value).expect("JSON has it"), json);
    assert_eq!(postcard::to_stdvec(&value).as_deref(), Ok(bytes));
    assert_eq!(serde_json::from_str::<T>(json).ok().as_ref(), Some(&value));
    // A reader lends no strings.
    assert_eq!(serde_json::from_reader::<_, T>(json.as_bytes()).ok().as_ref(), Some(&value));
    assert_eq!(postcard::take_from_bytes(bytes), Ok((value, &[][..])));
}

#[track_caller]
fn refusal<T: DeserializeOwned + Debug>(json: &str) -> String {
    let error = serde_json::from_str::<T>(json).expect_err("it is refused").to_string();
    error.split(" at line").next().unwrap_or_default().into()
}

#[test]
fn flags_are_names_or_octets() {
    forms(Quality::empty(), "[]", &[0x00]);
    forms(Quality::all(), r#"["OV","BL","SB","NT","IV"]"#, &[0xf1]);
    forms(PointQuality::NT | PointQuality::IV, r#"["NT","IV"]"#, &[0xc0]);
    forms(EventQuality::EI, r#"["EI"]"#, &[0x08]);
    forms(CounterFlags::CY, r#"["CY"]"#, &[0x20]);
    forms(StepFlags::TR, r#"["TR"]"#, &[0x40]);
    forms(MeasurementFlags::ER, r#"["ER"]"#, &[0x02]);
    forms(Status::S8, r#"["S8"]"#, &[0x80]);
    forms(Status4::S4, r#"["S4"]"#, &[0x08]);
    forms(Status16::S1 | Status16::S16, r#"["S1","S16"]"#, &[0x01, 0x80]);
    forms(StartEvents::SRD, r#"["SRD"]"#, &[0x20]);
    forms(OutputCircuits::CL1, r#"["CL1"]"#, &[0x02]);
    forms(FileFlags::FOR, r#"["FOR"]"#, &[0x40]);
    assert_eq!(serde_json::from_str(r#"["IV","OV","IV"]"#).ok(), Some(Quality::OV | Quality::IV));
}

#[test]
fn a_flag_that_the_type_lacks_is_refused() {
    assert_eq!(
        refusal::<PointQuality>(r#"["OV"]"#),
        r#"invalid value: string "OV", expected one of BL, SB, NT, IV"#
    );
    assert_eq!(
        refusal::<StepFlags>("128"),
        "invalid type: integer `128`, expected a list of flags, each one of TR, ER"
    );
    let cause = "PointQuality has no flag for the bits 0x01";
    let tokens = [Token::Tuple { len: 1 }, Token::U8(0x81), Token::TupleEnd];
    assert_de_tokens_error::<Compact<PointQuality>>(&tokens, cause);
    let odd = PointQuality::from_bits_retain(0x81);
    assert_eq!(serde_json::to_string(&odd).unwrap_err().to_string(), cause);
    assert!(postcard::to_stdvec(&odd).is_err());
    for octet in 0..=255 {
        assert_eq!(postcard::from_bytes(&[octet]).ok(), Quality::from_bits(octet));
    }
}

#[test]
fn an_enum_is_a_name_or_an_octet() {
    forms(DoublePoint::Intermediate, r#""Intermediate""#, &[0]);
    forms(DoublePoint::Off, r#""Off""#, &[1]);
    forms(DoublePoint::On, r#""On""#, &[2]);
    forms(DoublePoint::Indeterminate, r#""Indeterminate""#, &[3]);
    forms([DoubleCommand::Off, DoubleCommand::On], r#"["Off","On"]"#, &[1, 2]);
    forms([Regulation::Lower, Regulation::Higher], r#"["Lower","Higher"]"#, &[1, 2]);
    let not_permitted = r#"["NotPermitted0","NotPermitted3"]"#;
    forms([DoubleCommand::NotPermitted0, DoubleCommand::NotPermitted3], not_permitted, &[0, 3]);
    forms([Regulation::NotPermitted0, Regulation::NotPermitted3], not_permitted, &[0, 3]);
    forms([Mode::One, Mode::Two], r#"["One","Two"]"#, &[1, 2]);
    forms([Overflow::Refuse, Overflow::Saturate], r#"["Refuse","Saturate"]"#, &[0, 1]);

    assert_eq!(
        refusal::<Overflow>(r#""Wrap""#),
        r#"invalid value: string "Wrap", expected one of Refuse, Saturate"#
    );
    assert!(postcard::from_bytes::<DoublePoint>(&[4]).is_err());
    assert!(postcard::from_bytes::<Mode>(&[0]).is_err());
}

#[test]
fn a_scale_is_its_nominal_value_and_factor() {
    let bytes = b"\0\0\0\0\0\0\x79\x40\x33\x33\x33\x33\x33\x33\xf3\x3f";
    forms(Scale::new(400.0), r#"{"nominal":400.0,"factor":1.2}"#, bytes);
    let bytes = b"\0\0\0\0\0\0\xd0\x40\0\0\0\0\0\0\xf0\x3f";
    forms(Sva::scale(0.5), r#"{"nominal":16384.0,"factor":1.0}"#, bytes);
    assert_eq!(serde_json::from_str(r#"{"nominal": 400}"#).ok(), Some(Scale::new(400.0)));
}

#[test]
fn a_scale_that_cannot_be_used_is_refused() {
    let unusable = "the nominal value times its factor is zero or not finite";
    for (json, cause) in [
        (r#"{"nominal": 0}"#, unusable),
        (r#"{"nominal": 1e308, "factor": 2}"#, unusable),
        (r#"{"factor": 2}"#, "missing field `nominal`"),
        (r#"{"nominal": 1, "nominal": 2}"#, "duplicate field `nominal`"),
        (
            r#"{"nominal": 1, "facter": 2}"#,
            "unknown field `facter`, expected `nominal` or `factor`",
        ),
    ] {
        assert_eq!(refusal::<Scale>(json), cause);
    }
    assert!(postcard::from_bytes::<Scale>(&[0xff; 16]).is_err());
    assert_eq!(serde_json::to_string(&Scale::new(f64::NAN)).unwrap_err().to_string(), unusable);
}

#[test]
fn a_date_and_time_is_text_or_seven_numbers() {
    let bytes = [0xd4, 0x1f, 4, 21, 10, 50, 37, 0xd7, 0x07];
    forms(at(2026, 4, 21, 10, 50), r#""2026-04-21T10:50:37.983""#, &bytes);
    forms(DateTime::new(1, 1, 1).unwrap(), r#""0001-01-01T00:00:00.000""#, &[2, 1, 1, 0, 0, 0, 0]);
    forms(Century::starting(1970), "1970", &[0xe4, 0x1e]);
    for (decimals, millisecond) in [("", 0), (".5", 500), (".05", 50), (".999999999", 999)] {
        let time = serde_json::from_str(&format!(r#""2024-02-29T23:59:58{decimals}""#));
        assert_eq!(time.ok(), DateTime::new(2024, 2, 29).unwrap().at(23, 59, 58, millisecond).ok());
    }
}

#[test]
fn a_date_and_time_must_exist() {
    for (text, cause) in [
        ("2023-02-29T00:00:00", "the calendar has no such date"),
        ("0000-01-01T00:00:00", "year is 0, outside 1..9999"),
        ("2026-13-01T00:00:00", "month is 13, outside 1..12"),
        ("2026-01-01T24:00:00", "hour is 24, outside 0..23"),
        ("2016-12-31T23:59:60", "second is 60, outside 0..59"),
    ] {
        assert_eq!(refusal::<DateTime>(&format!("{text:?}")), cause);
    }
    for text in [
        "",
        "2026-04-21",
        "2026-04-21T10:50:37Z",
        "2026-04-21T10:50:37.983+02:00",
        "2026-04-21T10:50:37.",
        "2026-04-21T10:50:+7",
        "2026-04-21T10:50:é",
    ] {
        let cause = refusal::<DateTime>(&format!("{text:?}"));
        assert!(cause.contains("expected a date and time with no zone"), "{cause}");
    }
    assert!(postcard::from_bytes::<DateTime>(&[0xd4, 0x1f, 2, 29, 0, 0, 0, 0]).is_err());
    assert!(postcard::from_bytes::<DateTime>(&[0xd4, 0x1f, 2, 28, 0, 0, 0, 0xe8, 0x07]).is_err());
}
