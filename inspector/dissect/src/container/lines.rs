//! Text into lines, in any encoding and with any line ending, in bounded memory.

use encoding_rs::Encoding;

use super::input::Input;
use crate::link::Outlet;
use crate::model::limits::MAX_LINE_PIECE_BYTES;

/// How far back from that length a good place to cut is sought.
const CUT_RANGE: usize = 4 << 10;

/// A line without its ending, or a piece of a very long one.
#[derive(Debug, Clone, Copy)]
pub(super) struct Line<'a> {
    /// UTF-8, or some other extension of ASCII.
    pub text: &'a [u8],
    /// From 1.
    pub number: u64,
    /// It is not the first piece of its line.
    pub continues: bool,
    /// It is the last piece of its line.
    pub ends: bool,
}

/// Hands each line to `accept` as soon as it has arrived.
pub(super) fn read(
    input: &mut Input,
    utf16: Option<&'static Encoding>,
    out: &mut Outlet,
    mut accept: impl FnMut(Line<'_>, &mut Outlet),
) {
    let mut decoder = utf16.map(Encoding::new_decoder_with_bom_removal);
    let mut splitter = Splitter::default();
    let mut decoded = String::new();
    while !out.is_stopped() && input.need(1, || out.release()) {
        let mut text = input.held();
        if let Some(decoder) = &mut decoder {
            decoded.clear();
            decoded.reserve(3 * text.len() + 16);
            let _ = decoder.decode_to_string(text, &mut decoded, false);
            text = decoded.as_bytes();
        }
        splitter.push(text, &mut |line| accept(line, out));
        input.consume(input.held().len());
    }
    if !splitter.partial.is_empty() || splitter.continues {
        splitter.end_line(&[], &mut |line| accept(line, out));
    }
}

#[derive(Debug, Default)]
struct Splitter {
    partial: Vec<u8>,
    lines: u64,
    continues: bool,
    after_return: bool,
}

impl Splitter {
    fn push(&mut self, mut text: &[u8], accept: &mut dyn FnMut(Line<'_>)) {
        while let Some(end) = memchr::memchr2(b'\n', b'\r', text) {
            if !(self.after_return && end == 0 && text[0] == b'\n') {
                self.end_line(&text[..end], accept);
            }
            self.after_return = text[end] == b'\r';
            text = &text[end + 1..];
        }
        self.after_return &= text.is_empty();
        self.extend(text, accept);
    }

    fn extend(&mut self, text: &[u8], accept: &mut dyn FnMut(Line<'_>)) {
        self.partial.extend_from_slice(text);
        while self.partial.len() > MAX_LINE_PIECE_BYTES {
            let cut = place_to_cut(&self.partial[..MAX_LINE_PIECE_BYTES]);
            let (text, number) = (&self.partial[..cut], self.lines + 1);
            accept(Line { text, number, continues: self.continues, ends: false });
            self.partial.drain(..cut);
            self.continues = true;
        }
    }

    fn end_line(&mut self, mut text: &[u8], accept: &mut dyn FnMut(Line<'_>)) {
        let joined = !self.partial.is_empty() || text.len() > MAX_LINE_PIECE_BYTES;
        if joined {
            self.extend(text, accept);
            text = &[];
        }
        self.lines += 1;
        let text = if joined { &self.partial } else { text };
        accept(Line { text, number: self.lines, continues: self.continues, ends: true });
        self.partial.clear();
        self.continues = false;
    }
}

/// Amid spaced hex if possible, so that no time, mark or byte is split; else after a separator.
fn place_to_cut(piece: &[u8]) -> usize {
    const SAMPLE: usize = 24;
    let from = piece.len() - CUT_RANGE;
    let amid_hex = |window: &[u8]| {
        window.chunks(3).all(|pair| pair[..2].iter().all(u8::is_ascii_hexdigit) && pair[2] == b' ')
    };
    let tail = &piece[from..];
    let at = (tail.windows(SAMPLE).rposition(amid_hex).map(|at| at + SAMPLE / 2))
        .or_else(|| tail.iter().rposition(u8::is_ascii_whitespace).map(|at| at + 1))
        .or_else(|| tail.iter().rposition(u8::is_ascii_punctuation).map(|at| at + 1));
    at.map_or(piece.len(), |at| from + at)
}
