use serde_json::json;

use super::*;
use crate::model::{Finding, Quality, Status};
use crate::testing::Report;

pub(super) fn dissect(choice: &Choice, hex: &str) -> Report {
    Report::of(&choice.decode(&crate::model::hex::parse(hex).unwrap()), &[])
}

fn named(name: &str, hex: &str) -> Report {
    dissect(&Choice::named(name, Mode::One).unwrap(), hex)
}

#[test]
fn takes_names_as_people_type_them() {
    for (typed, name) in [
        ("cp56time2A", "CP56Time2a"),
        ("CP8Norm Val+Tr +Er", "CP8NormVal+Tr+Er"),
        ("CP8(n+1)Val+Sign", "Val+Sign"),
        ("r32", "R32IEEESTD754"),
        ("i24", "I24"),
        ("4ui4bcd", "4UI4BCD"),
    ] {
        assert_eq!(Choice::named(typed, Mode::One).unwrap().name(), name);
    }
    assert_eq!(named("F8.2", "c0").summary, "-2.0");
    assert_eq!(
        Choice::named("CP56Time\x1b", Mode::One).unwrap_err(),
        r#"no element is named "CP56Time\u{1b}"; the nearest: CP56Time2a, CP56Time2b, CP56Time2c"#
    );
}

#[test]
fn the_size_comes_from_the_length() {
    assert_eq!(named("BipolCountRead1", "feff83").summary, "-2 SQ=3 IV");
    assert_eq!(named("Val+Sign", "010202").json["fields"], json!({"values": [1, -2]}));
    assert_eq!(named("OS8iASCII", "41e91b").summary, r#"text="Aé\u{1b}""#);
    for (name, cause) in
        [("CountRead1", "CountRead1 has 2 to 5 octets, not 1"), ("F16", "F16 has 2 octets, not 1")]
    {
        assert_eq!(named(name, "00").findings, [Finding::error(0, cause)]);
    }
}

#[test]
fn mode_2_reverses_the_octets_and_the_ranges() {
    let report = dissect(&Choice::named("CP24Time2a", Mode::Two).unwrap(), "3f 03 e8");
    assert_eq!(report.json["fields"], json!({"milliseconds": 1000, "minutes": 63, "IV": false}));
    assert_eq!(report.json["out_of_range"], json!(["minutes"]));
    assert_eq!(report.findings, [Finding::warning(0, "minutes is 63, outside 0..59")]);
    let node = &report.layers[0].nodes[0];
    assert_eq!((node.children[0].bytes.clone(), node.children[1].bytes.clone()), (1..3, 0..1));
    assert_eq!(node.bit_grid.as_ref().unwrap().octets, [0xe8, 0x03, 0x3f]);
}

#[test]
fn an_impossible_date_is_never_shown_as_one() {
    assert_eq!(named("CP56Time2a", "5f94328a15041a").summary, "2026-04-21T10:50:37.983 SU");
    for (name, hex) in [("CP56Time2a", "000000001e0218"), ("CP56Time2b", "000000000f0118")] {
        let report = named(name, hex);
        assert!(report.summary.starts_with("impossible time"), "{}", report.summary);
        assert_eq!(report.status(), Status::Warning);
        assert!(!report.json.contains_key("date_time") && report.readings[0].time.is_none());
    }
}

#[test]
fn shows_rules_reserved_bits_and_quality() {
    assert_eq!(named("CP16NormVal+Er+Ov", "0180").summary, "-1.0 OV (below the range)");
    assert_eq!(named("I12Right", "0190").layers[0].nodes[0].children[0].note, "bits 13, 16 set");
    assert_eq!(named("CP8Value+Error", "85").readings[0].quality, Quality::IV);
    assert_eq!(named("R32", "0000c07f").json["fields"], json!({"value": "NaN"}));
    assert_eq!(named("R32", "0000c07f").status(), Status::Ok);
}

#[test]
fn every_name_reads_any_length() {
    for name in names() {
        let read =
            (0..12).filter(|length| named(name, &"ff".repeat(*length)).status() != Status::Error);
        assert_ne!(read.count(), 0, "{name}");
    }
}
