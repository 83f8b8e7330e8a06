//! The output of "Copy as Rust type" compiles, and reads the value that it was made from.
//!
//! The files in `generated` are that output. `REGENERATE=1 cargo test` writes them again.

use std::path::Path;

use axdr_dissect::export;
use axdr_dissect::model::{Node, hex};
use serde_axdr::data::from_slice;

use super::*;

/// Compiles each file as a module, and holds it to the output for these bytes.
macro_rules! generated {
    ($($name:ident = $bytes:expr;)+) => {
        $(
            #[allow(dead_code, unreachable_pub, reason = "written for a user's crate")]
            mod $name {
                include!(concat!("generated/", stringify!($name), ".rs"));
            }

            fn $name() -> Vec<u8> {
                $bytes
            }
        )+

        #[test]
        fn the_files_are_the_output() {
            $(check(stringify!($name), &$name());)+
        }
    };
}

fn check(name: &str, data: &[u8]) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/inspector/rust_type/generated");
    let (path, source) = (folder.join(name).with_extension("rs"), export::rust_type(data).unwrap());
    if std::env::var_os("REGENERATE").is_some() {
        std::fs::write(&path, &source).unwrap();
    }
    assert_eq!(std::fs::read_to_string(path).unwrap(), source, "{name}");
}

generated! {
    push = longest_value("meter-pushes");
    profile = longest_value("load-profile");
    scalar = bytes("10 ffe2");
    every_type = bytes(
        "02 17  00  0301  040aaa80  05fffffffe  0600000001  0902abcd  0a026f6b  0c02c3a9  0d42
         0fff  10ffe2  11ff  12ffff  148000000000000000  15ffffffffffffffff  161e  1741c80000
         183ff8000000000000  1907e8060f0614172d00ff8880  1a07e8060f06  1b14172d00  ff  1f07"
    );
    uneven_rows = bytes("01 03  0203 00 1101 0100  0203 1200e6 10ffe2 0101 0301  0203 00 1102 0100");
    unlike_items = bytes("01 03  1101  0a026f6b  0200");
    compact = bytes("13 0202 1209 08 00e6 01aa 00e7 01bb");
    hostile = hostile_strings();
}

const HOSTILE: &str = "\"; */ } compile_error!(\"x\"); /*\n\u{202e}\x1b[2J";

fn hostile_strings() -> Vec<u8> {
    let string = |tag| [&[tag, HOSTILE.len() as u8], HOSTILE.as_bytes()].concat();
    [vec![2, 3], string(9), string(10), string(12)].concat()
}

fn bytes(text: &str) -> Vec<u8> {
    hex::parse(text).unwrap()
}

fn longest_value(name: &str) -> Vec<u8> {
    fn data(node: &Node) -> Option<&Node> {
        if node.is_data { Some(node) } else { node.children.iter().find_map(data) }
    }
    let options = Options::default();
    let records = records(sample(name).bytes, &options);
    let layers = records.iter().flat_map(|record| options.dissect(record).tree());
    let values = layers.filter_map(|layer| {
        Some(layer.bytes[layer.nodes.iter().find_map(data)?.bytes.clone()].to_vec())
    });
    values.rev().max_by_key(Vec::len).unwrap()
}

#[test]
fn the_samples_read_into_their_types() {
    let push: push::Value = from_slice(&push()).unwrap();
    assert_eq!(push.field_1.field_2, b"SAMPLE-000001");
    assert_eq!(push.field_6.logical_name.to_string(), "1-0:32.7.0");
    assert_eq!(push.field_6.scaler_unit.scaler, -1);

    let rows: profile::Value = from_slice(&profile()).unwrap();
    assert_eq!(rows.len(), 96);
    assert_eq!(rows[0].time.to_string(), "2025-03-18T00:15:00+01:00");
    assert!(rows.is_sorted_by_key(|row| row.field_3) && rows[0].field_3 < rows[95].field_3);
}

#[test]
fn every_type_reads_its_value() {
    assert_eq!(from_slice::<scalar::Value>(&scalar()).unwrap(), -30);
    let value: every_type::Value = from_slice(&every_type()).unwrap();
    assert_eq!((value.field_2, value.field_4, value.field_10), (true, -2, -1));
    assert_eq!((value.field_7.as_str(), value.field_8.as_str()), ("ok", "é"));
    assert_eq!((value.field_14, value.field_15), (i64::MIN, u64::MAX));
    assert_eq!((value.field_17, value.field_18), (25.0, 1.5));
    assert_eq!(value.time.to_string(), "2024-06-15T20:23:45+02:00");
}

#[test]
fn arrays_read_whether_or_not_their_items_are_alike() {
    let rows: uneven_rows::Value = from_slice(&uneven_rows()).unwrap();
    let rows: Vec<_> =
        rows.into_iter().map(|row| (row.field_1, row.field_2, row.field_3)).collect();
    assert_eq!(rows, [(None, 1, vec![]), (Some(230), -30, vec![true]), (None, 2, vec![])]);

    let items: unlike_items::Value = from_slice(&unlike_items()).unwrap();
    assert_eq!((items.0, items.1.as_str()), (1, "ok"));

    let rows: compact::Value = from_slice(&compact()).unwrap();
    assert_eq!((rows.len(), rows[1].field_1, &rows[1].field_2[..]), (2, 231, &[0xbb][..]));
}

#[test]
fn text_from_the_capture_stays_out_of_the_code() {
    let value: hostile::Value = from_slice(&hostile()).unwrap();
    assert_eq!(value.field_3, HOSTILE);
    let source = export::rust_type(&hostile()).unwrap();
    assert!(source.is_ascii() && !source.contains(['"', '\x1b']), "{source}");
}
