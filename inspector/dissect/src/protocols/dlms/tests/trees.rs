use super::*;
use crate::api::Probe;
use crate::export::rust_type;
use crate::model::Node;
use crate::protocols::dlms::probe;

fn lines(node: &Node, depth: usize, into: &mut Vec<String>) {
    let parts = [&*node.name, &*node.type_name, &node.value.to_string(), &node.note];
    into.push(format!("{:depth$}{:?} {}", "", node.bytes, parts.join("|").trim_end_matches('|')));
    node.children.iter().for_each(|child| lines(child, depth + 1, into));
}

fn tree(apdu: &str) -> Vec<String> {
    let mut all = Vec::new();
    last(&[apdu]).report.layers[0].nodes.iter().for_each(|node| lines(node, 0, &mut all));
    all
}

#[test]
fn a_request_has_the_standards_names() {
    assert_eq!(
        tree("c001c1 0003 0100200700ff 03 00"),
        [
            "0..13 get-request",
            " 1..13 get-request-normal",
            "  2..3 invoke-id-and-priority|Unsigned8|193|invoke id 1, confirmed, high priority",
            "  3..12 cosem-attribute-descriptor",
            "   3..5 class-id|Unsigned16|3|Register",
            "   5..11 instance-id||0100200700ff|1-0:32.7.0 voltage L1",
            "   11..12 attribute-id|Integer8|3|scaler_unit",
            "  12..13 access-selection||absent",
        ]
    );
}

#[test]
fn ber_shows_its_components_without_their_wrappers() {
    assert_eq!(
        tree("610c a203020101 a305a10302010d"),
        [
            "0..14 aare",
            " 2..7 result||rejected-permanent|code 1",
            " 7..14 result-source-diagnostic",
            "  9..14 acse-service-user||authentication-failure|code 13",
        ]
    );
}

#[test]
fn a_note_follows_its_value_through_a_compact_array() {
    let all = tree("0f 00000001 00 0203 13 0202 0011 01 07 09060100200700ff 1208fd");
    assert_eq!(
        all.last().unwrap(),
        "  23..26 [2]|long-unsigned|2301|1-0:32.7.0 voltage L1, 2301 unscaled"
    );
}

#[test]
fn an_error_keeps_the_tree_before_it_and_gives_no_values() {
    let seen = last(&["c401c1 00 0202 1107 0e01"]);
    let message =
        "Data has no tag 14 (0x0E), in get-response.get-response-normal.result.data.structure[1]";
    assert_eq!(seen.report.layers[0].error, Some((8, message.into())));
    assert_eq!((seen.tag(), seen.values().len(), seen.readings().len()), (None, 0, 0));
    assert!(tree("c401c1 00 0202 1107 0e01").contains(&"    6..8 [0]|unsigned|7".into()));
}

#[test]
fn a_probe_tells_short_from_wrong() {
    assert_eq!(probe(&[0xc5, 1, 0xc1, 0, 0x7e]), Probe::Complete(4));
    assert_eq!(probe(&[0xc5, 1, 0xc1]), Probe::Truncated);
    assert_eq!(probe(&[0xc5, 9]), Probe::Invalid);
}

#[test]
fn a_rust_type_covers_every_row() {
    let rows = hex::parse("0102 0202 090c07e8060f060c000000ff8800 1107 0202 00 10ffff").unwrap();
    let expected = "// let value: Value = serde_axdr::data::from_slice(bytes)?;

pub type Value = Vec<Row>;

#[derive(Debug, serde::Deserialize)]
pub struct Row {
    pub time: Option<serde_axdr::cosem::DateTime>,
    pub field_2: i16,
}
";
    assert_eq!(rust_type(&rows).unwrap(), expected);
}
