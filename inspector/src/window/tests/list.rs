use super::*;

#[test]
fn filters_by_text_address_kind_and_status() {
    let mut window = Window::with(SESSION);
    window.ctrl(Key::F);
    window.send([Event::Text("rx 2301".into())]);
    assert_eq!(window.listed(), [4]);
    window.expect("1 of 6 messages");
    window.expect("hidden by the filter");
    window.click("Clear the filter");

    window.fill("Filter by address", "1.8.0");
    assert_eq!(window.listed(), [1, 2]);
    window.fill("Filter by address", "1.8");
    window.expect("The address is not applied");
    window.click("Clear the filter");

    window.choose("Filter by kind", "get-response (");
    assert_eq!(window.listed(), [2, 4, 6]);
    window.choose("Filter by status", "Errors");
    assert_eq!(window.listed(), [6]);
}

#[test]
fn a_response_that_names_no_object_goes_with_its_request() {
    let set = "TX: c1 01 c4 0001 0000600e00ff 02 00 11 02\nRX: c5 01 c4 00\n";
    let mut window = Window::with(&format!("{set}{SESSION}"));
    window.fill("Filter by address", "0-0:96.14.0");
    assert_eq!(window.listed(), [1, 2]);
}

#[test]
fn a_short_name_finds_its_request_and_response() {
    let mut window = Window::with("TX: 05 01 02 fa08\nRX: 0c 01 00 11 07\nTX: 05 01 02 0010\n");
    window.fill("Filter by address", "0xFA08");
    assert_eq!(window.listed(), [1, 2]);
}

#[test]
fn text_is_found_in_fields_when_asked() {
    let mut window = Window::with(SESSION);
    window.fill("Filter by text", "0100200700FF");
    window.expect("No message passes the filter.");
    window.click("In fields");
    assert_eq!(window.listed(), [3]);
}

#[test]
fn an_object_address_is_matched_whole() {
    let mut window = Window::with(MEASURANDS);
    window.fill("Filter by address", "100");
    assert_eq!(window.listed(), [1, 2, 3]);
    window.fill("Filter by address", "1/1001");
    assert_eq!(window.listed(), [4]);
}

#[test]
fn jumps_to_a_problem_and_between_request_and_response() {
    let mut window = Window::with(SESSION);
    window.key(Key::F8);
    assert_eq!(window.tab().selected, Some(6));
    window.click("4 | ");
    window.click("Request: 3");
    assert_eq!(window.tab().selected, Some(3));
    window.ctrl(Key::J);
    assert_eq!(window.tab().selected, Some(4));

    let mut window = Window::with(MEASURANDS);
    window.press(Modifiers::SHIFT, Key::F8);
    window.expect("No listed message has a problem");
}

#[test]
fn draws_only_the_rows_in_view_and_follows_the_keyboard() {
    let mut window = Window::with(&"0f 00000001 00 12 08fd\n".repeat(5000));
    window.expect("5,000 messages");
    assert!(window.listed().len() < 20);
    window.key(Key::ArrowDown);
    assert_eq!(window.tab().selected, Some(2));
    window.key(Key::End);
    assert_eq!((window.tab().selected, window.listed().pop()), (Some(5000), Some(5000)));
    window.ctrl(Key::G);
    window.send([Event::Text("2500".into())]);
    window.key(Key::Enter);
    assert!(window.selected(Role::Row)[0].starts_with("2500 | "));
}

#[test]
fn a_column_is_resized_by_its_edge() {
    let mut window = Window::with(SESSION);
    let (edge, before) =
        (window.find("Width of Time").rect().center(), window.find("Summary").rect());
    window.harness.hover_at(edge);
    window.harness.drag_at(edge);
    window.harness.hover_at(edge + egui::vec2(100.0, 0.0));
    window.harness.drop_at(edge + egui::vec2(100.0, 0.0));
    window.settle();
    assert_eq!(window.find("Summary").rect().left(), before.left() + 100.0);
}

/// A pipe stands for a file that takes long to read.
#[cfg(target_os = "linux")]
#[test]
fn rows_appear_while_loading_and_loading_can_be_cancelled() {
    use std::io::Write;
    use std::os::fd::AsRawFd;

    let (reader, mut writer) = std::io::pipe().unwrap();
    let mut window = Window::new();
    window.harness.state_mut().open_file(format!("/proc/self/fd/{}", reader.as_raw_fd()).into());
    let mut step = |window: &mut Window| {
        writer.write_all(MEASURANDS.repeat(8).as_bytes()).unwrap();
        window.harness.step();
    };
    while window.listed().is_empty() {
        step(&mut window);
    }
    window.find("Cancel loading").click_accesskit();
    while window.app().is_busy() {
        step(&mut window);
    }
    window.settle();
    window.expect("Loading was cancelled: this is only the start of the capture.");
    assert_eq!((window.listed()[0], window.tab().capture.counts().errors), (1, 0));
}
