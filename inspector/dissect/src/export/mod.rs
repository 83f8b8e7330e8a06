//! Messages as text, JSON Lines and CSV.

mod csv;
mod json;
mod summary;
mod text;

use std::fmt::{Display, Write as _};
use std::io::{self, BufWriter, Write};

use crate::message::{Message, Report, Want};
use crate::model::Status;
use crate::options::Options;
pub use json::node_json;

const BUFFER: usize = 64 * 1024;

/// How messages are written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    /// Every field of every layer, as indented text.
    Text,
    /// One line for each message.
    Summary,
    /// JSON Lines.
    Json {
        /// Each record also holds the message's layers and their trees.
        tree: bool,
    },
    /// One row for each reading.
    Csv,
}

impl Format {
    fn want(self) -> Want {
        match self {
            Self::Text => Want { tree: true, ..Want::default() },
            Self::Summary => Want::default(),
            Self::Json { tree } => Want { tree, json: true, readings: false },
            Self::Csv => Want { readings: true, ..Want::default() },
        }
    }
}

/// Writes messages one at a time through a buffer of its own, and keeps none of them.
#[derive(Debug)]
pub struct Writer<W: Write> {
    want: Want,
    sink: Sink<W>,
}

#[derive(Debug)]
enum Sink<W: Write> {
    Text(BufWriter<W>),
    Summary(BufWriter<W>, summary::Lines),
    Json(BufWriter<W>),
    Csv(Box<csv::Table<W>>),
}

impl<W: Write> Writer<W> {
    /// Starts an export.
    pub fn new(out: W, format: Format) -> Self {
        let buffered = |out| BufWriter::with_capacity(BUFFER, out);
        let sink = match format {
            Format::Text => Sink::Text(buffered(out)),
            Format::Summary => Sink::Summary(buffered(out), summary::Lines::default()),
            Format::Json { .. } => Sink::Json(buffered(out)),
            Format::Csv => Sink::Csv(Box::new(csv::Table::new(out))),
        };
        Self { want: format.want(), sink }
    }

    /// Decodes and writes one message, and says how far it can be trusted.
    pub fn write(&mut self, message: &Message, options: &Options) -> io::Result<Status> {
        let report = message.examine(options, self.want);
        match &mut self.sink {
            Sink::Text(out) => text::write(out, message, &report),
            Sink::Summary(out, lines) => lines.write(out, message, &report),
            Sink::Json(out) => json::write(out, message, &report),
            Sink::Csv(table) => table.write(message, &report),
        }?;
        Ok(report.status())
    }

    /// Passes on all that has been written so far.
    pub fn flush(&mut self) -> io::Result<()> {
        match &mut self.sink {
            Sink::Text(out) | Sink::Summary(out, _) | Sink::Json(out) => out.flush(),
            Sink::Csv(table) => table.flush(),
        }
    }

    /// Ends the export. Dropping the writer instead would hide a failure to write.
    pub fn finish(mut self) -> io::Result<()> {
        if let Sink::Csv(table) = &mut self.sink {
            table.start()?;
        }
        self.flush()
    }
}

/// The text of the last value shown, for times and addresses that repeat from line to line.
#[derive(Debug)]
struct Memo<T> {
    value: Option<T>,
    text: String,
}

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self { value: None, text: String::new() }
    }
}

impl<T: Display + PartialEq> Memo<T> {
    /// The value as text, which is empty for `None`.
    fn show(&mut self, value: Option<T>) -> &str {
        if self.value != value {
            self.text.clear();
            if let Some(value) = &value {
                append(&mut self.text, value);
            }
            self.value = value;
        }
        &self.text
    }
}

fn append(text: &mut String, value: impl Display) {
    // Writing to a `String` cannot fail.
    let _ = write!(text, "{value}");
}

/// The kind of a message, unless its summary already says it.
fn kind_to_show(report: &Report) -> &str {
    let said = report.protocol.is_empty() || report.summary.starts_with(&*report.kind);
    if said { "" } else { &report.kind }
}

/// Whether text is all printable ASCII, which nearly all is. Having no early exit, it vectorizes.
fn is_plain(text: &str) -> bool {
    text.bytes().fold(true, |plain, byte| plain & matches!(byte, b' '..=b'~'))
}
