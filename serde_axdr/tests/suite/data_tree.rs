//! `Data`, the tree of any COSEM value.

use serde_axdr::cosem::{Date, DateTime, Obis, ScalerUnit, Time, Unit};
use serde_axdr::data::{CompactArray, TypeDescription};
use serde_axdr::{Data, ErrorKind, FixedOctets, GeneralizedTime, Options, VisibleString};

use crate::support::*;

fn compact(description: TypeDescription, rows: Vec<Data>) -> Data {
    Data::CompactArray(Box::new(CompactArray { description, rows }))
}

#[test]
fn every_tag() {
    let (date, time) = (Date::new(2020, 1, 1).unwrap(), Time::new(10, 0, 0, 0).unwrap());
    let moment = GeneralizedTime::new("2000061512".to_owned()).unwrap();
    for (value, name, bytes) in [
        (Data::Null, "null-data", "00"),
        (Data::Array(vec![Data::Null]), "array", "01 01 00"),
        (Data::Structure(vec![]), "structure", "02 00"),
        (Data::Boolean(true), "boolean", "03 01"),
        (Data::BitString(bits("1010010111")), "bit-string", "04 0A A5C0"),
        (Data::DoubleLong(-2), "double-long", "05 FFFFFFFE"),
        (Data::DoubleLongUnsigned(0xFFFF_FFFE), "double-long-unsigned", "06 FFFFFFFE"),
        (Data::FloatingPoint(1.5), "floating-point", "07 3FC00000"),
        (Data::OctetString(vec![0xAB]), "octet-string", "09 01 AB"),
        (Data::VisibleString("hi".into()), "visible-string", "0A 02 6869"),
        (Data::GeneralizedTime(moment), "generalized-time", "0B 0A 32303030303631353132"),
        (Data::Utf8String("é".into()), "utf8-string", "0C 02 C3A9"),
        (Data::Bcd(0x12), "bcd", "0D 12"),
        (Data::Integer(-2), "integer", "0F FE"),
        (Data::Long(-60), "long", "10 FFC4"),
        (Data::Unsigned(254), "unsigned", "11 FE"),
        (Data::LongUnsigned(65534), "long-unsigned", "12 FFFE"),
        (compact(TypeDescription::Long, vec![Data::Long(1)]), "compact-array", "13 10 02 0001"),
        (Data::Long64(-2), "long64", "14 FFFFFFFFFFFFFFFE"),
        (Data::Long64Unsigned(1 << 32), "long64-unsigned", "15 0000000100000000"),
        (Data::Enum(3), "enum", "16 03"),
        (Data::Float32(1.5), "float32", "17 3FC00000"),
        (Data::Float64(1.5), "float64", "18 3FF8000000000000"),
        (Data::DateTime(DateTime::new(date, time)), "date-time", "19 07E4010103 0A000000 8000 FF"),
        (Data::Date(date), "date", "1A 07E4010103"),
        (Data::Time(time), "time", "1B 0A000000"),
        (Data::DeltaInteger(-1), "delta-integer", "1C FF"),
        (Data::DeltaLong(-2), "delta-long", "1D FFFE"),
        (Data::DeltaDoubleLong(-3), "delta-double-long", "1E FFFFFFFD"),
        (Data::DeltaUnsigned(4), "delta-unsigned", "1F 04"),
        (Data::DeltaLongUnsigned(5), "delta-long-unsigned", "20 0005"),
        (Data::DeltaDoubleLongUnsigned(6), "delta-double-long-unsigned", "21 00000006"),
        (Data::DontCare, "dont-care", "FF"),
    ] {
        assert_eq!((value.type_name(), value.tag()), (name, hex(bytes)[0]));
        let json = serde_json::to_string(&value).unwrap();
        assert!(json.contains(&format!("\"{name}\"")), "{json}");
        json_both_ways(value.clone(), &json);
        data_both_ways(value.clone(), bytes);
        both_ways(Data::Structure(vec![value.clone()]), &format!("02 01 {bytes}"));
        both_ways(value, bytes);
    }
    assert_eq!(refusal::<Data>("0E"), "Data has no tag 14 (0x0E), at byte 0");
}

