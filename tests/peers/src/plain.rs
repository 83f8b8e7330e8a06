//! Plain derived types in each direction, against postcard on the same values.

use std::fmt::Debug;
use std::hint::black_box;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::race::{contender, race};
use crate::workload::{PROFILE_SIZES, profile, push, request};

pub fn run() {
    for rows in PROFILE_SIZES {
        compare(&format!("profile of {rows} rows"), &profile(rows));
    }
    compare("push", &push());
    compare("request", &request());
}

fn compare<T: Serialize + DeserializeOwned + PartialEq + Debug>(name: &str, value: &T) {
    let (ours, theirs) = (serde_axdr::to_vec(value).unwrap(), postcard::to_stdvec(value).unwrap());
    assert_eq!(&serde_axdr::from_slice::<T>(&ours).unwrap(), value);
    assert_eq!(&postcard::from_bytes::<T>(&theirs).unwrap(), value);

    race(
        &format!("Plain decoding, {name}"),
        1.0,
        contender("ours", || serde_axdr::from_slice::<T>(black_box(&ours)).unwrap()),
        [contender("postcard", || postcard::from_bytes::<T>(black_box(&theirs)).unwrap())],
    );
    race(
        &format!("Plain encoding to a Vec, {name}"),
        1.0,
        contender("ours", || serde_axdr::to_vec(black_box(value)).unwrap()),
        [contender("postcard", || postcard::to_stdvec(black_box(value)).unwrap())],
    );
    let (mut ours, mut theirs) = (ours, theirs);
    race(
        &format!("Plain encoding to a slice, {name}"),
        1.0,
        contender("ours", || {
            serde_axdr::to_slice(black_box(value), black_box(&mut ours)).unwrap().len()
        }),
        [contender("postcard", || {
            postcard::to_slice(black_box(value), black_box(&mut theirs)).unwrap().len()
        })],
    );
}
