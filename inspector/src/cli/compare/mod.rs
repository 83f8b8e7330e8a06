//! `compare`: the comparisons of the window, as text.

mod encodings;
mod messages;
mod number;
mod table;

use std::ffi::OsStr;
use std::path::Path;

use axdr_dissect::decoder::Options;
use axdr_dissect::model::{Record, hex};
use axdr_dissect::samples::SAMPLES;

use super::capture_args::CaptureArgs;
use super::failure::{Failure, Outcome};
use super::input;
use crate::source::{Input, Reader};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// One value in A-XDR, BER and unaligned PER, field by field
    Encodings(encodings::Args),
    /// Two messages, aligned by the path of each field
    Messages(messages::Args),
    /// A number or a time in each IEC 60870-5-4 element that can hold it
    Number {
        /// Such as -0.75, 0x1F, 2026-04-21T10:50:37.983 or 10:50:37
        #[arg(allow_hyphen_values = true)]
        value: String,
    },
    /// Some bytes as each IEC 60870-5-4 element of that size
    Bytes {
        /// The bytes, with or without spaces
        #[arg(required = true)]
        hex: Vec<String>,
    },
}

pub(super) fn run(command: &Command) -> Result<Outcome, Failure> {
    match command {
        Command::Encodings(args) => encodings::run(args),
        Command::Messages(args) => messages::run(args),
        Command::Number { value } => number::encode(value),
        Command::Bytes { hex } => number::decode(&hex.join(" ")),
    }
}

/// Opens a file or, where there is none of that name, a sample or the hex that was typed.
fn open(operand: &OsStr, args: &CaptureArgs) -> Result<(Input, Options), Failure> {
    let path = Path::new(operand);
    let text = operand.to_str().filter(|_| !path.exists()).unwrap_or_default();
    if let Some(&sample) = SAMPLES.iter().find(|sample| sample.name == text) {
        return Ok((input::open_sample(sample), args.sample_options(sample)?));
    }
    let input = match hex::parse(text) {
        Ok(bytes) if !bytes.is_empty() => {
            Input::bytes("the hex given", format!("{:#}\n", hex::Hex(&bytes)))
        }
        _ => input::open(path)?,
    };
    Ok((input, args.options()?))
}

/// Reads one message for each wish: that of the number, or else the next that is more than a
/// link frame. A capture of nothing but link frames gives those.
fn pick(input: Input, options: &Options, wishes: &[Option<u64>]) -> Result<Vec<Record>, Failure> {
    let name = input.name.clone();
    let mut reader = Reader::new(input, options).map_err(|error| Failure::about(&name, error))?;
    let mut picked: Vec<Option<Record>> = vec![None; wishes.len()];
    let mut frames = Vec::new();
    for record in &mut reader {
        let mut is_free = !wishes.contains(&Some(record.index));
        for (wish, slot) in wishes.iter().zip(&mut picked).filter(|(_, slot)| slot.is_none()) {
            let is_next = wish.is_none() && is_free && record.payload.is_some();
            if is_next || *wish == Some(record.index) {
                (*slot, is_free) = (Some(record.clone()), false);
            }
        }
        if is_free && frames.len() < wishes.len() {
            frames.push(record);
        }
        if !picked.contains(&None) {
            break;
        }
    }
    let records = reader.records();
    reader.finish().map_err(|error| Failure::about(&name, error))?;

    let mut frames = frames.into_iter();
    let found = wishes.iter().zip(picked).map(|(wish, record)| {
        let record = record.or_else(|| frames.next().filter(|_| wish.is_none()));
        record.ok_or_else(|| match records {
            0 => Failure::about(&name, "holds no message"),
            last => Failure::about(&name, format_args!("the last message is {last}")),
        })
    });
    found.collect()
}
