//! The examples of IEC 61334-6, clauses 4 and 6 and Annex C, as derived types.

use serde::{Deserialize, Serialize};
use serde_axdr::{
    Application, BitString, FixedBits, FixedOctets, GeneralizedTime, Integer, OctetString, Ranged,
    VisibleString,
};

use crate::support::*;

fn ranged<const MIN: i128, const MAX: i128>(value: i32) -> Ranged<i32, MIN, MAX> {
    Ranged::new(value).expect("in range")
}

#[test]
fn clause_4_sequence() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Pair {
        a: i16,
        b: Ranged<i32, 0, 32767>,
    }
    both_ways(Pair { a: 4660, b: ranged(22136) }, "12 34 56 78");
}

#[test]
fn clause_6_1_1_fixed_length_integers() {
    both_ways(61478_u16, "F0 26");
    both_ways(ranged::<0, 256>(255), "00 FF");
    both_ways(ranged::<237, 256>(237), "00 ED");
    both_ways(ranged::<-14300, 8700>(-14300), "C8 24");
    both_ways(ranged::<-32768, 32768>(-1), "FF FF FF");
    both_ways(ranged::<-50000, 1>(-45783), "FF 4D 29");
}

#[test]
fn clause_6_1_2_variable_length_integers() {
    for (value, bytes) in [
        (123, "7B"),
        (0, "00"),
        (-1, "81 FF"),
        (127, "7F"),
        (128, "82 00 80"),
        (-128, "81 80"),
        (-129, "82 FF 7F"),
        (-19374, "82 B4 52"),
        (i64::MAX, "88 7F FF FF FF FF FF FF FF"),
    ] {
        both_ways(Integer(value), bytes);
    }
}

#[test]
fn clause_6_2_boolean() {
    both_ways(false, "00");
    both_ways(true, "01");
    assert!(read::<bool>("FF"));
}

#[test]
fn clause_6_3_enumerated() {
    #[serde_axdr::choice]
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Sparse {
        Low = 1,
        Middle = 12,
        High = 250,
    }
    both_ways(Sparse::High, "FA");
    both_ways([Sparse::Low, Sparse::Middle], "01 0C");
}

#[test]
fn clause_6_4_bit_strings() {
    both_ways(FixedBits::<3, 1>::new([0b1010_0000]), "A0");
    both_ways(FixedBits::<13, 2>::new([0b0110_0111, 0b0101_0000]), "67 50");
    both_ways(bits("0110011101010"), "0D 67 50");
    both_ways(bits(""), "00");
    both_ways(bits(&("10".repeat(65) + "1")), &format!("81 83 {} A0", "AA".repeat(16)));
}

#[test]
fn clause_6_5_octet_strings() {
    both_ways(FixedOctets(*b"ABCD"), "41 42 43 44");
    both_ways(*b"ABCD", "41 42 43 44");
    both_ways(OctetString(b"ABC".to_vec()), "03 41 42 43");
    for (count, length) in [(0, "00"), (127, "7F"), (128, "81 80"), (347, "82 01 5B")] {
        let (octets, bytes) = (vec![0x5A; count], format!("{length} {}", "5A".repeat(count)));
        both_ways(OctetString(octets.clone()), &bytes);
        both_ways(serde_bytes::ByteBuf::from(octets.clone()), &bytes);
        both_ways(octets, &bytes);
    }
}

#[test]
fn clause_6_6_choice() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Either {
        A(Integer),
        B([u8; 4]),
    }
    both_ways(Either::A(Integer(3715)), "00 82 0E 83");
    both_ways(Either::B(*b"ABCD"), "01 41 42 43 44");

    #[serde_axdr::choice]
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[repr(u8)]
    enum HighTags {
        Small(u8) = 5,
        Large(u8) = 192,
    }
    both_ways(HighTags::Small(7), "05 07");
    both_ways(HighTags::Large(7), "C0 07");
}

#[test]
fn clause_6_9_optional_and_default() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Flagged {
        a: Ranged<i32, 0, 127>,
        b: Option<[u8; 4]>,
        #[serde(with = "serde_axdr::DefaultIs::<1>")]
        c: bool,
    }
    both_ways(Flagged { a: ranged(37), b: Some(*b"ABCD"), c: false }, "25 01 41424344 01 00");
    both_ways(Flagged { a: ranged(37), b: None, c: false }, "25 00 01 00");
    both_ways(Flagged { a: ranged(37), b: Some(*b"ABCD"), c: true }, "25 01 41424344 00");
    // A sender may spell the default out.
    assert!(read::<Flagged>("25 00 01 01").c);
}

