//! The notation, and what is said about a module that is wrong.

use super::*;
use crate::codecs::schema::BUNDLED;

#[test]
fn reads_a_module_pasted_from_a_pdf() {
    let pasted = "\u{feff}T\u{a0}:: = SEQUENCE\r\n{\r\n – the ﬁrst – and only – oddity\r\n\
        Number_Of_Counters INTEGER(–128…127), — signed\r\n\
        deﬁned‐by [0] IMPLICIT BYTE STRING(SIZE(1)) DEFAULT ‘0A’H, –– an octet\r\n\
        - a plain dash\r\n\
        unit VisibleString DEFAULT “kWh”,\x0c\
        bits BIT STRING (SIZE(2)) { a (0), b (1) }, . . . }";
    let json = r#"{"Number_Of_Counters":-2,"defined-by":"0a","unit":"kWh","bits":"01"}"#;
    both_ways(pasted, json, "fe000040");
}

#[test]
fn comments_end_where_they_should() {
    for members in [
        "a BOOLEAN, -- one -- b BOOLEAN",
        "a BOOLEAN,--one\rb BOOLEAN",
        "a BOOLEAN, /* one /* two */ -- */ b BOOLEAN",
        "a BOOLEAN,\n-------\nb BOOLEAN-- 5 -----\n",
        "a BOOLEAN, — one — b BOOLEAN,\n",
    ] {
        both_ways(&format!("T ::= SEQUENCE {{ {members} }}"), r#"{"a":true,"b":false}"#, "0100");
    }
}

#[test]
fn the_header_sets_the_tag_default() {
    let ber = |header: &str, tag: &str| {
        let module = format!(
            "M {{ iso (1) 2 }} DEFINITIONS {header} ::= BEGIN EXPORTS ALL;
            T ::= SEQUENCE {{ a {tag} BOOLEAN, b {tag} C }}  C ::= CHOICE {{ c [5] IMPLICIT NULL }} END"
        );
        encoded(&choice(&module), r#"{"a":false,"b":{"c":null}}"#, Rules::Ber)
    };
    assert_eq!(ber("", "[1]"), "3009a103010100a1028500");
    assert_eq!(ber("IMPLICIT TAGS", "[1]"), "3007810100a1028500");
    assert_eq!(ber("AUTOMATIC TAGS", ""), "3007800100a1028500");
    let automatic = "M DEFINITIONS AUTOMATIC TAGS ::= BEGIN T ::= CHOICE { a NULL, b NULL } END";
    both_ways(automatic, r#"{"b":null}"#, "01");
}

#[test]
fn values_can_be_referred_to() {
    let module = "T ::= SEQUENCE {
            a [tag] INTEGER (0..most) DEFAULT most,
            b Point DEFAULT origin,
            c CHOICE { x [tag] SEQUENCE (SIZE (two)) OF Level } DEFAULT x : { low, two } }
        Point ::= SEQUENCE { x INTEGER, y INTEGER DEFAULT -1, z NULL OPTIONAL }
        Level ::= INTEGER { low (1), high (300) }
        origin Point ::= { x 0 }  most Level ::= high  tag INTEGER ::= two  two INTEGER ::= 2";
    both_ways(module, r#"{"a":300,"b":{"x":0,"y":-1},"c":{"x":[1,2]}}"#, "000000");
    both_ways(module, r#"{"a":1,"b":{"x":0,"y":-1},"c":{"x":[1,3]}}"#, "0100010001020103");
}

#[test]
fn a_fault_has_a_line_a_column_and_a_cause() {
    for (module, column, cause) in [
        ("T ::= SEQUENCE { a NULL b NULL }", 25, "expected `,` or `}`, found `b`"),
        ("T ::= SEQUENCE { a NULL", 24, "expected `,` or `}`, found the end of the module"),
        ("T INTEGER", 3, "expected `::=`, found `INTEGER`"),
        ("T ::= é\u{1b}", 8, r"the character '\u{1b}' has no meaning here"),
        ("T ::= SEQUENCE OF Missing", 19, "the type `Missing` is not defined"),
        ("T ::= INTEGER (0..most)", 19, "the value `most` is not defined"),
        ("T ::= NULL T ::= NULL", 12, "`T` is defined twice (first on line 2)"),
        ("T ::= SEQUENCE { a NULL, a NULL }", 26, "`a` is defined twice (first on line 2)"),
        ("T ::= ENUMERATED { a (1), b (1) }", 27, "`b` has the same number as `a`"),
        ("T ::= ENUMERATED { a (256) }", 23, "an ENUMERATED value in A-XDR is 0..255, not 256"),
        ("T ::= U U ::= [0] T", 7, "a cycle that no value can end: U -> T -> U"),
        ("T ::= SEQUENCE { a T }", 20, "a cycle that no value can end: T -> T"),
        ("T ::= SEQUENCE SIZE (1..2) OF T", 31, "a cycle that no value can end: T -> T"),
        ("T ::= CHOICE { a [0] T }", 22, "a cycle that no value can end: T -> T"),
        ("T ::= INTEGER (5..1)", 15, "the range 5..1 is empty"),
        ("T ::= BOOLEAN (SIZE (1))", 15, "`BOOLEAN` cannot have a SIZE"),
        ("T ::= SEQUENCE { a INTEGER (0..1) DEFAULT 2 }", 43, "2 is outside 0..1"),
        ("T ::= SET OF NULL", 7, "A-XDR has no encoding for SET"),
        (
            "T ::= CHOICE { a [0] NULL, b NULL }",
            28,
            "the alternative `b` has no tag, and A-XDR cannot encode an untagged CHOICE",
        ),
        (
            "T ::= CHOICE { a [256] NULL }",
            16,
            "the alternative `a` has the tag [256], but in A-XDR it must be 0..255",
        ),
        (
            "T ::= CHOICE { a [96] NULL, b [APPLICATION 0] NULL }",
            29,
            "the alternative `b` has the same tag as `a` (first on line 2)",
        ),
        (
            "T ::= INTEGER (a) a INTEGER ::= a",
            33,
            "the value `a` is part of a cycle, or of a chain over the limit of 128",
        ),
    ] {
        let wanted = format!("line 2, column {column}: {cause}");
        assert_eq!(refusal(&format!("-- é\r\n{module}\r\n")), wanted);
    }
}

#[test]
fn an_unknown_type_names_the_known() {
    let refused = |name| Choice::new("Ab ::= NULL  Cd ::= NULL", name).unwrap_err();
    assert_eq!(refused("X"), "the module has no type `X`; it has Ab, Cd");
    assert_eq!(refused("ab"), "the module has no type `ab`; did you mean `Ab`?");
}

#[test]
fn a_cut_module_is_read_or_refused_within_its_text() {
    for bundled in BUNDLED {
        assert_eq!(Module::parse(bundled.text).unwrap().type_names().next(), Some(bundled.pdu));
        for cut in (0..bundled.text.len()).step_by(bundled.text.len() / 150) {
            let text = &bundled.text[..cut];
            let line = Module::parse(text).err().map_or(1, |error| error.line);
            assert!(line <= text.lines().count().max(1));
        }
    }
}
