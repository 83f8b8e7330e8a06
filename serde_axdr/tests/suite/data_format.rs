//! `serde_axdr::data`: a user's own types straight onto tagged values.

use std::collections::BTreeMap;

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use serde_axdr::cosem::{DateTime, Obis};
use serde_axdr::{
    Data, ErrorKind, FixedBits, FixedOctets, Integer, OctetString, Ranged, VisibleString, data,
};

use crate::support::*;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
struct Entry {
    time: Option<DateTime>,
    status: u8,
    energy: u32,
}

const NOON: DateTime = DateTime::from_bytes([7, 0xE8, 6, 15, 6, 12, 0, 0, 0, 0x80, 0, 0]);
const ROW: &str = "02 03  09 0C 07E8060F06 0C000000 8000 00  11 08  06 0001E240";
const ENTRY: Entry = Entry { time: Some(NOON), status: 8, energy: 123_456 };

#[test]
fn a_profile_both_ways() {
    let rows = vec![ENTRY, Entry { time: None, status: 0, energy: 1 }];
    data_both_ways(rows, &format!("01 02  {ROW}  02 03 00 11 00 06 00000001"));
}

#[test]
fn each_rust_type_has_its_tag() {
    data_both_ways((true, (), None::<u8>), "02 03  03 01  00  00");
    data_both_ways((-2_i8, -2_i16, -2_i32), "02 03  0F FE  10 FFFE  05 FFFFFFFE");
    data_both_ways((2_u8, 2_u16, 2_u32), "02 03  11 02  12 0002  06 00000002");
    data_both_ways((-2_i64, 2_u64), "02 02  14 FFFFFFFFFFFFFFFE  15 0000000000000002");
    data_both_ways((-2_i128, 2_u128), "02 02  14 FFFFFFFFFFFFFFFE  15 0000000000000002");
    data_both_ways((1.5_f32, 1.5_f64), "02 02  17 3FC00000  18 3FF8000000000000");
    data_both_ways(("é".to_owned(), 'A'), "02 02  0C 02 C3A9  0C 01 41");
    data_both_ways([1_u16, 2], "02 02  12 0001  12 0002");
    data_both_ways(vec![1_u8, 2], "01 02  11 01  11 02");
    data_both_ways(BTreeMap::from([(1_u8, true)]), "01 01  02 02 11 01 03 01");
    assert_eq!(data::to_vec(&u128::MAX).unwrap_err().kind(), ErrorKind::InvalidValue);
}

#[test]
fn each_wrapper_has_its_tag() {
    data_both_ways(OctetString(vec![1, 2]), "09 02 01 02");
    data_both_ways(FixedOctets([1, 2]), "09 02 01 02");
    data_both_ways(serde_bytes::ByteBuf::from([1, 2]), "09 02 01 02");
    data_both_ways(VisibleString::new("hi".to_owned()).unwrap(), "0A 02 68 69");
    data_both_ways(bits("101"), "04 03 A0");
    data_both_ways(FixedBits::<13, 2>::new([0x67, 0x50]), "04 0D 67 50");
    data_both_ways(Ranged::<i32, -50_000, 1>::new(-2).unwrap(), "05 FFFFFFFE");
    data_both_ways(Ranged::<u8, 0, 255>::new(200).unwrap(), "11 C8");
    data_both_ways(Integer(-2), "14 FFFFFFFFFFFFFFFE");
    data_both_ways(Integer(u64::MAX), "15 FFFFFFFFFFFFFFFF");
    data_both_ways((data::Enum(7), Data::Bcd(0x12)), "02 02  16 07  0D 12");
}

