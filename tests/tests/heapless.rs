//! The wrappers with `heapless` storage.

use heapless::Vec;
use serde_axdr::{BitString, OctetString, data};

#[test]
fn an_octet_string_goes_both_ways() {
    type Name = OctetString<Vec<u8, 2>>;
    let name: Name = OctetString(Vec::from([0x41, 0xFF]));
    assert_eq!(serde_axdr::to_slice(&name, &mut [0; 3]).unwrap(), [2, 0x41, 0xFF]);
    assert_eq!(serde_axdr::from_slice::<Name>(&[2, 0x41, 0xFF]).unwrap(), name);
    assert_eq!(data::to_slice(&name, &mut [0; 4]).unwrap(), [9, 2, 0x41, 0xFF]);
    assert_eq!(data::from_slice::<Name>(&[9, 2, 0x41, 0xFF]).unwrap(), name);
    assert_eq!(serde_json::from_str::<Name>(r#""41ff""#).unwrap(), name);

    let error = data::from_slice::<Name>(&[9, 3, 1, 2, 3]).unwrap_err();
    assert_eq!(error.to_string(), "expected at most 2 octets, found 3, at byte 0");
    assert!(serde_json::from_str::<Name>(r#""010203""#).is_err());
}

#[test]
fn a_bit_string_goes_both_ways() {
    type Bits = BitString<Vec<u8, 2>>;
    let bits: Bits = BitString::new(Vec::from([0xA5, 0xC0]), 10).unwrap();
    assert_eq!(serde_axdr::to_slice(&bits, &mut [0; 3]).unwrap(), [10, 0xA5, 0xC0]);
    assert_eq!(serde_axdr::from_slice::<Bits>(&[10, 0xA5, 0xC0]).unwrap(), bits);
    assert_eq!(data::to_slice(&bits, &mut [0; 4]).unwrap(), [4, 10, 0xA5, 0xC0]);
    assert_eq!(data::from_slice::<Bits>(&[4, 10, 0xA5, 0xC0]).unwrap(), bits);
    assert_eq!(serde_json::from_str::<Bits>(r#""1010010111""#).unwrap(), bits);

    let error = data::from_slice::<Bits>(&[4, 17, 0, 0, 0]).unwrap_err();
    assert_eq!(error.to_string(), "expected at most 2 octets, found 3, at byte 0");
}

#[test]
fn the_adapters_take_heapless_types() {
    #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
    struct Identity(
        #[serde(with = "data::with::octet_string")] Vec<u8, 4>,
        #[serde(with = "data::with::visible_string")] heapless::String<4>,
    );
    let (value, bytes) =
        (Identity(Vec::from([7]), "A".try_into().unwrap()), [2, 2, 9, 1, 7, 10, 1, 0x41]);
    assert_eq!(data::to_slice(&value, &mut [0; 8]).unwrap(), bytes);
    assert_eq!(data::from_slice::<Identity>(&bytes).unwrap(), value);
}
