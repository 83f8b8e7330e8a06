//! `#[serde(untagged)]` on `Data`: the right value or an error, whatever the order of the variants.

use std::fmt::Debug;

use serde::de::{DeserializeOwned, IgnoredAny, IntoDeserializer};
use serde::{Deserialize, Serialize};
use serde_axdr::cosem::{ClockStatus, DateTime, Obis};
use serde_axdr::dlms::DataAccessResult;
use serde_axdr::{
    BitString, Data, FixedBits, FixedFlags, FixedOctets, Integer, OctetString, VariableFlags, data,
};

use crate::support::*;

#[derive(Debug, PartialEq, Deserialize)]
#[serde(untagged)]
enum Either<A, B> {
    First(A),
    Second(B),
}

#[serde_axdr::choice]
#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Relay {
    Open = 0,
    Ready = 2,
}

/// `text` is the JSON of a `T`. As a string in `Data` it is only a string.
#[track_caller]
fn stays_text<T: DeserializeOwned + PartialEq + Debug>(text: &str) {
    let json: Either<T, String> = serde_json::from_value(text.into()).expect("JSON");
    assert!(matches!(json, Either::First(_)), "{text} in JSON");
    for tag in [0x0A, 0x0C] {
        let bytes = [&[tag, text.len() as u8], text.as_bytes()].concat();
        let read: Either<T, String> = data::from_slice(&bytes).expect("Data");
        assert_eq!(read, Either::Second(text.to_owned()));
    }
}

#[test]
fn a_string_spells_nothing() {
    stays_text::<OctetString>("1234");
    stays_text::<OctetString>("");
    stays_text::<FixedOctets<2>>("1234");
    stays_text::<Obis>("181220000009");
    stays_text::<Obis>("1-0:1.8.0");
    stays_text::<BitString>("0101");
    stays_text::<FixedBits<4, 1>>("0101");
    stays_text::<FixedFlags<ClockStatus, 8>>("DOUBTFUL");
    stays_text::<VariableFlags<ClockStatus, 8>>("0x12");
    stays_text::<ClockStatus>("");
    stays_text::<Integer>("6515");
    stays_text::<DataAccessResult>("success");
    stays_text::<Relay>("Open");
    stays_text::<Data>("null-data");
}

#[test]
fn a_list_is_no_octet_string() {
    for bytes in ["01 02 11 01 11 02", "02 02 12 0001 12 0002"] {
        assert_eq!(read_data::<Either<OctetString, Vec<u16>>>(bytes), Either::Second(vec![1, 2]));
        assert_eq!(read_data::<Either<FixedOctets<2>, [u8; 2]>>(bytes), Either::Second([1, 2]));
    }
    assert_eq!(read_data::<Either<OctetString, Vec<u16>>>("01 00"), Either::Second(vec![]));
}

#[test]
fn an_octet_string_names_no_variant() {
    let read: Either<Relay, OctetString> = read_data("09 04 4F70656E");
    assert_eq!(read, Either::Second(octets("4F70656E")));
}

#[test]
fn each_type_reads_its_own_tag() {
    #[track_caller]
    fn reads<T: DeserializeOwned + PartialEq + Debug>(bytes: &str, value: T) {
        assert_eq!(read_data::<Either<T, IgnoredAny>>(bytes), Either::First(value));
    }
    reads("09 02 1234", octets("1234"));
    reads("09 02 1234", FixedOctets([0x12, 0x34]));
    reads("09 06 0100010800FF", Obis::new(1, 0, 1, 8, 0, 255));
    reads("19 FFFFFFFFFF FFFFFFFF 8000 FF", DateTime::UNSPECIFIED);
    reads("04 03 A0", bits("101"));
    reads("11 80", ClockStatus::DAYLIGHT_SAVING);
    reads("10 FFFE", Integer(-2));
    reads("16 03", DataAccessResult::READ_WRITE_DENIED);
    reads("1D FFFD", Data::DeltaLong(-3));
}

#[test]
fn a_users_own_code_can_still_parse_a_string() {
    let text = IntoDeserializer::<serde_axdr::Error>::into_deserializer;
    assert_eq!(Obis::deserialize(text("1-0:1.8.0")).unwrap(), Obis::new(1, 0, 1, 8, 0, 255));
    assert_eq!(Relay::deserialize(text("Ready")).unwrap(), Relay::Ready);
}
