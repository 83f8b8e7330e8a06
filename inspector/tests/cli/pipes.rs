//! The program between two others.

use std::io::{BufRead, BufReader};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use super::*;

/// Only a hang waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

#[test]
fn each_message_is_printed_while_the_input_stays_open() {
    let raw = axdr_dissect::model::hex::parse(MEASURAND).unwrap();
    for (format, header) in [("--summary", 0), ("--json", 0), ("--csv", 1)] {
        for input in [MEASURAND.as_bytes(), &raw] {
            let mut child = program(&["decode", "-", format]).spawn().unwrap();
            let (mut stdin, stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
            let (sender, lines) = mpsc::channel();
            thread::spawn(move || {
                BufReader::new(stdout).lines().skip(header).try_for_each(|line| sender.send(line))
            });
            for _ in 0..3 {
                stdin.write_all(input).unwrap();
                assert_holds(&lines.recv_timeout(PATIENCE).unwrap().unwrap(), "M_ME_TF_1");
            }
            drop(stdin);
            assert!(child.wait().unwrap().success());
        }
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let long = file(MEASURAND.repeat(5_000));
    let formats = ["--tree", "--summary", "--json", "--csv"];
    let calls = formats.map(|format| vec!["decode", path(&long), format]);
    let others = [vec!["samples"], vec!["completions", "bash"], vec!["--help"]];
    for args in calls.into_iter().chain(others) {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = Run::of(program(&args).stdout(writer), "");
        assert_eq!((run.status, run.err.as_str()), (0, ""), "{args:?}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_not_a_success() {
    for format in ["--tree", "--summary", "--json", "--csv"] {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        let run = Run::of(program(&["decode", "-", format]).stdout(full), MEASURAND);
        assert_eq!(run.status, 2);
        assert_holds(&run.err, "cannot write the output");
    }
}
