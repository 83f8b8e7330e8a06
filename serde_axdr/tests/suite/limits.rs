//! Each limit, just under it and far over it.

use std::fmt::Debug;

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_axdr::{BitString, Data, ErrorKind, OctetString, Options, data, from_slice};

use crate::support::*;

const FAR: usize = 100_000;

/// `open` repeated `levels` times, then `close`.
fn nest(open: &str, levels: usize, close: &str) -> Vec<u8> {
    [hex(open).repeat(levels), hex(close)].concat()
}

#[track_caller]
fn kind<T: Debug>(result: serde_axdr::Result<T>) -> ErrorKind {
    result.expect_err("over the limit").kind()
}

#[test]
fn data_nests_128_deep() {
    let deepest = nest("01 01", 128, "00");
    let value: Data = from_slice(&deepest).unwrap();
    assert_eq!(serde_axdr::to_vec(&value).unwrap(), deepest);
    assert_eq!(serde_axdr::trace::<Data>(&deepest).to_string().lines().count(), 129);
    data::from_slice::<IgnoredAny>(&deepest).unwrap();
    from_slice::<Data>(&nest("01 01", 128, "11 07")).unwrap();

    for levels in [129, FAR] {
        let bytes = nest("01 01", levels, "00");
        let error = from_slice::<Data>(&bytes).unwrap_err();
        assert_eq!(error.message(), "values nest deeper than the limit of 128 levels");
        assert_eq!(kind(serde_axdr::from_reader::<_, Data>(&bytes[..])), ErrorKind::TooDeep);
        assert_eq!(kind(serde_axdr::trace::<Data>(&bytes).result), ErrorKind::TooDeep);
        assert_eq!(kind(data::from_slice::<Data>(&bytes)), ErrorKind::TooDeep);
        assert_eq!(kind(data::from_slice::<IgnoredAny>(&bytes)), ErrorKind::TooDeep);
    }
}

