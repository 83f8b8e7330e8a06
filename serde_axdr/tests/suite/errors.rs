//! What an error says: its kind, text, offset, path and value.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_axdr::{ErrorKind, GeneralizedTime, Integer, Ranged, VisibleString};

use crate::support::*;

#[serde_axdr::choice]
#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[repr(u8)]
enum Pdu {
    GetResponse { id: u8, result: Vec<Outcome> } = 196,
}

#[derive(Debug, Serialize, Deserialize)]
enum Outcome {
    Done,
    Percent(Ranged<u8, 0, 100>),
    Text(String),
}

#[test]
fn an_error_has_a_kind_an_offset_a_path_and_a_value() {
    use ErrorKind::*;

    for (bytes, kind, offset, path, value) in [
        ("", Truncated, 0, "", 1),
        ("C5", UnknownTag, 0, "", 197),
        ("C4 01 04 00 00 00 09", UnknownTag, 6, "get-response.result[3]", 9),
        ("C4 01 01 01 65", InvalidValue, 4, "get-response.result[0].Percent", 101),
        ("C4 01 01 02 05 41", Truncated, 5, "get-response.result[0].Text", 5),
        ("C4 01 80", InvalidLength, 2, "get-response.result", 128),
        ("C4 01 00 FF FF", TrailingBytes, 3, "", 2),
    ] {
        let error = serde_axdr::from_slice::<Pdu>(&hex(bytes)).unwrap_err();
        assert_eq!(
            (error.kind(), error.offset(), error.path().as_str(), error.value()),
            (kind, offset, path, Some(value)),
            "{bytes}: {error}",
        );
    }
}

#[test]
fn texts() {
    for (text, expected) in [
        (refusal::<u32>("01"), "the input ends early: 4 octets needed, 1 left, at byte 0"),
        (refusal::<u8>("01 02"), "1 octet after the value, at byte 1"),
        (refusal::<Integer>("80"), "0x80 announces no length octets, at byte 0"),
        (refusal::<Integer<u8>>("82 01 00"), "expected u8, found 256, at byte 0"),
        (
            refusal::<Pdu>("C4 01 01 01 65"),
            "expected an integer in 0..100, found 101, at byte 4 in get-response.result[0].Percent",
        ),
        (
            refusal::<String>("89 01 00 00 00 00 00 00 00 00"),
            "a length of 9 octets is too large for any input, at byte 0",
        ),
        (
            refusal::<(u8, String)>("00 02 41 FF"),
            "expected an octet that UTF-8 allows there, found 255, at byte 1 in [1]",
        ),
        (
            refusal::<VisibleString>("02 41 0A"),
            "a visible string holds an octet that is not printable ASCII, at byte 2",
        ),
        (
            refusal::<GeneralizedTime>("01 41"),
            "expected a time such as 20000615123000Z, found string \"A\", at byte 0",
        ),
        (refusal::<std::num::NonZeroU8>("00"), "expected a nonzero u8, found 0, at byte 0"),
    ] {
        assert_eq!(text, expected);
    }
}

#[test]
fn a_full_buffer_says_how_far_it_got() {
    let value =
        Pdu::GetResponse { id: 1, result: vec![Outcome::Done, Outcome::Text("long".into())] };
    let error = serde_axdr::to_slice(&value, &mut [0; 8]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::BufferFull);
    assert_eq!(
        error.to_string(),
        "the value does not fit in 8 octets, at byte 6 in get-response.result[1].Text",
    );
}

#[test]
fn aliases_give_a_position_and_never_a_wrong_name() {
    #[derive(Debug, Deserialize)]
    #[expect(dead_code, reason = "only its errors are looked at")]
    struct Renamed {
        #[serde(alias = "old")]
        new: u8,
        last: u8,
    }
    #[derive(Debug, Deserialize)]
    #[expect(dead_code, reason = "only its errors are looked at")]
    enum Kind {
        #[serde(alias = "Old")]
        New,
        Last(u8),
    }
    assert_eq!(serde_axdr::from_slice::<Renamed>(&[1]).unwrap_err().path(), "1");
    assert_eq!(serde_axdr::from_slice::<Kind>(&[1]).unwrap_err().path(), "1");
    assert_ne!(serde_axdr::from_reader::<_, Kind>(&[1][..]).unwrap_err().path(), "Old");
}

#[test]
fn a_default_attribute_does_not_hide_truncation() {
    #[derive(Debug, Default, Deserialize)]
    #[serde(default)]
    struct Lenient {
        first: u8,
        second: u16,
    }
    assert_eq!(
        refusal::<Lenient>("01 02"),
        "the input ends early: 2 octets needed, 1 left, at byte 1 in second",
    );
}

#[track_caller]
fn assert_unsupported<T>(result: serde_axdr::Result<T>, attribute: &str) {
    let error = result.err().expect("a refusal");
    assert_eq!(error.kind(), ErrorKind::Unsupported, "{error}");
    assert!(error.message().contains(attribute), "{error}");
}

#[test]
fn what_axdr_cannot_carry_names_the_attribute() {
    #[derive(Serialize)]
    struct Skipping {
        #[serde(skip_serializing_if = "Option::is_none")]
        value: Option<u8>,
    }
    #[derive(Serialize, Deserialize)]
    struct Flat {
        #[serde(flatten)]
        rest: BTreeMap<String, u8>,
    }
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Untagged {
        Nothing,
    }
    #[derive(Deserialize)]
    #[serde(tag = "type")]
    enum Internal {
        Nothing,
    }
    assert_unsupported(serde_axdr::to_vec(&Skipping { value: None }), "skip_serializing_if");
    assert_unsupported(serde_axdr::to_vec(&Flat { rest: BTreeMap::new() }), "flatten");
    assert_unsupported(serde_axdr::from_slice::<Flat>(&[0]), "flatten");
    assert_unsupported(serde_axdr::from_slice::<Untagged>(&[0]), "untagged");
    assert_unsupported(serde_axdr::from_slice::<Internal>(&[0]), "serde(tag)");
}

#[test]
fn a_list_must_know_its_length() {
    struct Filtered;
    impl Serialize for Filtered {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_seq((0..9_u8).filter(|n| n % 2 == 0))
        }
    }
    assert_unsupported(serde_axdr::to_vec(&Filtered), "length");
}

#[test]
fn a_types_own_complaint_about_a_field_is_custom() {
    let error = <serde_axdr::Error as serde::de::Error>::missing_field("id");
    assert_eq!((error.kind(), error.message()), (ErrorKind::Custom, "missing field `id`"));
}
