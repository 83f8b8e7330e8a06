//! Logs: bytes in hex, among times, marks of direction and prose.
//!
//! No tool's format is known here. Each line is cleaned and split into tokens; the tokens make a
//! row of a dump or runs of hex; and the runs that are chosen as data go to the framer, which
//! finds the frames wherever the lines break.

mod annotation;
mod choose;
mod clean;
mod direction;
mod dump;
mod duplicate;
mod marks;
mod run;
mod stamp;
mod token;

use encoding_rs::Encoding;

use super::buffer::{Buffer, Stop};
use super::lines::{Line, Lines};
use super::{Container, Reader};
use crate::api::{ConversationId, Heuristics, Medium, Opening, Sink};
use crate::model::text::{self, count};
use crate::model::{Origin, Place};
use annotation::Style;
use choose::{Candidate, Entry, Expectation, SUBSTANTIAL};
use clean::Cleaner;
use direction::Directions;
use dump::{Dumps, Row};
use duplicate::Duplicates;
use marks::Heading;
use run::{Run, Runs, Tokens};
use token::{Kind, LONG, Token};

/// How many shapes of line are remembered.
const SHAPES: usize = 8;

pub(super) struct LogReader {
    lines: Lines,
    log: Log,
    scratch: Scratch,
}

impl LogReader {
    /// `head` is the start of the log.
    pub(super) fn new(head: &[u8], utf16: Option<&'static Encoding>, out: &mut dyn Sink) -> Self {
        let mut log = Log::new(out.open_only(Medium::Log));
        log.directions.preview(&text::decode(head));
        Self { lines: Lines::new(utf16), log, scratch: Scratch::default() }
    }
}

impl Reader for LogReader {
    fn step(&mut self, input: &mut Buffer, out: &mut dyn Sink) -> Result<(), Stop> {
        self.lines.step(input, &mut |line| self.log.line(line, &mut self.scratch, out))
    }

    fn finish(&mut self, out: &mut dyn Sink) -> Option<Container> {
        self.log.finish(out);
        None
    }
}

/// Buffers that each line uses afresh.
#[derive(Debug, Default)]
struct Scratch {
    text: Vec<u8>,
    tokens: Vec<Token>,
    runs: Runs,
}

/// Counts something that is passed over.
#[derive(Debug, Default)]
struct Tally {
    number: u64,
    first_line: u64,
}

impl Tally {
    fn add(&mut self, line: u64) {
        self.first_line = if self.number == 0 { line } else { self.first_line };
        self.number += 1;
    }

    fn report(&self, why: &str, out: &mut dyn Sink) {
        if self.number > 0 {
            let (runs, line) = (count(self.number, "run"), self.first_line);
            out.note(format!("Passed over {runs} of hex {why}, the first on line {line}."));
        }
    }
}

/// What the lines so far have left to the next.
#[derive(Debug)]
struct Log {
    conversation: ConversationId,
    cleaner: Cleaner,
    dumps: Dumps,
    directions: Directions,
    /// The time and the line.
    origin: Origin,
    /// The lane of the latest data.
    lane: usize,
    /// The shapes of lines that held data, each with the token at which a frame began.
    shapes: Vec<(u64, usize)>,
    /// The first digit of a byte that a line break split.
    half: Option<u8>,
    /// The latest data was written with colons or dots.
    colons: bool,
    /// The latest data was one byte, alone on its line.
    bytewise: bool,
    style: Style,
    duplicates: Duplicates,
    after_prose: bool,
    /// The latest data was a row of a dump.
    in_dump: bool,
    in_prose: Tally,
    duplicated: Tally,
    after_masks: Tally,
}

impl Log {
    fn new(conversation: ConversationId) -> Self {
        Self {
            conversation,
            cleaner: Cleaner::default(),
            dumps: Dumps::default(),
            directions: Directions::default(),
            origin: Origin::default(),
            lane: 0,
            shapes: Vec::new(),
            half: None,
            colons: false,
            bytewise: false,
            style: Style::default(),
            duplicates: Duplicates::default(),
            after_prose: false,
            in_dump: false,
            in_prose: Tally::default(),
            duplicated: Tally::default(),
            after_masks: Tally::default(),
        }
    }