#[test]
fn a_unit_enum_is_an_enum() {
    #[serde_axdr::choice]
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Relay {
        Open = 0,
        Ready = 2,
    }
    data_both_ways(vec![Relay::Open, Relay::Ready], "01 02  16 00  16 02");
    assert_eq!(data_refusal::<Relay>("16 01"), "Relay has no tag 1 (0x01), at byte 0");
    assert_eq!(data::to_vec(&Ok::<u8, u8>(1)).unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn any_number_that_fits_is_read() {
    assert_eq!(read_data::<Vec<u8>>("01 03  15 00000000000000FF  0F 7F  16 01"), [255, 127, 1]);
    assert_eq!(read_data::<i64>("06 FFFFFFFF"), 0xFFFF_FFFF);
    assert_eq!(read_data::<f32>("06 01000000"), 16_777_216.0);
    assert_eq!(read_data::<f64>("17 3FC00000"), 1.5);
    assert_eq!(data_refusal::<u8>("12 0100"), "expected u8, found 256, at byte 0");
    assert_eq!(data_refusal::<u64>("0F FF"), "expected u64, found -1, at byte 0");
    assert_eq!(
        data_refusal::<f32>("06 01000001"),
        "expected a number that the float holds exactly, found 16777217, at byte 0",
    );
}

#[test]
fn what_only_looks_like_the_field_is_refused() {
    for (text, expected) in [
        (data_refusal::<u32>("17 3F800000"), "expected an unsigned integer, found float32"),
        (data_refusal::<u32>("0D 12"), "expected an unsigned integer, found bcd"),
        (data_refusal::<i32>("1D 0003"), "expected an integer, found delta-long"),
        (data_refusal::<u32>("00"), "expected an unsigned integer, found null-data"),
        (data_refusal::<bool>("11 01"), "expected a boolean, found unsigned"),
        (data_refusal::<Vec<u16>>("09 02 01 02"), "expected an array, found octet-string"),
        (data_refusal::<Vec<u8>>("02 01 11 01"), "expected an array, found structure"),
        (data_refusal::<Entry>("01 00"), "expected a structure, found array"),
        (data_refusal::<FixedBits<3, 1>>("04 04 A0"), "expected 3 bits, found 4"),
        (
            data_refusal::<Obis>("0A 06 313233343536"),
            "expected an octet-string, found visible-string",
        ),
        (data_refusal::<u8>("08 00"), "Data has no tag 8 (0x08)"),
    ] {
        assert_eq!(text, format!("{expected}, at byte 0"));
    }
}

#[test]
fn a_mismatch_says_which_row_and_field() {
    let buffer = format!("01 12 {} 02 03 00 11 00 09 01 FF", ROW.repeat(17));
    let error = data::from_slice::<Vec<Entry>>(&hex(&buffer)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TypeMismatch);
    assert_eq!(
        error.to_string(),
        "expected an unsigned integer, found octet-string, at byte 398 in [17].energy",
    );
}

#[test]
fn a_structure_must_have_as_many_elements_as_the_struct() {
    assert_eq!(
        data_refusal::<Vec<Entry>>("01 01  02 02 00 11 00"),
        "expected struct Entry with 3 elements, found 2, at byte 2 in [0]",
    );
    assert_eq!(
        data_refusal::<Vec<Entry>>("01 01  02 04 00 11 00 11 00 11 00"),
        "expected 3 elements, found 4, at byte 2 in [0]",
    );
    for bytes in ["09 01 01", "09 03 01 02 03", "01 03 11 01 11 02 11 03"] {
        let error = data::from_slice::<[u8; 2]>(&hex(bytes)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidLength, "{bytes}");
    }

    #[derive(Debug, PartialEq, Deserialize)]
    struct Newer {
        always: u8,
        #[serde(default)]
        sometimes: u8,
    }
    assert_eq!(read_data::<Newer>("02 01 11 07"), Newer { always: 7, sometimes: 0 });
}

#[test]
fn every_list_of_u8_reads_an_octet_string() {
    let input = hex("02 04  09 02 01 02  09 02 03 04  09 02 05 06  09 02 68 69");
    let (owned, borrowed, array, text): (Vec<u8>, &[u8], [u8; 2], &str) =
        data::from_slice(&input).unwrap();
    assert_eq!((&owned[..], array, text), (&[1, 2][..], [5, 6], "hi"));
    assert!(std::ptr::eq(borrowed, &input[8..10]));
}

#[test]
fn a_field_of_any_type_can_be_ignored() {
    for value in [
        "00",
        "04 09 FF 80",
        "0A 01 FF",
        "0C 01 FF",
        "1D 0001",
        "1B 01020304",
        "13 12 02 0001",
        ROW,
    ] {
        let (_, last): (IgnoredAny, u8) = read_data(&format!("02 02 {value} 11 07"));
        assert_eq!(last, 7, "{value}");
    }
}

#[test]
fn untagged_chooses_by_type() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(untagged)]
    enum Value {
        Nothing,
        Number(u32),
        Text(String),
        Scaled(u32, i8),
    }
    data_both_ways(
        vec![Value::Nothing, Value::Number(7), Value::Text("A".into()), Value::Scaled(1, -1)],
        "01 04  00  06 00000007  0C 01 41  02 02 06 00000001 0F FF",
    );
    assert!(data::from_slice::<Value>(&hex("1F 07")).is_err(), "a delta is not a number");
}

