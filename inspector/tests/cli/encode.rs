//! `encode`.

use super::*;

const MODULE: &str = "Reading ::= SEQUENCE { channel INTEGER (0..15), name VisibleString OPTIONAL }
    Big ::= INTEGER";

fn encode(args: &[&str], input: impl AsRef<[u8]>) -> Run {
    let module = file(MODULE);
    Run::of(program(&["encode", "--schema", path(&module)]).args(args), input)
}

#[test]
fn writes_each_encoding() {
    for (rules, hex) in
        [("axdr", "03010141\n"), ("ber", "30060201031a0141\n"), ("uper", "980c10\n")]
    {
        let run = encode(&["--type", "Reading", "--to", rules], r#"{"channel": 3, "name": "A"}"#);
        assert_eq!((run.status, &*run.out, &*run.err), (0, hex, ""));
    }
}

#[test]
fn a_refused_line_is_named_and_the_rest_is_encoded() {
    let run =
        encode(&["--type", "Reading"], "{\"channel\":1}\n\n{\"channel\":16}\n{\"channel\":2}\n");
    assert_eq!((run.status, &*run.out), (1, "0100\n0200\n"));
    assert_holds(&run.err, "line 3: Reading.channel: 16 is outside 0..15");
}

#[test]
fn reads_files_as_windows_saves_them() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    for input in [utf16("\u{feff}1\r\n2\r\n"), utf16("1\n2"), "\u{feff}1\r2\r".into()] {
        assert_eq!(encode(&["--type", "Big"], input).out, "01\n02\n");
    }
    let module = file(b"T ::= INTEGER (\x96128..127) \x97 signed");
    let run = Run::of(&mut program(&["encode", "--schema", path(&module), "--type", "T"]), "-1");
    assert_eq!(run.out, "ff\n");
}

#[test]
fn a_number_beyond_64_bits_comes_back_exactly() {
    let (module, number) = (file(MODULE), "-340282366920938463463374607431768211457");
    let hex = encode(&["--type", "Big"], number).out;
    assert_eq!(hex, format!("91fe{}\n", "ff".repeat(16)));
    let run = decode(&["--schema", path(&module), "--type", "Big", "--json"], hex);
    assert_holds(&run.out, &format!("\"value\":{number}"));
}

#[test]
fn a_bundled_module_goes_by_its_name() {
    let mut command = program(&["encode", "--schema", "dlms", "--type", "Data"]);
    assert_eq!(Run::of(&mut command, r#"{"long-unsigned": 230}"#).out, "1200e6\n");
}

#[test]
fn a_faulty_module_is_a_wrong_call() {
    let module = file("T ::= SEQUENCE {\n  a Missing }");
    let run = run(&["encode", "--schema", path(&module), "--type", "T"]);
    assert_eq!(run.status, 2);
    assert_holds(&run.err, "line 2, column 5: the type `Missing` is not defined");
}
