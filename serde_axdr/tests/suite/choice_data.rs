//! `#[choice(data)]`: a variant by the tag of a `Data` value.

use serde::{Deserialize, Serialize};
use serde_axdr::cosem::{Date, Obis};
use serde_axdr::{BitString, Data, ErrorKind, data};

use crate::support::*;

#[serde_axdr::choice(data)]
#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[repr(u8)]
enum Cell {
    Null = 0,
    List(Vec<Cell>) = 1,
    Scaled { value: u32, scaler: i8 } = 2,
    Bits(BitString) = 4,
    Count(u64) = 6,
    Name(Obis) = 9,
    Text(String) = 10,
    Bcd(i8) = 13,
    Packed(Vec<u16>) = 19,
    Mode(u8) = 22,
    Float(f64) = 23,
    Any(Data) = 24,
    Day(Date) = 26,
    Delta(i32) = 29,
}

#[test]
fn each_variant_has_its_tag_both_ways() {
    for (value, bytes) in [
        (Cell::Null, "00"),
        (Cell::List(vec![Cell::Null, Cell::Mode(0)]), "01 02 00 16 00"),
        (Cell::Scaled { value: 1, scaler: -1 }, "02 02 06 00000001 0F FF"),
        (Cell::Bits(bits("101")), "04 03 A0"),
        (Cell::Count(0), "06 00000000"),
        (Cell::Name(Obis::new(1, 0, 1, 8, 0, 255)), "09 06 0100010800FF"),
        (Cell::Text("181220000009".into()), "0A 0C 313831323230303030303039"),
        (Cell::Bcd(0x12), "0D 12"),
        (Cell::Packed(vec![1, 2]), "13 12 04 0001 0002"),
        (Cell::Float(1.5), "17 3FC00000"),
        (Cell::Any(Data::Float64(1.5)), "18 3FF8000000000000"),
        (Cell::Day(Date::new(2020, 1, 1).unwrap()), "1A 07E4010103"),
        (Cell::Delta(-3), "1D FFFD"),
    ] {
        data_both_ways(value, bytes);
    }
}

#[test]
fn the_tag_may_come_from_a_description() {
    assert_eq!(read_data::<Vec<Cell>>("13 1D 04 0001 FFFF"), [Cell::Delta(1), Cell::Delta(-1)]);
    assert_eq!(
        read_data::<Vec<(Cell, Cell)>>("13 02 02 06 0A 06 00000007 01 41"),
        [(Cell::Count(7), Cell::Text("A".into()))]
    );
}

#[test]
fn content_that_the_tag_cannot_hold_is_not_written() {
    for (value, expected) in [
        (Cell::Count(1 << 32), "4294967296 cannot be written as double-long-unsigned"),
        (Cell::Text("\0".into()), "the octet 0x00 cannot be written as visible-string"),
        (Cell::Float(0.1), "expected a number that the float holds exactly, found 0.1"),
        (Cell::Any(Data::Null), "null-data cannot be written as float64"),
        (Cell::Any(Data::Long(1)), "long cannot be written as float64"),
    ] {
        assert_eq!(data::to_vec(&value).unwrap_err().message(), expected);
    }
}

#[test]
fn another_type_is_refused_or_passed_over() {
    #[serde_axdr::choice(data)]
    #[derive(Debug, PartialEq, Deserialize)]
    #[repr(u8)]
    enum Strict {
        Count(u32) = 6,
        Text(String) = 10,
    }
    #[serde_axdr::choice(data)]
    #[derive(Debug, PartialEq, Deserialize)]
    #[repr(u8)]
    enum Open {
        Count(u32) = 6,
        #[serde(other)]
        Other = 255,
    }
    assert_eq!(
        data_refusal::<Vec<Strict>>("01 01 12 0006"),
        "expected double-long-unsigned or visible-string, found long-unsigned, at byte 2 in [0]",
    );
    assert_eq!(
        read_data::<(Open, Open)>("02 02  01 01 11 01  06 00000007"),
        (Open::Other, Open::Count(7))
    );
}

#[test]
fn a_variant_that_holds_its_own_enum_ends() {
    #[serde_axdr::choice(data)]
    #[derive(Debug, Deserialize)]
    #[repr(u8)]
    enum Endless {
        Again(#[expect(dead_code)] Box<Endless>) = 17,
    }
    assert_eq!(data::from_slice::<Endless>(&[17, 0]).unwrap_err().kind(), ErrorKind::TooDeep);
    assert_eq!(Data::Unsigned(0).to_value::<Endless>().unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn other_formats() {
    json_both_ways(Cell::Count(7), r#"{"Count":7}"#);
    assert_eq!(postcard::to_stdvec(&Cell::Count(7)).unwrap(), [6, 7]);
    assert_eq!(postcard::from_bytes::<Cell>(&[6, 7]).unwrap(), Cell::Count(7));
    // Plain A-XDR would give the content the width of its Rust type.
    assert_eq!(serde_axdr::to_vec(&Cell::Count(7)).unwrap_err().kind(), ErrorKind::Unsupported);
    assert_eq!(serde_axdr::from_slice::<Cell>(&[0]).unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn a_plain_choice_with_the_tags_of_data_takes_no_number_for_a_tag() {
    #[serde_axdr::choice]
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[repr(u8)]
    enum Mistaken {
        Null = 0,
        Count(u32) = 6,
    }
    assert_eq!(
        data_refusal::<Mistaken>("06 00000000"),
        "expected an enum, found double-long-unsigned; to choose by type, Mistaken needs \
         #[choice(data)], at byte 0",
    );
    assert!(Data::Unsigned(0).to_value::<Mistaken>().is_err());
    data_both_ways(Mistaken::Null, "16 00");

    #[serde_axdr::choice]
    #[derive(Debug, PartialEq, Deserialize)]
    #[repr(u8)]
    enum State {
        Off = 0,
        On = 1,
        Other(u8) = 2,
    }
    assert_eq!(read_data::<State>("11 01"), State::On);
}
