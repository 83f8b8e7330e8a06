//! An ASDU as a tree.

use iec_elements::Mode;

use super::header::{self, CAUSE, Header};
use super::object::{Clock, Object};
use super::summary;
use super::types::Type;
use crate::codecs::element::{Declaration, Place, civil};
use crate::model::{BitGrid, Node, Role, Value};

fn octet(name: &'static str, bytes: &[u8], at: usize, fields: Vec<(Node, usize, usize)>) -> Node {
    let grid = fields.iter().map(|(node, first, last)| (node.name.clone(), *first, *last));
    let bit_grid = Some(BitGrid { octets: vec![bytes[at]], fields: grid.collect() });
    let children = fields.into_iter().map(|(node, ..)| node).collect();
    Node { bit_grid, children, ..Node::new(name, at..at + 1) }
}

pub(super) fn header(header: &Header, of: Option<&Type>, bytes: &[u8]) -> Vec<Node> {
    let title = of.map(|of| format!("{} {}", of.name, of.title)).unwrap_or_default();
    let bit = |name, at: usize, set: bool, meaning| {
        Node::new(name, at..at + 1).value(set).note(if set { meaning } else { "" })
    };
    let structure = vec![
        (Node::new("count", 1..2).value(header.count), 1, 7),
        (bit("SQ", 1, header.sequence, "the addresses count up from the first"), 8, 8),
    ];
    let cause = vec![
        (Node::new("cause", CAUSE..CAUSE + 1).value(header.cause), 1, 6),
        (bit("P/N", CAUSE, header.negative, "negative"), 7, 7),
        (bit("T", CAUSE, header.test, "test"), 8, 8),
    ];
    let mut meaning = String::new();
    summary::cause(header, &mut meaning);
    let mut nodes = vec![
        Node::new("type", 0..1).value(header.type_id).note(title).role(Role::Tag),
        octet("structure", bytes, 1, structure).role(Role::Length),
        octet("cause of transmission", bytes, CAUSE, cause).value(header.cause).note(meaning),
    ];
    let originator = |address| Node::new("originator address", CAUSE + 1..CAUSE + 2).value(address);
    nodes.extend(header.originator.map(originator));
    let address = CAUSE + usize::from(header.sizes.cot)..header::length(header.sizes);
    let global = bytes[address.clone()].iter().all(|octet| *octet == 0xff);
    let note = if global { "all stations" } else { "" };
    nodes.push(Node::new("common address", address).value(header.common_address).note(note));
    nodes
}

pub(super) fn object(index: usize, object: &Object<'_>) -> Node {
    let mut children = Vec::new();
    if object.start < object.offset {
        children.push(Node::new("address", object.start..object.offset).value(object.address));
    }
    for (part, offset, octets) in object.parts() {
        let place = Place { offset, mode: Mode::One };
        let mut node = Declaration::from(part.layout()).node(octets, place);
        match object.tag(part, octets).map(|tag| (tag, tag.clock)) {
            Some((tag, Clock::Date(date))) => {
                node.value = Value::Time(civil(date));
                node.note = tag.marks().collect::<String>().trim_start().to_owned();
            }
            Some((_, Clock::Open)) => (node.note, node.children) = ("no limit".into(), Vec::new()),
            _ => {}
        }
        children.push(node);
    }
    let end = object.offset + object.elements.len();
    if object.of.has_data() {
        children.push(Node::new("data", end..end + object.data.len()).value(object.data));
    }
    let mut note = String::new();
    summary::object(object, &mut note);
    Node::new(format!("[{index}]"), object.start..end + object.data.len())
        .note(note)
        .children(children)
}