#[test]
fn deserialize_any_gives_json() {
    let value: serde_json::Value =
        read_data("02 06  00  03 FF  10 FFFE  0A 01 41  04 02 80  1D FFFD");
    assert_eq!(value.to_string(), r#"[null,true,-2,"A",[true,false],{"delta-long":-3}]"#);
}

/// Two rows of { octet-string, array of two long-unsigned, structure { integer } }.
const COMPACT: &str = "13  02 03 09 01 0002 12 02 01 0F  0D  01 AA 0001 0002 FF  00 0003 0004 01";

#[derive(Debug, PartialEq, Deserialize)]
struct Packed {
    name: Vec<u8>,
    counters: Vec<u32>,
    inner: (i8,),
}

#[test]
fn a_compact_array_reads_as_rows() {
    let expected = [
        Packed { name: vec![0xAA], counters: vec![1, 2], inner: (-1,) },
        Packed { name: vec![], counters: vec![3, 4], inner: (1,) },
    ];
    assert_eq!(read_data::<Vec<Packed>>(COMPACT), expected);
    let (rows, after): ([Packed; 2], u8) = read_data(&format!("02 02 {COMPACT} 11 07"));
    assert_eq!((&rows, after), (&expected, 7));
    let streamed: Result<Vec<Packed>, _> = data::rows(&hex(COMPACT)).unwrap().collect();
    assert_eq!(streamed.unwrap(), expected);
    assert_eq!(read_data::<Vec<Data>>(COMPACT), read::<Data>(COMPACT).elements().unwrap());
    assert_eq!(read_data::<Vec<u8>>("13 11 00"), [0_u8; 0]);
    assert_eq!(read_data::<Vec<(Vec<u8>, u8)>>("13 02 02 01 0000 12 11 01 07"), [(vec![], 7)]);
}

#[test]
fn a_compact_array_must_hold_whole_rows() {
    assert_eq!(
        data_refusal::<(Vec<u16>, u8)>("02 02  13 12 03 0001 00  11 07"),
        "a row of the compact-array takes 2 octets, and its contents have 1 left, at byte 7 in [0][1]",
    );
    // No more input could mend this, so it must not ask for more.
    let short = hex("13 12 03 0001 00");
    assert_eq!(data::from_slice::<Vec<u16>>(&short).unwrap_err().kind(), ErrorKind::InvalidLength);
    assert_eq!(
        serde_axdr::from_slice::<Data>(&short).unwrap_err().kind(),
        ErrorKind::InvalidLength
    );
    assert_eq!(data_refusal::<[u8; 1]>("13 11 02 01 02"), "expected 1 element, found 2, at byte 0");
    assert_eq!(
        data_refusal::<Vec<u8>>("13 13 11 00"),
        "TypeDescription has no tag 19 (0x13), at byte 1"
    );
    let error = data::from_slice::<Vec<BTreeMap<u8, u8>>>(&hex("13 11 01 00")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TypeMismatch);
    let overrun = hex("02 02  13 02 02 11 11 01 05  11 07");
    let error = data::from_slice::<(BTreeMap<u8, u8>, IgnoredAny)>(&overrun).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidLength);
}

#[test]
fn streaming_keeps_the_rows_before_an_error() {
    let buffer = hex(&format!("01 03 {ROW} {ROW} 02 03 00"));
    let mut rows = data::rows::<Entry>(&buffer).unwrap();
    assert_eq!([rows.next().unwrap().unwrap(), rows.next().unwrap().unwrap()], [ENTRY; 2]);
    assert_eq!(rows.next().unwrap().unwrap_err().path(), "[2].status");
    assert!(rows.next().is_none());

    let kinds = data::rows::<u8>(&[0x01, 0x00, 0x11]).unwrap().map(|row| row.unwrap_err().kind());
    assert_eq!(Vec::from_iter(kinds), [ErrorKind::TrailingBytes]);
}

#[test]
fn no_row_allocates() {
    let buffer = hex(&format!("01 82 03E8 {}", ROW.repeat(1000)));
    let streamed = allocation_counter::measure(|| {
        assert_eq!(data::rows::<Entry>(&buffer).unwrap().filter(Result::is_ok).count(), 1000);
        assert_eq!(data::from_slice::<Entry>(&buffer[4..27]).unwrap(), ENTRY);
        assert_eq!(data::to_slice(&ENTRY, &mut [0; 23]).unwrap(), &buffer[4..27]);
    });
    assert_eq!(streamed.count_total, 0);
    let collected = allocation_counter::measure(|| {
        assert_eq!(data::from_slice::<Vec<Entry>>(&buffer).unwrap().len(), 1000);
    });
    assert_eq!(collected.count_total, 1);
}
