//! `data::Raw`: a checked value that stays bytes.

use serde::{Deserialize, Serialize};
use serde_axdr::data::{self, Raw};
use serde_axdr::{Data, ErrorKind, Options};

use crate::support::*;

#[test]
fn it_stands_for_data_in_both_formats() {
    // A padded length, and true as FF, which a tree would write otherwise.
    let value = "02 03  09 81 01 AA  03 FF  13 11 02 01 02";
    let (plain, tagged) =
        (hex(&format!("07 {value} 08")), hex(&format!("02 03 11 07 {value} 11 08")));
    let first: (u8, Raw<'_>, u8) = serde_axdr::from_slice(&plain).unwrap();
    let second: (u8, Raw<'_>, u8) = data::from_slice(&tagged).unwrap();
    assert_eq!((first, first.1.as_bytes()), (second, &hex(value)[..]));
    assert!(std::ptr::eq(first.1.as_bytes(), &plain[1..plain.len() - 1]));
    assert_eq!(serde_axdr::to_vec(&first).unwrap(), plain);
    assert_eq!(data::to_vec(&first).unwrap(), tagged);
    assert_eq!(first.1.decode::<(&[u8], bool, [u8; 2])>().unwrap(), (&[0xAA][..], true, [1, 2]));
}

#[test]
fn it_is_checked() {
    for (bytes, expected) in [
        ("07 01 02 11 01 08", "Data has no tag 8 (0x08), at byte 5 in [1][1]"),
        ("07 06 0000", "the input ends early: 4 octets needed, 2 left, at byte 2 in [1]"),
        ("07 0C 01 FF", "expected an octet that UTF-8 allows there, found 255, at byte 1 in [1]"),
    ] {
        let error = serde_axdr::from_slice::<(u8, Raw<'_>)>(&hex(bytes)).unwrap_err();
        assert_eq!(error.to_string(), expected);
    }
    let deep = hex(&format!("{} 00", "01 01 ".repeat(100_000)));
    assert_eq!(serde_axdr::from_slice::<Raw<'_>>(&deep).unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn a_quirk_that_was_accepted_stays_accepted() {
    let bytes = hex("02 01 0A 04 41420000");
    assert_eq!(serde_axdr::from_slice::<Raw<'_>>(&bytes).unwrap_err().kind(), ErrorKind::Quirk);
    let trace = Options::new().quirks(true).trace::<Raw<'_>>(&bytes);
    assert_eq!((trace.quirks[0].offset, trace.root.bytes), (6, 0..8));
    assert_eq!(trace.result.unwrap().decode::<(&str,)>().unwrap(), ("AB\0\0",));
}

#[test]
fn with_nothing_to_borrow_it_is_refused() {
    let stream = &mut serde_axdr::Deserializer::from_reader(&[0_u8][..]);
    for error in [
        Raw::deserialize(stream).unwrap_err(),
        Raw::deserialize(&Data::Null).unwrap_err(),
        data::from_slice::<Vec<Raw<'_>>>(&[0x13, 0x11, 0x01, 0x00]).unwrap_err(),
    ] {
        assert_eq!(error.message(), "Raw borrows a tagged value from a slice; use Data here");
    }
}

#[test]
fn other_formats_get_its_octets() {
    let raw: Raw<'_> = data::from_slice(&[0x11, 0x07]).unwrap();
    assert_eq!(serde_json::to_string(&raw).unwrap(), r#""1107""#);
    assert_eq!(postcard::to_stdvec(&raw).unwrap(), [2, 0x11, 0x07]);
    assert_eq!(postcard::from_bytes::<Raw<'_>>(&[2, 0x11, 0x07]).unwrap(), raw);
    assert!(postcard::from_bytes::<Raw<'_>>(&[1, 0x11]).is_err());
}

#[test]
fn it_is_the_content_of_a_variant_with_its_tag() {
    #[serde_axdr::choice(data)]
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[repr(u8)]
    enum Later<'a> {
        Octets(#[serde(borrow)] Raw<'a>) = 9,
    }
    let bytes = hex("09 0A 00010203040506070809");
    assert_eq!(data::to_vec(&data::from_slice::<Later<'_>>(&bytes).unwrap()).unwrap(), bytes);
    let error = data::to_vec(&Later::Octets(data::from_slice(&[0]).unwrap())).unwrap_err();
    assert_eq!(error.message(), "null-data cannot be written as octet-string");
}
