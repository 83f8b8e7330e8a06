//! The command line.

mod capture_args;
mod compare;
mod declared;
mod decode;
mod encode;
mod failure;
mod input;
mod keys;
mod lists;
mod open;
mod progress;
mod rust_type;
mod selection;

use std::process::ExitCode;

use clap::error::{ContextKind, ErrorKind};
use clap::{Arg, CommandFactory, Parser, Subcommand};

use failure::{Failure, Outcome};

/// Opens DLMS/COSEM and IEC 60870-5-101/104 captures, in a window or on the command line.
#[derive(Parser)]
#[command(name = "axdr-inspector", version, args_conflicts_with_subcommands = true)]
#[command(after_help = "\
Examples:
  axdr-inspector capture.pcapng
  axdr-inspector decode meter.log --summary
  echo 0f 00000001 00 12 00e6 | axdr-inspector decode -

Exit status: 0; 1 when something could not be decoded; 2 for a wrong call or an unreadable file.")]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    open: open::Args,
}

#[derive(Subcommand)]
enum Command {
    /// Print a capture as trees, one-line summaries, JSON Lines or CSV
    Decode(Box<decode::Args>),
    /// Encode JSON values as a type of an ASN.1 module
    Encode(encode::Args),
    /// Compare encodings, two messages, or elements
    Compare {
        #[command(subcommand)]
        command: Box<compare::Command>,
    },
    /// List the captures that come with the program
    Samples,
    /// List the elements that `decode --element` knows
    Elements,
    /// Print a completion script for a shell
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
}

/// Runs the program with the arguments of this process.
pub(crate) fn main() -> ExitCode {
    match Cli::try_parse().map_or_else(usage, run) {
        Ok(Outcome::Complete) | Err(Failure::PipeClosed) => ExitCode::SUCCESS,
        Ok(Outcome::Partial) => ExitCode::from(1),
        Err(failure) => {
            failure.report();
            ExitCode::from(2)
        }
    }
}

fn run(cli: Cli) -> Result<Outcome, Failure> {
    match cli.command {
        None => open::run(cli.open),
        Some(Command::Decode(args)) => decode::run(&args),
        Some(Command::Encode(args)) => encode::run(&args),
        Some(Command::Compare { command }) => compare::run(&command),
        Some(Command::Samples) => lists::samples(),
        Some(Command::Elements) => lists::elements(),
        Some(Command::Completions { shell }) => lists::completions(shell, Cli::command()),
    }
}

/// clap gives `--help` and `--version` as errors too.
fn usage(error: clap::Error) -> Result<Outcome, Failure> {
    if let Some(flag) = flag_without_decode(&error) {
        return Err(format!("{flag} needs a command: axdr-inspector decode FILE {flag}").into());
    }
    if error.use_stderr() {
        return Err(Failure::Usage(error));
    }
    error.print().map_err(Failure::output)?;
    Ok(Outcome::Complete)
}

/// The flag of `decode` that was given to the window, as in `axdr-inspector FILE --json`.
fn flag_without_decode(error: &clap::Error) -> Option<String> {
    let flag = error.get(ContextKind::InvalidArg)?.to_string();
    let program = Cli::command();
    let has_command = program.find_subcommand(std::env::args_os().nth(1)?).is_some();
    let mut known = program.find_subcommand("decode")?.get_arguments().filter_map(Arg::get_long);
    let of_decode = known.any(|long| flag.strip_prefix("--") == Some(long));
    (error.kind() == ErrorKind::UnknownArgument && of_decode && !has_command).then_some(flag)
}
