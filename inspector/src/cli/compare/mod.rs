//! `compare`: the comparisons of the window, as text.

mod encodings;
mod messages;
mod number;
mod table;

use std::ffi::OsStr;
use std::io::Cursor;
use std::ops::ControlFlow;
use std::path::Path;

use axdr_dissect::message::{Body, Message};
use axdr_dissect::model::hex;
use axdr_dissect::options::Options;
use axdr_dissect::pipeline;
use axdr_dissect::samples::SAMPLES;

use super::capture_args::CaptureArgs;
use super::failure::{Failure, Outcome};
use super::input::Input;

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
        return Ok((Input::sample(sample), args.sample_options(sample)?));
    }
    let input = match hex::parse(text) {
        Ok(bytes) if !bytes.is_empty() => {
            let line = Cursor::new(format!("{:#}\n", hex::Hex(&bytes)));
            Input { name: "the hex given".into(), length: None, reader: Box::new(line) }
        }
        _ => Input::open(path)?,
    };
    Ok((input, args.options()?))
}

/// Reads one message for each wish: that of the number, or else the next that is more than a
/// link frame. A capture of nothing but link frames gives those.
fn pick(
    mut input: Input,
    options: &Options,
    wishes: &[Option<u64>],
) -> Result<Vec<Message>, Failure> {
    let mut picked: Vec<Option<Message>> = vec![None; wishes.len()];
    let mut frames = Vec::new();
    let overview = pipeline::read(&mut input.reader, options, &mut |message| {
        let mut is_free = !wishes.contains(&Some(message.index));
        for (wish, slot) in wishes.iter().zip(&mut picked).filter(|(_, slot)| slot.is_none()) {
            let is_next = wish.is_none() && is_free && message.body != Body::None;
            if is_next || *wish == Some(message.index) {
                (*slot, is_free) = (Some(message.clone()), false);
            }
        }
        if is_free && frames.len() < wishes.len() {
            frames.push(message);
        }
        match picked.contains(&None) {
            true => ControlFlow::Continue(()),
            false => ControlFlow::Break(()),
        }
    })
    .map_err(|error| Failure::about(&input.name, error))?;

    let mut frames = frames.into_iter();
    let found = wishes.iter().zip(picked).map(|(wish, message)| {
        let message = message.or_else(|| frames.next().filter(|_| wish.is_none()));
        message.ok_or_else(|| match overview.messages {
            0 => Failure::about(&input.name, "holds no message"),
            last => Failure::about(&input.name, format_args!("the last message is {last}")),
        })
    });
    found.collect()
}
