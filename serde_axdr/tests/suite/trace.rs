//! `trace`: the tree, and the dump that it prints.

use serde::Deserialize;
use serde_axdr::cosem::Obis;
use serde_axdr::trace::{Name, Node, Role, Value};
use serde_axdr::{BitString, Data, ErrorKind, Integer, trace};

use crate::support::*;

#[derive(Debug, Deserialize)]
#[expect(dead_code, reason = "only its trace is looked at")]
struct Report {
    name: Obis,
    #[serde(with = "serde_axdr::default")]
    retries: u8,
    note: Option<String>,
    events: Vec<Event>,
}

#[serde_axdr::choice]
#[derive(Debug, Deserialize)]
#[allow(dead_code, reason = "only its trace is looked at")]
#[repr(u8)]
enum Event {
    Reset = 3,
    Count(Integer) = 7,
    Inputs { state: BitString, level: f32 } = 200,
}

const REPORT: &str = "0100200700FF  00  01 02 6869  03  03  07 82 0080  C8 03 A0 3FC00000";

fn outline(node: &Node<'_>) -> Vec<String> {
    let own = format!("{:?} {node}", node.bytes);
    std::iter::once(own).chain(node.children.iter().flat_map(outline)).collect()
}

#[test]
fn the_dump() {
    assert_eq!(
        trace::<Report>(&hex(REPORT)).to_string(),
        "\
0000                           Report
0000  01 00 20 07 00 ff          name: Obis = '0100200700ff'H
0006  00                         retries = default
0007  01 02 68 69                note = \"hi\"
000b  03                         events
000c  03                           [0]: Reset
000d  07 82 00 80                  [1]: Count = 128
0011  c8                           [2]: Inputs
0012  03 a0                          state: BIT STRING = '101'B
0014  3f c0 00 00                    level: f32 = 1.5
",
    );
}

#[test]
fn tags_lengths_and_flags_have_their_own_ranges() {
    let input = hex(REPORT);
    let root = trace::<Report>(&input).root;
    let parts = |node: &Node<'_>| {
        Vec::from_iter(node.parts.iter().map(|part| (part.role, part.bytes.clone())))
    };
    assert_eq!(parts(&root.children[2]), [(Role::Flag, 7..8), (Role::Length, 8..9)]);
    let count = &root.children[3].children[1];
    assert_eq!(parts(count), [(Role::Tag, 13..14), (Role::Length, 14..15)]);
    assert_eq!(
        (count.name, &count.value, &count.bytes),
        (Name::Index(1), &Value::Integer(128), &(13..17))
    );
    assert_eq!(count.variant.map(|variant| (variant.tag, variant.name)), Some((7, Some("Count"))));
}

#[test]
fn an_error_keeps_the_tree_so_far() {
    let input = hex("02 03  11 07  09 02 ABCD  12 01");
    let trace = trace::<Data>(&input);
    assert_eq!(trace.result.as_ref().unwrap_err().kind(), ErrorKind::Truncated);
    assert_eq!(
        outline(&trace.root),
        [
            "0..9 structure",
            "2..4 [0]: unsigned = 7",
            "4..8 [1]: octet-string = 'abcd'H",
            "8..9 [2]: long-unsigned"
        ],
    );
    let last = "0009  01                       error: the input ends early: 2 octets needed, 1 left, \
                at byte 9 in structure[2].long-unsigned\n";
    assert!(trace.to_string().ends_with(last), "{trace}");
}

#[test]
fn leftover_bytes_are_an_error() {
    let trace = trace::<u8>(&[1, 2]);
    assert_eq!(
        (trace.result.unwrap_err().kind(), trace.root.bytes),
        (ErrorKind::TrailingBytes, 0..1)
    );
}

#[test]
fn aliases_show_positions() {
    #[derive(Debug, Deserialize)]
    #[expect(dead_code, reason = "only its trace is looked at")]
    struct Renamed {
        #[serde(alias = "old")]
        new: u8,
        kind: Kind,
    }
    #[derive(Debug, Deserialize)]
    enum Kind {
        #[serde(alias = "Old")]
        New,
        Last,
    }
    assert_eq!(
        outline(&trace::<Renamed>(&[5, 1]).root),
        ["0..2 Renamed", "0..1 0: u8 = 5", "1..2 1: Kind 1"]
    );
}

#[test]
fn text_cannot_reach_a_terminal() {
    assert!(trace::<String>(b"\x04\x1b[2J").to_string().ends_with("\"\\u{1b}[2J\"\n"));
}
