//! The program, run as a user runs it.
#![cfg(test)]

mod calls;
mod compare;
mod declared;
mod encode;
mod formats;
mod hostile;
mod keys;
mod pipes;

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::NamedTempFile;

/// A data-notification of one structure: OBIS 1-0:32.7.0, 2301, and scaler -1 with unit V.
const PUSH: &str = "0f 00000001 00 0203 0906 0100200700ff 12 08fd 0202 0fff 1623\n";
/// An I-frame with -25.5 at address 1/100, marked invalid, at 2026-04-21T10:50:37.983.
const MEASURAND: &str = "68 19 0000 0000 24 01 0300 0100 640000 0000ccc1 80 5f94320a15041a\n";

/// The program, with no display and no keys in its environment.
fn program(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_axdr-inspector"));
    for name in ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET", "AXDR_KEY", "AXDR_AUTH_KEY"] {
        command.env_remove(name);
    }
    command.args(args).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

#[derive(Debug)]
struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Run {
    fn of(command: &mut Command, input: impl AsRef<[u8]>) -> Self {
        let output = command.stdin(file(input).reopen().unwrap()).output().unwrap();
        Self {
            status: output.status.code().unwrap(),
            out: String::from_utf8(output.stdout).unwrap(),
            err: String::from_utf8(output.stderr).unwrap(),
        }
    }

    fn records(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

fn run(args: &[&str]) -> Run {
    Run::of(&mut program(args), "")
}

/// Runs `decode -` on some input.
fn decode(args: &[&str], input: impl AsRef<[u8]>) -> Run {
    Run::of(program(&["decode", "-"]).args(args), input)
}

fn file(content: impl AsRef<[u8]>) -> NamedTempFile {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(content.as_ref()).unwrap();
    file
}

fn path(file: &NamedTempFile) -> &str {
    file.path().to_str().unwrap()
}

#[track_caller]
fn assert_holds(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}
