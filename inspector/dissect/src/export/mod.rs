//! Records as text, JSON Lines and CSV, and values as Rust types.

mod csv;
mod json;
mod rust_type;
mod summary;
mod text;

use std::fmt::{Display, Write as _};
use std::io::{self, BufWriter, Write};

use crate::api::{Dissection, Dissector, Info};
use crate::model::{Record, Status};
pub use json::node_json;
pub use rust_type::rust_type;

const BUFFER: usize = 64 * 1024;

/// How records are written.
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

/// Writes records one at a time through a buffer of its own, and keeps none of them.
#[derive(Debug)]
pub struct Writer<W: Write> {
    sink: Sink<W>,
}

#[derive(Debug)]
enum Sink<W: Write> {
    Text(BufWriter<W>),
    Summary(BufWriter<W>, summary::Lines),
    Json { out: BufWriter<W>, tree: bool },
    Csv(Box<csv::Table<W>>),
}

impl<W: Write> Writer<W> {
    /// Starts an export.
    pub fn new(out: W, format: Format) -> Self {
        let buffered = |out| BufWriter::with_capacity(BUFFER, out);
        let sink = match format {
            Format::Text => Sink::Text(buffered(out)),
            Format::Summary => Sink::Summary(buffered(out), summary::Lines::default()),
            Format::Json { tree } => Sink::Json { out: buffered(out), tree },
            Format::Csv => Sink::Csv(Box::new(csv::Table::new(out))),
        };
        Self { sink }
    }

    /// Dissects and writes one record, and says how far it can be trusted.
    pub fn write(&mut self, record: &Record, dissector: &dyn Dissector) -> io::Result<Status> {
        let dissection = Dissection::new(record, dissector);
        match &mut self.sink {
            Sink::Text(out) => text::write(out, &dissection),
            Sink::Summary(out, lines) => lines.write(out, &dissection),
            Sink::Json { out, tree } => json::write(out, &dissection, *tree),
            Sink::Csv(table) => table.write(&dissection),
        }?;
        Ok(dissection.info.status())
    }

    /// Passes on all that has been written so far.
    pub fn flush(&mut self) -> io::Result<()> {
        match &mut self.sink {
            Sink::Text(out) | Sink::Summary(out, _) | Sink::Json { out, .. } => out.flush(),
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
fn kind_to_show<'a>(info: &'a Info, summary: &str) -> &'a str {
    let said = info.protocol.is_empty() || summary.starts_with(&*info.kind);
    if said { "" } else { &info.kind }
}

/// Whether text is all printable ASCII, which nearly all is. Having no early exit, it vectorizes.
fn is_plain(text: &str) -> bool {
    text.bytes().fold(true, |plain, byte| plain & matches!(byte, b' '..=b'~'))
}