    fn finish(&mut self, out: &mut dyn Sink) {
        self.drop_half(out);
        out.close(self.conversation, "the log ends");
        self.in_prose.report("among prose, for they begin no frame", out);
        self.duplicated.report("that repeat part of the frame before", out);
        self.after_masks.report("after masked bytes", out);
        self.directions.finish(out);
    }

    fn line(&mut self, line: Line<'_>, scratch: &mut Scratch, out: &mut dyn Sink) {
        let Scratch { text, tokens, runs } = scratch;
        self.cleaner.clean(line.text, text);
        if let Some(mut bare) = annotation::without_parentheses(text)
            && best_opening(&bare, tokens, runs, out) > best_opening(text, tokens, runs, out)
        {
            std::mem::swap(text, &mut bare);
        }
        let waiting = out.is_waiting(self.conversation, self.lane);
        // The end of a frame that is written with colons or dots can look like a time or a number.
        let stamps = !(waiting && self.colons && text.trim_ascii().len() <= "00:00:00:00:".len());
        token::split(text, stamps, tokens);
        if let Some(digit) = self.half.filter(|_| !tokens.is_empty()) {
            if continues_half(text, &tokens[0], out) {
                text.insert(tokens[0].start, digit);
                token::split(text, stamps, tokens);
                self.half = None;
            }
            self.drop_half(out);
        }
        self.origin.place = Place::Line(line.number);
        let indented = text.first().is_some_and(u8::is_ascii_whitespace) && !line.continues;
        if self.directions.reads_legend(text) {
            return;
        }
        if let Some(row) = self.dumps.row(text, tokens, waiting && !self.in_dump) {
            let heading = marks::heading(text, tokens, row.prefix);
            return self.row(&row, &heading, indented, out);
        }

        if waiting && annotation::is_all_masks(text) {
            return self.leave_out(self.lane, out);
        }

        let style = Style {
            unpadded: self.style.unpadded && waiting || self.bytewise && tokens.len() == 1,
            remarks: self.style.remarks && waiting,
            ..self.style
        };
        let mut start = 0;
        while start < tokens.len() {
            let end = entry_end(text, tokens, start);
            // The runs see one token more, for the label may have the last byte glued to it.
            runs.find(text, &tokens[start..tokens.len().min(end + 1)], style);
            let entry = Entry {
                line: text,
                tokens: &tokens[start..end],
                runs: &runs.runs,
                bytes: &runs.bytes,
            };
            self.entry(&entry, line.continues && start == 0, indented, line.number, out);
            start = end;
        }
    }

    fn shape(&self, shape: u64) -> Option<usize> {
        self.shapes.iter().position(|(known, _)| *known == shape)
    }

    /// A line ended in half a byte, and the next does not begin with the other half.
    fn drop_half(&mut self, out: &mut dyn Sink) {
        if self.half.take().is_some() {
            out.gap(
                self.conversation,
                self.lane,
                "the line ends in half a byte".into(),
                &self.origin,
            );
        }
    }

    fn row(&mut self, row: &Row, heading: &Heading, indented: bool, out: &mut dyn Sink) {
        self.origin.time = heading.time.or(self.origin.time);
        let (lane, direction) = self.directions.of_data(heading.mark, indented, &row.bytes, out);
        (self.origin.direction, self.in_dump) = (direction, true);
        if row.skips {
            let what = "the offsets of the dump show that lines are missing".into();
            out.gap(self.conversation, lane, what, &self.origin);
        } else if !row.continues && out.opening(&row.bytes) >= Opening::Header {
            out.flush(self.conversation, lane);
        }
        let prefixed = !heading.plain || self.after_prose;
        if !(prefixed || self.duplicates.is_running()) || !self.is_duplicate(lane, &row.bytes, out)
        {
            self.feed(lane, &row.bytes, out);
        }
    }

