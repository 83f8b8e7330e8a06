//! Through `serde_axdr`, an element is exactly its octets.

use iec_elements::companion::{Bcr, Nva, Qds, Status16};
use iec_elements::{Century, DateTime, DoublePoint, Quality, Scale};
use iec_elements::{Cp24Time2a, Cp56Time2a, F16, InfoQual, Mode2, Os8iAscii, R32, Ui24Bcd};
use serde::{Deserialize, Serialize};
use serde_axdr::{from_slice, to_slice, to_vec};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Sample {
    address: u16,
    value: Nva,
    quality: Qds,
    #[serde(with = "iec_elements::mode2")]
    reversed: R32,
    time: Option<Cp56Time2a>,
    list: Vec<Mode2<F16>>,
}

#[test]
fn as_fields_of_a_derived_struct_in_either_mode() {
    let sample = Sample {
        address: 0x0102,
        value: Nva::new(0.5).unwrap(),
        quality: Qds::from_octets([0x81]),
        reversed: R32::from(1.5),
        time: Some(Cp56Time2a::from_octets([0x5f, 0x94, 50, 10, 21, 4, 26])),
        list: vec![Mode2(F16::new(-1.0).unwrap())],
    };
    let bytes = b"\x01\x02\x00\x40\x81\x3f\xc0\x00\x00\x01\x5f\x94\x32\x0a\x15\x04\x1a\x01\x80\x00";
    assert_eq!(to_vec(&sample).unwrap(), bytes);
    assert_eq!(to_slice(&sample, &mut [0; 32]).unwrap(), bytes);
    assert_eq!(from_slice::<Sample>(bytes).unwrap(), sample);
    let json = serde_json::to_value(&sample).unwrap();
    assert_eq!(json["reversed"], serde_json::json!({"value": 1.5}));
    assert_eq!(json["time"]["minutes"], 50);
}

#[test]
fn values_out_of_range_and_reserved_bits_pass_unchanged() {
    let bytes = [0xff; 9];
    let elements: (Cp24Time2a, Ui24Bcd, InfoQual<2>) = from_slice(&bytes).unwrap();
    assert_eq!(to_vec(&elements).unwrap(), bytes);
}

#[test]
fn a_long_string_has_no_length() {
    let text = Os8iAscii::from_octets([b'x'; 200]);
    assert_eq!(to_vec(&text).unwrap(), [b'x'; 200]);
    assert_eq!(from_slice::<Os8iAscii<200>>(&[b'x'; 200]).unwrap(), text);
}

#[test]
fn too_few_or_too_many_octets_are_refused() {
    assert!(from_slice::<Bcr>(&[0; 4]).is_err());
    assert!(from_slice::<Bcr>(&[0; 6]).is_err());
}

#[test]
fn the_manual_lists_every_element() {
    let manual = include_str!("../../docs/elements.md");
    for entry in iec_elements::catalog::all() {
        let row = format!("| {} | `{}", entry.name(), entry.rust_name());
        assert!(manual.contains(&row), "{row}");
    }
}

#[test]
fn the_values_that_are_not_elements() {
    let time = DateTime::new(2026, 4, 21).unwrap().at(10, 50, 37, 983).unwrap();
    let values = (DoublePoint::On, Quality::IV, Status16::S9, Century::starting(2000), time);
    let bytes = b"\x02\x80\x00\x01\x07\xd0\x07\xea\x04\x15\x0a\x32\x25\x03\xd7";
    assert_eq!(to_vec(&values).unwrap(), bytes);
    assert_eq!(from_slice(bytes).ok(), Some(values));

    let (scale, bytes) =
        (Scale::new(2.0).with_factor(1.0), b"\x40\0\0\0\0\0\0\0\x3f\xf0\0\0\0\0\0\0");
    assert_eq!(to_vec(&scale).unwrap(), bytes);
    assert_eq!(from_slice(bytes).ok(), Some(scale));
}
