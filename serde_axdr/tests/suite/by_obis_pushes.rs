//! `by_obis`: names, and the shapes of a push.

use std::collections::BTreeMap;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use serde::Deserialize;
use serde_axdr::ErrorKind;
use serde_axdr::by_obis::{self, Reader, Value};
use serde_axdr::cosem::{DateTime, Obis, ScalerUnit, Unit};

use crate::support::*;

#[derive(Debug, PartialEq, Deserialize)]
struct Han {
    #[serde(rename = "0-0:1.0.0")]
    clock: Option<DateTime>,
    #[serde(rename = "1-0:1.7.0", alias = "1-1:1.7.0")]
    power: u32,
    #[serde(rename = "1-0:32.7.0")]
    voltage: f64,
}

const HAN: Han = Han { clock: None, power: 1362, voltage: 230.1 };
const P: Obis = Obis::new(1, 0, 1, 7, 0, 255);
const U: Obis = Obis::new(1, 0, 32, 7, 0, 255);

/// Hex in which some words stand for whole values.
fn body(text: &str) -> Vec<u8> {
    let words = text.split_whitespace().map(|word| match word {
        "P" => "09 06 0100010700FF",
        "U" => "09 06 0100200700FF",
        "CLOCK" => "09 06 0000010000FF",
        "BCD" => "09 06 000012345678",
        "ID" => "09 06 0000600100FF",
        "SETUP" => "09 06 0008190900FF",
        "p" => "06 00000552",
        "u" => "12 08FD",
        "time" => "09 0C 07E8060F06 14000000 8000 00",
        "W" => "02 02 0F 00 16 1B",
        "dV" => "02 02 0F FF 16 23",
        digits => digits,
    });
    hex(&String::from_iter(words))
}

/// Everything that a map collects.
#[track_caller]
fn collected(text: &str) -> String {
    let all: BTreeMap<String, Value> = by_obis::from_slice(&body(text)).expect("a map");
    Vec::from_iter(all.iter().map(|(name, value)| format!("{name} {value}"))).join(", ")
}

#[track_caller]
fn refusal(text: &str) -> (ErrorKind, String) {
    let error = by_obis::from_slice::<Han>(&body(text)).expect_err("an error");
    (error.kind(), error.to_string())
}

const DEFINITIONS: &str =
    "0204 120003 P 0F02 120000  0204 120003 U 0F03 120000  0204 120003 U 0F02 120000";

fn shapes() -> Vec<String> {
    [
        "0102  0203 P p W  0203 U u dV",
        "0202  0203 U u dV  0202 P p",
        "0206  0A0141 P p U u dV",
        "0207  time P p W U u dV",
        "0204  SETUP P p  0101 0203 U u dV",
        "0208  P p 00 00 U u 0FFF 1623",
        "0204  P 0202 p W  U 0202 u 0202 10FFFF 1623",
        "0206  0906 313630343536 P p U u 0202 0FFF 1123",
        "0202  BCD  0102 0202 P p 0203 U u dV",
        "0207  BCD P p U u dV BCD",
        "0207  time P p U u dV BCD",
        "0103  0204 120003 P 0F02 p  0204 120003 U 0F02 06000008FD  0204 120003 U 0F03 dV",
        "0202  0202 P p  0204 120003 U 0F00 0203 U u dV",
        "0207  ID SETUP P p U u dV",
        "0102  0204 120003 P 0F02 p  0205 120003 U 0F02 06000008FD dV",
        "13 0203 09 12 0202 0F 16  16  06 0100010700FF 0552 001B  06 0100200700FF 08FD FF23",
        &format!("0204  0103 {DEFINITIONS}  p dV u"),
        &format!("0204  0104 0204 120028 SETUP 0F02 120000 {DEFINITIONS}  p dV u"),
        "0203  0102 0206 120003 P 0F02 120000 0202160000 0100  0204 120003 U 0F00 120000  p 0203 U u dV",
    ]
    .map(str::to_owned)
    .into()
}

