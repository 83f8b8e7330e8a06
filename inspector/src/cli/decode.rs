//! `decode`: a capture to standard output.

use std::io;

use axdr_dissect::decoder::Options;
use axdr_dissect::export::{Format, Writer};
use axdr_dissect::model::{Place, Record, Status};

use super::capture_args::CaptureArgs;
use super::declared::DeclaredArgs;
use super::failure::{Failure, Outcome, note};
use super::input::Source;
use super::progress::Progress;
use super::rust_type;
use super::selection::Selection;
use crate::source::{Input, Reader};

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    capture: CaptureArgs,
    #[command(flatten)]
    declared: DeclaredArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output (trees as text by default)")]
struct OutputArgs {
    /// One line for each message
    #[arg(long, group = "format")]
    summary: bool,
    /// JSON Lines: one record for each message
    #[arg(long, group = "format")]
    json: bool,
    /// With --json, add each message's tree
    #[arg(long, conflicts_with_all = ["summary", "csv", "rust_type"])]
    tree: bool,
    /// One row for each reading or information object
    #[arg(long, group = "format")]
    csv: bool,
    /// Rust structs that read the COSEM Data of the first message that has any
    #[arg(long, group = "format")]
    rust_type: bool,
    /// Only these messages, such as 7, 3-9, 100- or 1,4-6
    #[arg(long, value_name = "NUMBERS")]
    message: Option<Selection>,
}

pub(super) fn run(args: &Args) -> Result<Outcome, Failure> {
    let (input, mut options) = args.source.open(&args.capture)?;
    if let Some(declared) = args.declared.decode_as()? {
        options.decode_as = declared;
    }
    let selection = args.output.message.clone().unwrap_or_else(Selection::all);
    let format = match args.output {
        OutputArgs { rust_type: true, .. } => return rust_type::run(input, &options, &selection),
        OutputArgs { summary: true, .. } => Format::Summary,
        OutputArgs { json: true, tree, .. } => Format::Json { tree },
        OutputArgs { csv: true, .. } => Format::Csv,
        _ => Format::Text,
    };
    print(input, &options, format, &selection)
}

/// Prints the selected messages as they are read, and then the notes on the whole capture.
pub(super) fn print(
    input: Input,
    options: &Options,
    format: Format,
    selection: &Selection,
) -> Result<Outcome, Failure> {
    let (name, mut progress) = (input.name.clone(), Progress::new(input.length));
    let mut reader = Reader::new(input, options).map_err(|error| Failure::about(&name, error))?;
    let (mut writer, mut tally) = (Writer::new(io::stdout().lock(), format), Tally::default());
    'reading: while reader.fill() {
        while let Some(record) = reader.pop() {
            if selection.contains(record.index) {
                tally.add(&record, writer.write(&record, options).map_err(Failure::output)?);
            }
            if selection.ends_by(record.index) {
                break 'reading;
            }
        }
        // On a pipe or a serial port, the next bytes may take long.
        writer.flush().map_err(Failure::output)?;
        progress.reach(reader.position());
    }
    drop(progress);

    writer.finish().map_err(Failure::output)?;
    let records = reader.records();
    let overview = reader.finish().map_err(|error| Failure::about(&name, error))?;
    for text in &overview.notes {
        note(format_args!("{name}: {text}"));
    }
    if format == Format::Csv {
        tally.report(&name);
    }
    match (records, tally.written) {
        (0, _) if overview.notes.is_empty() => note(format_args!("{name}: holds no message")),
        (0, _) => {}
        (last, 0) => return Err(Failure::about(name, format_args!("the last message is {last}"))),
        _ if tally.errors.is_none() => return Ok(Outcome::Complete),
        _ => {}
    }
    Ok(Outcome::Partial)
}

#[derive(Default)]
struct Tally {
    written: u64,
    errors: Option<Trouble>,
    warnings: Option<Trouble>,
}

/// How many messages have one status, and which is the first.
struct Trouble {
    count: u64,
    index: u64,
    place: Place,
}

impl Tally {
    fn add(&mut self, record: &Record, status: Status) {
        self.written += 1;
        let trouble = match status {
            Status::Ok => return,
            Status::Warning => &mut self.warnings,
            Status::Error => &mut self.errors,
        };
        let first = Trouble { count: 0, index: record.index, place: record.origin.place };
        trouble.get_or_insert(first).count += 1;
    }

    /// A table has no row for a message without readings, so what it lacks is said here.
    fn report(&self, name: &str) {
        for (status, trouble) in [("errors", &self.errors), ("warnings", &self.warnings)] {
            if let Some(Trouble { count, index, place }) = trouble {
                note(format_args!(
                    "{name}: {status} in {count} of {} messages, first in message {index} \
                     ({place}); --summary shows them",
                    self.written
                ));
            }
        }
    }
}
