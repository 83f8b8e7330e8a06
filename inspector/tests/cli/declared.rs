//! Lines of hex as an element or an ASN.1 type.

use serde_json::json;

use super::*;

#[test]
fn an_element_is_read_in_either_mode() {
    for (mode, line) in [("1", "5f 94 3f"), ("2", "3f 94 5f")] {
        let records =
            decode(&["--json", "--element", "cp24time2a", "--mode", mode], line).records();
        assert_eq!(records[0]["fields"]["milliseconds"], 37_983);
        assert_eq!(records[0]["out_of_range"], json!(["minutes"]));
    }
}

#[test]
fn an_unknown_element_is_answered_with_the_nearest() {
    let unknown = decode(&["--element", "CP56Time"], "");
    assert_eq!(unknown.status, 2);
    assert_holds(&unknown.err, "CP56Time2a");
    assert_holds(&run(&["elements"]).out, "\nCP56Time2a\n");
}

#[test]
fn declarations_come_from_a_file() {
    let own = file("Tap := CP8 { step := I7[1..7], moving := BS1[8] }\nLevel := UI8[1..8]\n");
    let fields = |args: &[&str]| {
        let run = decode(&[&["--json", "--declare", path(&own)], args].concat(), "fe");
        run.records()[0]["fields"].clone()
    };
    assert_eq!(fields(&[])["step"], -2);
    assert_eq!(fields(&["--element", "Level"]).as_object().unwrap().values().next().unwrap(), 254);

    let broken = file("Level := UI8[1..8]\nTap := CP8 {{");
    let run = decode(&["--declare", path(&broken)], "fe");
    assert_eq!(run.status, 2);
    assert_holds(&run.err, &format!("{}: line 2", path(&broken)));
}

#[test]
fn a_schema_reads_each_line_and_goes_on_after_a_bad_one() {
    let module =
        file("M DEFINITIONS ::= BEGIN Pair ::= SEQUENCE { a INTEGER (0..255), b BOOLEAN } END");
    let run = decode(&["--json", "--schema", path(&module), "--type", "Pair"], "07\n0701\n");
    let records = run.records();
    assert_eq!((run.status, &records[0]["status"]), (1, &json!("error")));
    assert_eq!(records[1]["value"], json!({"a": 7, "b": true}));
}

#[test]
fn flags_that_would_be_ignored_are_refused() {
    let calls: [&[&str]; 7] = [
        &["--mode", "2"],
        &["--element", "UI8", "--mode", "3"],
        &["--element", "UI8", "--as", "data"],
        &["--element", "UI8", "--type", "Data"],
        &["--schema", "dlms"],
        &["--schema", "dlms", "--type", "Data", "--mode", "2"],
        &["--schema", "dlms", "--type", "Data", "--element", "UI8"],
    ];
    for args in calls {
        assert_eq!(decode(args, "00").status, 2, "{args:?}");
    }
}
