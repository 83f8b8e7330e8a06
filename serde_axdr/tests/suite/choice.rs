//! `#[serde_axdr::choice]`.

use serde::{Deserialize, Serialize};

use crate::support::*;

#[serde_axdr::choice]
#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[repr(u8)]
enum Request {
    Read(Vec<i16>) = 5,
    Move(u8, u8) = 0,
    Get { id: u8 } = 192,
    Abort = 255,
}

#[test]
fn discriminants_are_the_tags() {
    both_ways(Request::Read(vec![16]), "05 01 0010");
    both_ways(Request::Move(1, 2), "00 01 02");
    both_ways(Request::Get { id: 7 }, "C0 07");
    both_ways(Request::Abort, "FF");
    assert_eq!(refusal::<Request>("02 07"), "Request has no tag 2 (0x02), at byte 0");
}

#[test]
fn json_shows_names() {
    json_both_ways(Request::Get { id: 7 }, r#"{"Get":{"id":7}}"#);
    json_both_ways(Request::Abort, r#""Abort""#);
}

#[test]
fn a_call_through_the_type_uses_tags_too() {
    let mut serializer = serde_axdr::Serializer::in_vec(Vec::new());
    Request::serialize(&Request::Abort, &mut serializer).unwrap();
    assert_eq!(serializer.into_inner(), [0xFF]);
    let mut deserializer = serde_axdr::Deserializer::from_slice(&[0xFF]);
    assert_eq!(Request::deserialize(&mut deserializer).unwrap(), Request::Abort);
}

#[test]
fn generics_lifetimes_and_field_attributes_work() {
    #[serde_axdr::choice]
    #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
    #[repr(u8)]
    enum Reply<'a, T, const N: usize>
    where
        T: Default + PartialEq,
    {
        Text(&'a str) = 10,
        Octets(#[serde(borrow)] serde_axdr::OctetString<&'a [u8]>) = 9,
        Values(serde_axdr::Array<T, N>) = 1,
        Retry {
            #[serde(with = "serde_axdr::default")]
            count: u8,
        } = 0x80,
        Again(Box<Self>) = b'A',
    }
    for (value, bytes) in [
        (Reply::<u8, 2>::Text("A"), "0A 01 41"),
        (Reply::Octets(b"B"[..].into()), "09 01 42"),
        (Reply::Values([1, 2].into()), "01 01 02"),
        (Reply::Again(Box::new(Reply::Retry { count: 0 })), "41 80 00"),
    ] {
        let bytes = hex(bytes);
        assert_eq!(serde_axdr::to_vec(&value).unwrap(), bytes);
        assert_eq!(serde_axdr::from_slice::<Reply<'_, u8, 2>>(&bytes).unwrap(), value);
    }
}

#[test]
fn skips_aliases_and_cfg_shift_no_tag() {
    #[serde_axdr::choice]
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(rename_all = "kebab-case")]
    #[repr(u8)]
    enum Event {
        #[serde(skip)]
        Internal = 1,
        #[cfg(any())]
        Absent = 2,
        #[serde(alias = "a", alias = "z")]
        PowerDown = 3,
        PowerUp(u8) = 4,
        #[serde(other)]
        Unknown = 5,
    }
    both_ways([Event::PowerDown, Event::PowerUp(9)], "03 04 09");
    assert!(serde_axdr::to_vec(&Event::Internal).is_err());
    assert_eq!(read::<Event>("63"), Event::Unknown);
    assert_eq!(serde_json::from_str::<Event>(r#""z""#).unwrap(), Event::PowerDown);
    assert_eq!(serde_axdr::from_slice::<Event>(&[4]).unwrap_err().path(), "power-up");
}

#[test]
fn one_direction_is_enough() {
    #[serde_axdr::choice]
    #[derive(Serialize)]
    enum Out {
        Only = 9,
    }
    #[serde_axdr::choice]
    #[cfg_attr(test, derive(Debug, PartialEq, Deserialize))]
    enum In {
        Only = 9,
    }
    assert_eq!(serde_axdr::to_vec(&Out::Only).unwrap(), [9]);
    assert_eq!(read::<In>("09"), In::Only);
}

#[test]
fn misuse_does_not_compile() {
    trybuild::TestCases::new().compile_fail("tests/compile_fail/*.rs");
}

mod through_a_re_export {
    use serde::{Deserialize, Serialize};

    pub(crate) mod facade {
        pub(crate) use serde_axdr as axdr;
    }

    #[facade::axdr::choice(crate = "facade::axdr")]
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Quoted {
        Only = 9,
    }

    #[facade::axdr::choice(data, crate = crate::choice::through_a_re_export::facade::axdr)]
    #[cfg_attr(test, derive(Debug, PartialEq, Serialize))]
    #[cfg_attr(test, derive(Deserialize))]
    #[repr(u8)]
    enum Bare {
        Only(u8) = 22,
    }

    #[test]
    fn the_crate_has_another_path() {
        crate::support::both_ways(Quoted::Only, "09");
        crate::support::data_both_ways(Bare::Only(1), "16 01");
    }
}
