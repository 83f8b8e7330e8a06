//! serde's own data model on the wire, and the entry points.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::{self, Read};

use serde::{Deserialize, Serialize};
use serde_axdr::{BitString, ErrorKind, OctetString, VisibleString};

use crate::support::*;

#[test]
fn primitives() {
    both_ways((-2_i8, -2_i16, -2_i32), "FE FFFE FFFFFFFE");
    both_ways((1_u32, 2_u64), "00000001 0000000000000002");
    both_ways((i128::MIN, u128::MAX), &format!("80 {} {}", "00".repeat(15), "FF".repeat(16)));
    both_ways((1.5_f32, -2.0_f64), "3FC00000 C000000000000000");
    both_ways(('é', "né".to_owned()), "02 C3A9 03 6E C3A9");
    both_ways((), "");
}

#[test]
fn compounds() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Marker;
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Id(u16);
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Shape {
        Unit,
        Tuple(u8, u8),
        Struct { id: Id, marker: Marker },
    }
    both_ways(
        vec![Shape::Unit, Shape::Tuple(1, 2), Shape::Struct { id: Id(3), marker: Marker }],
        "03  00  01 01 02  02 0003",
    );
    both_ways([None, Some(None), Some(Some(7_u8))], "00  01 00  01 01 07");
    both_ways(BTreeMap::from([(1_u8, true), (2, false)]), "02 01 01 02 00");
    assert_eq!(read::<Option<u8>>("FF 07"), Some(7));
}

#[test]
fn a_skipped_field_takes_no_octets() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Cached {
        first: u8,
        #[serde(skip)]
        cache: u32,
        last: u8,
    }
    both_ways(Cached { first: 1, cache: 0, last: 2 }, "01 02");
}

#[test]
fn padded_lengths_are_read() {
    assert_eq!(read::<Vec<u8>>("82 00 01 07"), [7]);
    assert_eq!(read::<String>(&format!("8C {} 01 41", "00".repeat(11))), "A");
}

#[test]
fn values_borrow_from_the_input() {
    #[derive(Deserialize)]
    struct Borrowed<'a> {
        text: &'a str,
        octets: &'a [u8],
        #[serde(borrow)]
        wrapped: OctetString<Cow<'a, [u8]>>,
        visible: VisibleString<&'a str>,
        bits: BitString<&'a [u8]>,
    }
    let input = hex("01 41  01 42  01 43  01 44  03 A0");
    let Borrowed { text, octets, wrapped, visible, bits } = serde_axdr::from_slice(&input).unwrap();
    let parts = [text.as_bytes(), octets, &wrapped.0, visible.as_str().as_bytes(), bits.as_bytes()];
    assert_eq!(parts.map(<[u8]>::as_ptr), [1, 3, 5, 7, 9].map(|offset| &raw const input[offset]));
}

#[test]
fn take_gives_the_rest() {
    assert_eq!(serde_axdr::take_from_slice::<u16>(&[1, 2, 3]).unwrap(), (258, &[3][..]));
}

#[test]
fn a_reader_is_left_at_the_end_of_the_value() {
    let mut reader = &hex("81 02 41 42  00 07  09")[..];
    assert_eq!(serde_axdr::from_reader::<_, String>(&mut reader).unwrap(), "AB");
    assert_eq!(serde_axdr::from_reader::<_, u16>(&mut reader).unwrap(), 7);
    assert_eq!(reader, [9]);
}

#[test]
fn a_failing_stream_is_the_source_of_the_error() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::TimedOut.into())
        }
    }
    let error = serde_axdr::from_reader::<_, (u8, u8)>([1].chain(Broken)).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Io, 1));
    let source = std::error::Error::source(&error).and_then(|source| source.downcast_ref());
    assert_eq!(source.map(io::Error::kind), Some(io::ErrorKind::TimedOut));

    let error = serde_axdr::to_writer(&mut [0_u8; 2][..], &(1_u8, 2_u16)).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Io, 1));
}
