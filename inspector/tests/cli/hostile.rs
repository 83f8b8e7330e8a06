//! Text from a capture stays text.

use axdr_dissect::model::hex::Hex;
use axdr_dissect::model::text::is_control;

use super::*;

const CONTROLS: &str =
    "a\x1b[2J\x1b]0;title\x07\r\n\x08\x7f\u{9b}31m\u{85}\u{202e}\u{2066}\u{2028}z";

/// A push of OBIS 0-0:96.1.0 and a string with this Data tag.
fn push(tag: u8, text: &str) -> String {
    format!(
        "0f 00000001 00 0202 0906 0000600100ff {tag:02x} {:02x} {}\n",
        text.len(),
        Hex(text.as_bytes())
    )
}

#[track_caller]
fn assert_escaped(text: &str) {
    assert!(!text.contains(|character| character != '\n' && is_control(character)), "{text:?}");
}

#[test]
fn no_control_reaches_the_terminal() {
    let formats =
        [&["--tree"][..], &["--summary"], &["--json", "--tree"], &["--csv"], &["--rust-type"]];
    for format in formats {
        for tag in [9, 10, 12] {
            let run = decode(format, push(tag, CONTROLS));
            assert_ne!(run.out, "");
            assert_escaped(&run.out);
            assert_escaped(&run.err);
        }
    }
    assert_eq!(decode(&["--summary"], push(12, CONTROLS)).out.lines().count(), 1);
    assert_eq!(decode(&["--csv"], push(12, CONTROLS)).out.lines().count(), 2);
}

#[test]
fn json_escapes_and_loses_nothing() {
    let records = decode(&["--json"], push(12, CONTROLS)).records();
    assert_eq!(records[0]["values"][1]["value"], CONTROLS);
}

#[test]
fn names_of_files_and_arguments_are_text_too() {
    for args in [&["decode", CONTROLS][..], &["decode", "-", "--as", CONTROLS]] {
        let run = run(args);
        assert_eq!(run.status, 2);
        assert_escaped(&run.err);
    }
}

#[test]
fn no_formula_reaches_a_cell() {
    let cells = [
        ("=1+1", "'=1+1"),
        ("+1", "'+1"),
        ("-1+1", "'-1+1"),
        ("@SUM(A1)", "'@SUM(A1)"),
        ("  =1", "'  =1"),
        ("＝1", "'＝1"),
        ("\t=1", r"'\t=1"),
        ("a;=1", "a;'=1"),
        ("a,=1", "\"a,=1\""),
        ("\"=1", "\"'\"\"=1\""),
        ("a-b=c", "a-b=c"),
    ];
    for (text, cell) in cells {
        assert_holds(&decode(&["--csv"], push(12, text)).out, &format!(",0-0:96.1.0,{cell},"));
    }
}