#[test]
fn a_compact_array_keeps_its_description() {
    let pair = TypeDescription::Array {
        number_of_elements: 2,
        type_description: Box::new(TypeDescription::Unsigned),
    };
    let row = |name: &[u8], first, second| {
        let pair = Data::Array(vec![Data::Unsigned(first), Data::Unsigned(second)]);
        Data::Structure(vec![Data::OctetString(name.to_vec()), pair])
    };
    let description = TypeDescription::Structure(vec![TypeDescription::OctetString, pair]);
    both_ways(
        compact(description, vec![row(b"A", 1, 2), row(b"", 3, 4)]),
        "13  02 02 09 01 0002 11  07  01 41 01 02  00 03 04",
    );
}

#[test]
fn rows_that_are_not_as_described_are_not_written() {
    for (description, row) in [
        (TypeDescription::Long, Data::Unsigned(1)),
        (TypeDescription::Structure(vec![TypeDescription::Long]), Data::Structure(vec![])),
        (TypeDescription::Null, Data::Null),
    ] {
        assert!(serde_axdr::to_vec(&compact(description, vec![row])).is_err());
    }
}

#[test]
fn a_visible_string_beyond_ascii_is_a_quirk() {
    let bytes = hex("0A 02 41 E9");
    assert_eq!(serde_axdr::from_slice::<Data>(&bytes).unwrap_err().kind(), ErrorKind::Quirk);
    let trace = Options::new().quirks(true).trace::<Data>(&bytes);
    assert_eq!(
        (trace.result.unwrap(), trace.quirks[0].offset),
        (Data::VisibleString("Aé".into()), 3)
    );
}

#[test]
fn to_and_from_a_users_types() {
    let tree = Data::Structure(vec![Data::Integer(-1), Data::Array(vec![Data::LongUnsigned(7)])]);
    assert_eq!(Data::from_value(&(-1_i8, vec![7_u16])).unwrap(), tree);
    assert_eq!(tree.to_value::<(i32, [u8; 1])>().unwrap(), (-1, [7]));
}

#[test]
fn from_gives_what_from_value_gives() {
    #[track_caller]
    fn gives(value: impl Into<Data> + serde::Serialize, bytes: &str) {
        assert_eq!(serde_axdr::data::to_vec(&value).unwrap(), hex(bytes));
        assert_eq!(value.into(), read::<Data>(bytes));
    }
    gives(true, "03 01");
    gives(-1_i8, "0F FF");
    gives(-1_i16, "10 FFFF");
    gives(-1_i32, "05 FFFFFFFF");
    gives(-1_i64, "14 FFFFFFFFFFFFFFFF");
    gives(1_u8, "11 01");
    gives(1_u16, "12 0001");
    gives(Some(1_u32), "06 00000001");
    gives(1_u64, "15 0000000000000001");
    gives(1.5_f32, "17 3FC00000");
    gives(1.5_f64, "18 3FF8000000000000");
    gives("A", "0C 01 41");
    gives(VisibleString::new("A").unwrap(), "0A 01 41");
    gives(octets("AB"), "09 01 AB");
    gives(FixedOctets([0xAB]), "09 01 AB");
    gives(bits("1"), "04 01 80");
    gives(vec![Data::from(None::<u8>)], "01 01 00");
    gives(ScalerUnit { scaler: -1, unit: Unit::VOLT }, "02 02 0F FF 16 23");
    gives(Obis::new(1, 0, 1, 8, 0, 255), "09 06 0100010800FF");
    gives(Date::UNSPECIFIED, "09 05 FFFFFFFFFF");
    gives(Time::MIDNIGHT, "09 04 00000000");
    gives(DateTime::UNSPECIFIED, "09 0C FFFFFFFFFF FFFFFFFF 8000 FF");
}

#[test]
fn shown_on_one_line() {
    for (bytes, text) in [
        ("02 03 00 FF 03 00", "{null-data, dont-care, false}"),
        ("02 03 04 03 A0 0D 12 1D FFFD", "{'101'B, bcd 12, delta -3}"),
        ("01 02 17 43661999 18 4000000000000000", "[230.09999, 2.0]"),
        ("13 10 04 0001 FFFE", "[1, -2]"),
        ("02 02 1A 07E4010103 1B 0A000000", "{2020-01-01, 10:00:00}"),
        ("0C 03 22 0A 1B", r#""\"\n\u{1b}""#),
    ] {
        assert_eq!(read::<Data>(bytes).to_string(), text);
    }
    assert_eq!(format!("{:>8.1}|", read::<Data>("01 01 12 00E6")), "   [230]|");
}
