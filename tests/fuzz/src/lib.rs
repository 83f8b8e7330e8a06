//! The checks that several fuzz targets share.

use axdr_dissect::compare;
use axdr_dissect::decoder::{self, DecodeAs, Options};
use axdr_dissect::export::{Format, Writer, rust_type};
use axdr_dissect::model::{Node, Record, text};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// What decodes encodes to something that decodes the same, and every way of reading agrees.
pub fn round_trip<T: Serialize + DeserializeOwned + std::fmt::Debug>(input: &[u8]) {
    let trace = serde_axdr::trace::<T>(input);
    let _ = trace.to_string();
    let _ = serde_axdr::Options::new().quirks(true).trace::<T>(input).to_string();
    let value = match serde_axdr::from_slice::<T>(input) {
        Ok(value) => value,
        Err(error) => {
            assert!(error.offset() <= input.len());
            assert_eq!(trace.result.unwrap_err().to_string(), error.to_string());
            return;
        }
    };
    // Debug stands in for equality, which a NaN does not have.
    let shown = format!("{value:?}");
    let encoded = serde_axdr::to_vec(&value).unwrap();
    assert_eq!(format!("{:?}", serde_axdr::from_slice::<T>(&encoded).unwrap()), shown);
    assert_eq!(format!("{:?}", serde_axdr::from_reader::<_, T>(input).unwrap()), shown);
    serde_json::to_string(&value).unwrap();
}

/// The options of a user who has the samples' keys.
pub fn with_keys(decode_as: DecodeAs) -> Options {
    let mut options = Options { decode_as, ..Options::default() };
    options.preferences.keys.encryption = Some((0..16).collect());
    options
}

/// Reads a capture and prints each record in every format.
pub fn inspect(input: &[u8], options: &Options) {
    let mut previous = Vec::new();
    for record in decoder::records(input, options).take(200) {
        print(&record, options);
        let layers = options.dissect(&record).tree();
        for layer in &layers {
            layer.nodes.iter().for_each(|node| check_node(node, &layer.bytes));
        }
        compare::messages::Difference::of(&previous, &layers).summary();
        previous = layers;
    }
}

fn print(record: &Record, options: &Options) {
    for format in [Format::Text, Format::Summary, Format::Json { tree: true }, Format::Csv] {
        let mut out = Vec::new();
        let mut writer = Writer::new(&mut out, format);
        writer.write(record, options).unwrap();
        writer.finish().unwrap();
        assert_escaped(str::from_utf8(&out).unwrap());
    }
}

fn check_node(node: &Node, bytes: &[u8]) {
    let own = bytes.get(node.bytes.clone()).expect("a node lies in its layer");
    if node.is_data {
        assert_escaped(&rust_type(own).unwrap_or_else(|error| error));
    }
    let mut below = vec![node];
    while let Some(node) = below.pop() {
        assert!(bytes.get(node.bytes.clone()).is_some(), "a node lies in its layer");
        below.extend(&node.children);
    }
}

/// Nothing in the text would be obeyed by a terminal.
pub fn assert_escaped(printed: &str) {
    let obeyed = printed
        .chars()
        .find(|character| text::is_control(*character) && !matches!(character, '\n' | '\r'));
    assert_eq!(obeyed, None, "in {printed:?}");
}

/// Splits an input at its first zero into a text and some bytes.
pub fn text_and_bytes(input: &[u8]) -> (String, &[u8]) {
    let mut parts = input.splitn(2, |byte| *byte == 0);
    (
        String::from_utf8_lossy(parts.next().unwrap_or_default()).into(),
        parts.next().unwrap_or_default(),
    )
}

/// Bytes as the one line of hex that elements and schemas are read from.
pub fn line(bytes: &[u8]) -> Vec<u8> {
    format!("{}\n", axdr_dissect::model::hex::Hex(bytes)).into_bytes()
}
