//! Arguments, exit statuses, and the commands that read nothing.

use axdr_dissect::samples::SAMPLES;

use super::*;

#[test]
fn a_wrong_call_exits_with_2_and_says_why() {
    let calls: [(&[&str], &str); 10] = [
        (&["decode"], "FILE"),
        (&["meter.log", "--json"], "axdr-inspector decode FILE --json"),
        (&["decode", "no-such-file"], "no-such-file: "),
        (&["decode", "."], ".: "),
        (&["decode", "-", "--json", "--csv"], "cannot be used with"),
        (&["decode", "-", "--as", "modbus"], "iec104"),
        (&["decode", "-", "--sizes", "1,1,1,4"], "LINK,COT,CA,IOA"),
        (&["decode", "-", "--message", "9-3"], "3-9"),
        (&["decode", "-", "--system-title", "0102"], "16 hex digits"),
        (&["decode", "--sample", "nothing"], "station-104"),
    ];
    for (args, why) in calls {
        let run = run(args);
        assert_eq!((run.status, run.out.as_str()), (2, ""), "{args:?}");
        assert_holds(&run.err, why);
    }
}

#[test]
fn damage_exits_with_1_and_costs_nothing_else() {
    let run = decode(&["--as", "data", "--json"], "12 00e6\n02 02 11 01 63\n11 07\n");
    let statuses: Vec<_> = run.records().iter().map(|record| record["status"].clone()).collect();
    assert_eq!(statuses, ["ok", "error", "ok"]);
    assert_eq!(run.status, 1);
}

#[test]
fn a_file_with_nothing_in_it_says_so() {
    for input in ["", "Dear colleague, the log is missing.\n"] {
        let run = decode(&[], input);
        assert_eq!(run.status, 1);
        assert_holds(&run.err, "standard input: ");
    }
}

#[test]
fn every_listed_sample_decodes_without_a_fault() {
    let list = run(&["samples"]).out;
    assert_eq!(list.lines().count(), SAMPLES.len());
    for line in list.lines() {
        let run = run(&["decode", "--json", "--sample", line.split(' ').next().unwrap()]);
        assert_eq!(run.status, 0, "{line}");
        for record in run.records().iter().filter(|record| record["status"] != "ok") {
            assert_holds(record["problems"][0]["message"].as_str().unwrap(), "waits for");
        }
    }
}

// Elsewhere there is always a display, and this would open a window.
#[cfg(any(target_os = "linux", not(feature = "gui")))]
#[test]
fn with_no_display_the_trees_are_printed() {
    let push = file(PUSH);
    let alone = run(&[path(&push)]);
    assert_eq!((alone.status, alone.out), (0, decode(&[], PUSH).out));
    assert_holds(&alone.err, "printing the trees");

    let several = run(&["no-such-file", path(&push), "--sample", "ciphered-push"]);
    assert_eq!(several.status, 2);
    assert_holds(&several.out, &format!("==> {} <==", path(&push)));
    assert_holds(&several.out, "1-0:1.8.0");

    assert_holds(&run(&[]).err, "--sample");
}

#[test]
fn completions_know_the_flags_and_samples() {
    for shell in ["bash", "zsh", "fish"] {
        let script = run(&["completions", shell]).out;
        assert_holds(&script, "auth-key-file");
        assert_holds(&script, "station-104");
    }
}

#[test]
fn the_manual_names_every_flag_of_decode_and_every_column() {
    let manual = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/command-line.md");
    let manual = std::fs::read_to_string(manual).unwrap();
    let help = run(&["decode", "-h"]).out;
    let words = help.split(|character: char| !character.is_alphanumeric() && character != '-');
    for flag in words.filter(|word| word.starts_with("--")) {
        assert_holds(&manual, &format!("`{flag}"));
    }
    for column in decode(&["--csv"], "").out.trim().split(',') {
        assert_holds(&manual, &format!("`{column}`"));
    }
}
