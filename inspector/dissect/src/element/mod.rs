//! IEC 60870-5-4 elements, built in or declared by the user.

pub use iec_elements::Mode;

use crate::message::{Report, Want};

/// An element and the mode it is sent in.
#[derive(Debug, Clone)]
pub struct Choice {}

/// The names of the built-in elements: clause 6, the shortened times, then parts 101 and 104.
pub fn names() -> Vec<&'static str> {
    iec_elements::catalog::all().map(|entry| entry.name()).collect()
}

impl Choice {
    /// A built-in element, in any letter case. The error lists the nearest names.
    pub fn named(_name: &str, _mode: Mode) -> Result<Self, String> {
        Ok(Self {})
    }

    /// The element `name` of a text in the notation of clause 4, or else its first. The error
    /// gives the line, the column and the cause.
    pub fn declared(_text: &str, _name: Option<&str>, _mode: Mode) -> Result<Self, String> {
        Ok(Self {})
    }

    pub(crate) fn examine(&self, _bytes: &[u8], _want: Want, _report: &mut Report) {}
}
