//! Round trips of generated values, and decoding of damaged ones.

use std::collections::BTreeMap;
use std::fmt::Debug;

use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::Index;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};
use serde_axdr::cosem::DateTime;
use serde_axdr::data::{CompactArray, TypeDescription};
use serde_axdr::trace::Node;
use serde_axdr::{
    Application, BigInteger, BitString, Data, ExplicitApplication, FixedBits, Integer, OctetString,
    Ranged, VisibleString, data,
};

use crate::support::*;

fn round_trip<T: Serialize + DeserializeOwned + PartialEq + Debug>(
    value: &T,
) -> Result<(), TestCaseError> {
    let bytes = serde_axdr::to_vec(value)?;
    prop_assert_eq!(&serde_axdr::from_slice::<T>(&bytes)?, value);
    prop_assert_eq!(&serde_axdr::from_reader::<_, T>(&bytes[..])?, value);
    Ok(())
}

fn bit_string() -> impl Strategy<Value = BitString> {
    vec(any::<bool>(), 0..200).prop_map(BitString::from_iter)
}

fn compact_array() -> impl Strategy<Value = Data> {
    vec((any::<i16>(), vec(any::<u8>(), 0..3)), 0..4).prop_map(|rows| {
        let row =
            |(long, octets)| Data::Structure(vec![Data::Long(long), Data::OctetString(octets)]);
        let description =
            TypeDescription::Structure(vec![TypeDescription::Long, TypeDescription::OctetString]);
        Data::CompactArray(Box::new(CompactArray {
            description,
            rows: rows.into_iter().map(row).collect(),
        }))
    })
}

fn tree() -> impl Strategy<Value = Data> {
    let leaf = prop_oneof![
        Just(Data::Null),
        any::<bool>().prop_map(Data::Boolean),
        any::<i32>().prop_map(Data::DoubleLong),
        any::<u64>().prop_map(Data::Long64Unsigned),
        any::<i16>().prop_map(Data::DeltaLong),
        any::<i16>().prop_map(|value| Data::Float32(value.into())),
        any::<[u8; 12]>().prop_map(|bytes| Data::DateTime(DateTime::from_bytes(bytes))),
        vec(any::<u8>(), 0..200).prop_map(Data::OctetString),
        "[ -~]{0,9}".prop_map(Data::VisibleString),
        ".{0,9}".prop_map(Data::Utf8String),
        bit_string().prop_map(Data::BitString),
        compact_array(),
    ];
    leaf.prop_recursive(4, 24, 5, |inner| {
        prop_oneof![
            vec(inner.clone(), 0..5).prop_map(Data::Array),
            vec(inner, 0..5).prop_map(Data::Structure)
        ]
    })
}

/// Children lie inside their parent, in order.
fn is_well_nested(node: &Node<'_>) -> bool {
    let inner = node.children.iter().flat_map(|child| [child.bytes.start, child.bytes.end]);
    let edges = [node.bytes.start].into_iter().chain(inner).chain([node.bytes.end]);
    edges.is_sorted() && node.children.iter().all(is_well_nested)
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Record {
    numbers: (u8, i16, u32, i64),
    text: Option<String>,
    list: Vec<[i8; 2]>,
    map: BTreeMap<u16, bool>,
}

/// Checks that a tree and its bytes give each type the same value, or the same error.
macro_rules! read_alike {
    ($tree:expr, $($type:ty),+ $(,)?) => {
        let bytes = serde_axdr::to_vec($tree)?;
        $(prop_assert_eq!(
            format!("{:?}", $tree.to_value::<$type>()),
            format!("{:?}", data::from_slice::<$type>(&bytes)),
            "as {}", stringify!($type),
        );)+
    };
}

#[derive(Debug, Deserialize)]
#[expect(dead_code)]
struct Pair<T> {
    first: IgnoredAny,
    second: T,
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_tree_reads_as_its_bytes_do(value in tree()) {
        for value in value.elements().unwrap_or_default().iter().chain([&value]) {
            read_alike!(
                value, Data, serde_json::Value, (), bool, u8, i64, f32, f64, char, String, Vec<u8>,
                OctetString, BitString, Integer<i32>, VisibleString, Option<DateTime>, data::Enum,
                FixedBits<3, 1>, Result<(), ()>, Vec<Option<i32>>, Vec<(i16, String)>,
                Vec<Pair<DateTime>>, Pair<Vec<Data>>, (Data, Data, u32), BTreeMap<i16, Vec<u8>>,
            );
        }
    }

    #[test]
    fn derived_types(numbers: (u8, i16, u32, i64), text: Option<String>, list in vec(any::<[i8; 2]>(), 0..200), map in btree_map(any::<u16>(), any::<bool>(), 0..4)) {
        let record = Record { numbers, text, list, map };
        round_trip(&record)?;
        prop_assert_eq!(data::from_slice::<Record>(&data::to_vec(&record)?)?, record);
    }

    #[test]
    fn integers(wide: i128, shift in 0..128_u32, ranged in -50_000..=1_i32) {
        let value = wide >> shift;
        round_trip(&(Integer(value), Application::<7, _>(value), Ranged::<i32, -50_000, 1>::new(ranged)))?;
        prop_assert_eq!(BigInteger::from(value).to_string(), value.to_string());
    }

    #[test]
    fn big_integers(octets in vec(any::<u8>(), 1..=127)) {
        round_trip(&BigInteger::from_be_bytes(&octets).map(Integer))?;
    }

    #[test]
    fn strings(bits in bit_string(), octets in vec(any::<u8>(), 0..300)) {
        round_trip(&(bits.clone(), Application::<31, _>(bits), ExplicitApplication::<128, _>(OctetString(octets))))?;
    }

    #[test]
    fn trees(value in tree()) {
        round_trip(&value)?;
        prop_assert_eq!(data::to_vec(&value)?, serde_axdr::to_vec(&value)?);
        prop_assert_eq!(serde_json::from_str::<Data>(&serde_json::to_string(&value)?)?, value);
    }

    #[test]
    fn damaged_trees(value in tree(), damage in vec((any::<Index>(), prop_oneof![0..34_u8, any::<u8>()]), 1..3)) {
        let mut bytes = serde_axdr::to_vec(&value)?;
        for (place, octet) in damage {
            *place.get_mut(&mut bytes) = octet;
        }
        let trace = serde_axdr::trace::<Data>(&bytes);
        prop_assert!(is_well_nested(&trace.root), "{}", trace);
        let ignored = data::from_slice::<IgnoredAny>(&bytes);
        prop_assert_eq!(serde_axdr::from_slice::<data::Raw<'_>>(&bytes).is_ok(), trace.result.is_ok());
        match serde_axdr::from_slice::<Data>(&bytes) {
            Ok(read) => {
                prop_assert!(ignored.is_ok());
                // Bytes are compared, since a NaN is not equal to itself.
                let written = serde_axdr::to_vec(&read)?;
                prop_assert_eq!(serde_axdr::to_vec(&serde_axdr::from_slice::<Data>(&written)?)?, written);
            }
            Err(error) => {
                prop_assert!(error.offset() <= bytes.len());
                prop_assert_eq!(trace.result.err().map(|error| error.to_string()), Some(error.to_string()));
            }
        }
    }
}