#[test]
fn every_shape_gives_the_same_values_with_no_allocation() {
    for shape in shapes() {
        let bytes = body(&shape);
        let counted = allocation_counter::measure(|| {
            assert_eq!(by_obis::from_slice::<Han>(&bytes).unwrap(), HAN, "{shape}");
        });
        assert_eq!(counted.count_total, 0, "{shape}");
        let all: BTreeMap<Obis, Value> = by_obis::from_slice(&bytes).unwrap();
        assert_eq!(all[&U].to_string(), "230.1 V", "{shape}");
    }
}

#[test]
fn names_and_aliases() {
    assert_eq!(by_obis::from_slice::<Han>(&body("0205 0906 0101010700FF p U u dV")).unwrap(), HAN);
    assert_eq!(
        refusal("0207 0906 0101010700FF p P p U u dV"),
        (ErrorKind::Ambiguous, "duplicate field `1-0:1.7.0`, at byte 0".into())
    );

    #[derive(Debug, PartialEq, Deserialize)]
    struct Spellings {
        #[serde(rename = "1.0.1.7.0.255")]
        dotted: u32,
        #[serde(rename = "0100010700FF/2")]
        hex: f64,
        #[serde(rename = "1-0:1.7.0*1", default)]
        billed: u32,
    }
    let read: Spellings = by_obis::from_slice(&body("0203 P p W")).unwrap();
    assert_eq!(read, Spellings { dotted: 1362, hex: 1362.0, billed: 0 });

    #[derive(Debug, Deserialize)]
    #[expect(dead_code)]
    struct Forgotten {
        #[serde(rename = "1-0:1.7.0")]
        power: bool,
        voltage: Option<f64>,
    }
    let error = by_obis::from_slice::<Forgotten>(&body("0202 P p")).unwrap_err();
    assert_eq!(
        error.message(),
        "the field `voltage` needs a name such as 1-0:1.8.0 or 1-0:1.6.1/5"
    );
}

#[test]
fn a_code_is_there_once() {
    assert_eq!(
        refusal("0202 P p"),
        (ErrorKind::Missing, "missing field `1-0:32.7.0`, at byte 0".into())
    );
    assert_eq!(
        refusal("0207 P p U u dV P p"),
        (ErrorKind::Ambiguous, "1-0:1.7.0: it is sent more than once, at byte 40".into())
    );
    let twice = body("0209 ID p ID p P p U u dV");
    assert_eq!(by_obis::from_slice::<Han>(&twice).unwrap(), HAN);
    let error = by_obis::from_slice::<BTreeMap<String, Value>>(&twice).unwrap_err();
    assert_eq!(error.message(), "0-0:96.1.0: it is sent more than once");
}

