use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::json;

use crate::codecs::element::tests::dissect;
use crate::codecs::element::{Choice, Mode};
use crate::model::Status;
use crate::testing::Report;

fn declared(text: &str, hex: &str) -> Report {
    dissect(&Choice::declared(text, None, Mode::One).unwrap(), hex)
}

fn refusal(text: &str) -> String {
    Choice::declared(text, None, Mode::One).unwrap_err()
}

/// Built-in elements in the notation, with the lengths to compare them at.
const TWINS: [(&str, &str, &[usize]); 14] = [
    ("CP8ValRange120+Er", "CP8 { value := UI7[1..7] <0..120>, ER := BS1[8] }", &[1]),
    ("UI2DoubleCommand", "C := UI2[1..2] <0..3>\n<0> := not permitted\n<3> := not permitted", &[1]),
    ("UI8_1of8Code", "UI8_1of8Code := UI8[1..8] < 1..8 code 1-of-8 >", &[1]),
    ("6UI4BCD", "6UI4BCD := 6UI4[1..4] <0..9 BCD>\n := UI24[1..24] <0..999 999 BCD>", &[3]),
    ("I21BCD", "I21[1..21] <−99 999..+99 999 BCD>", &[3]),
    ("I12Left", "I12Left := I12[5..16] < -2¹¹..+2¹¹-1 >", &[2]),
    ("UF8.1", "UF8.1 := UF8[1..8] <0..+2-2^{-7}>", &[1]),
    ("F8.1", "F8.1 := F8[1..8] < 2(-1..+1-2⁻⁷) >", &[1]),
    ("R32", "R := R32.23 { Fraction, Sign }\nFraction := UI23[1..23]\nSign := BS1[32]", &[4]),
    ("BS1Command", "BS1Command = SC := BS1[1] <0> := OFF", &[1]),
    ("BS8Stat+Trans", "4 CP2 { ST := BS1, TR := BS1 }", &[1]),
    ("OS8iASCII", "OS8iASCII := OS8i[1..8i] < ASCII 8 bit code >", &[1, 9]),
    (
        "CP16NormVal+Er+Ov",
        "X := CP16 { Overflow, Error, value }\r\nOverflow = OV := BS2[1]\r\n\
         Error = ER := BS2[2]\r\nvalue := F14[3..16] <-1..+1-2^-13>",
        &[2],
    ),
    (
        "BCDCountRead1",
        "Count := CP8(n+1) { value, Notation }
         value := 2nUI4[1..4] <0..9 BCD>
         Notation := CP8 { SQ, CY, CA, IV }
         SQ := UI5[8n+1..8n+5] <0..31>
         CY := BS3[8n+6]; CA := BS3[8n+7]; IV := BS3[8n+8]",
        &[2, 3, 5],
    ),
];

#[test]
fn a_declaration_decodes_as_its_built_in_twin() {
    for (name, text, lengths) in TWINS {
        for mode in [Mode::One, Mode::Two] {
            let built_in = Choice::named(name, mode).unwrap();
            let typed = Choice::declared(text, None, mode).unwrap();
            for (length, seed) in lengths.iter().flat_map(|l| (0..256).map(move |seed| (l, seed))) {
                let hex: String =
                    (1..=*length).map(|at| format!("{:02x}", seed * at % 256)).collect();
                let (typed, built_in) = (dissect(&typed, &hex).json, dissect(&built_in, &hex).json);
                assert_eq!(typed["fields"], built_in["fields"], "{name} {hex}");
                assert_eq!(typed["out_of_range"], built_in["out_of_range"], "{name} {hex}");
            }
        }
    }
}

const MEANINGS: &str = "
    -- a tap changer
    Tap := CP8 { Position, Error }
    Position := UI7[1..7] <0..120 Gray> := counted from the bottom
      <121..127> := reserved for special use
    Error = ER := BS1[8]   ER<0> := no error ER<1> := error
    ER<1> and Position<≠0> or Position<120> := call the operator";

#[test]
fn values_and_combinations_have_meanings() {
    assert_eq!(declared(MEANINGS, "03").summary, "Position=2 ER=0 (no error)");
    assert_eq!(declared(MEANINGS, "80").summary, "Position=0 ER=1 (error)");
    assert_eq!(declared(MEANINGS, "81").summary, "Position=1 ER=1 (error) (call the operator)");
    assert_eq!(declared(MEANINGS, "44").json["meanings"], json!(["call the operator"]));
    let reserved = declared(MEANINGS, "40");
    assert_eq!(
        reserved.summary,
        "Position=127 (out of range: reserved for special use) ER=0 (no error)"
    );
    assert_eq!(
        declared(MEANINGS, "03").layers[0].nodes[0].children[0].note,
        "counted from the bottom"
    );
    let pairs = "4 CP2 { ST := BS1, TR := BS1 }\nST<1> and TR<1> := bounced";
    assert_eq!(declared(pairs, "cd").json["meanings"], json!(["bounced [2, 4]"]));
}

#[test]
fn sequences_nest_and_use_built_in_elements() {
    let text = "Pair := CP8 { low := UI4, high := I4 }
                Both := SQ { A := Pair, B := Pair, F := NVA, 2 N }
                N := UI4[1..4]";
    assert_eq!(
        declared(text, "f1 72 0040 21").json["fields"],
        json!({"A.low": 1, "A.high": -1, "B.low": 2, "B.high": 7, "F": 0.5, "N": [1, 2]})
    );
    let pair = Choice::declared(text, Some("pair"), Mode::One).unwrap();
    assert_eq!(dissect(&pair, "f1").summary, "low=1 high=-1");
    assert!(Choice::declared(text, Some("Pear"), Mode::One).unwrap_err().contains("nearest: Pair"));
}

