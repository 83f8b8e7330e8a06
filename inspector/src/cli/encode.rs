//! `encode`: JSON values to hex, by a type of an ASN.1 module.

use std::io::{self, BufRead, BufReader, Read};
use std::path::PathBuf;

use axdr_dissect::codecs::schema::{Choice, Rules};
use axdr_dissect::model::hex::Hex;
use axdr_dissect::model::text;

use super::failure::{Failure, Outcome, note, print};
use super::input;
use crate::source::Input;

/// The most that is held at once: a line, or a whole file in UTF-16.
const LIMIT: u64 = 64 << 20;

#[derive(clap::Args)]
#[command(after_help = "\
Example:
  echo '{\"long-unsigned\": 230}' | axdr-inspector encode --schema dlms --type Data --to ber")]
pub(super) struct Args {
    /// One JSON value on each line; `-` is standard input
    #[arg(default_value = "-")]
    file: PathBuf,
    /// An ASN.1 module, or one of the bundled `dlms` and `annex-c`
    #[arg(long, value_name = "FILE.asn")]
    schema: PathBuf,
    /// The type of the values
    #[arg(long = "type", value_name = "NAME")]
    type_name: String,
    /// The encoding to write
    #[arg(long, value_name = "RULES", default_value = "axdr", ignore_case = true)]
    to: To,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum To {
    /// A-XDR
    Axdr,
    /// BER with definite lengths
    Ber,
    /// Unaligned PER
    Uper,
}

pub(super) fn run(args: &Args) -> Result<Outcome, Failure> {
    let choice = crate::source::load_module(&args.schema)
        .map_err(|error| error.to_string())
        .and_then(|text| Choice::new(&text, &args.type_name))
        .map_err(|why| Failure::about(args.schema.display(), why))?;
    let rules = match args.to {
        To::Axdr => Rules::Axdr,
        To::Ber => Rules::Ber,
        To::Uper => Rules::Uper,
    };
    let Input { name, reader, .. } = input::open(&args.file)?;
    let mut reader = BufReader::new(reader);
    let (mut outcome, mut number) = (Outcome::Complete, 0_u64);
    while let Some(text) = next_text(&mut reader).map_err(|error| Failure::about(&name, error))? {
        for line in text.lines().flat_map(|line| line.split('\r')) {
            number += 1;
            let line = line.trim_end_matches('\u{1a}');
            if line.trim().is_empty() {
                continue;
            }
            match choice.read_json(line) {
                Ok(value) => _ = print(format!("{}\n", Hex(&value.encode(rules).bytes)))?,
                Err(why) => {
                    let is_open = line.trim_end().ends_with(['{', '[', ',']);
                    let hint = if is_open { "; each value must be on one line" } else { "" };
                    note(format_args!("{name}: line {number}: {why}{hint}"));
                    outcome = Outcome::Partial;
                }
            }
        }
    }
    Ok(outcome)
}

/// One line, so that a pipe is answered at once. In UTF-16 the byte of a line feed is no sure
/// end of a line, so that is read whole.
fn next_text(reader: &mut impl BufRead) -> io::Result<Option<String>> {
    let head = reader.fill_buf()?;
    let is_utf16 = matches!(head, [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, ..] | [_, 0, ..]);
    let (mut reader, mut bytes) = (reader.take(LIMIT + 1), Vec::new());
    let read = match is_utf16 {
        true => reader.read_to_end(&mut bytes)?,
        false => reader.read_until(b'\n', &mut bytes)?,
    };
    if read as u64 > LIMIT {
        let what = if is_utf16 { "a file in UTF-16" } else { "a line" };
        return Err(io::Error::other(format!("{what} is over the limit of {} MiB", LIMIT >> 20)));
    }
    Ok((read > 0).then(|| text::decode(&bytes).into_owned()))
}
