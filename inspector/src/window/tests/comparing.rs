use super::*;

#[test]
fn a_typed_value_is_encoded_three_ways_as_it_is_edited() {
    let mut window = Window::new();
    window.click("Comparisons");
    window.click("ASN.1");
    window.fill("Module text", "Pair ::= SEQUENCE { level INTEGER (0..1000), on BOOLEAN }");
    window.click("Value");
    window.fill("Value as JSON", r#"{"level": 300, "on": true}"#);
    window.expect("level | 300 | 012c | 02 02 012c | 0100101100");
    for total in
        ["A-XDR: 3 bytes", "BER: 9 bytes", "UPER: 2 bytes", "tags\u{a0}24  lengths\u{a0}24"]
    {
        window.expect(total);
    }

    window.click("on | true");
    let lit = [
        "A-XDR byte 2: 01",
        "BER byte 6: 01",
        "BER byte 7: 01",
        "BER byte 8: ff",
        "UPER bit 10: 1",
    ];
    assert_eq!(window.selected(Role::Cell), lit);
    window.click("UPER bit 3:");
    assert!(window.selected(Role::Row)[0].starts_with("level | "));

    window.fill("Value as JSON", r#"{"level": 1001, "on": true}"#);
    window.expect("0..1000");
    assert!(!window.shows("A-XDR: "), "the last value's encodings must not stay");
}

#[test]
fn a_message_of_a_capture_is_encoded_three_ways() {
    let mut window = Window::with(SESSION);
    window.right_click("4 | ");
    window.click("Compare this message's encodings");
    window.expect("A-XDR: 7 bytes");
    assert!(window.app().compare.encodings.json.contains("2301"));

    window.click("Tab capture.log");
    window.right_click("Byte 6: fd");
    window.click("Compare this value's encodings");
    window.expect("A-XDR: 3 bytes");
}

#[test]
fn two_pasted_messages_are_aligned_by_path() {
    let mut window = Window::new();
    window.ctrl(Key::Num5);
    window.fill("Left hex", "c4 01 c1 00 02 03 09 01 aa   03 01 12 08fd");
    window.fill("Right hex", "c4 01 c1 00 02 03 09 02 aabb 03 ff 12 08fd");
    window.expect("different value: 1, encoded differently: 1");
    window.expect("[1] | boolean true | boolean true | encoded differently");
    window.click("[2] | long-unsigned 2301 | long-unsigned 2301 | ");
    let lit = window.selected(Role::Cell);
    assert_eq!([&*lit[0], &*lit[3]], ["Byte 11: 12, tag", "Byte 12: 12, tag"]);
    window.click("Only differences");
    assert!(window.shows("[1] | ") && !window.shows("[2] | "));
}

#[test]
fn two_messages_come_from_a_capture() {
    let mut window = Window::with(SESSION);
    for (row, side) in [("1 | ", "left"), ("3 | ", "right")] {
        window.right_click(row);
        window.click(&format!("Compare as the {side} message"));
    }
    assert!(window.texts().iter().any(|row| {
        row.contains("0100010800ff")
            && row.contains("0100200700ff")
            && row.ends_with("different value")
    }));
    window.click("Close capture.log");
    window.expect("Paste a message on each side");
}

#[test]
fn a_number_is_written_in_every_element_and_bytes_are_read_as_each() {
    let mut window = Window::new();
    window.ctrl(Key::Num6);
    window.fill("Number or time", "0.5");
    window.expect(" | 00 40 | 40 00 | 0.5 | exact | 01000000 00000000");
    window.expect("Octet 1: ");
    window.click("Read bytes");
    window.fill("Bytes to read", "01 40");
    assert!(window.texts().iter().any(|row| row.contains("16385") && row.contains("320")));
    window.fill("Bytes to read", "01 4");
    window.expect("half a byte");
}
