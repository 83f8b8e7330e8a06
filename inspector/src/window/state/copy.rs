//! A node as text for the clipboard.

use std::fmt::Write;

use axdr_dissect::export::{node_json, rust_type};
use axdr_dissect::model::hex::Hex;
use axdr_dissect::model::text::Escaped;
use axdr_dissect::model::{Node, Value};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum CopyAs {
    Value,
    Hex,
    RustBytes,
    Json,
    RustType,
}

impl CopyAs {
    pub(crate) const ALL: [Self; 5] =
        [Self::Value, Self::Hex, Self::RustBytes, Self::Json, Self::RustType];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Value => "value",
            Self::Hex => "hex",
            Self::RustBytes => "Rust byte array",
            Self::Json => "JSON",
            Self::RustType => "Rust type",
        }
    }

    pub(crate) fn suits(self, node: &Node) -> bool {
        self != Self::RustType || node.is_data
    }

    pub(super) fn text(self, node: &Node, layer: &[u8]) -> Result<String, String> {
        let bytes = layer.get(node.bytes.clone()).unwrap_or_default();
        Ok(match self {
            Self::Value => value(node),
            Self::Hex => format!("{:#}", Hex(bytes)),
            Self::RustBytes => rust_bytes(bytes),
            Self::Json => format!("{:#}", node_json(node)),
            Self::RustType if node.is_data => rust_type(bytes)?,
            Self::RustType => return Err("only a COSEM Data value has a Rust type".into()),
        })
    }
}

/// A node that only groups others gives their values, one to a line.
fn value(node: &Node) -> String {
    fn lines(text: &mut String, node: &Node, depth: usize) {
        let (indent, name) = ("  ".repeat(depth), Escaped(&node.name));
        let _ = match &node.value {
            Value::None => writeln!(text, "{indent}{name}"),
            value => writeln!(text, "{indent}{name} = {value}"),
        };
        node.children.iter().for_each(|child| lines(text, child, depth + 1));
    }
    match &node.value {
        Value::None => {
            let mut text = String::new();
            lines(&mut text, node, 0);
            text
        }
        Value::Text(text) => Escaped(text).to_string(),
        value => value.to_string(),
    }
}

fn rust_bytes(bytes: &[u8]) -> String {
    let line = |bytes: &[u8]| {
        bytes.iter().map(|byte| format!("0x{byte:02x}")).collect::<Vec<_>>().join(", ")
    };
    if bytes.len() <= 16 {
        return format!("[{}]", line(bytes));
    }
    let lines: String = bytes.chunks(16).map(|chunk| format!("    {},\n", line(chunk))).collect();
    format!("[\n{lines}]")
}
