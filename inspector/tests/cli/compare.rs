//! `compare`.

use super::*;

/// Runs it, and leaves one space between the cells of its tables.
fn compare(args: &[&str]) -> Run {
    let run = Run::of(program(&["compare"]).args(args), "");
    let line = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ") + "\n";
    Run { out: run.out.lines().map(line).collect(), ..run }
}

#[test]
fn a_typed_value_in_three_encodings() {
    let run = compare(&["encodings", "--as", "data", "--value", r#"{"long-unsigned": 230}"#]);
    assert_eq!(run.status, 0);
    assert_holds(&run.out, "Data long-unsigned 230 12 00e6 92 02 00e6 010000 0000000011100110\n");
    assert_holds(&run.out, "size octets 3 4 3\ntags bits 8 8 6\nlengths bits 0 8 0\n");

    let run = compare(&["encodings", "--as", "data", "--value", r#"{"unsigned": 256}"#]);
    assert_eq!(run.status, 1);
    assert_holds(&run.err, "Data.unsigned: 256 is outside 0..255");
}

#[test]
fn a_message_of_a_capture_in_three_encodings() {
    let capture = file(format!("c0 01 c1 0003 0100010800ff 02 00\n{PUSH}"));
    let run = compare(&["encodings", path(&capture), "--message", "2"]);
    assert_holds(&run.out, "[1] long-unsigned 2301 12 08fd 92 02 08fd");

    let run = compare(&["encodings", path(&capture), "--message", "3"]);
    assert_eq!(run.status, 2);
    assert_holds(&run.err, "the last message is 2");
}

#[test]
fn a_quirk_is_named_and_the_standard_form_compared() {
    let run = compare(&["encodings", "0f 00000001 090c 07e40101030a000000ffc400 1107"]);
    assert_holds(&run.out, " 0c 07e40101030a000000ffc400 04 0c ");
    assert_holds(&run.err, "message 1: warning: ");
}

#[test]
fn two_messages_are_aligned_by_path() {
    let (mine, works) = ("c401c100 0203 0901aa 0301 1107", "c401c100 0203 0902aabb 03ff 1107");
    let both = file(format!("{mine}\n{works}\n"));
    for args in [&["messages", mine, works][..], &["messages", path(&both)]] {
        let run = compare(args);
        assert_eq!(run.status, 0);
        assert_holds(&run.out, "[0] octet-string aa octet-string aabb different value\n");
        assert_holds(
            &run.out,
            "[1] boolean true as 0301 boolean true as 03ff encoded differently\n",
        );
        assert!(
            run.out.ends_with("\n\ndifferent value: 1, encoded differently: 1\n"),
            "{}",
            run.out
        );
        assert!(!run.out.contains("[2]"), "{}", run.out);
    }
    assert_holds(&compare(&["messages", mine, mine, "--full"]).out, "[2] unsigned 7 unsigned 7\n");
}

#[test]
fn a_default_written_out_is_the_same_value() {
    let initiate = |response_allowed| format!("01 00 {response_allowed} 00 06 5f1f0400001819 0200");
    let summary = |sent| compare(&["messages", &initiate("00"), &initiate(sent)]).out;
    assert_holds(&summary("0101"), "\n\nencoded differently: 1\n");
    assert_holds(&summary("0100"), "\n\ndifferent value: 1\n");
}

#[test]
fn ciphered_messages_are_compared_as_plain_text() {
    assert_holds(&compare(&["encodings", "ciphered-push"]).out, "\nApdu data-notification 0f ");
    let run = compare(&["messages", "ciphered-push"]);
    assert_holds(&run.out, "\nlong-invoke-id-and-priority ");
    assert!(!run.out.contains("encoded differently"), "{}", run.out);
}

#[test]
fn a_message_that_is_cut_short_is_still_compared() {
    let run = compare(&["messages", "--as", "data", "0202 1107 1108", "0202 1109"]);
    assert_eq!(run.status, 1);
    assert_holds(&run.out, "[0] unsigned 7 unsigned 9 different value\n");
}

#[test]
fn a_number_in_every_element_and_back() {
    assert_holds(
        &compare(&["number", "-0.75"]).out,
        "\nF16 00a0 a000 10100000 00000000 -0.75 exact",
    );
    assert_holds(&compare(&["bytes", "00", "a0"]).out, "\nF16 -0.75 ");
    assert_eq!(compare(&["number", "many"]).status, 2);
}
