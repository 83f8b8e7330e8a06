//! `data::with`: the `Data` type that a field is written as.

use std::net::{Ipv4Addr, Ipv6Addr};

use serde::{Deserialize, Serialize};
use serde_axdr::cosem::{DateTime, Obis};
use serde_axdr::data::{self, with};
use serde_axdr::{Array, Ranged};

use crate::support::*;

macro_rules! adapted {
    ($($name:ident $path:literal,)*) => {$(
        #[derive(Debug, PartialEq, Serialize, Deserialize)]
        #[serde(bound(serialize = "T: Serialize", deserialize = "T: Deserialize<'de>"))]
        struct $name<T>(#[serde(with = $path)] T);
    )*};
}

adapted! {
    Octets "with::octet_string",
    Visible "with::visible_string",
    List "with::array",
    Code "with::enumerated",
    Compact "with::compact_array",
}

#[track_caller]
fn refused(value: impl Serialize) -> String {
    data::to_vec(&value).expect_err("a refusal").message().to_owned()
}

#[test]
fn octet_string() {
    data_both_ways(Octets(vec![1_u8, 2]), "09 02 01 02");
    data_both_ways(Octets([1_u8, 2]), "09 02 01 02");
    data_both_ways(Octets(Array([7_u8; 130])), &format!("09 81 82 {}", "07".repeat(130)));
    data_both_ways(Octets("é".to_owned()), "09 02 C3A9");
    data_both_ways([Octets(Some(vec![1_u8])), Octets(None)], "02 02  09 01 01  00");
    data_both_ways(Octets(Obis::new(1, 0, 1, 8, 0, 255)), "09 06 0100010800FF");
    data_both_ways(Octets(Ipv6Addr::LOCALHOST), "09 10 00000000000000000000000000000001");
    assert_eq!(data::to_vec(&Octets(&b"AB"[..])).unwrap(), hex("09 02 41 42"));
    assert_eq!(
        refused(Octets([1_u16])),
        "a list of anything but u8 cannot be written as octet-string"
    );
    assert_eq!(refused(Octets(7_u8)), "an integer cannot be written as octet-string");
}

#[test]
fn visible_string() {
    data_both_ways(Visible("hi".to_owned()), "0A 02 68 69");
    data_both_ways(Visible(Some(*b"hi")), "0A 02 68 69");
    assert_eq!(data::to_vec(&Visible(format_args!("{}", 42))).unwrap(), hex("0A 02 34 32"));
    for text in [refused(Visible("é")), refused(Visible([0xC3_u8]))] {
        assert_eq!(text, "the octet 0xC3 cannot be written as visible-string");
    }
}

#[test]
fn array() {
    data_both_ways(List([1_u16, 2]), "01 02  12 0001  12 0002");
    data_both_ways(List(Array([(1_u8, true)])), "01 01  02 02 11 01 03 01");
    data_both_ways(List(Some(vec![1_u8])), "01 01  11 01");
    assert_eq!(refused(List(Obis([0; 6]))), "octet-string cannot be written as array");
}

#[test]
fn enumerated() {
    #[derive(Debug, PartialEq, serde_repr::Serialize_repr, serde_repr::Deserialize_repr)]
    #[repr(u16)]
    enum Mode {
        Remote = 4,
    }
    data_both_ways((Code(3_u8), Code(Mode::Remote), Code(None::<u8>)), "02 03  16 03  16 04  00");
    data_both_ways(Code(Ranged::<i32, 0, 1000>::new(200).unwrap()), "16 C8");
    assert_eq!(refused(Code(256)), "256 cannot be written as enum");
    assert_eq!(refused(Code(-1)), "-1 cannot be written as enum");
}

#[test]
fn ipv4() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Setup(
        #[serde(with = "with::ipv4")] Ipv4Addr,
        #[serde(with = "with::ipv4")] Option<Ipv4Addr>,
    );
    let address = Ipv4Addr::new(192, 168, 0, 1);
    data_both_ways(Setup(address, None), "02 02  06 C0A80001  00");
    json_both_ways(Setup(address, Some(address)), r#"["192.168.0.1","192.168.0.1"]"#);
}

#[test]
fn compact_array() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Row {
        time: Option<DateTime>,
        counters: Vec<u16>,
        inner: (i8,),
    }
    let row = |time, first| Row { time, counters: vec![first, 2], inner: (-1,) };
    let noon = "2024-06-15T12:00".parse().ok();
    data_both_ways(
        Compact(vec![row(None, 1), row(noon, 3)]),
        "13  02 03 09 01 0002 12 02 01 0F  18  00 0001 0002 FF  0C 07E8060F06 0C000000 8000 FF 0003 0002 FF",
    );
    data_both_ways(Compact([1_u32, 2]), "13 06 08 00000001 00000002");
    data_both_ways(Compact(vec![(None::<u8>, 7_u8)]), "13 02 02 00 11 01 07");
    data_both_ways(Compact(Vec::<Row>::new()), "01 00");
}

#[test]
fn rows_that_differ_make_no_compact_array() {
    assert_eq!(refused(Compact([Some(1_u8), None])), "expected unsigned, found null-data");
    assert_eq!(
        refused(Compact([vec![1_u8], vec![]])),
        "the array has not as many elements as described"
    );
    let texts = [Octets(Some("abcd")), Octets(None)];
    assert_eq!(refused(Compact(texts)), "expected octet-string, found null-data");
    assert_eq!(refused(Compact(7_u8)), "a compact-array cannot describe this unsigned");
    assert_eq!(
        refused(Compact([Compact([1_u8])])),
        "a compact-array cannot describe this compact-array"
    );
}

#[test]
fn other_formats_see_the_field_as_it_is() {
    let value = || (Octets("A".to_owned()), List([1_u8, 2]), Code(3_u16), Compact(vec![4_u8]));
    json_both_ways(value(), r#"["A",[1,2],3,[4]]"#);
    both_ways(value(), "01 41  01 02  0003  01 04");
    assert_eq!(postcard::to_stdvec(&value()).unwrap(), hex("01 41  01 02  03  01 04"));
}
