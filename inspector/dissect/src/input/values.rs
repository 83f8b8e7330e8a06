//! Files of bare values whose type the user names: one on each line of hex, or back to back.

use encoding_rs::Encoding;

use super::Reader;
use super::buffer::{Buffer, Stop};
use super::lines::{Line, Lines};
use crate::api::{Probe, Sink};
use crate::model::hex::{self, HexError};
use crate::model::limits::MAX_MESSAGE_BYTES;
use crate::model::{Place, text};

/// How much of a faulty line or file its record shows.
const EXCERPT: usize = 4096;

fn too_long() -> String {
    format!("the value is over the limit of {} MiB", MAX_MESSAGE_BYTES >> 20)
}

/// The line that is being read, which may come in pieces.
#[derive(Debug, Default)]
struct Value {
    bytes: Vec<u8>,
    columns: usize,
    /// The rest of the line is a comment, or follows an error.
    closed: bool,
}

impl Value {
    fn extend(&mut self, line: Line<'_>, out: &mut dyn Sink) {
        let text = if line.text.is_ascii() {
            String::from_utf8_lossy(line.text)
        } else {
            text::decode(line.text)
        };
        let marks = [text.find('#'), text.find("//"), text.find(';'), text.find("--")];
        let comment = marks.into_iter().flatten().min();
        let digits = &text[..comment.unwrap_or(text.len())];
        let fault = match hex::parse(digits.trim_end_matches(['\0', '\x1a'])) {
            Ok(bytes) if self.bytes.len() + bytes.len() <= MAX_MESSAGE_BYTES => {
                self.bytes.extend(bytes);
                self.columns += digits.chars().count();
                self.closed = comment.is_some();
                return;
            }
            Ok(_) => too_long(),
            Err(HexError::NotADigit(column)) => {
                HexError::NotADigit(self.columns + column).to_string()
            }
            Err(HexError::HalfAByte(column)) => {
                HexError::HalfAByte(self.columns + column).to_string()
            }
        };
        let excerpt = &line.text[..line.text.len().min(EXCERPT)];
        out.undecodable(
            excerpt,
            Place::Line(line.number),
            format!("line {}: {fault}", line.number),
        );
        *self = Self { closed: true, ..Self::default() };
    }
}

/// Reads one value from each line of hex.
pub(super) struct HexLines {
    lines: Lines,
    value: Value,
}

impl HexLines {
    pub(super) fn new(utf16: Option<&'static Encoding>) -> Self {
        Self { lines: Lines::new(utf16), value: Value::default() }
    }
}

impl Reader for HexLines {
    fn step(&mut self, input: &mut Buffer, out: &mut dyn Sink) -> Result<(), Stop> {
        self.lines.step(input, &mut |line| {
            if !self.value.closed {
                self.value.extend(line, out);
            }
            if line.ends {
                let bytes = std::mem::take(&mut self.value).bytes;
                if !bytes.is_empty() {
                    out.value(bytes, Place::Line(line.number));
                }
            }
        })
    }
}

/// Reads values back to back. Nothing marks where one begins, so reading ends at a fault.
pub(super) struct Binary {
    /// Finds the end of a value; or else why the rest is not read.
    probe: Result<fn(&[u8]) -> Probe, String>,
    /// How many bytes the next try needs.
    wanted: usize,
}

impl Binary {
    pub(super) fn new(probe: Option<fn(&[u8]) -> Probe>) -> Self {
        let refusal = "the input is not text; one value in hex on each line is expected";
        Self { probe: probe.ok_or_else(|| refusal.into()), wanted: 1 }
    }
}

impl Reader for Binary {
    fn step(&mut self, input: &mut Buffer, out: &mut dyn Sink) -> Result<(), Stop> {
        let may_go_on = input.need_block(self.wanted)?;
        let (held, place) = (input.held(), Place::Byte(input.offset()));
        let arrived = held.len();
        self.wanted = 1;
        let probed = match &self.probe {
            _ if held.is_empty() => return Err(Stop::Done),
            Ok(probe) => probe(held),
            Err(why) => {
                let what = format!("{why}; nothing from here on is read");
                out.undecodable(&held[..arrived.min(EXCERPT)], place, what);
                return Err(Stop::Done);
            }
        };
        let length = match probed {
            Probe::Complete(length) if length <= MAX_MESSAGE_BYTES => length.max(1),
            Probe::Invalid => {
                self.probe = Err("no value can be found after a faulty one".into());
                arrived
            }
            _ if arrived > MAX_MESSAGE_BYTES => {
                self.probe = Err(too_long());
                return Ok(());
            }
            // Each try reads the value from its start, so a long one is tried less often.
            _ if may_go_on => {
                self.wanted =
                    (arrived + 1 + arrived / EXCERPT * EXCERPT).min(MAX_MESSAGE_BYTES + 1);
                return Ok(());
            }
            _ => arrived,
        };
        out.value(held[..length].to_vec(), place);
        input.consume(length);
        Ok(())
    }
}
