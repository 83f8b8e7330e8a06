//! `decode`: a capture to standard output.

use std::cell::RefCell;
use std::io::{self, Read, StdoutLock};
use std::ops::ControlFlow;

use axdr_dissect::export::{Format, Writer};
use axdr_dissect::message::Message;
use axdr_dissect::model::{Place, Status};
use axdr_dissect::options::Options;
use axdr_dissect::pipeline;

use super::capture_args::CaptureArgs;
use super::declared::DeclaredArgs;
use super::failure::{Failure, Outcome, note};
use super::input::{Input, Source};
use super::progress::Progress;
use super::rust_type;
use super::selection::Selection;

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
    let Input { name, length, reader } = input;
    let output = RefCell::new(Output {
        writer: Writer::new(io::stdout().lock(), format),
        tally: Tally::default(),
        failure: None,
    });
    let mut reader = FlushFirst { reader: Progress::new(reader, length), output: &output };
    let overview = pipeline::read(&mut reader, options, &mut |message| {
        if selection.contains(message.index) {
            output.borrow_mut().write(&message, options)?;
        }
        if selection.ends_by(message.index) {
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    });
    drop(reader);

    let Output { writer, tally, failure } = output.into_inner();
    failure.map_or_else(|| writer.finish(), Err).map_err(Failure::output)?;
    let overview = overview.map_err(|error| Failure::about(&name, error))?;
    for text in &overview.notes {
        note(format_args!("{name}: {text}"));
    }
    if format == Format::Csv {
        tally.report(&name);
    }
    match (overview.messages, tally.written) {
        (0, _) if overview.notes.is_empty() => note(format_args!("{name}: holds no message")),
        (0, _) => {}
        (last, 0) => return Err(Failure::about(name, format_args!("the last message is {last}"))),
        _ if tally.errors.is_none() => return Ok(Outcome::Complete),
        _ => {}
    }
    Ok(Outcome::Partial)
}

struct Output {
    writer: Writer<StdoutLock<'static>>,
    tally: Tally,
    failure: Option<io::Error>,
}

impl Output {
    fn write(&mut self, message: &Message, options: &Options) -> ControlFlow<()> {
        if self.failure.is_none() {
            match self.writer.write(message, options) {
                Ok(status) => self.tally.add(message, status),
                Err(error) => self.failure = Some(error),
            }
        }
        if self.failure.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

/// Flushes the output before each read, which on a pipe or a serial port may wait for long.
struct FlushFirst<'a, R> {
    reader: R,
    output: &'a RefCell<Output>,
}

impl<R: Read> Read for FlushFirst<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut output = self.output.borrow_mut();
        if let Err(error) = output.writer.flush() {
            return Err(output.failure.insert(error).kind().into());
        }
        self.reader.read(buffer)
    }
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
    fn add(&mut self, message: &Message, status: Status) {
        self.written += 1;
        let trouble = match status {
            Status::Ok => return,
            Status::Warning => &mut self.warnings,
            Status::Error => &mut self.errors,
        };
        let first = Trouble { count: 0, index: message.index, place: message.origin.place };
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
