//! The compact and the readable form.

use iec_elements::*;
use serde::de::DeserializeOwned;
use serde_json::json;
use serde_test::{Compact, Configure, Token, assert_de_tokens_error, assert_tokens};

#[test]
fn compact_is_a_tuple_of_octets() {
    let tokens =
        |first, last| [Token::Tuple { len: 2 }, Token::U8(first), Token::U8(last), Token::TupleEnd];
    assert_tokens(&F16::from_octets([1, 2]).compact(), &tokens(1, 2));
    assert_tokens(&Mode2(F16::from_octets([1, 2])).compact(), &tokens(2, 1));
    assert_de_tokens_error::<Compact<F16>>(
        &[Token::Tuple { len: 1 }, Token::U8(1), Token::TupleEnd],
        "invalid length 1, expected the 2 octets of F16",
    );
}

#[test]
fn readable_is_a_map_of_fields() {
    let tokens = [
        Token::Map { len: Some(2) },
        Token::Str("value"),
        Token::U64(5),
        Token::Str("ER"),
        Token::Bool(true),
        Token::MapEnd,
    ];
    assert_tokens(&Cp8ValueError::from_octets([0x85]).readable(), &tokens);
    assert_tokens(&Mode2(Cp8ValueError::from_octets([0x85])).readable(), &tokens);
}

#[test]
fn json_has_octets_only_when_the_fields_lose_something() {
    macro_rules! both_ways {
        ($($element:expr => $json:tt)+) => {$(
            assert_eq!(serde_json::to_value($element).unwrap(), json!($json));
            assert_eq!(serde_json::from_value(json!($json)).ok(), Some($element));
        )+};
    }
    both_ways! {
        ValSign::<2>::from_octets([1, 2, 2]) => {"values": [1, -2]}
        ValSign::<1>::from_octets([0, 1]) => {"values": [0], "octets": "0001"}
        Os8iAscii::from_octets(*b"\xe9a") => {"text": "éa"}
        InfoQual::new([0xab], Quality::IV) =>
            {"object": "ab", "OV": false, "BL": false, "SB": false, "NT": false, "IV": true}
        R32::from(f32::NEG_INFINITY) => {"value": "-inf"}
        R32::from_octets([1, 0, 0x80, 0x7f]) => {"value": "NaN", "octets": "0100807f"}
        I12Right::from_octets([1, 0x10]) => {"value": 1, "octets": "0110"}
        Ui24Bcd::from_octets([0x0a, 0, 0]) => {"value": null, "octets": "0a0000"}
        Ui8Range250::from_octets([251]) => {"value": 251, "octets": "fb"}
    }
}

#[test]
fn an_edited_field_wins_over_the_octets() {
    let edited: I12Right = serde_json::from_str(r#"{"octets": "0110", "value": 2}"#).unwrap();
    assert_eq!(edited.to_octets(), [2, 0x10]);
}

#[test]
fn bad_json_names_the_field() {
    #[track_caller]
    fn refused<E: DeserializeOwned + std::fmt::Debug>(json: &str, cause: &str) {
        let error = serde_json::from_str::<E>(json).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    refused::<Ui8Range250>(r#"{"value": 251}"#, "value is 251, outside 0..250");
    refused::<Ui8Range250>(r#"{"value": 999}"#, "value is 999, outside 0..250");
    refused::<Ui8Range250>(r#"{"value": 252, "octets": "fb"}"#, "value is 252, outside");
    refused::<Ui8>(r#"{"value": 1.5}"#, "expected an integer for value");
    refused::<Ui8>(r#"{"value": null}"#, "missing field `value`");
    refused::<Ui8>(r#"{"value": 1, "value": 2}"#, "duplicate field `value`");
    refused::<Ui8>(r#"{"octets": "0102"}"#, "expected 2 hex digits for octets");
    refused::<F16>(r#"{"value": 1}"#, "value is 1, outside -1.0..");
    refused::<F16>(r#"{"value": "NaN"}"#, "value is NaN, outside");
    refused::<R32>(r#"{"value": 1e39}"#, "value is 1e39, outside");
    refused::<Cp8ValueError>(r#"{"value": 1}"#, "missing field `ER`");
    refused::<Cp8ValueError>(r#"{"er": true}"#, "a field of CP8Value+Error: value, ER, or octets");
    refused::<ValSign<2>>(r#"{"values": [1]}"#, "expected a list of 2 for values");
    refused::<ValSign<2>>(r#"{"values": [1, 2, 3]}"#, "expected a list of 2 for values");
    refused::<Os8iAscii<1>>(r#"{"text": "€"}"#, "up to U+00FF for text");
}
