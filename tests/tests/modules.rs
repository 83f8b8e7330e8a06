//! Holds the bundled ASN.1 modules to the library's Rust types, on the same bytes.
#![cfg(test)]

use std::collections::BTreeSet;
use std::fmt::Debug;

use axdr_dissect::codecs::schema::{ANNEX_C, Bundled, Choice, DLMS, Rules};
use axdr_dissect::model::hex::{self, Hex};
use axdr_dissect::model::{Node, Value};
use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_axdr::dlms::{Apdu, annex_c};
use serde_axdr::trace::{self, Name};

fn choice(bundled: Bundled) -> Choice {
    Choice::new(bundled.text, bundled.pdu).unwrap()
}

/// The library writes `initiate-request` where the standard has `initiateRequest`.
fn alike(left: &str, right: &str) -> bool {
    left.replace('-', "").eq_ignore_ascii_case(&right.replace('-', ""))
}

fn descendants<'a>(node: &'a Node, into: &mut Vec<&'a Node>) {
    into.push(node);
    node.children.iter().for_each(|child| descendants(child, into));
}

/// Each field that the library reads must be in the module's tree: at the same bytes, and with
/// the same name, alternative and value.
fn hold(library: &trace::Node<'_>, module: &[&Node]) -> Result<(), String> {
    // In BER the library has a list of components, and reads on into their contents.
    let is_component = |node: &&Node| {
        matches!(library.name, Name::Index(_))
            && library.variant.and_then(|it| it.name).is_some_and(|name| alike(name, &node.name))
            && node.bytes == library.bytes
    };
    // The library has the alternative's content as a further field.
    if module.iter().any(is_component) || library.name == Name::Field("invocation-counter") {
        return Ok(());
    }
    let agrees = |node: &&&Node| {
        same_place(library, node) && same_alternative(library, node) && same_value(library, node)
    };
    match module.iter().find(agrees) {
        // The library may look into what the module leaves as octets.
        Some(Node { value: Value::Bytes(_), .. }) => Ok(()),
        Some(_) => library.children.iter().try_for_each(|child| hold(child, module)),
        None => Err(format!("the module has no `{library}` at {:?}", library.bytes)),
    }
}

fn same_place(library: &trace::Node<'_>, node: &Node) -> bool {
    match library.name {
        // The module keeps such content in one node with the tag or flag before it.
        Name::None => node.bytes.end == library.bytes.end,
        Name::Field("notification-body") => {
            node.bytes == library.bytes && node.name == "data-value"
        }
        Name::Field("service-error") => node.bytes.start == library.bytes.start,
        name => node.bytes == library.bytes && alike(&name.to_string(), &node.name),
    }
}

fn same_alternative(library: &trace::Node<'_>, node: &Node) -> bool {
    let Some(variant) = library.variant else { return true };
    let is_named = |name| alike(name, &node.type_name) || alike(name, &node.value.to_string());
    // A code that the module refuses must have no name in the library.
    let is_code =
        node.value == variant.tag.into() && (node.note.is_empty() || variant.name.is_none());
    variant.name.is_some_and(is_named) || is_code && library.value == trace::Value::None
}

fn same_value(library: &trace::Node<'_>, node: &Node) -> bool {
    match (&library.value, &node.value) {
        (trace::Value::Integer(left), Value::Integer(right)) => {
            // The library keeps a short name unsigned.
            let is_short_name = matches!(&*node.type_name, "ObjectName" | "variable-name");
            left == right || is_short_name && left - right == 0x1_0000
        }
        (trace::Value::Bool(left), Value::Bool(right)) => left == right,
        (trace::Value::Bytes(left), Value::Bytes(right)) => left == right,
        (trace::Value::Text(left), Value::Text(right)) => left == right,
        (trace::Value::Absent, _) => node.note == "absent",
        (trace::Value::Default, _) => node.note.starts_with("default"),
        _ => true,
    }
}

/// Both must read all of the bytes as the same fields, and write the same bytes again.
fn assert_same<T: Serialize + DeserializeOwned + Debug>(choice: &Choice, bytes: &[u8]) {
    let (decoded, trace) = (choice.decode(bytes), serde_axdr::trace::<T>(bytes));
    assert_eq!(decoded.layer.error, None, "{}\n{trace}", Hex(bytes));
    let mut nodes = Vec::new();
    descendants(&decoded.layer.nodes[0], &mut nodes);
    assert!(trace.result.is_ok(), "{}\n{trace}", Hex(bytes));
    assert_eq!(hold(&trace.root, &nodes), Ok(()), "{}\n{trace}", Hex(bytes));
    if let Some(instance) = decoded.instance {
        let library = serde_axdr::to_vec(&trace.result.unwrap()).unwrap();
        assert_eq!(instance.encode(Rules::Axdr).bytes, library, "{}", Hex(bytes));
    }
}