    fn entry(
        &mut self,
        entry: &Entry<'_>,
        resumed: bool,
        indented: bool,
        line: u64,
        out: &mut dyn Sink,
    ) {
        let kept = entry.before_mask(out);
        let (runs, after_mask) = entry.runs.split_at(kept.unwrap_or(entry.runs.len()));
        let entry = &Entry { runs, ..*entry };
        let candidates = entry.candidates(|shape| self.shape(shape).is_some(), out);
        let heading = entry.heading(candidates.first().map(|candidate| &candidate.run));
        let mut taken = false;
        for candidate in &candidates {
            let lane = self.directions.lane(heading.mark, indented);
            let expected = Expectation {
                waiting: out.is_waiting(self.conversation, lane),
                missing: out.missing(self.conversation, lane),
                known_shape: self.shape(heading.shape).is_some(),
                framed: out.is_framed(self.conversation),
                resumed,
            };
            if entry.is_data(candidate, &heading, expected, out) {
                self.take(entry, candidate, &heading, indented, out);
                taken = true;
            } else if candidate.run.bytes.len() >= SUBSTANTIAL {
                self.in_prose.add(line);
            }
        }
        after_mask.iter().for_each(|_| self.after_masks.add(line));
        if !after_mask.is_empty() {
            self.leave_out(self.directions.lane(heading.mark, indented), out);
        }
        if !taken {
            let heading = if candidates.is_empty() { heading } else { entry.heading(None) };
            self.origin.time = heading.time.or(self.origin.time);
            self.directions.of_prose(heading.mark, out.is_waiting(self.conversation, self.lane));
            self.after_prose = !heading.plain;
            self.duplicates.interrupt();
        }
    }

    fn take(
        &mut self,
        entry: &Entry<'_>,
        candidate: &Candidate,
        heading: &Heading,
        indented: bool,
        out: &mut dyn Sink,
    ) {
        let Candidate { run, opening, labels } = candidate;
        let lane = self.directions.lane(heading.mark, indented);
        let continues = out.is_waiting(self.conversation, lane) && *opening < Opening::Header;
        let known = self.shape(heading.shape);
        // A line that continues a frame has as many numbers in front as one that began a frame.
        let labels = match known.filter(|_| continues) {
            Some(known) => self.shapes[known].1.saturating_sub(run.tokens.start),
            None if continues => 0,
            None => *labels,
        };
        let skipped = labels.checked_sub(1).and_then(|last| *run.labels.get(last)?);
        let bytes = &entry.data(run)[skipped.unwrap_or(0)..];
        let prefixed = !heading.plain || self.after_prose || self.duplicates.is_running();
        if prefixed && *opening <= Opening::Apdu && self.is_duplicate(lane, bytes, out) {
            return;
        }
        let begins = if labels > 0 { run.tokens.start + labels } else { 0 };
        match known {
            Some(known) if !continues && *opening > Opening::Nothing => {
                self.shapes[known].1 = begins
            }
            None if *opening > Opening::Nothing || bytes.len() >= SUBSTANTIAL => {
                self.shapes.truncate(SHAPES - 1);
                self.shapes.insert(0, (heading.shape, begins));
            }
            _ => {}
        }

        let (lane, direction) = self.directions.of_data(heading.mark, indented, bytes, out);
        if *opening >= Opening::Header {
            out.flush(self.conversation, lane);
        }
        self.origin.time = heading.time.or(self.origin.time);
        (self.origin.direction, self.in_dump) = (direction, false);
        self.feed(lane, bytes, out);
        self.end_run(entry, run, continues, out);
    }

