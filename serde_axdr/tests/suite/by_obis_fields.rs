//! `by_obis`: what each type of field gets, and that no scaler is applied or dropped unasked.

use std::collections::BTreeMap;
use std::fmt::Debug;

use proptest::prelude::*;
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_axdr::by_obis::{self, Reader, Value};
use serde_axdr::cosem::{DateTime, Decimal, Obis, Quantity, ScalerUnit, Unit};
use serde_axdr::data::{Enum, Raw};
use serde_axdr::{Data, ErrorKind, Integer, Options, Ranged};

use crate::support::*;

#[derive(Debug, Deserialize)]
struct Voltage<T> {
    #[serde(rename = "1-0:32.7.0")]
    value: T,
}

const CODE: Obis = Obis::new(1, 0, 32, 7, 0, 255);
const TENTHS: ScalerUnit = ScalerUnit { scaler: -1, unit: Unit::VOLT };

/// A push of the voltage, with this scaler.
fn push(value: &str, scaler: Option<i8>) -> Vec<u8> {
    hex(&match scaler {
        Some(scaler) => format!("02 03 09 06 0100200700FF {value} 02 02 0F {scaler:02X} 16 23"),
        None => format!("02 02 09 06 0100200700FF {value}"),
    })
}

#[track_caller]
fn field<T: DeserializeOwned>(value: &str, scaler: Option<i8>) -> T {
    by_obis::from_slice::<Voltage<T>>(&push(value, scaler)).expect("a value").value
}

/// The error's kind, and its message after the code that it must start with.
#[track_caller]
fn refused<T: DeserializeOwned + Debug>(value: &str, scaler: Option<i8>) -> (ErrorKind, String) {
    let error = by_obis::from_slice::<Voltage<T>>(&push(value, scaler)).expect_err("an error");
    assert_eq!(error.offset(), 10, "{error}");
    (error.kind(), error.message().strip_prefix("1-0:32.7.0: ").expect("the code").to_owned())
}

#[test]
fn a_float_or_a_decimal_is_scaled() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Volts(f64);
    assert_eq!(field::<f64>("12 08FD", Some(-1)), 230.1);
    assert_eq!(field::<f32>("12 08FD", Some(-1)), 230.1);
    assert_eq!(field::<Option<Volts>>("10 FFF9", Some(3)), Some(Volts(-7000.0)));
    assert_eq!(
        field::<Decimal>("15 FFFFFFFFFFFFFFFF", Some(-2)).to_string(),
        "184467440737095516.15"
    );
    assert_eq!(field::<Quantity>("12 08FC", Some(-1)).to_string(), "230.0 V");
}

#[test]
fn a_float_that_was_sent_is_scaled_by_its_digits() {
    assert_eq!(field::<f64>("17 4366199A", Some(0)), 230.1);
    assert_eq!(field::<f64>("17 C366199A", Some(-2)), -2.301);
    assert_eq!(field::<Quantity>("18 406CC33333333333", Some(1)).to_string(), "2301 V");
    assert!(field::<f32>("17 7FC00000", Some(-1)).is_nan());
    assert_eq!(field::<f64>("17 FF800000", Some(-1)), f64::NEG_INFINITY);
    assert_eq!(refused::<Decimal>("17 7FC00000", Some(0)).1, "a Decimal cannot hold NaN");
}

#[test]
fn an_f32_loses_no_digit() {
    assert_eq!(field::<f32>("06 01000000", Some(0)), 16_777_216.0);
    assert_eq!(refused::<f32>("06 01000001", Some(0)).1, "an f32 cannot hold 16777217");
    assert_eq!(refused::<f32>("06 075BCD15", Some(-3)).1, "an f32 cannot hold 123456.789");
}

#[test]
fn with_no_scaler_nothing_is_scaled() {
    let expected =
        (ErrorKind::Scaler, "no scaler is known; give one, or use an integer".to_owned());
    assert_eq!(refused::<f64>("12 08FD", None), expected);
    assert_eq!(refused::<f64>("17 4366199A", None), expected);
    assert_eq!(refused::<Option<f32>>("12 08FD", None), expected);
    assert_eq!(refused::<Decimal>("12 08FD", None), expected);
    assert_eq!(refused::<Quantity>("12 08FD", None), expected);
    assert_eq!((field::<u32>("12 08FD", None), field::<i64>("12 08FD", Some(0))), (2301, 2301));
}

