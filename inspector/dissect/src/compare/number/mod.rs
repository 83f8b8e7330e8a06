//! One number or time in every element, and some bytes as every element of their size.

use crate::tree::BitGrid;

/// A number or a time in every element.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Encodings {
    /// The elements that can hold it, in the standard's order.
    pub rows: Vec<Encoding>,
    /// The names of those that cannot, each with the reason.
    pub refused: Vec<(String, String)>,
}

/// A number or a time in one element.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Encoding {
    /// Such as `F16`, or `CountRead1 (3 octets)`.
    pub element: String,
    /// The octets as mode 1 sends them.
    pub mode1: Vec<u8>,
    /// The octets as mode 2 sends them.
    pub mode2: Vec<u8>,
    /// The bits, the highest first, with a space between octets and `-` for a reserved bit.
    pub bits: String,
    /// Where its fields lie.
    pub grid: BitGrid,
    /// What a receiver reads from it.
    pub value: String,
    /// That less the input; in seconds for a time. 0 when nothing was rounded.
    pub error: f64,
    /// The error for a person: `exact`, or such as `+6.1e-6`.
    pub error_text: String,
    /// What was assumed or left out, such as a time's century; may be empty.
    pub note: String,
}

/// Some bytes as one element.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Decoding {
    /// Such as `F16`.
    pub element: String,
    /// If they were sent in mode 1.
    pub mode1: Meaning,
    /// If they were sent in mode 2.
    pub mode2: Meaning,
}

/// What some bytes say as one element in one mode.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Meaning {
    /// One line, safe for a terminal. It says so when a field is out of range.
    pub text: String,
    /// Every field is in range, and a date exists.
    pub valid: bool,
    /// Where its fields lie.
    pub grid: BitGrid,
}

/// Puts a number (`-0.75`, `1e3`, `0x1F`), a date and time (ISO 8601) or a time of day in each
/// element that can hold it.
pub fn encode(_text: &str) -> Result<Encodings, String> {
    Ok(Encodings::default())
}

/// Reads `bytes` as every element of that size.
pub fn decode(_bytes: &[u8]) -> Vec<Decoding> {
    Vec::new()
}
