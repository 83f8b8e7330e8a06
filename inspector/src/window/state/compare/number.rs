//! One number in every element, or some bytes as every element.

use axdr_dissect::compare::number::{self, Decoding, Encodings};
use axdr_dissect::model::hex;

use crate::window::state::Grid;

#[derive(Debug)]
pub(crate) struct Number {
    /// Bytes are read, and not a number written.
    pub(crate) from_bytes: bool,
    pub(crate) value: String,
    pub(crate) bytes: String,
    pub(crate) answer: Option<Result<Answer, String>>,
    pub(crate) selected: usize,
    pub(crate) grid: Grid,
}

#[derive(Debug)]
pub(crate) enum Answer {
    Written(Encodings),
    Read(Vec<Decoding>),
}

impl Default for Number {
    fn default() -> Self {
        let (value, bytes) = ("0.1".into(), "00 40".into());
        Self { from_bytes: false, value, bytes, answer: None, selected: 0, grid: Grid::default() }
    }
}

impl Number {
    pub(crate) fn edited(&mut self) {
        (self.answer, self.selected, self.grid) = Default::default();
    }

    pub(in crate::window::state) fn poll(&mut self) {
        self.answer.get_or_insert_with(|| {
            if !self.from_bytes {
                return number::encode(&self.value).map(Answer::Written);
            }
            let bytes = hex::parse(&self.bytes).map_err(|error| error.to_string())?;
            match number::decode(&bytes) {
                none if none.is_empty() => Err(format!("no element has {} octets", bytes.len())),
                decodings => Ok(Answer::Read(decodings)),
            }
        });
    }
}
