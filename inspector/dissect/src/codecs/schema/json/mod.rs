//! Values as JSON.
//!
//! `serde_json::Value` would round an integer beyond 64 bits, so values pass as text.

mod read;
mod write;

pub(super) use read::read;
pub(super) use write::Json;
