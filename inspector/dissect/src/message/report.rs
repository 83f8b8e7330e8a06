//! The result of examining a message.

use serde::{Deserialize, Serialize};

use crate::reading::Reading;
use crate::tree::{Label, Layer};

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
    pub problems: Vec<Problem>,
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
        self.problems.iter().map(|problem| problem.status).max().unwrap_or_default()
    }
}

/// How far a message can be trusted.
#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize,
)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// Read as the standard has it.
    #[default]
    Ok,
    /// Read despite a quirk, unverified, or waiting for other parts.
    Warning,
    /// Not read, or not all of it.
    Error,
}

impl Status {
    /// `ok`, `warning` or `error`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

/// Something wrong or doubtful.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Problem {
    /// How bad it is.
    pub status: Status,
    /// Counted in the APDU or value; in the frame when the frame itself is at fault.
    pub offset: usize,
    /// What it is, safe for a terminal.
    pub message: String,
}

impl Problem {
    /// Something that could not be read.
    pub fn error(offset: usize, message: impl Into<String>) -> Self {
        Self { status: Status::Error, offset, message: message.into() }
    }

    /// Something that was read, with a doubt.
    pub fn warning(offset: usize, message: impl Into<String>) -> Self {
        Self { status: Status::Warning, offset, message: message.into() }
    }
}