#[test]
fn each_element_has_the_fields_that_follow_it() {
    let text = "A := CP8 { Value }\nValue := UI8\nB := CP8 { Value }\nValue := I8";
    let summary =
        |name| dissect(&Choice::declared(text, Some(name), Mode::One).unwrap(), "ff").summary;
    assert_eq!([summary("A"), summary("B")], ["Value=255", "Value=-1"]);
}

#[test]
fn a_length_that_no_size_has_is_an_error() {
    assert_eq!(declared("X := nI16", "010203").summary, "X has no size of 3 octets");
    assert_eq!(declared("X := nI16", "0100ffff").summary, "[1, -1]");
    assert_eq!(declared("X := UI8n", &"00".repeat(9)).status(), Status::Error);
}

#[test]
fn errors_give_the_line_the_column_and_the_cause() {
    for (text, error) in [
        ("", "1, column 1: nothing is declared"),
        ("X := CP8 { A }", "1, column 12: \"A\" is not declared"),
        ("X := CP8 {\n A := UI7[1..8] }", "2, column 10: UI7 has 7 bits, and [1..8] has 8"),
        ("X := CP8 { A := UI4[1..4], B := UI4[4..7] }", "1, column 33: B overlaps A in bit 4"),
        ("X := CP8 { A := UI9 }", "1, column 17: A ends in bit 9, beyond the 8 bits of CP8"),
        ("X := CP8 { A := UI4, A := UI4 }", "1, column 27: two fields are named A"),
        ("X := CP8 { A := UI4", "1, column 10: this { has no }"),
        ("X := UI4[1..4\n", "1, column 9: this [ has no ]"),
        ("X := UI4 <0..16>", "1, column 10: the range is more than the field can hold, 0..15"),
        ("X := UI4 <3..1>", "1, column 10: the lower limit is above the upper one"),
        ("X := UI4 <0..x>", "1, column 10: \"x\" is not a number"),
        ("X := F8 <Gray>", "1, column 9: only UI takes this code"),
        ("X := UI4[0..3]", "1, column 9: sizes and positions count from 1, and 0 does not"),
        ("X := UI65", "1, column 6: a field has at most 64 bits"),
        ("X := CP { Y }\rY := SQ { X }", "1, column 6: X contains itself"),
        ("X := UI4\nY<1> := on", "2, column 1: \"Y\" is not declared"),
        ("X = UI4", "1, column 8: expected := after \"X = UI4\""),
        ("X := \u{1b}[2J", "1, column 7: this [ has no ]"),
    ] {
        assert_eq!(refusal(text), format!("line {error}"));
    }
    assert!(refusal("X := U8[1..8]").starts_with("line 1, column 6: \"U8\" is not a type"));
}

#[test]
fn limits_hold_and_are_named() {
    let nested = |depth| format!("{}UI8{}", "CP{".repeat(depth), "}".repeat(depth));
    assert_eq!(declared(&nested(128), "07").summary, "UI8=7");
    assert!(refusal(&nested(100_000)).ends_with("limit of 128 levels"));
    let chain: String = (0..1000).map(|level| format!("A{level} := A{}\n", level + 1)).collect();
    assert!(refusal(&chain).ends_with("limit of 128 levels"));
    let doubling: String = (0..40)
        .map(|level| format!("A{level} := SQ {{ L := A{0}, M := A{0} }}\n", level + 1))
        .collect();
    assert!(refusal(&(doubling + "A40 := BS1")).ends_with("limit of 4096 fields"));
    assert!(refusal("X := 500000 CP { 500000 UI8 }").ends_with("limit of 65535 octets"));
    assert!(
        refusal(&format!("X := UI8\n{}", "<1> := one\n".repeat(2000))).contains("limit of 1024")
    );
    assert!(
        refusal(&format!("X := UI8 <{}>", "(".repeat(200))).ends_with("limit of 120 characters")
    );
    assert!(refusal(&" ".repeat(2 << 20)).ends_with("limit of 1 MiB"));
}

proptest! {
    #![proptest_config(Config {
        cases: 3000,
        rng_seed: RngSeed::Fixed(870),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn a_damaged_declaration_is_read_or_refused_with_its_place(
        text in prop::sample::select([&TWINS.map(|twin| twin.1)[..], &[MEANINGS]].concat()),
        edits in prop::collection::vec(
            (any::<prop::sample::Index>(), "([0-9ni<>{}\\[\\](),.^= \n≠⁻-]|:=|CP|SQ|OS|999){0,2}"),
            1..3,
        ),
    ) {
        let mut pieces: Vec<_> = text.chars().map(String::from).collect();
        edits.into_iter().for_each(|(at, piece)| *at.get_mut(&mut pieces) = piece);
        match Choice::declared(&pieces.concat(), None, Mode::Two) {
            Ok(choice) => for length in 0..6 {
                prop_assert!(!dissect(&choice, &"a5".repeat(length)).summary.is_empty());
            },
            Err(error) => prop_assert!(error.starts_with("line "), "{error}"),
        }
    }
}
