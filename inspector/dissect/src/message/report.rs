//! The result of examining a message.

use crate::model::{Finding, Label, Layer, Reading, Status};

/// The costly parts of a [`Report`] that the caller needs. The rest is always there.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Want {
    /// [`Report::layers`].
    pub tree: bool,
    /// [`Report::readings`].
    pub readings: bool,
    /// [`Report::json`].
    pub json: bool,
}

impl Want {
    /// Everything.
    pub const ALL: Self = Self { tree: true, readings: true, json: true };
}

/// What a message says. Each layer of the protocol adds to it, the innermost last.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Report {
    /// Such as `DLMS`, `HDLC` or `IEC 104`.
    pub protocol: &'static str,
    /// Such as `get-response`, `RR` or `M_ME_NC_1`.
    pub kind: Label,
    /// One line, safe for a terminal.
    pub summary: String,
    /// Everything that is wrong or doubtful.
    pub findings: Vec<Finding>,
    /// The frames first, and the innermost bytes last.
    pub layers: Vec<Layer>,
    /// Its measured values.
    pub readings: Vec<Reading>,
    /// The protocol's own keys of the JSON record, such as `values` or `objects`.
    pub json: serde_json::Map<String, serde_json::Value>,
    /// The record's key `value`. It is JSON text, since its integers can exceed 64 bits.
    pub value: Option<String>,
}

impl Report {
    /// The worst of its problems.
    pub fn status(&self) -> Status {
        self.findings.iter().map(|finding| finding.status).max().unwrap_or_default()
    }
}
