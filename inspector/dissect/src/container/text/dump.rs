//! Recognises the lines of a hex dump: an offset, some bytes, and perhaps the same as text.

use super::token::Token;

/// The most bytes on one line of a dump.
const WIDEST: usize = 64;
/// The most bytes that one `*` may stand for.
const LONGEST_REPEAT: u64 = 4096;
/// How many dumps may take turns, such as the two directions of a connection.
const INTERLEAVED: usize = 4;

/// One line of a dump.
#[derive(Debug, Default)]
pub(super) struct Row {
    /// How many tokens come before its offset.
    pub prefix: usize,
    pub bytes: Vec<u8>,
    /// Its offset is 0.
    pub first: bool,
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
}

impl Dumps {
    pub(super) fn row(&mut self, line: &[u8], tokens: &[Token]) -> Option<Row> {
        if line.trim_ascii() == b"*" {
            self.repeats = !self.latest.is_empty();
            return None;
        }
        self.with_offset(line, tokens).or_else(|| without_offset(line, tokens))
    }

    fn with_offset(&mut self, line: &[u8], tokens: &[Token]) -> Option<Row> {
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
        candidates.find_map(|at| self.read(line, tokens, at))
    }

    fn read(&mut self, line: &[u8], tokens: &[Token], prefix: usize) -> Option<Row> {
        let (offset, data) = (&tokens[prefix], &tokens[prefix + 1..]);
        let digits = str::from_utf8(offset.digits(line)).ok()?;
        let value = |radix| u64::from_str_radix(digits, radix).ok();
        let radixes = self.radix.into_iter().chain([16, 8, 10]);
        let continued = radixes.clone().find_map(|radix| {
            let position = self.expected.iter().rposition(|next| Some(*next) == value(radix))?;
            Some((position, radix))
        });
        let mut row = Row { prefix, first: value(16) == Some(0), ..Row::default() };

        if let Some(first) = data.first() {
            let gap = &line[offset.end..first.start];
            let set_off = gap.len() > 1 || gap == b"\t";
            let colon = gap.starts_with(b":") && set_off;
            let wider = offset.width() > first.width();
            if !matches!(gap.trim_ascii(), b"" | b":" | b"|" | b"-") || !(wider || colon) {
                return None;
            }
            let (count, has_text) = columns(line, data, &mut row.bytes);
            let regular = has_text
                || data.get(count).is_none_or(|next| {
                    next.width() == 0 || next.start > data[count.max(1) - 1].end + 1
                });
            let evident = has_text
                || continued.is_some()
                || self.repeats
                || row.first && (set_off || count >= 8 || offset.width() == 7)
                || prefix == 0 && set_off && count >= 8 && offset.width() >= 6;
            if count == 0 || !regular || !evident {
                return None;
            }
            // With no options, hexdump and od print little-endian words.
            if offset.width() == 7 && first.width() == 4 && !colon && !has_text {
                row.bytes.chunks_exact_mut(2).for_each(|word| word.swap(0, 1));
            }
        } else if prefix > 0 || offset.width() < 6 || self.latest.is_empty() {
            return None;
        } else if continued.is_none() && !self.repeats && !self.ends_early(radixes, value) {
            return None;
        }

        self.radix = continued.map(|(_, radix)| radix).or(self.radix);
        let at = value(self.radix.unwrap_or(16)).or(value(16))?;
        let previous = self.expected.last().copied();
        if let Some((position, _)) = continued {
            self.expected.remove(position);
        } else if self.expected.len() == INTERLEAVED {
            self.expected.remove(0);
        }
        self.expected.push(at.saturating_add(row.bytes.len() as u64));
        let earlier = std::mem::replace(&mut self.latest, row.bytes.clone());
        let left_out = previous.and_then(|previous| at.checked_sub(previous));
        match left_out
            .filter(|length| std::mem::take(&mut self.repeats) && *length <= LONGEST_REPEAT)
        {
            Some(length) => {
                drop(row.bytes.splice(..0, earlier.into_iter().cycle().take(length as usize)))
            }
            None => {
                row.skips =
                    continued.is_none() && !row.first && previous.is_some() && !data.is_empty()
            }
        }
        self.repeats = false;
        Some(row)
    }

    /// Whether a closing offset is one short, as it is when the last word was padded.
    fn ends_early(
        &self,
        mut radixes: impl Iterator<Item = u32>,
        value: impl Fn(u32) -> Option<u64>,
    ) -> bool {
        let last = self.expected.last().and_then(|next| next.checked_sub(1));
        radixes.any(|radix| last.is_some() && value(radix) == last)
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
