use super::*;

#[test]
fn a_node_is_copied_in_every_form() {
    let mut window = Window::with("c4 01 c1 00 02 02 11 07 12 08fd");
    window.click("[1]  long-unsigned");
    window.send([Event::Copy]);
    assert_eq!(window.clipboard, "2301");
    for (form, text) in [("hex", "12 08 fd"), ("Rust byte array", "[0x12, 0x08, 0xfd]")] {
        window.right_click("[1]  long-unsigned");
        window.click(&format!("Copy as {form}"));
        assert_eq!(window.clipboard, text);
    }
    window.click("Edit");
    window.click("Copy as JSON");
    let json: serde_json::Value = serde_json::from_str(&window.clipboard).unwrap();
    assert_eq!(json["value"], 2301);
}

#[test]
fn only_a_data_value_is_copied_as_a_rust_type() {
    let mut window = Window::with("c4 01 c1 00 02 02 11 07 12 08fd");
    window.right_click("Byte 2: c1");
    assert!(window.find("Copy as Rust type").accesskit_node().is_disabled());
    window.key(Key::Escape);
    window.click("Byte 5: 02");
    window.right_click("Byte 5: 02");
    window.click("Copy as Rust type");
    for part in ["Deserialize", "struct", ": u8", ": u16"] {
        assert!(window.clipboard.contains(part), "{}", window.clipboard);
    }
}

#[test]
fn the_filtered_messages_are_exported() {
    let mut window = Window::with(MEASURANDS);
    let folder = window.folder.path().to_owned();
    let read = |name: &str| std::fs::read_to_string(folder.join(name)).unwrap();
    window.fill("Filter by address", "100");
    window.ctrl(Key::E);
    window.click("Write");
    window.expect("Exported 3 messages to ");
    let csv = read("capture-export.csv");
    assert!(csv.lines().count() == 4 && csv.contains("9.0") && !csv.contains("1001"), "{csv}");

    window.ctrl(Key::E);
    window.expect("This file exists.");
    window.click("JSON Lines, ");
    window.click("Write");
    let record = |line| serde_json::from_str::<serde_json::Value>(line).unwrap();
    let lines = read("capture-export.jsonl");
    let values: Vec<_> =
        lines.lines().map(|line| record(line)["objects"][0]["value"].clone()).collect();
    assert_eq!(values, [1.5, 9.0, 2.5]);
}

#[test]
fn an_export_never_replaces_its_own_capture() {
    let mut window = Window::with(MEASURANDS);
    let path = window.folder.path().join("capture.log");
    window.ctrl(Key::E);
    window.fill("File to write", &path.display().to_string());
    window.click("Replace");
    window.expect("that file is the capture itself");
    assert_eq!(std::fs::read_to_string(path).unwrap(), MEASURANDS);
}
