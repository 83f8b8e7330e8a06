//! The commands that read nothing: `samples`, `elements` and `completions`.

use axdr_dissect::codecs::element;
use axdr_dissect::samples::SAMPLES;

use super::failure::{Failure, Outcome, print};

pub(super) fn samples() -> Result<Outcome, Failure> {
    let width = SAMPLES.iter().map(|sample| sample.name.len()).max().unwrap_or(0);
    let lines = SAMPLES.iter().map(|sample| format!("{:width$}  {}\n", sample.name, sample.about));
    print(lines.collect::<String>())
}

pub(super) fn elements() -> Result<Outcome, Failure> {
    print(element::names().join("\n") + "\n")
}

pub(super) fn completions(
    shell: clap_complete::Shell,
    mut command: clap::Command,
) -> Result<Outcome, Failure> {
    // Given standard output itself, `generate` would panic on a closed pipe.
    let mut script = Vec::new();
    let name = command.get_name().to_owned();
    clap_complete::generate(shell, &mut command, name, &mut script);
    print(script)
}
