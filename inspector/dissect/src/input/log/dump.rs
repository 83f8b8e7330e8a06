//! Recognises the lines of a hex dump: an offset, some bytes, and perhaps the same as text.

use super::token::Token;
use crate::model::limits::MAX_REPEAT_BYTES;

/// The most bytes on one line of a dump.
const WIDEST: usize = 64;
/// How many dumps may take turns, such as the two directions of a connection.
const INTERLEAVED: usize = 4;

/// One line of a dump.
#[derive(Debug, Default)]
pub(super) struct Row {
    /// How many tokens come before its offset.
    pub prefix: usize,
    pub bytes: Vec<u8>,
    /// Its offset follows on from an earlier line.
    pub continues: bool,
    /// Its offset shows that lines before it are missing.
    pub skips: bool,
}

/// Where the latest dumps have got to.
#[derive(Debug, Default)]
pub(super) struct Dumps {
    /// The offsets that would continue them, the latest last.
    expected: Vec<u64>,
    radix: Option<u32>,
    latest: Vec<u8>,
    /// A `*` has said that the latest line repeats.
    repeats: bool,
    /// The latest line continued an earlier one.
    steady: bool,
}

impl Dumps {
    /// With `wary`, only a text column makes a dump, for the line may continue a plain frame.
    pub(super) fn row(&mut self, line: &[u8], tokens: &[Token], wary: bool) -> Option<Row> {
        if line.trim_ascii() == b"*" {
            self.repeats = !self.latest.is_empty();
            return None;
        }
        self.with_offset(line, tokens, wary).or_else(|| without_offset(line, tokens))
    }

    fn with_offset(&mut self, line: &[u8], tokens: &[Token], wary: bool) -> Option<Row> {
        let prefix = tokens.iter().position(|token| token.width() >= 4)?;
        let is_offset = |at: usize| {
            let alone = at == 0
                || tokens[at - 1].width() == 0
                || tokens[at - 1].end + 1 < tokens[at].start
                || line[tokens[at - 1].end] != b' ';
            alone && (4..=16).contains(&tokens[at].width())
        };
        // A process number or the like may come before the offset.
        let mut candidates = (prefix..tokens.len()).take(8).filter(|at| is_offset(*at));
        candidates.find_map(|at| self.read(line, tokens, at, wary))
    }

    fn read(&mut self, line: &[u8], tokens: &[Token], prefix: usize, wary: bool) -> Option<Row> {
        let (offset, data) = (&tokens[prefix], &tokens[prefix + 1..]);
        let digits = str::from_utf8(offset.digits(line)).ok()?;
        let continued = self.continued_by(digits, 0);
        let zero = digits.bytes().all(|digit| digit == b'0');
        let mut row = Row { prefix, ..Row::default() };
        let Some(first) = data.first() else {
            // The closing offset, which is one short when the last word was padded.
            let expected = self.repeats || continued.or(self.continued_by(digits, 1)).is_some();
            return (prefix == 0 && digits.len() >= 6 && expected)
                .then(|| self.advance(row, digits, false));
        };

        let gap = &line[offset.end..first.start];
        let set_off = gap.len() > 1 || gap == b"\t";
        let colon = gap.starts_with(b":") && set_off;
        if !matches!(gap.trim_ascii(), b"" | b":" | b"|" | b"-")
            || !(offset.width() > first.width() || colon)
        {
            return None;
        }
        let (count, has_text) = columns(line, data, &mut row.bytes);
        let end = data[count.checked_sub(1)?].end;
        let regular = data.get(count).is_none_or(|next| next.width() == 0 || next.start > end + 1);
        let evident = continued.is_some()
            || self.repeats
            || zero && (set_off || count >= 8 || offset.width() == 7)
            || prefix == 0 && set_off && count >= 8 && offset.width() >= 6;
        if !(has_text || regular && evident && !wary) {
            return None;
        }
        // With no options, hexdump and od print little-endian words.
        if offset.width() == 7 && first.width() == 4 && !colon && !has_text {
            row.bytes.chunks_exact_mut(2).for_each(|word| word.swap(0, 1));
        }
        // A column of line numbers looks like offsets, but never continues a dump.
        let ordered = self.steady || has_text && !self.expected.is_empty();
        Some(self.advance(row, digits, ordered && !zero))
    }

