//! Collects what a framing says about one frame, building only what is wanted.

use std::ops::Range;

use serde_json::Map;

use crate::message::Report;
use crate::model::text::count;
use crate::model::{Finding, Node, Role, Value};

/// The fields of one frame, as tree nodes and as JSON keys.
pub(super) struct Sheet<'a> {
    bytes: &'a [u8],
    nodes: Option<Vec<Node>>,
    keys: Option<Map<String, serde_json::Value>>,
    report: &'a mut Report,
}

impl<'a> Sheet<'a> {
    pub(super) fn new(bytes: &'a [u8], tree: bool, json: bool, report: &'a mut Report) -> Self {
        Self { bytes, nodes: tree.then(Vec::new), keys: json.then(Map::new), report }
    }

    pub(super) fn finish(self) -> (Vec<Node>, Map<String, serde_json::Value>) {
        (self.nodes.unwrap_or_default(), self.keys.unwrap_or_default())
    }

    /// Whether anybody will look at the fields.
    pub(super) fn wants_fields(&self) -> bool {
        self.nodes.is_some() || self.keys.is_some()
    }

    /// Names a frame, for when it carries no message.
    pub(super) fn title(&mut self, kind: &'static str, summary: String) {
        self.report.kind = kind.into();
        self.report.summary = summary;
    }

    pub(super) fn warn(&mut self, offset: usize, message: &str) {
        if self.report.findings.iter().all(|finding| finding.message != message) {
            self.report.findings.push(Finding::warning(offset, message));
        }
    }

    /// A field of the tree that is also a JSON key, with `_` for each space in its name.
    pub(super) fn field(&mut self, name: &'static str, at: Range<usize>, value: impl Into<Value>) {
        let value = value.into();
        if let Some(keys) = &mut self.keys {
            keys.insert(name.replace(' ', "_"), serde_json::to_value(&value).unwrap_or_default());
        }
        self.node(|| Node::new(name, at).value(value));
    }

    /// A field of the tree alone.
    pub(super) fn node(&mut self, node: impl FnOnce() -> Node) {
        if let Some(nodes) = &mut self.nodes {
            nodes.push(node());
        }
    }

    /// Octets that are shown as they are.
    pub(super) fn octets(&mut self, name: &'static str, at: Range<usize>, role: Role) {
        if let Some(bytes) = self.bytes.get(at.clone()).filter(|bytes| !bytes.is_empty()) {
            self.node(|| Node::new(name, at).value(bytes).role(role));
        }
    }

    pub(super) fn length(&mut self, at: Range<usize>, length: usize) {
        self.node(|| Node::new("length", at).value(length as u64).role(Role::Length));
    }

    /// Octets that a later layer explains.
    pub(super) fn payload(&mut self, name: &'static str, at: Range<usize>) {
        if !at.is_empty() {
            self.node(|| Node::new(name, at.clone()).note(count(at.len() as u64, "octet")));
        }
    }

    /// Explains the node that was added last.
    pub(super) fn note(&mut self, note: impl FnOnce() -> String) {
        if let Some(node) = self.nodes.as_mut().and_then(|nodes| nodes.last_mut()) {
            node.note = note();
        }
    }

    pub(super) fn damaged(&mut self) {
        let size = count(self.bytes.len() as u64, "byte");
        self.title("damaged frame", format!("{size} that cannot be trusted"));
        self.octets("damaged frame", 0..self.bytes.len(), Role::Content);
    }
}
