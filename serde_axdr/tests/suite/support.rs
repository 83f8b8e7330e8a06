//! Assertions that the other modules share.

use std::fmt::Debug;

use proptest::test_runner::{Config, RngSeed};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_axdr::dlms::{Apdu, borrowed};
use serde_axdr::{BitString, Data, ErrorKind, OctetString, Options, data};

/// The octets of hex digits, which may be spaced.
pub(crate) fn hex(text: &str) -> Vec<u8> {
    let digits: Vec<char> = text.chars().filter(|c| !c.is_whitespace()).collect();
    assert!(digits.len().is_multiple_of(2), "odd number of digits in {text}");
    let octet = |pair: &[char]| u8::from_str_radix(&String::from_iter(pair), 16).expect("hex");
    digits.chunks(2).map(octet).collect()
}

/// The bit string that `0101` spells.
pub(crate) fn bits(text: &str) -> BitString {
    text.chars().map(|digit| digit == '1').collect()
}

/// Checks a value against its A-XDR through every entry point, and that each prefix is truncated.
#[track_caller]
pub(crate) fn both_ways<T>(value: T, bytes: &str)
where
    T: Serialize + DeserializeOwned + PartialEq + Debug,
{
    let bytes = hex(bytes);
    assert_eq!(serde_axdr::to_vec(&value).expect("to_vec"), bytes);
    let mut buffer = vec![0; bytes.len()];
    assert_eq!(serde_axdr::to_slice(&value, &mut buffer).expect("to_slice"), bytes);
    let mut written = Vec::new();
    serde_axdr::to_writer(&mut written, &value).expect("to_writer");
    assert_eq!(written, bytes);
    assert_eq!(serde_axdr::encoded_len(&value).expect("encoded_len"), bytes.len());

    assert_eq!(serde_axdr::from_slice::<T>(&bytes).expect("from_slice"), value);
    assert_eq!(serde_axdr::from_reader::<_, T>(&bytes[..]).expect("from_reader"), value);
    let trace = serde_axdr::trace::<T>(&bytes);
    assert_eq!((trace.result.expect("trace") == value, trace.root.bytes), (true, 0..bytes.len()));
    for end in 0..bytes.len() {
        let error = serde_axdr::from_slice::<T>(&bytes[..end]).expect_err("a prefix");
        assert_eq!(error.kind(), ErrorKind::Truncated, "cut at {end}: {error}");
    }
}

/// Checks a value against its tagged Data, and that each prefix is truncated.
#[track_caller]
pub(crate) fn data_both_ways<T>(value: T, bytes: &str)
where
    T: Serialize + DeserializeOwned + PartialEq + Debug,
{
    let bytes = hex(bytes);
    assert_eq!(data::to_vec(&value).expect("to_vec"), bytes);
    assert_eq!(data::encoded_len(&value).expect("encoded_len"), bytes.len());
    assert_eq!(data::from_slice::<T>(&bytes).expect("from_slice"), value);
    let tree: Data = data::from_slice(&bytes).expect("a tree");
    assert_eq!(tree.to_value::<T>().expect("to_value"), value);
    for end in 0..bytes.len() {
        let error = data::from_slice::<T>(&bytes[..end]).expect_err("a prefix");
        assert_eq!(error.kind(), ErrorKind::Truncated, "cut at {end}: {error}");
    }
}

/// Reads A-XDR that must be good.
#[track_caller]
pub(crate) fn read<T: DeserializeOwned>(bytes: &str) -> T {
    serde_axdr::from_slice(&hex(bytes)).expect("from_slice")
}

/// Reads tagged Data that must be good.
#[track_caller]
pub(crate) fn read_data<T: DeserializeOwned>(bytes: &str) -> T {
    data::from_slice(&hex(bytes)).expect("data::from_slice")
}

/// The text of the error that some A-XDR gives.
#[track_caller]
pub(crate) fn refusal<T: DeserializeOwned + Debug>(bytes: &str) -> String {
    serde_axdr::from_slice::<T>(&hex(bytes)).expect_err("bad input").to_string()
}

/// The text of the error that some tagged Data gives.
#[track_caller]
pub(crate) fn data_refusal<T: DeserializeOwned + Debug>(bytes: &str) -> String {
    data::from_slice::<T>(&hex(bytes)).expect_err("bad input").to_string()
}

/// Checks a value against its JSON.
#[track_caller]
pub(crate) fn json_both_ways<T>(value: T, json: &str)
where
    T: Serialize + DeserializeOwned + PartialEq + Debug,
{
    assert_eq!(serde_json::to_string(&value).expect("to JSON"), json);
    assert_eq!(serde_json::from_str::<T>(json).expect("from JSON"), value);
}

/// The same cases on every run, with no regression files.
pub(crate) fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(61334), failure_persistence: None, ..Config::default() }
}

/// An octet string from hex digits.
pub(crate) fn octets(text: &str) -> OctetString {
    OctetString(hex(text))
}

/// Checks an APDU against its bytes, that JSON and its view lose nothing of it, and that whatever decodes after
/// damage to one octet encodes to something that decodes the same.
#[track_caller]
pub(crate) fn apdu(value: Apdu, bytes: &str) {
    let json = serde_json::to_string(&value).expect("to JSON");
    assert_eq!(serde_json::from_str::<Apdu>(&json).expect("from JSON"), value);
    let good = hex(bytes);
    assert_eq!(view_agrees(&good), has_view(&value));
    both_ways(value, bytes);

    for (place, octet) in
        (0..good.len()).flat_map(|place| [0, 1, 0x80, 0xFF].map(|octet| (place, octet)))
    {
        let mut damaged = good.clone();
        damaged[place] = octet;
        let _ = Options::new().quirks(true).trace::<Apdu>(&damaged).to_string();
        view_agrees(&damaged);
        if let Ok(read) = serde_axdr::from_slice::<Apdu>(&damaged) {
            let written = serde_axdr::to_vec(&read).expect("what decodes encodes");
            assert_eq!(serde_axdr::from_slice::<Apdu>(&written).expect("and decodes again"), read);
        }
    }
}

fn has_view(apdu: &Apdu) -> bool {
    apdu.ciphered().is_some() || [12, 14, 15, 194, 196, 199, 216, 224].contains(&apdu.tag())
}

/// Checks that the borrowed view reads what the owned APDU reads, and gives whether it does.
#[track_caller]
fn view_agrees(bytes: &[u8]) -> bool {
    let owned = serde_axdr::from_slice::<Apdu>(bytes).ok().filter(has_view);
    let view = serde_axdr::from_slice::<borrowed::Apdu<'_>>(bytes).ok();
    let written = view.map(|view| serde_axdr::to_vec(&view).expect("a view encodes"));
    let again = written.map(|bytes| serde_axdr::from_slice::<Apdu>(&bytes).expect("as an APDU"));
    // Their texts are compared, since a NaN is not equal to itself.
    assert_eq!(format!("{again:?}"), format!("{owned:?}"), "{bytes:02X?}");
    view.is_some()
}
