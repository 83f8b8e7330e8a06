//! Byte streams into link frames.

use serde::{Deserialize, Serialize};

use crate::message::{Report, Want};

/// One link frame, whole or damaged.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Frame {
    /// Its bytes.
    #[serde(with = "serde_bytes")]
    pub bytes: Vec<u8>,
}

pub(crate) fn examine(_frames: &[Frame], _want: Want, _report: &mut Report) {}