    /// Deals with what stands at the end of a run that was data, and notes how it is written.
    fn end_run(&mut self, entry: &Entry<'_>, run: &Run, continues: bool, out: &mut dyn Sink) {
        let lane = self.lane;
        // Where no length says that one byte is missing, two letters are sooner part of a word.
        let needed = |byte: &u8| match out.missing(self.conversation, lane) {
            Some(missing) => missing == 1,
            None => {
                out.is_waiting(self.conversation, lane)
                    && run.bytes.len() >= 4
                    && (byte >> 4).min(byte & 15) < 10
            }
        };
        if let Some(last) = run.glued.filter(needed) {
            self.feed(lane, &[last], out);
        }

        let tokens = &entry.tokens[run.tokens.start..run.tokens.end.min(entry.tokens.len())];
        if let [.., one, other] = tokens {
            self.colons = matches!(entry.line[one.end..other.start], [b':' | b'.']);
            let short = tokens[..tokens.len() - 1].iter().any(|token| token.width() == 1);
            self.style.unpadded = short || self.style.unpadded && continues;
        }
        let all = Tokens { line: entry.line, all: tokens };
        let spacing = all.spacing(0..tokens.len());
        self.style.spacing = spacing.max(if continues { self.style.spacing } else { 0 });
        let remark = run.tokens.end < entry.tokens.len() && run.count.is_none();
        self.style.remarks = remark && entry.is_set_off(run) || self.style.remarks && continues;
        self.bytewise = entry.tokens.len() == 1 && run.bytes.len() == 1;
        let long = tokens.last().is_some_and(|token| token.width() >= LONG);
        self.half = run.half.filter(|_| long || out.is_waiting(self.conversation, lane));
        if run.abridged {
            self.leave_out(lane, out);
        }
    }

    /// Ends an unfinished frame, for the log does not show its next bytes.
    fn leave_out(&mut self, lane: usize, out: &mut dyn Sink) {
        if out.is_waiting(self.conversation, lane) {
            out.gap(self.conversation, lane, "the log leaves out some bytes".into(), &self.origin);
        }
    }

    fn feed(&mut self, lane: usize, bytes: &[u8], out: &mut dyn Sink) {
        if lane != self.lane {
            out.settle(self.conversation, self.lane);
        }
        out.push(self.conversation, lane, bytes, &self.origin);
        self.duplicates.remember(bytes);
        (self.lane, self.after_prose) = (lane, false);
    }

    /// Whether these bytes are part of a frame that was just read, as a program prints it again
    /// for each layer.
    fn is_duplicate(&mut self, lane: usize, bytes: &[u8], out: &mut dyn Sink) -> bool {
        if out.is_waiting(self.conversation, lane) || !out.is_framed(self.conversation) {
            return false;
        }
        let duplicate = self.duplicates.recognise(bytes, self.after_prose, out);
        if let (true, Place::Line(line)) = (duplicate, self.origin.place) {
            self.duplicated.add(line);
        }
        duplicate
    }
}

/// The most convincing thing that any hex of a line begins with.
fn best_opening(
    line: &[u8],
    tokens: &mut Vec<Token>,
    runs: &mut Runs,
    framer: &dyn Heuristics,
) -> Opening {
    token::split(line, true, tokens);
    runs.find(line, tokens, Style::default());
    let openings = runs.runs.iter().map(|run| framer.opening(&runs.bytes[run.bytes.clone()]));
    openings.max().unwrap_or(Opening::Nothing)
}

/// Whether a line that begins with this token supplies the second digit of a byte.
fn continues_half(line: &[u8], first: &Token, framer: &dyn Heuristics) -> bool {
    let mut bytes = Vec::new();
    first.decode(line, &mut bytes);
    (first.width() % 2 == 1 || first.width() >= LONG) && framer.opening(&bytes) < Opening::Header
}

/// Where the entry that begins at `start` ends: at a second label, or at one that follows bytes.
fn entry_end(line: &[u8], tokens: &[Token], start: usize) -> usize {
    let (mut begun, mut stamp_first) = (false, false);
    let (mut digits, mut labelled) = (0, false);
    for at in start..tokens.len() {
        if marks::label(line, tokens, at).is_some() {
            if begun {
                let own_stamp = stamp_first && matches!(tokens[at - 1].kind, Kind::Stamp(_));
                return at - usize::from(own_stamp);
            }
            (begun, labelled) = (true, true);
        }
        stamp_first |= !labelled && matches!(tokens[at].kind, Kind::Stamp(_));
        digits = if tokens[at].width() == 0 { 0 } else { digits + tokens[at].width() };
        begun |= digits >= LONG || at == start + 1 && digits == 4 && tokens[start].width() == 2;
    }
    tokens.len()
}
