//! One number or time in every element, and some bytes as every element of their size.

mod numbers;
#[cfg(test)]
mod tests;
mod times;

use iec_elements::catalog;

use crate::codecs::element::Declaration;
use crate::model::BitGrid;
use crate::model::text::Escaped;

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
pub fn encode(text: &str) -> Result<Encodings, String> {
    let text = text.trim().replace(['−', '–'], "-");
    numbers::encode(&text).or_else(|| times::encode(&text)).unwrap_or_else(|| {
        let shown: String = text.chars().take(60).collect();
        Err(format!(
            "\"{}\" is neither a number, such as -0.75 or 0x1F, nor a time, such as \
             2026-04-21T10:50:37.983 or 10:50",
            Escaped(&shown)
        ))
    })
}

/// Reads `bytes` as every element of that size.
pub fn decode(bytes: &[u8]) -> Vec<Decoding> {
    let reversed: Vec<u8> = bytes.iter().rev().copied().collect();
    let elements = catalog::all().filter_map(|entry| entry.layout(bytes.len()));
    (elements.map(Declaration::from))
        .map(|element| {
            let meaning = |octets: &[u8]| Meaning {
                text: element.text(octets),
                valid: element.is_valid(octets),
                grid: element.grid(octets),
            };
            let (mode1, mode2) = (meaning(bytes), meaning(&reversed));
            Decoding { element: element.name.to_string(), mode1, mode2 }
        })
        .collect()
}

impl Encoding {
    /// `octets` are in the order of mode 1.
    fn new(element: &Declaration, octets: Vec<u8>, value: String, error: f64) -> Self {
        let used = element.used_bits();
        let bit = |bit: usize| match used[bit] {
            true => char::from(b'0' + (octets[bit / 8] >> (bit % 8) & 1)),
            false => '-',
        };
        let octet = |index: usize| (8 * index..8 * index + 8).rev().map(bit).collect::<String>();
        Self {
            element: element.name.to_string(),
            mode2: octets.iter().rev().copied().collect(),
            bits: (0..octets.len()).rev().map(octet).collect::<Vec<_>>().join(" "),
            grid: element.grid(&octets),
            mode1: octets,
            value,
            error,
            error_text: if error == 0.0 { "exact".into() } else { format!("{error:+.1e}") },
            note: String::new(),
        }
    }
}
