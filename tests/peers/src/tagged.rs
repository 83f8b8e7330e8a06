//! Tagged Data, into derived structs and into the tree, against dlms_cosem and spodes-rs.

use std::fmt::Debug;
use std::hint::black_box;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_axdr::dlms::borrowed::{Apdu, GetResponse};
use serde_axdr::{Data, by_obis, data};
use spodes_rs::types::CosemDataType;

use crate::race::{Contender, contender, race};
use crate::workload::{Entry, PROFILE_SIZES, capture_objects, profile, push};

pub fn run() {
    for rows in PROFILE_SIZES {
        compare(&format!("profile of {rows} rows"), &profile(rows));
    }
    compare("push", &push());
    a_clients_ways();
}

/// From a whole APDU, and by OBIS code. The peers are given only the value.
fn a_clients_ways() {
    let rows = profile(PROFILE_SIZES[0]);
    let name = format!("profile of {} rows", rows.len());
    let buffer = &data::to_vec(&rows).unwrap()[..];

    let apdu = [&[0xC4, 0x01, 0xC1, 0x00], buffer].concat();
    let from_apdu = || match serde_axdr::from_slice(black_box(&apdu)).unwrap() {
        Apdu::GetResponse(GetResponse::Normal { result, .. }) => {
            result.into_result().unwrap().decode::<Vec<Entry>>().unwrap()
        }
        other => panic!("{other:?}"),
    };
    assert_eq!(from_apdu(), rows);
    race(
        &format!("A get-response into structs, {name}"),
        10.0,
        contender("view", from_apdu),
        peers(buffer),
    );

    let objects = data::to_vec(&capture_objects()).unwrap();
    let by_code = || by_obis::from_profile::<Entry>(&objects, black_box(buffer)).unwrap();
    assert_eq!(by_code(), rows);
    race(&format!("By OBIS code, {name}"), 8.0, contender("by_obis", by_code), peers(buffer));
}

fn compare<T: Serialize + DeserializeOwned + PartialEq + Debug>(name: &str, value: &T) {
    let bytes = &data::to_vec(value).unwrap()[..];
    assert_eq!(&data::from_slice::<T>(bytes).unwrap(), value);

    let ours = contender("structs", || data::from_slice::<T>(black_box(bytes)).unwrap());
    race(&format!("Data into structs, {name}"), 10.0, ours, peers(bytes));
    let ours = contender("tree", || serde_axdr::from_slice::<Data>(black_box(bytes)).unwrap());
    race(&format!("Data tree, {name}"), 1.2, ours, peers(bytes));
}

fn peers(bytes: &[u8]) -> [Contender<'_>; 2] {
    let spodes = move || {
        let (value, rest) = CosemDataType::deserialize_ber(black_box(bytes)).unwrap();
        assert!(rest.is_empty());
        value
    };
    [contender("spodes-rs", spodes), contender("dlms_cosem", move || dlms_cosem(black_box(bytes)))]
}

/// dlms_cosem reads no arrays, so it is given a profile's rows one by one.
fn dlms_cosem(bytes: &[u8]) -> dlms_cosem::Data {
    let (count, mut rest) = match bytes {
        [0x01, 0x82, high, low, rest @ ..] => (u16::from_be_bytes([*high, *low]), rest),
        [0x01, count, rest @ ..] => (u16::from(*count), rest),
        _ => return dlms_cosem::Data::parse(bytes).unwrap().1,
    };
    let rows = (0..count).map(|_| {
        let row;
        (rest, row) = dlms_cosem::Data::parse(rest).unwrap();
        row
    });
    let rows = dlms_cosem::Data::Structure(rows.collect());
    assert!(rest.is_empty());
    rows
}
