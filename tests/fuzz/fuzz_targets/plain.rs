//! Plain A-XDR, through a type with every row of the mapping.
#![no_main]

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_axdr::*;

bitflags::bitflags! {
    #[derive(Debug)]
    struct Bits: u16 { const FIRST = 1; }
}

#[derive(Debug, Serialize, Deserialize)]
enum Plain {
    Unit,
    #[serde(alias = "Other")]
    Pair(u8, Box<Plain>),
}

#[serde_axdr::choice]
#[derive(Debug, Serialize, Deserialize)]
#[repr(u8)]
enum Any {
    Numbers(bool, u8, i16, u32, i64, u128, f32, f64) = 0,
    Ranges(Ranged<i32, -50_000, 1>, Ranged<u64, 7, { 1 << 33 }>, Ranged<i128, 0, { i128::MAX }>) =
        1,
    Integers(Integer<i16>, Integer<BigInteger>) = 2,
    Strings(String, char, VisibleString, OctetString, FixedOctets<3>) = 3,
    Time(GeneralizedTime) = 4,
    Bits(BitString, FixedBits<13, 2>, FixedFlags<Bits, 11>, VariableFlags<Bits, 3>) = 5,
    List(Vec<Any>) = 6,
    Nulls(Vec<Vec<()>>) = 7,
    Map(BTreeMap<u8, Option<Any>>) = 8,
    Fields {
        #[serde(with = "DefaultIs::<1>")]
        flag: bool,
        #[serde(with = "default", alias = "other")]
        count: u8,
        items: Array<Plain, 2>,
    } = 9,
    Implicit(
        Application<1, BitString>,
        Application<31, Integer<BigInteger>>,
        Application<300, bool>,
    ) = 10,
    Explicit(ExplicitApplication<2, VisibleString>, ExplicitApplication<40, Ranged<i8, -3, 9>>) =
        11,
    Last = 255,
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| axdr_fuzz::round_trip::<Any>(input));