/// Octets that are mostly small, as tags, counts and flags are.
fn noise(rng: &mut TestRng) -> impl Iterator<Item = u8> {
    std::iter::repeat_with(|| match rng.next_u32() % 16 {
        0..9 => rng.next_u32() % 2,
        9..12 => rng.next_u32() % 8,
        12..15 => rng.next_u32() % 35,
        _ => rng.next_u32(),
    } as u8)
}

/// Reads noise after every tag with both, and compares wherever `wanted` says. Returns the tags
/// that were compared.
fn explore<T: Serialize + DeserializeOwned + Debug>(
    choice: &Choice,
    wanted: impl Fn(bool, bool, &[&Node]) -> bool,
) -> BTreeSet<u8> {
    let mut rng = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let mut compared = BTreeSet::new();
    for tag in 0..=u8::MAX {
        // An unknown tag, or one before plain octets, has little to explore.
        let has_parts = !choice.decode(&[tag, 1, 0]).layer.nodes[0].children.is_empty();
        for _ in 0..if has_parts { 600 } else { 20 } {
            let bytes: Vec<_> = [tag].into_iter().chain(noise(&mut rng)).take(80).collect();
            let library = serde_axdr::take_from_slice::<T>(&bytes).map(|(_, rest)| 80 - rest.len());
            let decoded = choice.decode(&bytes);
            let root = &decoded.layer.nodes[0];
            let module = choice.decode(&bytes[root.bytes.clone()]).instance.is_some();
            let mut nodes = Vec::new();
            descendants(root, &mut nodes);
            if wanted(module, library.is_ok(), &nodes) {
                assert_same::<T>(choice, &bytes[..library.unwrap_or(root.bytes.end)]);
                compared.insert(tag);
            }
        }
    }
    compared
}

#[test]
fn dlms_agrees_on_whatever_either_reads() {
    let compared = explore::<Apdu>(&choice(DLMS), |module, library, nodes| {
        let has = |name| nodes.iter().any(|node| node.type_name == name);
        // The library keeps unknown exceptions, and does not miss a component in BER.
        let is_lenient =
            ["exception-response", "aarq", "aare", "rlrq", "rlre"].into_iter().any(has);
        // Only the library reads the rows of a compact-array.
        (module || library && !is_lenient) && !has("compact-array")
    });
    // Of the 64 APDUs, four need BER with content.
    assert_eq!(compared.len(), 60, "{compared:?}");
}

/// Noise does not hit on BER.
#[test]
fn dlms_agrees_on_associations() {
    for hex in [
        "01 00 00 00 06 5f1f0400001819 0200",
        "01 0102a1a2 0100 01fb 06 5f1f0400ffffff ffff",
        "08 0103 06 5f1f04001c0320 00f0 fa00",
        "6036 a109060760857405080101 8a020780 8b0760857405080201 ac0a8008736563726574 3031
         be10040e01000000065f1f04000018190200",
        "6129 a109060760857405080101 a203020100 a305a103020100
         be10040e0800065f1f040000101901f40007",
        "6203800100",
        "6300",
    ] {
        assert_same::<Apdu>(&choice(DLMS), &hex::parse(hex).unwrap());
    }
}

#[test]
fn annex_c_agrees_on_its_examples() {
    for hex in [
        "01 00 00 0104 01 5e03001c00 0086",
        "08 0104 01 5e03001c00 0086 0037",
        "0e 01 06 02",
        "02 00",
        "09 0001 0431323334 00 03 0007 000f 0017 00",
        "09 0001 00 0102 00 01 0141 0142 0143 07",
        "05 01 02 0010",
        "0c 01 00 0202 1102 0102 12013e 1202cb",
    ] {
        assert_same::<annex_c::Pdu>(&choice(ANNEX_C), &hex::parse(hex).unwrap());
    }
}

/// The library reads more than the annex spells out.
#[test]
fn annex_c_agrees_on_whatever_the_module_reads() {
    let compared = explore::<annex_c::Pdu>(&choice(ANNEX_C), |module, _, _| module);
    assert_eq!(compared, [2, 5, 9, 12, 14].into());
}
