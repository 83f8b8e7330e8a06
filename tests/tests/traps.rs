//! Each trap that docs/data.md and docs/wire-mapping.md list does what they say, and so does its
//! remedy.

use iec_elements::{Cp24Time2a, Element, Mode};
use serde::{Deserialize, Serialize};
use serde_axdr::cosem::Obis;
use serde_axdr::data::{self, with};
use serde_axdr::{Array, FixedOctets, OctetString, Ranged};

#[track_caller]
fn tagged(value: impl Serialize) -> Vec<u8> {
    data::to_vec(&value).expect("Data")
}

#[test]
fn serde_repr_writes_an_integer() {
    #[derive(serde_repr::Serialize_repr)]
    #[repr(u16)]
    enum Relay {
        Ready = 2,
    }
    #[derive(Serialize)]
    struct Adapted(#[serde(with = "with::enumerated")] Relay);
    assert_eq!(tagged(Relay::Ready), [0x12, 0, 2]);
    assert_eq!(tagged(Adapted(Relay::Ready)), [0x16, 2]);
    assert_eq!(serde_axdr::to_vec(&Relay::Ready).unwrap(), [0, 2]);
}

#[test]
fn chrono_and_jiff_write_text() {
    assert_eq!(tagged(jiff::civil::date(2024, 6, 15)), b"\x0C\x0A2024-06-15");
    assert_eq!(tagged(chrono::NaiveDate::from_ymd_opt(2024, 6, 15)), b"\x0C\x0A2024-06-15");
}

#[test]
fn the_wrappers_of_plain_a_xdr_write_the_nearest_type() {
    #[derive(Serialize)]
    struct Retries(#[serde(with = "serde_axdr::DefaultIs::<3>")] u8);
    assert_eq!(tagged(Array([7_u8])), [0x02, 1, 0x11, 7]);
    assert_eq!(tagged(Ranged::<u32, 0, 900>::new(900)), [0x12, 0x03, 0x84]);
    assert_eq!((tagged(Retries(3)), tagged(Retries(4))), (vec![0x00], vec![0x11, 4]));
}

#[test]
fn an_iec_element_writes_a_structure_of_its_octets() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Adapted(#[serde(with = "with::octet_string")] Cp24Time2a);
    let time = Cp24Time2a::decode(&[1, 2, 3], Mode::One).unwrap();
    assert_eq!(tagged(time), [0x02, 3, 0x11, 1, 0x11, 2, 0x11, 3]);
    assert_eq!(tagged(Adapted(time)), [0x09, 3, 1, 2, 3]);
    assert_eq!(data::from_slice::<Adapted>(&[0x09, 3, 1, 2, 3]).unwrap(), Adapted(time));
}

#[test]
fn serde_bytes_gives_an_array_a_length() {
    #[derive(Serialize)]
    struct Title(#[serde(with = "serde_bytes")] [u8; 2]);
    assert_eq!(serde_axdr::to_vec(&Title([7, 8])).unwrap(), [2, 7, 8]);
    assert_eq!(serde_axdr::to_vec(&FixedOctets([7, 8])).unwrap(), [7, 8]);
    assert_eq!(tagged(Title([7, 8])), tagged(FixedOctets([7, 8])));
}

#[test]
fn other_leaves_the_content_of_a_choice_to_the_next_field() {
    #[serde_axdr::choice]
    #[derive(Debug, PartialEq, Deserialize)]
    #[repr(u8)]
    enum Event {
        Level(u8) = 1,
        #[serde(other)]
        Unknown = 255,
    }
    let read = serde_axdr::take_from_slice::<(Event, u8)>(&[2, 0xAA, 7]).unwrap();
    assert_eq!(read, ((Event::Unknown, 0xAA), &[7][..]));
}

#[test]
fn untagged_takes_the_first_variant_that_fits() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(untagged)]
    enum Loose {
        Float(f32),
        Text(String),
        Name(Obis),
        Octets(OctetString),
    }
    let read = |bytes: &[u8]| data::from_slice::<Loose>(bytes).unwrap();
    assert_eq!(read(b"\x06\x01\x00\x00\x01"), Loose::Float(16_777_216.0));
    assert_eq!(
        read(b"\x09\x06\x01\x00\x01\x08\x00\x01"),
        Loose::Text("\x01\0\x01\x08\0\x01".into())
    );
}

#[test]
fn an_enum_with_no_choice_takes_a_number_for_its_position() {
    #[derive(Debug, PartialEq, Deserialize)]
    enum Cell {
        Null,
        Count(u32),
    }
    assert_eq!(data::from_slice::<Cell>(&[0x06, 0, 0, 0, 0]).unwrap(), Cell::Null);
}
