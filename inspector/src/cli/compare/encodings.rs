//! `compare encodings`.

use std::ffi::OsString;

use axdr_dissect::codecs::schema::{Choice, DLMS};
use axdr_dissect::compare::encodings::{self, Column, Encodings};
use axdr_dissect::decoder::DecodeAs;
use axdr_dissect::model::Status;

use super::table::{described, excerpt, indented, row, table};
use crate::cli::capture_args::CaptureArgs;
use crate::cli::failure::{Failure, Outcome, note, print};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  axdr-inspector compare encodings meter.log --message 7
  axdr-inspector compare encodings c401c1000600001391
  axdr-inspector compare encodings --as data --value '{\"long-unsigned\": 230}'")]
pub(in crate::cli) struct Args {
    /// A file, `-`, the name of a sample, or a message in hex
    #[arg(required_unless_present = "value")]
    capture: Option<OsString>,
    /// The number of the message; the first by default
    #[arg(long, value_name = "NUMBER")]
    message: Option<u64>,
    /// A value as JSON, in place of a capture: a DLMS APDU, unless --schema or --as says otherwise
    #[arg(long, value_name = "JSON", allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["capture", "message"])]
    value: Option<String>,
    /// Do not shorten long values
    #[arg(long)]
    full: bool,
    #[command(flatten)]
    reading: CaptureArgs,
}

pub(super) fn run(args: &Args) -> Result<Outcome, Failure> {
    let compared = match &args.capture {
        Some(capture) => {
            let (input, options) = super::open(capture, &args.reading)?;
            let record = super::pick(input, &options, &[args.message])?.remove(0);
            let dissection = options.dissect(&record);
            let findings = &dissection.info.findings;
            for finding in findings.iter().filter(|finding| finding.status == Status::Warning) {
                note(format_args!("message {}: warning: {}", record.index, finding.message));
            }
            encodings::subject(&dissection, options.decode_as.schema())
                .and_then(|(choice, bytes)| Encodings::of_axdr(&choice, &bytes))
                .map_err(|why| format!("message {}: {why}", record.index))
        }
        None => {
            let choice = match args.reading.options()?.decode_as {
                DecodeAs::Schema(choice) => choice,
                DecodeAs::Named(kind) if kind.name == "data" => encodings::data_type()?,
                _ => Choice::new(DLMS.text, DLMS.pdu)?,
            };
            Encodings::of_json(&choice, args.value.as_deref().unwrap_or_default())
        }
    };
    match compared {
        Ok(compared) => print(text(&compared, if args.full { usize::MAX } else { 32 })),
        Err(why) => {
            note(why);
            Ok(Outcome::Partial)
        }
    }
}

fn text(compared: &Encodings, most: usize) -> String {
    let line = |name: &str, value: &str, cell: &dyn Fn(&Column) -> String| {
        [row([name, value]), compared.columns.iter().map(cell).collect()].concat()
    };
    let mut rows = vec![line("field", "value", &|column| column.rules.to_string())];
    for (index, field) in compared.rows.iter().enumerate() {
        let value = excerpt(&described(&field.node), 0, most.saturating_add(12));
        let name = indented(field.depth, &field.node.name);
        rows.push(line(&name, &value, &|column| column.cell(index, most)));
    }
    rows.push(Vec::new());
    rows.push(line("size", "octets", &|column| column.bytes.len().to_string()));
    for (total, (name, _)) in compared.columns[0].totals.named().into_iter().enumerate() {
        let bits = |column: &Column| column.totals.named()[total].1.to_string();
        rows.push(line(&indented(1, name), "bits", &bits));
    }
    let note = compared.note.as_ref().map(|note| format!("\n{note}\n"));
    table(&rows) + &note.unwrap_or_default()
}
