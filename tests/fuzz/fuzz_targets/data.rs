//! COSEM `Data`: the tree, the second format, and the agreement of the two.
#![no_main]

use std::collections::BTreeMap;

use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};
use serde_axdr::cosem::{DateTime, Obis, ScalerUnit};
use serde_axdr::{BitString, Data, OctetString, data};

#[derive(Debug, Serialize, Deserialize)]
struct Row(Option<DateTime>, i32, Vec<Data>);

#[derive(Debug, Serialize, Deserialize)]
#[serde(untagged)]
enum Cell {
    Number(u64),
    Name(Obis),
    Scale(ScalerUnit),
    List(Vec<Cell>),
}

fn typed<T: Serialize + DeserializeOwned + std::fmt::Debug>(input: &[u8]) {
    if let Ok(value) = data::from_slice::<T>(input) {
        let again: T = data::from_slice(&data::to_vec(&value).unwrap()).unwrap();
        assert_eq!(format!("{again:?}"), format!("{value:?}"));
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    axdr_fuzz::round_trip::<Data>(input);
    typed::<Data>(input);
    typed::<Vec<Row>>(input);
    typed::<BTreeMap<u8, (f32, String, BitString, OctetString)>>(input);
    let _ = data::from_slice::<Cell>(input);
    let _ = data::from_slice::<IgnoredAny>(input);
    let _ = data::from_slice::<serde_json::Value>(input);

    let rows = data::rows::<Data>(input).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    if let (Ok(rows), Ok(tree)) = (rows, serde_axdr::from_slice::<Data>(input)) {
        assert_eq!(format!("{:?}", Some(rows)), format!("{:?}", tree.elements()));
    }
});