#[test]
fn no_other_type_drops_a_scaler() {
    #[derive(Debug, Deserialize)]
    enum Mode {
        Off,
    }
    #[derive(Debug, Deserialize)]
    struct Count(#[expect(dead_code)] u32);
    let expected =
        (ErrorKind::Scaler, "its scaler is 1; use a float, Decimal or Quantity".to_owned());
    for error in [
        refused::<u32>("11 00", Some(1)),
        refused::<Option<i128>>("11 00", Some(1)),
        refused::<Count>("11 00", Some(1)),
        refused::<Integer>("11 00", Some(1)),
        refused::<Ranged<u8, 0, 9>>("11 00", Some(1)),
        refused::<Enum>("11 00", Some(1)),
        refused::<Mode>("11 00", Some(1)),
        refused::<Data>("11 00", Some(1)),
        refused::<Vec<f64>>("01 01 11 00", Some(1)),
    ] {
        assert_eq!(error, expected);
    }
    let raw = by_obis::from_slice::<Voltage<Raw<'_>>>(&push("11 00", Some(1))).map(drop);
    assert_eq!(raw.unwrap_err().kind(), ErrorKind::Scaler);
    field::<IgnoredAny>("11 00", Some(1));
}

#[test]
fn what_is_no_number_reads_as_in_data() {
    assert_eq!(field::<String>("0A 02 4142", Some(-1)), "AB");
    assert_eq!(field::<(u8, bool)>("02 02 11 07 03 01", None), (7, true));
    assert_eq!(field::<Option<f64>>("00", None), None);
    assert_eq!(field::<Option<DateTime>>("09 00", None), None);
    assert_eq!(refused::<f64>("0A 01 31", Some(0)).1, "expected a number, found visible-string");
    assert_eq!(refused::<f64>("1F 01", Some(0)).1, "expected an integer, found delta-unsigned");
    assert_eq!(refused::<u8>("12 08FD", None).1, "expected u8, found 2301");
    let bytes = push("0A 02 4142", None);
    assert_eq!(by_obis::from_slice::<Voltage<&str>>(&bytes).unwrap().value, "AB");
    assert_eq!(
        by_obis::from_slice::<Voltage<Raw<'_>>>(&bytes).unwrap().value.as_bytes(),
        &bytes[10..]
    );
}

#[test]
fn a_variant_follows_the_rules_of_a_field() {
    #[serde_axdr::choice(data)]
    #[derive(Debug, PartialEq, Deserialize)]
    #[repr(u8)]
    enum Reading {
        Whole(u32) = 6,
        Scaled(f64) = 18,
    }
    assert_eq!(field::<Reading>("12 08FD", Some(-1)), Reading::Scaled(230.1));
    assert_eq!(refused::<Reading>("12 08FD", None).0, ErrorKind::Scaler);
    assert_eq!(refused::<Reading>("06 000008FD", Some(-1)).0, ErrorKind::Scaler);
}

#[test]
fn a_hidden_type_is_refused() {
    #[derive(Debug, Deserialize)]
    #[serde(untagged)]
    #[expect(dead_code)]
    enum Loose {
        Number(f64),
    }
    #[derive(Debug, Deserialize)]
    #[expect(dead_code)]
    struct Flat {
        #[serde(flatten)]
        inner: Voltage<f64>,
    }
    assert_eq!(refused::<Loose>("12 08FD", Some(-1)).0, ErrorKind::Unsupported);
    assert_eq!(refused::<serde_json::Value>("12 08FD", None).0, ErrorKind::Unsupported);
    let bytes = push("12 08FD", Some(-1));
    assert_eq!(by_obis::from_slice::<Flat>(&bytes).unwrap_err().kind(), ErrorKind::Unsupported);
    assert_eq!(by_obis::from_slice::<Loose>(&bytes).unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn a_readers_scaler_fills_in_for_the_message() {
    let reader = Reader::new().scalers(&[(CODE, TENTHS)]);
    let volts = |bytes: Vec<u8>| reader.push::<Voltage<f64>>(&bytes).unwrap().value;
    assert_eq!([volts(push("12 08FD", None)), volts(push("12 08FD", Some(-2)))], [230.1, 23.01]);
    let bytes = push("12 08FD", None);
    assert_eq!(reader.push::<Voltage<u32>>(&bytes).unwrap_err().kind(), ErrorKind::Scaler);

    let two = [(CODE, TENTHS), (CODE, ScalerUnit { scaler: 0, ..TENTHS })];
    let error = Reader::new().scalers(&two).push::<Voltage<f64>>(&bytes).unwrap_err();
    assert_eq!(error.message(), "1-0:32.7.0: it was given two scalers");
}

#[test]
fn a_padded_string_is_a_quirk_only_if_it_is_named() {
    let bytes = hex("02 04  09 06 0000600100FF 0A 02 4100  09 06 0100200700FF 12 00E6");
    assert_eq!(by_obis::from_slice::<Voltage<u32>>(&bytes).unwrap().value, 230);
    type All = BTreeMap<String, Value>;
    assert_eq!(by_obis::from_slice::<All>(&bytes).unwrap_err().kind(), ErrorKind::Quirk);
    let all: All = Reader::new().options(Options::new().quirks(true)).push(&bytes).unwrap();
    assert_eq!(all["0-0:96.1.0"].data, Data::VisibleString("A\0".into()));
}

#[test]
fn a_value_keeps_its_scaler() {
    let value: Value = field("12 08FD", Some(-1));
    assert_eq!(value.quantity(), Some(TENTHS.scale(2301)));
    json_both_ways(value, r#"{"data":{"long-unsigned":2301},"scaler":-1,"unit":35}"#);
    let value: Value = field("12 08FD", None);
    assert_eq!((value.quantity(), value.scaler, value.to_string().as_str()), (None, None, "2301"));
    assert_eq!(field::<Value>("01 01 11 07", Some(-1)).to_string(), "[7] (scaler -1)");
}

#[test]
fn a_type_that_holds_itself_ends() {
    #[derive(Debug, Deserialize)]
    struct Endless(#[expect(dead_code)] Option<Box<Endless>>);
    assert_eq!(refused::<Endless>("11 00", None).0, ErrorKind::TooDeep);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_float_is_the_nearest_to_the_decimal(wide: i64, shift in 0..64, scaler in -25..25_i8) {
        let raw = wide >> shift;
        let expected: f64 = format!("{raw}e{scaler}").parse()?;
        prop_assert_eq!(field::<f64>(&format!("14 {raw:016X}"), Some(scaler)), expected);
    }
}