    /// Which dump this offset continues when it is `short` of the expected one, and in what radix.
    fn continued_by(&self, digits: &str, short: u64) -> Option<(usize, u32)> {
        self.radix.into_iter().chain([16, 8, 10]).find_map(|radix| {
            let offset = u64::from_str_radix(digits, radix).ok()?.checked_add(short)?;
            Some((self.expected.iter().rposition(|next| *next == offset)?, radix))
        })
    }

    /// Moves past a row, and gives it the bytes that a `*` before it stands for.
    fn advance(&mut self, mut row: Row, digits: &str, must_continue: bool) -> Row {
        let continued = self.continued_by(digits, 0);
        self.radix = continued.map(|(_, radix)| radix).or(self.radix);
        let offset = u64::from_str_radix(digits, self.radix.unwrap_or(16)).unwrap_or(u64::MAX);
        let left_out = self.expected.last().and_then(|expected| offset.checked_sub(*expected));
        let repeated = left_out.filter(|length| self.repeats && *length <= MAX_REPEAT_BYTES);
        if let Some((position, _)) = continued {
            self.expected.remove(position);
        } else if self.expected.len() == INTERLEAVED {
            self.expected.remove(0);
        }
        self.expected.push(offset.saturating_add(row.bytes.len() as u64));
        let earlier = std::mem::replace(&mut self.latest, row.bytes.clone());
        row.bytes.splice(..0, earlier.into_iter().cycle().take(repeated.unwrap_or(0) as usize));
        row.continues = continued.is_some() || repeated.is_some();
        row.skips = !row.continues && (must_continue || self.repeats);
        (self.steady, self.repeats) = (row.continues, false);
        row
    }
}

/// A line that only its text column shows to be a dump.
fn without_offset(line: &[u8], tokens: &[Token]) -> Option<Row> {
    let pairs = |window: &[Token]| window.iter().all(|token| token.width() == 2);
    let prefix = if pairs(tokens.get(..1)?) { 0 } else { tokens.windows(4).position(pairs)? };
    memchr::memmem::find(&line[tokens[prefix].end..], b"  ")?;
    let mut row = Row { prefix, ..Row::default() };
    columns(line, &tokens[prefix..], &mut row.bytes).1.then_some(row)
}

/// Reads the columns of bytes. Returns how many tokens they are, and whether the same bytes follow
/// as text, which may look like hex itself.
fn columns(line: &[u8], tokens: &[Token], bytes: &mut Vec<u8>) -> (usize, bool) {
    let width = tokens[0].width();
    if !matches!(width, 2 | 4 | 6 | 8) {
        return (0, false);
    }
    let (mut count, mut with_text) = (0, None);
    while let Some(token) = tokens.get(count).filter(|_| bytes.len() < WIDEST) {
        let gap = &line[tokens[count.max(1) - 1].end.min(token.start)..token.start];
        let adjacent = gap.len() <= 3 && matches!(gap.trim_ascii(), b"" | b"-") || gap == b" | ";
        if !adjacent || token.width() == 0 || token.width() > width || token.width() % 2 == 1 {
            break;
        }
        token.decode(line, bytes);
        count += 1;
        if shows(&line[token.end..], bytes) {
            with_text = Some((count, bytes.len()));
        }
        if token.width() < width {
            break;
        }
    }
    if let Some((count, length)) = with_text {
        bytes.truncate(length);
        return (count, true);
    }
    (count, false)
}

/// Whether `text` is the text column of these bytes.
fn shows(text: &[u8], bytes: &[u8]) -> bool {
    if !(text.starts_with(b"  ") || text.starts_with(b"\t") || text.starts_with(b" |")) {
        return false;
    }
    let matches = |text: &[u8]| {
        let shown = text.iter().filter(|character| **character != b' ');
        let meant = bytes.iter().filter(|byte| **byte != b' ');
        shown.clone().take(WIDEST + 1).count() == meant.clone().count()
            && shown.zip(meant).all(|(character, byte)| match byte.is_ascii_graphic() {
                true => character.eq_ignore_ascii_case(byte),
                false => matches!(character, b'.' | b'\'') || *byte >= 0x80 && *character == b'z',
            })
    };
    let text = text.trim_ascii();
    match text {
        [b'|', inner @ .., b'|'] | [b'>', inner @ .., b'<'] | [b'|', inner @ ..]
            if matches(inner) =>
        {
            true
        }
        _ => matches(text),
    }
}
