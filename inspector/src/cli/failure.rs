//! How a command ends, and what it says on standard error.

use std::fmt::Display;
use std::io::{self, Write};

use axdr_dissect::model::text::Escaped;

/// How a command that ran to its end went.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Outcome {
    /// Exit status 0.
    Complete,
    /// Exit status 1: something could not be decoded, and the rest was printed.
    Partial,
}

/// Why a command stopped early.
#[derive(Debug)]
pub(super) enum Failure {
    /// Exit status 2: the arguments do not parse.
    Usage(clap::Error),
    /// Exit status 2: a wrong value, or a file that cannot be read or written.
    Refused(String),
    /// Exit status 0: the reader of our output, such as `head`, has all it wants.
    PipeClosed,
}

impl Failure {
    /// A failure to write to standard output.
    pub(super) fn output(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::PipeClosed,
            _ => Self::about("cannot write the output", error),
        }
    }

    /// A fault in a file or an argument.
    pub(super) fn about(subject: impl Display, fault: impl Display) -> Self {
        Self::Refused(format!("{subject}: {fault}"))
    }

    /// Says what went wrong. A mistyped call can put a key anywhere, so all that looks like one
    /// is left out.
    pub(super) fn report(&self) {
        match self {
            Self::Usage(error) => to_stderr(&hide_keys(&error.to_string())),
            Self::Refused(why) => note(hide_keys(why)),
            Self::PipeClosed => {}
        }
    }
}

impl From<String> for Failure {
    fn from(why: String) -> Self {
        Self::Refused(why)
    }
}

/// Tells the user something that is not part of the output.
pub(super) fn note(text: impl Display) {
    to_stderr(&format!("axdr-inspector: {text}"));
}

/// Writes the whole of a command's output.
pub(super) fn print(text: impl AsRef<[u8]>) -> Result<Outcome, Failure> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_ref()).and_then(|()| out.flush()).map_err(Failure::output)?;
    Ok(Outcome::Complete)
}

fn to_stderr(text: &str) {
    for line in text.lines() {
        // There is nowhere left to report a failure, and `eprintln!` would panic.
        let _ = writeln!(io::stderr(), "{}", Escaped(line));
    }
}

/// Replaces each run of hex, in any spelling that `--key` takes, that is most of a key or more.
fn hide_keys(text: &str) -> String {
    const DIGITS: usize = 24;
    let in_key = |character: char| character.is_ascii_hexdigit() || " :-,xX".contains(character);
    let mut hidden = String::new();
    for piece in text.split_inclusive(|character| !in_key(character)) {
        let run = piece.trim_end_matches(|character| !in_key(character));
        let digits = run.trim_matches(|character: char| !character.is_ascii_hexdigit());
        match digits.chars().filter(char::is_ascii_hexdigit).count() {
            DIGITS.. => hidden.push_str(&piece.replacen(digits, "<hex hidden>", 1)),
            _ => hidden.push_str(piece),
        }
    }
    hidden
}