#[test]
fn every_recursive_path_is_bounded() {
    #[derive(Debug, Deserialize)]
    #[serde(transparent)]
    struct ThroughOption(#[expect(dead_code)] Option<Box<ThroughOption>>);
    #[derive(Debug, Deserialize)]
    struct ThroughNewtype(#[expect(dead_code)] Box<ThroughNewtype>);
    #[derive(Debug, Deserialize)]
    struct ThroughStruct {
        _next: Box<ThroughStruct>,
    }
    #[derive(Debug, Deserialize)]
    enum ThroughVariant {
        End,
        Next(#[expect(dead_code)] Box<ThroughVariant>),
    }
    let ones = nest("01", FAR, "00");
    assert_eq!(kind(from_slice::<ThroughOption>(&ones)), ErrorKind::TooDeep);
    assert_eq!(kind(from_slice::<ThroughNewtype>(&ones)), ErrorKind::TooDeep);
    assert_eq!(kind(from_slice::<ThroughStruct>(&ones)), ErrorKind::TooDeep);
    assert_eq!(kind(from_slice::<ThroughVariant>(&ones)), ErrorKind::TooDeep);
    assert_eq!(kind(data::from_slice::<ThroughOption>(&ones)), ErrorKind::TooDeep);
    assert_eq!(kind(data::from_slice::<ThroughNewtype>(&ones)), ErrorKind::TooDeep);
    assert_eq!(
        kind(data::from_slice::<ThroughStruct>(&nest("02 01", FAR, ""))),
        ErrorKind::TooDeep
    );

    for open in ["02 01", "01 0001"] {
        let description = [vec![0x13], nest(open, FAR, "11 01 07")].concat();
        assert_eq!(kind(from_slice::<Data>(&description)), ErrorKind::TooDeep);
        assert_eq!(kind(data::from_slice::<IgnoredAny>(&description)), ErrorKind::TooDeep);
    }
}

#[test]
fn the_depth_is_settable() {
    let options = Options::new().max_depth(2);
    options.decode::<Data>(&nest("01 01", 2, "00")).unwrap();
    assert_eq!(kind(options.decode::<Data>(&nest("01 01", 3, "00"))), ErrorKind::TooDeep);
    assert_eq!(
        kind(options.decode_data::<IgnoredAny>(&nest("01 01", 3, "00"))),
        ErrorKind::TooDeep
    );
    Options::new().max_depth(150).decode::<Data>(&nest("01 01", 150, "00")).unwrap();
}

/// The most memory that was held at once while a decoding failed as truncated.
#[track_caller]
fn peak<T: Debug>(decode: impl FnOnce() -> serde_axdr::Result<T>) -> u64 {
    allocation_counter::measure(|| assert_eq!(kind(decode()), ErrorKind::Truncated)).bytes_max
}

#[test]
fn a_claimed_length_reserves_nothing() {
    for length in ["84 7F FF FF FF", "84 FF FF FF FF"] {
        let (plain, tagged) = (hex(&format!("{length} 00")), hex(&format!("01 {length} 00")));
        for bytes in [
            peak(|| from_slice::<Vec<u64>>(&plain)),
            peak(|| from_slice::<String>(&plain)),
            peak(|| from_slice::<BitString>(&plain)),
            peak(|| from_slice::<Data>(&tagged)),
            peak(|| data::from_slice::<Vec<Option<u64>>>(&tagged)),
            peak(|| serde_axdr::from_reader::<_, Vec<u64>>(&plain[..])),
            peak(|| serde_axdr::from_reader::<_, OctetString>(&plain[..])),
        ] {
            assert!(bytes < 2048, "{bytes} bytes");
        }
    }
}

#[test]
fn nested_claims_do_not_each_reserve_the_whole_input() {
    let bytes = [nest("01 83 FFFFFF", 100, "09 83 FFFFFF"), vec![0; 30_000]].concat();
    let one_tree = (bytes.len() * size_of::<Data>()) as u64;
    assert!(peak(|| from_slice::<Data>(&bytes)) < 2 * one_tree);
    assert!(peak(|| data::from_slice::<Data>(&bytes)) < 2 * one_tree);
}

#[test]
fn items_of_no_size_have_a_budget() {
    assert_eq!(read::<Vec<()>>("83 01 00 00").len(), 65_536);
    let error = from_slice::<Vec<()>>(&hex("84 FF FF FF FF")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooManyEmptyItems);
    assert_eq!(error.message(), "more items take no octets than the limit of 65536");

    // The budget is for the whole value, not for each list.
    let lists = [hex("7F"), hex("82 FF FF").repeat(127)].concat();
    assert_eq!(kind(from_slice::<Vec<Vec<()>>>(&lists)), ErrorKind::TooManyEmptyItems);

    let options = Options::new().max_empty_items(10);
    options.decode::<Vec<()>>(&[10]).unwrap();
    assert_eq!(kind(options.decode::<Vec<()>>(&[100])), ErrorKind::TooManyEmptyItems);
}

#[test]
fn a_compact_array_cannot_multiply_null_data() {
    let few = "13  02 02 01 0003 00 11  01 07";
    assert_eq!(read_data::<Vec<(Vec<()>, u8)>>(few), [(vec![(); 3], 7)]);

    let cubed = hex("13  02 02 01 FFFF 01 FFFF 01 FFFF 00 11  01 07");
    assert_eq!(kind(from_slice::<Data>(&cubed)), ErrorKind::TooManyEmptyItems);
    assert_eq!(kind(data::from_slice::<IgnoredAny>(&cubed)), ErrorKind::TooManyEmptyItems);

    let endless = hex("13 00 01 00");
    assert_eq!(kind(from_slice::<Data>(&endless)), ErrorKind::InvalidLength);
    assert_eq!(kind(data::from_slice::<IgnoredAny>(&endless)), ErrorKind::InvalidLength);
}

#[test]
fn a_long_compact_array_is_within_the_budget() {
    let bytes = [hex("13  02 02 11 02 01 11  83 030D40"), vec![7; 200_000]].concat();
    assert_eq!(from_slice::<Data>(&bytes).unwrap().elements().map(<[Data]>::len), Some(100_000));
    assert_eq!(data::from_slice::<Vec<(u8, (u8,))>>(&bytes).unwrap().len(), 100_000);
}
