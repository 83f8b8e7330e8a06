//! The arguments that name a file, standard input or a bundled sample.

use std::io::Read;
use std::path::{Path, PathBuf};

use axdr_dissect::decoder::Options;
use axdr_dissect::model::text;
use axdr_dissect::samples::{SAMPLES, Sample};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::capture_args::CaptureArgs;
use super::failure::Failure;
use crate::source::Input;

/// The arguments that name one capture.
#[derive(clap::Args)]
#[group(id = "source", required = true, multiple = false)]
pub(super) struct Source {
    /// A pcap or pcapng file, a text log or a raw dump; `-` is standard input
    file: Option<PathBuf>,
    /// Read a bundled sample in place of a file
    #[arg(long, value_name = "NAME", value_parser = sample_parser())]
    sample: Option<Sample>,
}

impl Source {
    /// Opens the capture, and gives the options to read it with.
    pub(super) fn open(&self, args: &CaptureArgs) -> Result<(Input, Options), Failure> {
        if let Some(sample) = self.sample {
            return Ok((open_sample(sample), args.sample_options(sample)?));
        }
        let options = args.options()?;
        Ok((open(self.file.as_deref().unwrap_or(Path::new("-")))?, options))
    }
}

/// Parses the name of a sample, and offers the names to `--help` and to completions.
pub(super) fn sample_parser() -> impl TypedValueParser<Value = Sample> {
    let names = SAMPLES.iter().map(|sample| PossibleValue::new(sample.name).help(sample.about));
    PossibleValuesParser::new(names).try_map(|name| {
        SAMPLES.iter().find(|sample| sample.name == name).copied().ok_or("no such sample")
    })
}

/// Opens a file, or standard input for `-`.
pub(super) fn open(path: &Path) -> Result<Input, Failure> {
    if path == Path::new("-") {
        return Ok(Input::stdin());
    }
    Input::file(path).map_err(|error| Failure::about(path.display(), error))
}

pub(super) fn open_sample(sample: Sample) -> Input {
    Input::bytes(sample.name, sample.bytes)
}

/// Reads a whole text file of at most `limit` bytes, in any usual encoding.
pub(super) fn read_text(path: &Path, limit: u64) -> Result<String, Failure> {
    let Input { name, reader, .. } = open(path)?;
    let mut bytes = Vec::new();
    reader.take(limit + 1).read_to_end(&mut bytes).map_err(|error| Failure::about(&name, error))?;
    if bytes.len() as u64 > limit {
        let limit = indicatif::BinaryBytes(limit);
        return Err(Failure::about(name, format_args!("is over the limit of {limit}")));
    }
    Ok(text::decode(&bytes).into_owned())
}
