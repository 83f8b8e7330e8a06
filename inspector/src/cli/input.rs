//! Files, standard input and bundled samples.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use axdr_dissect::model::text;
use axdr_dissect::options::Options;
use axdr_dissect::samples::{SAMPLES, Sample};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::capture_args::CaptureArgs;
use super::failure::Failure;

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
            return Ok((Input::sample(sample), args.sample_options(sample)?));
        }
        let options = args.options()?;
        Ok((Input::open(self.file.as_deref().unwrap_or(Path::new("-")))?, options))
    }
}

/// Parses the name of a sample, and offers the names to `--help` and to completions.
pub(super) fn sample_parser() -> impl TypedValueParser<Value = Sample> {
    let names = SAMPLES.iter().map(|sample| PossibleValue::new(sample.name).help(sample.about));
    PossibleValuesParser::new(names).try_map(|name| {
        SAMPLES.iter().find(|sample| sample.name == name).copied().ok_or("no such sample")
    })
}

/// Something open for reading.
pub(super) struct Input {
    /// What to call it in a message.
    pub(super) name: String,
    /// Its size, when it is a regular file.
    pub(super) length: Option<u64>,
    pub(super) reader: Box<dyn Read + Send>,
}

impl Input {
    /// Opens a file, or standard input for `-`.
    pub(super) fn open(path: &Path) -> Result<Self, Failure> {
        if path == Path::new("-") {
            let reader = Box::new(io::stdin());
            return Ok(Self { name: "standard input".into(), length: None, reader });
        }
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| Failure::about(&name, error))?;
        let metadata = file.metadata().map_err(|error| Failure::about(&name, error))?;
        if metadata.is_dir() {
            return Err(Failure::about(name, "is a directory"));
        }
        let length = metadata.is_file().then_some(metadata.len());
        Ok(Self { name, length, reader: Box::new(file) })
    }

    pub(super) fn sample(sample: Sample) -> Self {
        let length = Some(sample.bytes.len() as u64);
        Self { name: sample.name.into(), length, reader: Box::new(sample.bytes) }
    }
}

/// Reads a whole text file of at most `limit` bytes, in any usual encoding.
pub(super) fn read_text(path: &Path, limit: u64) -> Result<String, Failure> {
    let Input { name, reader, .. } = Input::open(path)?;
    let mut bytes = Vec::new();
    reader.take(limit + 1).read_to_end(&mut bytes).map_err(|error| Failure::about(&name, error))?;
    if bytes.len() as u64 > limit {
        let limit = indicatif::BinaryBytes(limit);
        return Err(Failure::about(name, format_args!("is over the limit of {limit}")));
    }
    Ok(text::decode(&bytes).into_owned())
}