#[test]
fn a_capture_time_is_attribute_5() {
    let expected = "1-0:32.7.0 230.1 V, 1-0:32.7.0/5 '07e8060f0614000000800000'H";
    assert_eq!(collected("0204 U time u dV"), expected);
    assert_eq!(collected("0204 U u time dV"), expected);
    assert_eq!(collected("0204 CLOCK time u dV"), "0-0:1.0.0 '07e8060f0614000000800000'H");

    #[derive(Deserialize)]
    struct Peak(#[expect(dead_code)] Maximum);
    #[derive(Deserialize)]
    struct Maximum {
        #[serde(rename = "1-0:32.7.0/5")]
        _at: DateTime,
    }
    assert!(by_obis::from_slice::<Peak>(&body("0204 U time u dV")).is_ok());
    let error =
        by_obis::from_slice::<BTreeMap<Obis, Value>>(&body("0204 U time u dV")).unwrap_err();
    assert!(error.message().starts_with("1-0:32.7.0/5: expected an OBIS code"), "{error}");
}

#[test]
fn a_value_may_look_like_a_code() {
    assert_eq!(collected("0204 ID U P p"), "0-0:96.1.0 '0100200700ff'H, 1-0:1.7.0 1362");
    assert_eq!(collected("0203 ID P p"), "1-0:1.7.0 1362");
    assert_eq!(collected("0203 P p U"), "1-0:1.7.0 1362");
    assert_eq!(collected("0205 ID BCD time P p"), "0-0:96.1.0 '000012345678'H, 1-0:1.7.0 1362");
    assert_eq!(collected("0203 0906 010001080007 u dV"), "1-0:1.8.0*7 230.1 V");
}

#[test]
fn a_class_and_an_attribute_may_come_with_a_code() {
    assert_eq!(collected("0204 120003 U 0F03 dV"), "1-0:32.7.0/3 {-1, enum 35}");
    assert_eq!(collected("0204 120003 U 0F07 dV"), "1-0:32.7.0 0.7 V");
    assert_eq!(collected("0102 0204 120005 P 0F03 p 0204 120005 P 0F04 W"), "1-0:1.7.0/3 1362 W");
    assert_eq!(
        collected("0202 0101 0204 120004 U 0F00 120000  0205 U u dV 1100 00"),
        "1-0:32.7.0 230.1 V, 1-0:32.7.0/4 0, 1-0:32.7.0/5 null-data",
    );
}

#[test]
fn an_attribute_is_never_the_value_and_a_scaler_never_lost() {
    for text in [
        "0204 120003 P 1102 p",
        "0204 1103 P 0F02 p",
        "0203 P 0F02 p",
        "0204 P p 0FFF 111B",
        "0205 P p time 0FFF 161B",
        "0203 P p 0FFF",
        "0203 P p 0202 11FF 161B",
        "0203 P p 0202 1103 1601",
        "0202 0202 P p dV",
    ] {
        let error = by_obis::from_slice::<BTreeMap<Obis, u32>>(&body(text)).unwrap_err();
        assert_eq!(
            (error.kind(), &error.message()[..10]),
            (ErrorKind::Ambiguous, "1-0:1.7.0:"),
            "{text}"
        );
    }
    assert_eq!(
        refusal("0203 0102 0204 120003 P 0F02 120000 0204 120003 P 0F03 120001  p 0FFF").1,
        "1-0:1.7.0: its scaler is sent without its unit, at byte 0",
    );
}

#[test]
fn what_the_bytes_leave_open_is_not_guessed() {
    for (text, expected) in [
        (
            "0206 u dV U p W P",
            "1-0:1.7.0: it comes last, so codes may follow their values, at byte 30",
        ),
        ("0101 0202 p P", "1-0:1.7.0: it comes last, so codes may follow their values, at byte 9"),
        ("0204 P p 1100 dV", "1-0:1.7.0: a later scaler may be its own, at byte 10"),
        (
            "0204 120003 P 0F02 120000",
            "1-0:1.7.0: this may be its definition, and not its value, at byte 2",
        ),
        (
            "0203 120003 P 0F02",
            "1-0:1.7.0: this may be its definition, and not its value, at byte 2",
        ),
    ] {
        assert_eq!(refusal(text), (ErrorKind::Ambiguous, expected.into()));
    }
}

#[test]
fn a_list_of_objects_must_fit_its_values() {
    let message = |text: String| refusal(&text).1;
    assert_eq!(
        message(format!("0203 0103 {DEFINITIONS} dV u")),
        "the push has fewer values than its list has objects, at byte 0"
    );
    assert_eq!(
        message(format!("0205 0103 {DEFINITIONS} p p dV u")),
        "the push has more values than its list has objects, at byte 0"
    );
    assert_eq!(
        message(format!("0204 0103 {DEFINITIONS} p p u")),
        "the scaler of 1-0:32.7.0: expected a structure, found double-long-unsigned, at byte 63"
    );
}

#[test]
fn a_reader_names_values_by_position() {
    let tenths = [(U, ScalerUnit { scaler: -1, unit: Unit::VOLT })];
    let clock = Obis::new(0, 0, 1, 0, 0, 255);
    let read =
        |codes: &[Obis], text| Reader::new().codes(codes).scalers(&tenths).push::<Han>(&body(text));
    assert_eq!(read(&[P, U], "0202 p u").unwrap(), HAN);
    assert_eq!(read(&[U, P], "0204 u dV p W").unwrap(), HAN);
    assert_eq!(read(&[Obis([0; 6]), P, U], "0203 BCD p u").unwrap(), HAN);
    assert_eq!(read(&[clock], "0204 P p U u").unwrap(), HAN, "every value has a code");
    let time = read(&[clock], "0205 time P p U u").unwrap().clock.unwrap();
    assert_eq!(time.to_string(), "2024-06-15T20:00:00");

    let error = read(&[P, U], "0203 p u u").unwrap_err();
    assert_eq!(
        (error.message(), error.value()),
        ("expected 2 values with no code, found 3", Some(3))
    );

    let map = |codes: &[Obis], text| -> Vec<(Obis, u32)> {
        let all: BTreeMap<Obis, u32> = Reader::new().codes(codes).push(&body(text)).unwrap();
        all.into_iter().collect()
    };
    assert_eq!(map(&[P], "p"), [(P, 1362)]);
    assert_eq!(map(&[P, U], "0202 0F64 1601"), [(P, 100), (U, 1)], "the body is no scaler");
    assert_eq!(map(&[clock], "0101 0203 P p W"), [(P, 1362)], "a code that is sent wins");
    assert_eq!(map(&[clock, U], "0202 P p"), [(P, 1362)]);
}

#[test]
fn damage_anywhere_is_an_error() {
    assert_eq!(refusal("0206 P p U u dV 08").1, "Data has no tag 8 (0x08), at byte 32 in [5]");
    assert_eq!(refusal("0205 P p U u dV 00").0, ErrorKind::TrailingBytes);
    assert_eq!(refusal(&format!("{} 00", "0101 ".repeat(200))).0, ErrorKind::TooDeep);
    let bytes = body("0205 P p U u dV");
    for end in 0..bytes.len() {
        assert_eq!(
            by_obis::from_slice::<Han>(&bytes[..end]).unwrap_err().kind(),
            ErrorKind::Truncated
        );
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn order_and_nesting_make_no_difference(
        parts in Just(vec!["P p W", "U u dV", "ID 0A0141", "0906 0100020700FF 1100"]).prop_shuffle(),
        nested: [bool; 4],
    ) {
        let (mut text, mut count) = (String::new(), 0);
        for (part, nested) in parts.iter().zip(nested) {
            let length = 2 + usize::from(part.ends_with(['W', 'V']));
            text += &if nested { format!(" 020{length} {part}") } else { format!(" {part}") };
            count += if nested { 1 } else { length };
        }
        prop_assert_eq!(by_obis::from_slice::<Han>(&body(&format!("02{count:02X} {text}")))?, HAN);
    }

    #[test]
    fn damaged_pushes(shape: Index, damage in vec((any::<Index>(), 0..34_u8), 1..3)) {
        let mut bytes = body(shape.get::<String>(&shapes()));
        for (place, octet) in damage {
            *place.get_mut(&mut bytes) = octet;
        }
        let all = by_obis::from_slice::<BTreeMap<String, Value>>(&bytes);
        match (by_obis::from_slice::<Han>(&bytes), all) {
            (Ok(han), Ok(all)) => {
                prop_assert_eq!(all["1-0:32.7.0"].quantity().map(|volts| volts.value.to_f64()), Some(han.voltage));
            }
            (han, all) => prop_assert!(han.err().or(all.err()).is_some_and(|error| error.offset() <= bytes.len())),
        }
    }
}
