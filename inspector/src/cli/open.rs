//! The program with no command: the window, or the trees where there can be none.

use std::path::PathBuf;

use axdr_dissect::decoder::Options;
use axdr_dissect::export::Format;
use axdr_dissect::model::text::Escaped;
use axdr_dissect::samples::Sample;

use super::capture_args::CaptureArgs;
use super::decode;
use super::failure::{Failure, Outcome, note, print};
use super::input::{self, open_sample, sample_parser};
use super::selection::Selection;

#[derive(clap::Args)]
pub(super) struct Args {
    /// Captures to open in the window; with no display, their trees are printed
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Open a bundled sample
    #[arg(long = "sample", value_name = "NAME", value_parser = sample_parser())]
    samples: Vec<Sample>,
    #[command(flatten)]
    capture: CaptureArgs,
}

pub(super) fn run(args: Args) -> Result<Outcome, Failure> {
    let options = args.capture.options()?;
    let Err(why) = window(&args, &options) else { return Ok(Outcome::Complete) };
    let count = args.files.len() + args.samples.len();
    if count == 0 {
        return Err(format!("{why}; name a file or a --sample to print, or see --help").into());
    }
    note(format_args!("{why}; printing the trees"));

    let files = args.files.iter().map(|path| Ok((input::open(path)?, options.clone())));
    let samples = args
        .samples
        .iter()
        .map(|sample| Ok((open_sample(*sample), args.capture.sample_options(*sample)?)));
    let (mut outcome, mut unreadable) = (Outcome::Complete, 0);
    for opened in files.chain(samples) {
        let printed = opened.and_then(|(input, options)| {
            if count > 1 {
                print(format!("==> {} <==\n", Escaped(&input.name)))?;
            }
            decode::print(input, &options, Format::Text, &Selection::all())
        });
        match printed {
            Ok(each) => outcome = outcome.max(each),
            Err(failure @ Failure::Refused(_)) if count > 1 => {
                failure.report();
                unreadable += 1;
            }
            Err(failure) => return Err(failure),
        }
    }
    match unreadable {
        0 => Ok(outcome),
        _ => Err(format!("{unreadable} of {count} files could not be read").into()),
    }
}

/// Runs the window until it is closed, or says why there can be none.
#[cfg(feature = "gui")]
fn window(args: &Args, options: &Options) -> Result<(), String> {
    crate::window::run(args.files.clone(), args.samples.clone(), options.clone())
}

#[cfg(not(feature = "gui"))]
fn window(_args: &Args, _options: &Options) -> Result<(), String> {
    Err("this build has no window".into())
}
