//! Values and their bytes.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::codecs::schema::{ANNEX_C, DLMS};
use crate::model::{Node, Part, Role, Value};

const FLAGGED: &str = "T ::= SEQUENCE { a INTEGER (0..127), b BYTE STRING (SIZE (4)) OPTIONAL,
    c [1] BOOLEAN DEFAULT TRUE }";

#[test]
fn examples_of_clause_6_in_three_encodings() {
    for (module, json, wanted) in [
        ("T ::= INTEGER (0..65535)", "61478", ["f026", "020300f026", "f026"]),
        ("T ::= INTEGER (237..256)", "237", ["00ed", "020200ed", "00"]),
        ("T ::= INTEGER (-50000..1)", "-45783", ["ff4d29", "0203ff4d29", "1079"]),
        ("T ::= INTEGER", "123", ["7b", "02017b", "017b"]),
        ("T ::= INTEGER", "128", ["820080", "02020080", "020080"]),
        ("T ::= INTEGER", "-128", ["8180", "020180", "0180"]),
        ("T ::= BIT STRING", r#""0110011101010""#, ["0d6750", "0303036750", "0d6750"]),
        ("T ::= VisibleString", r#""IEC""#, ["03494543", "1a03494543", "03931618"]),
        (FLAGGED, r#"{"a":37,"c":false}"#, ["25000100", "3008020125a103010100", "5280"]),
        (
            "T ::= SEQUENCE (SIZE (2)) OF BIT STRING",
            r#"["00101","110100101000"]"#,
            ["05280cd280", "300903020328030304d280", "0528669400"],
        ),
        (
            "T ::= CHOICE { a [0] INTEGER, b [1] BYTE STRING (SIZE (4)) }",
            r#"{"a":3715}"#,
            ["00820e83", "a00402020e83", "01074180"],
        ),
    ] {
        both_ways(module, json, wanted[0]);
        assert_eq!(Rules::ALL.map(|rules| encoded(&choice(module), json, rules)), wanted);
    }
}

#[test]
fn constraints_decide_what_is_sent() {
    both_ways("T ::= INTEGER (1..MAX)", "200", "8200c8");
    both_ways("T ::= INTEGER (1 | 3 | 300..400)", "3", "0003");
    both_ways("T ::= INTEGER (0..<256)", "255", "ff");
    both_ways("T ::= U (0..5)  U ::= INTEGER (-1..65535)", "5", "05");
    both_ways("T ::= OCTET STRING (SIZE (0..200))", r#""ab""#, "01ab");
    both_ways("T ::= U (SIZE (1))  U ::= OCTET STRING", r#""ab""#, "ab");
    both_ways("T ::= OCTET STRING SIZE (1)", r#""ab""#, "ab");
    both_ways("T ::= VisibleString (SIZE (2))", r#""ab""#, "026162");
    both_ways("T ::= SEQUENCE SIZE (2) OF item BOOLEAN", "[true,false]", "0100");
}

#[test]
fn integers_of_127_octets_are_exact() {
    let least: num_bigint::BigInt = num_bigint::BigInt::from(-1) << 1015;
    both_ways("T ::= INTEGER", &least.to_string(), &format!("ff80{}", "00".repeat(126)));
    both_ways("T ::= INTEGER", "18446744073709551617", "89010000000000000001");
    let refused = choice("T ::= INTEGER").read_json(&(least - 1_i8).to_string()).unwrap_err();
    assert_eq!(refused, "T: the number is over the limit of 127 octets");
}

#[test]
fn a_tag_with_a_class_switches_to_ber() {
    both_ways("T ::= [APPLICATION 31] IMPLICIT BIT STRING (SIZE (4))", r#""1010""#, "5f1f0204a0");
    both_ways("T ::= SEQUENCE { a [PRIVATE 1] INTEGER OPTIONAL }", r#"{"a":5}"#, "01e103020105");
    both_ways("T ::= [3] IMPLICIT U  U ::= [APPLICATION 1] IMPLICIT NULL", "null", "4100");
    both_ways("T ::= [UNIVERSAL 24] IMPLICIT VisibleString", r#""a""#, "0161");
    both_ways(
        "T ::= CHOICE { a [1] NULL, b [APPLICATION 0] IMPLICIT SEQUENCE {
            x [0] IMPLICIT BOOLEAN DEFAULT TRUE, y SEQUENCE OF INTEGER (0..9) } }",
        r#"{"b":{"x":true,"y":[7]}}"#,
        "60053003020107",
    );
}

/// asn1tools differs from X.691 on these, so the peer test cannot hold them.
#[test]
fn per_beyond_the_peer() {
    let uper = |module, json| encoded(&choice(module), json, Rules::Uper);
    assert_eq!(uper("T ::= CHOICE { late [9] NULL, early [2] NULL }", r#"{"late":null}"#), "80");
    assert_eq!(uper("T ::= INTEGER (-1..MAX)", "254"), "01ff");
    assert_eq!(uper("T ::= NULL", "null"), "00");

    let added = format!(r#"{{"a":"{}"}}"#, "ff".repeat(16382));
    let bytes = uper("T ::= SEQUENCE { ..., a OCTET STRING }", &added);
    // Nine bits of flags, one fragment of 16K octets, and a last length of zero.
    assert_eq!(bytes, format!("80e0dfff7f{}8000", "ff".repeat(16381)));
}

#[test]
fn harmless_variation_is_read() {
    assert_eq!(decoded(&choice("T ::= INTEGER"), "82ff80"), "-128");
    assert_eq!(decoded(&choice("T ::= OCTET STRING"), "820001ab"), r#""ab""#);
    assert_eq!(decoded(&choice(FLAGGED), "2500ffff"), r#"{"a":37,"c":true}"#);
}

#[test]
fn json_has_shorter_spellings() {
    let choice = choice(
        "T ::= SEQUENCE { n INTEGER { none (255) } (0..255), e ENUMERATED { a, b },
            f BIT STRING { x (0), y (9) } (SIZE (16)), o BOOLEAN OPTIONAL, d INTEGER DEFAULT 3 }",
    );
    let short = r#"{"f": ["y"], "e": 1, "n": "none", "o": null, "d": 3.00}"#;
    assert_eq!(encoded(&choice, short, Rules::Axdr), "ff0100400000");
}

#[test]
fn a_value_that_does_not_fit_is_refused_with_its_path() {
    let list =
        format!("T ::= SEQUENCE OF CHOICE {{ x [0] U }} {}", FLAGGED.replace("T ::=", "U ::="));
    for (item, wanted) in [
        (r#"{"x":{"a":128}}"#, "T[0].x.a: 128 is outside 0..127"),
        (r#"{"x":{"a":1.5}}"#, "T[0].x.a: expected a whole number in 0..127, found `1.5`"),
        (r#"{"x":{"a":1,"b":"00"}}"#, "T[0].x.b: the size 1 is outside SIZE (4)"),
        (r#"{"x":{"a":1,"a":2}}"#, "T[0].x: the key `a` is given twice"),
        (r#"{"x":{"a":1,"z":2}}"#, "T[0].x: no component is named `z`; it has a, b, c"),
        (r#"{"x":{}}"#, "T[0].x: the component `a` is missing"),
        (r#"{"y":1}"#, "T[0]: no alternative is named `y`; it has x"),
        ("{}", "T[0]: expected an object with one of the keys x, found `{}`"),
        ("{", "not JSON: key must be a string at column 3"),
    ] {
        assert_eq!(choice(&list).read_json(&format!("[{item}]")).unwrap_err(), wanted);
    }
    let moment = choice("T ::= GeneralizedTime");
    for (text, fits) in [("20240229235960,5-0130", true), ("2023022900", false), ("é", false)] {
        assert_eq!(moment.read_json(&format!("\"{text}\"")).is_ok(), fits, "{text}");
    }
}

#[test]
fn bad_bytes_are_refused_with_offset_and_path() {
    for (module, hex, wanted) in [
        (FLAGGED, "25014142", "2: T.b: truncated: needs 4 octets, has 2"),
        (FLAGGED, "800000", "0: T.a: 128 is outside 0..127"),
        (FLAGGED, "25000000", "3: T: 1 octet left after the value"),
        ("T ::= INTEGER", "80", "0: T: 80 announces an INTEGER of no octets"),
        ("T ::= OCTET STRING", "80", "0: T: the indefinite length 80 is not allowed"),
        ("T ::= ENUMERATED { a (1) }", "02", "0: T: 2 is not one of a (1)"),
        ("T ::= CHOICE { a [1] NULL }", "c0", "0: T: no alternative has the tag 192 (0xc0)"),
        ("T ::= VisibleString", "011b", "0: T: character 1, U+001B, is outside U+0020..U+007E"),
        ("T ::= UTF8String", "01ff", "1: T: octet 1 is not UTF-8"),
        ("T ::= [PRIVATE 1] NULL", "e1030500ff", "4: T: 1 octet left after the value"),
        ("T ::= [PRIVATE 1] NULL", "e2", "0: T: expected the tag [PRIVATE 1] (e1), found e2"),
    ] {
        assert_eq!(decoded(&choice(module), hex), wanted);
    }
}

#[test]
fn the_tree_keeps_what_was_read() {
    let choice = choice("T ::= SEQUENCE OF CHOICE { n [7] INTEGER (0..9), s [8] OCTET STRING }");
    let decoded = choice.decode(&[3, 7, 10, 7, 9, 8, 2, 0xaa]);
    let root = &decoded.layer.nodes[0];
    assert_eq!(root.parts, [Part { role: Role::Length, bytes: 0..1 }]);
    let items: Vec<_> = root
        .children
        .iter()
        .map(|it| (&*it.type_name, it.value.clone(), it.bytes.clone()))
        .collect();
    assert_eq!(items, [("n", 10.into(), 1..3), ("n", 9.into(), 3..5), ("s", Value::None, 5..7)]);
    assert_eq!(decoded.findings.iter().map(|it| it.offset).collect::<Vec<_>>(), [2, 7]);
    assert_eq!(decoded.layer.nodes[1].value, Value::Bytes(vec![0xaa]));
    assert!(decoded.instance.is_none());
}

#[test]
fn json_is_safe_for_a_terminal() {
    both_ways("T ::= UTF8String", r#""\u001b\u202e\"é""#, "071be280ae22c3a9");
}

fn count(node: &Node) -> usize {
    1 + node.children.iter().map(count).sum::<usize>()
}

#[test]
fn what_decodes_encodes_to_the_same_value() {
    let (dlms, annex) = (Choice::new(DLMS.text, "Apdu"), Choice::new(ANNEX_C.text, "DLMSpdu"));
    let (dlms, annex) = (dlms.unwrap(), annex.unwrap());
    let samples = [
        (&dlms, "601da109060760857405080101be10040e01000000065f1f0400401e5dffff"),
        (&dlms, "c001c100070100630100ff020102020406000000010c02c3a9040aa5c0120000"),
        (&annex, "090001043132333400030007000f001700"),
    ];
    let config = ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(2000)
    };
    proptest!(config, |(sample in 0..3_usize, at in 0..32_usize, octet: u8, cut in 0..100_usize)| {
        let (choice, hex) = samples[sample];
        let mut bytes = hex::parse(hex).unwrap();
        let at = at % bytes.len();
        bytes[at] = octet;
        bytes.truncate(cut);
        let decoded = choice.decode(&bytes);
        prop_assert_eq!(decoded.instance.is_some(), decoded.findings.is_empty());
        if let Some(instance) = decoded.instance {
            let json = instance.to_json();
            let again = encoded(choice, &instance.to_indented_json(), Rules::Axdr);
            prop_assert_eq!(super::decoded(choice, &again), json);
            prop_assert_eq!(count(&instance.outline()), count(&decoded.layer.nodes[0]));
        }
    });
}