#[test]
fn clause_6_10_sequence_of() {
    both_ways::<[BitString; 2]>([bits("00101"), bits("110100101000")], "05 28 0C D2 80");
    both_ways(vec![ranged::<0, 4000>(1956), ranged(3624)], "02 07 A4 0E 28");
}

#[test]
fn clauses_6_11_and_6_12_text() {
    both_ways(VisibleString::new("IEC".to_owned()).unwrap(), "03 49 45 43");
    let moment = GeneralizedTime::new("20000615123000Z".to_owned()).unwrap();
    both_ways(moment, "0F 32303030 3036 3135 3132 3330 3030 5A");
}

#[test]
fn clause_6_13_null() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum OutputValue {
        Known(bool),
        Unknown(()),
    }
    both_ways(OutputValue::Known(true), "00 01");
    both_ways(OutputValue::Unknown(()), "01");
}

type Conformance = Application<30, FixedBits<16, 2>>;

/// Annex C, cut to the alternatives that its examples use.
#[serde_axdr::choice]
#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[repr(u8)]
enum Pdu {
    InitiateRequest {
        dedicated_key: Option<Vec<u8>>,
        #[serde(with = "serde_axdr::DefaultIs::<1>")]
        response_allowed: bool,
        quality_of_service: Option<i8>,
        version: u8,
        conformance: Conformance,
        max_pdu_size: u16,
    } = 1,
    GetStatusRequest(bool) = 2,
    ReadRequest(Vec<Variable>) = 5,
    InitiateResponse {
        quality_of_service: Option<i8>,
        version: u8,
        conformance: Conformance,
        max_pdu_size: u16,
        vaa_name: i16,
    } = 8,
    GetStatusResponse {
        vde_type: i16,
        serial_number: Vec<u8>,
        #[serde(with = "serde_axdr::default")]
        status: Status,
        list_of_vaa: Vec<i16>,
        identify: Option<(VisibleString, VisibleString, VisibleString, u8)>,
    } = 9,
    ReadResponse(Vec<Result<Value, u8>>) = 12,
    ConfirmedServiceError(FailedService) = 14,
}

#[serde_axdr::choice]
#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[repr(u8)]
enum FailedService {
    Initiate(ServiceError) = 1,
}

#[serde_axdr::choice]
#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[repr(u8)]
enum ServiceError {
    Initiate(InitiateError) = 6,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum InitiateError {
    Other,
    VersionTooLow,
    IncompatibleConformance,
}

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
enum Status {
    #[default]
    Ready,
    NoChange,
}

#[serde_axdr::choice]
#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[repr(u8)]
enum Variable {
    Name(i16) = 2,
}

#[serde_axdr::choice]
#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[repr(u8)]
enum Value {
    Array(Vec<Value>) = 1,
    Structure(Vec<Value>) = 2,
    Unsigned(u8) = 17,
    LongUnsigned(u16) = 18,
}

#[test]
fn annex_c_initiate() {
    let (quality_of_service, version, max_pdu_size) = (Some(4), 1, 134);
    let conformance = Application(FixedBits::new([0b0001_1100, 0]));
    both_ways(
        Pdu::InitiateRequest {
            dedicated_key: None,
            response_allowed: true,
            quality_of_service,
            version,
            conformance,
            max_pdu_size,
        },
        "01 00 00 01 04 01 5E 03 00 1C 00 00 86",
    );
    both_ways(
        Pdu::InitiateResponse {
            quality_of_service,
            version,
            conformance,
            max_pdu_size,
            vaa_name: 55,
        },
        "08 01 04 01 5E 03 00 1C 00 00 86 00 37",
    );
    let error = ServiceError::Initiate(InitiateError::IncompatibleConformance);
    both_ways(Pdu::ConfirmedServiceError(FailedService::Initiate(error)), "0E 01 06 02");
}

#[test]
fn annex_c_get_status() {
    both_ways(Pdu::GetStatusRequest(false), "02 00");
    both_ways(
        Pdu::GetStatusResponse {
            vde_type: 1,
            serial_number: b"1234".to_vec(),
            status: Status::Ready,
            list_of_vaa: vec![7, 15, 23],
            identify: None,
        },
        "09 0001 04 31323334 00 03 0007 000F 0017 00",
    );
}

#[test]
fn annex_c_read() {
    both_ways(Pdu::ReadRequest(vec![Variable::Name(16)]), "05 01 02 0010");
    let array = Value::Array(vec![Value::LongUnsigned(318), Value::LongUnsigned(715)]);
    both_ways(
        Pdu::ReadResponse(vec![Ok(Value::Structure(vec![Value::Unsigned(2), array]))]),
        "0C 01 00 02 02 11 02 01 02 12 013E 12 02CB",
    );
}
