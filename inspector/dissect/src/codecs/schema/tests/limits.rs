//! Each limit, just under it and far over it.

use super::*;
use crate::model::limits::MAX_MODULE_BYTES;

const FAR: usize = 50_000;

#[track_caller]
fn assert_ends(text: &str, end: &str) {
    assert!(text.ends_with(end), "{text}");
}

#[test]
fn nesting_of_values() {
    let too_deep = "nested deeper than the limit of 128 levels";
    for (module, [open, innermost, close], [level, last]) in [
        ("T ::= SEQUENCE OF T", ["[", "[]", "]"], ["01", "00"]),
        ("T ::= CHOICE { a [1] T, b [0] NULL }", [r#"{"a":"#, r#"{"b":null}"#, "}"], ["01", "00"]),
        (
            "T ::= CHOICE { a [1] SEQUENCE { c T }, b [0] NULL }",
            [r#"{"a":{"c":"#, r#"{"b":null}"#, "}}"],
            ["01", "00"],
        ),
    ] {
        let json = |levels| open.repeat(levels) + innermost + &close.repeat(levels);
        let hex = |levels| level.repeat(levels) + last;
        let choice = choice(module);
        both_ways(module, &json(128), &hex(128));
        assert!(Rules::ALL.iter().all(|rules| !encoded(&choice, &json(128), *rules).is_empty()));
        for levels in [129, 2000] {
            assert_ends(&decoded(&choice, &hex(levels)), too_deep);
            assert_ends(&choice.read_json(&json(levels)).unwrap_err(), too_deep);
        }
    }
}

#[test]
fn nesting_in_a_module() {
    let modules: [fn(usize) -> String; 4] = [
        |n| format!("T ::= {}NULL", "SEQUENCE OF ".repeat(n)),
        |n| format!("T ::= {}NULL{}", "SEQUENCE { a ".repeat(n), "}".repeat(n)),
        |n| format!("T ::= INTEGER {}1{}", "(".repeat(n), ")".repeat(n)),
        |n| format!("T ::= SEQUENCE OF T  v T ::= {}{}", "{".repeat(n), "}".repeat(n)),
    ];
    for module in modules {
        Module::parse(&module(128)).unwrap();
        assert_ends(&refusal(&module(FAR)), "limit of 128 levels");
    }
    assert_ends(&refusal("T ::= SEQUENCE { a T DEFAULT {} }"), "limit of 128 levels");
    assert_ends(&refusal(&format!("T ::= {}NULL", "[1] ".repeat(FAR))), "limit of 16 tags");

    let chain = |n: usize| {
        let links: String = (0..n).map(|link| format!("T{link} ::= T{}\n", link + 1)).collect();
        format!("{links}T{n} ::= NULL")
    };
    Module::parse(&chain(128)).unwrap();
    assert_ends(&refusal(&chain(FAR)), "limit of 128");
}

#[test]
fn claimed_lengths_reserve_nothing() {
    for module in ["T ::= OCTET STRING", "T ::= BIT STRING", "T ::= SEQUENCE OF BOOLEAN"] {
        assert_ends(&decoded(&choice(module), "84ffffffff"), "has 0");
        assert_ends(&decoded(&choice(module), "89ffffffffffffffffff"), "larger than any input");
    }
    assert_ends(&decoded(&choice("T ::= OCTET STRING (SIZE (99999999999999999999))"), ""), "has 0");
}

#[test]
fn values_that_take_no_input() {
    let over = "values that take no input";
    let nulls = choice("T ::= SEQUENCE OF NULL");
    assert_ends(&decoded(&nulls, "82ffff"), "null,null]");
    assert_ends(&decoded(&nulls, "84ffffffff"), over);

    // Each level doubles the one before.
    let doubling = |line: fn(usize) -> String| (1..60).map(line).collect::<String>();
    let types = doubling(|n| format!("T{n} ::= SEQUENCE {{ a T{0}, b T{0} }}\n", n - 1));
    assert_ends(&decoded(&choice(&format!("T ::= T59 T0 ::= NULL {types}")), ""), over);
    let values = doubling(|n| format!("v{n} T ::= {{ v{0}, v{0} }}\n", n - 1));
    assert_ends(&refusal(&format!("T ::= SEQUENCE OF T v0 T ::= {{}} {values}")), over);

    let bits = choice("T ::= BIT STRING { a (0) } (SIZE (99999999999))");
    assert_ends(&bits.read_json("[]").unwrap_err(), over);
}

#[test]
fn size_of_a_module() {
    let module = |bytes: usize| "T ::= NULL".to_owned() + &" ".repeat(bytes - 10);
    Module::parse(&module(MAX_MODULE_BYTES)).unwrap();
    assert_ends(&refusal(&module(MAX_MODULE_BYTES + 1)), "limit of 4 MiB");
}
