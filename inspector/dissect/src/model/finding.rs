//! What is wrong or doubtful in a record.

use serde::{Deserialize, Serialize};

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
pub struct Finding {
    /// How bad it is.
    pub status: Status,
    /// Counted in the APDU or value; in the frame when the frame itself is at fault.
    pub offset: usize,
    /// What it is, safe for a terminal.
    pub message: String,
}

impl Finding {
    /// Something that could not be read.
    pub fn error(offset: usize, message: impl Into<String>) -> Self {
        Self { status: Status::Error, offset, message: message.into() }
    }

    /// Something that was read, with a doubt.
    pub fn warning(offset: usize, message: impl Into<String>) -> Self {
        Self { status: Status::Warning, offset, message: message.into() }
    }
}
