//! `compare messages`.

use std::ffi::OsString;

use axdr_dissect::api::{Dissection, Info};
use axdr_dissect::compare::messages::{Difference, Row, Section, Verdict};
use axdr_dissect::model::hex::Hex;
use axdr_dissect::model::text::Escaped;
use axdr_dissect::model::{Layer, Status, Value};

use super::table::{described, excerpt, indented, row, table};
use crate::cli::capture_args::CaptureArgs;
use crate::cli::failure::{Failure, Outcome, print};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  axdr-inspector compare messages mine.log works.pcapng --left 3 --right 5
  axdr-inspector compare messages session.log --left 3 --right 9
  axdr-inspector compare messages c401c1000301 c401c10003ff")]
pub(in crate::cli) struct Args {
    /// A file, `-`, the name of a sample, or a message in hex
    #[arg(value_name = "LEFT")]
    first: OsString,
    /// The same; by default both messages come from LEFT
    #[arg(value_name = "RIGHT")]
    second: Option<OsString>,
    /// The number of the left message; the first by default
    #[arg(long, value_name = "NUMBER")]
    left: Option<u64>,
    /// The number of the right message; by default the first, or the second of one capture
    #[arg(long, value_name = "NUMBER")]
    right: Option<u64>,
    /// Show the fields that are the same too, and do not shorten long values
    #[arg(long)]
    full: bool,
    #[command(flatten)]
    reading: CaptureArgs,
}

pub(super) fn run(args: &Args) -> Result<Outcome, Failure> {
    let mut sides = Vec::new();
    let mut read = |operand: &OsString, wishes: &[Option<u64>]| -> Result<(), Failure> {
        let (input, options) = super::open(operand, &args.reading)?;
        let records = super::pick(input, &options, wishes)?;
        sides.extend(records.iter().map(|record| Side::new(options.dissect(record))));
        Ok(())
    };
    match args.second.as_ref().filter(|second| *second != "-" || args.first != "-") {
        Some(second) => read(&args.first, &[args.left]).and_then(|()| read(second, &[args.right])),
        None => read(&args.first, &[args.left, args.right]),
    }?;

    let mut text = String::new();
    for (side, Side { index, info, .. }) in ["left: ", "right:"].into_iter().zip(&sides) {
        text += &format!("{side} message {index}, {}\n", Escaped(&info.kind));
        for finding in &info.findings {
            let (status, why) = (finding.status.name(), Escaped(&finding.message));
            text += &format!("       {status} at byte {}: {why}\n", finding.offset);
        }
    }
    let difference = Difference::of(&sides[0].layers, &sides[1].layers);
    for section in &difference.sections {
        let shown = section.rows.iter().filter(|row| args.full || row.verdict != Verdict::Same);
        let mut rows = vec![row([&section.name, "left", "right"])];
        rows.extend(shown.map(|row| cells(row, section, &sides, args.full)));
        if rows.len() > 1 {
            text += &format!("\n{}", table(&rows));
        }
    }
    print(format!("{text}\n{}\n", difference.summary()))?;
    let failed = sides.iter().any(|side| side.info.status() == Status::Error);
    Ok(if failed { Outcome::Partial } else { Outcome::Complete })
}

/// One of the two messages.
struct Side {
    index: u64,
    info: Info,
    layers: Vec<Layer>,
}

impl Side {
    fn new(dissection: Dissection<'_>) -> Self {
        Self { index: dissection.record.index, layers: dissection.tree(), info: dissection.info }
    }
}

fn cells(compared: &Row, section: &Section, sides: &[Side], full: bool) -> Vec<String> {
    let notes = compared.sides.each_ref().map(|node| node.as_ref().map(|node| &node.note));
    let [left, right] = [0, 1].map(|side| {
        let (node, layer) = compared.sides[side].as_ref().zip(section.layers[side])?;
        let bytes = sides[side].layers[layer].bytes.get(node.bytes.clone());
        Some(match bytes.filter(|_| compared.verdict == Verdict::Encoding) {
            Some(bytes) => format!("{} as {}", described(node), Hex(bytes)),
            None if notes[0] != notes[1] && node.value != Value::None && !node.note.is_empty() => {
                format!("{} ({})", described(node), node.note)
            }
            None => described(node),
        })
    });
    let (left, right) = (left.unwrap_or_default(), right.unwrap_or_default());
    // Two long values are cut where they start to differ.
    let from = left.chars().zip(right.chars()).position(|(left, right)| left != right);
    let from = from.unwrap_or(if left == right { 0 } else { left.len().min(right.len()) });
    let [left, right] =
        [left, right].map(|it| excerpt(&it, from, if full { usize::MAX } else { 48 }));
    let verdict = Some(compared.verdict).filter(|it| Verdict::DIFFERENCES.contains(it));
    let verdict = verdict.map(|verdict| verdict.to_string()).unwrap_or_default();
    vec![indented(compared.depth, compared.name()), left, right, verdict]
}
