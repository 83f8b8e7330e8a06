use super::*;

#[test]
fn a_node_lights_its_bytes_and_a_byte_selects_its_node() {
    let mut window = Window::with("c4 01 c1 00 02 02 09 02 abcd 12 08fd");
    window.click("[0]  octet-string");
    let lit =
        ["Byte 6: 09, tag", "Byte 7: 02, length", "Byte 8: ab, content", "Byte 9: cd, content"];
    assert_eq!(window.selected(Role::Cell), lit);
    window.click("Byte 12: fd");
    assert_eq!(window.selected(Role::TreeItem), ["[1]  long-unsigned  2301"]);
    window.expect("3 bytes at 10");
}

#[test]
fn a_usage_flag_is_told_from_content() {
    Window::with(SESSION).expect("Byte 12: 00, usage flag");
}

#[test]
fn the_tree_folds_and_moves_by_keyboard() {
    let mut window = Window::with("c4 01 c1 00 02 02 11 07 12 08fd");
    window.click("[1]  long-unsigned");
    window.key(Key::ArrowUp);
    assert_eq!(window.selected(Role::TreeItem), ["[0]  unsigned  7"]);
    window.key(Key::ArrowLeft);
    window.key(Key::ArrowLeft);
    assert!(!window.shows("[0]  unsigned"));
    window.key(Key::ArrowRight);
    window.key(Key::ArrowRight);
    assert_eq!(window.selected(Role::TreeItem), ["[0]  unsigned  7"]);
}

#[test]
fn an_error_is_at_its_byte_under_the_tree_so_far() {
    let mut window = Window::with(SESSION);
    window.key(Key::End);
    let (decoded, stop) = (window.find("[0]  unsigned  7"), window.find("Stopped at byte 9: "));
    assert!(stop.rect().top() > decoded.rect().bottom());
    window.expect("Byte 9: 00, error");
}

#[test]
fn the_frame_and_its_message_are_layers() {
    let mut window = Window::with("0001 0001 0010 0007 c401c1001208fd");
    window.expect("Byte 0: c4");
    window.click("Frame");
    window.expect("Byte 8: c4");
    assert!(!window.shows("Byte 0: c4"));
}

#[test]
fn an_element_is_a_grid_of_named_bits() {
    let mut window = Window::with(MEASURANDS);
    window.key(Key::ArrowDown);
    window.click("Byte 13: 80");
    window.expect("Octet 1: 10000000  IV  NT  SB  BL");
}

#[test]
fn a_long_profile_is_drawn_only_where_it_is_looked_at() {
    let mut window = Window::with(&profile(2000));
    window.key(Key::End);
    window.click("Byte 0: c4");
    window.key(Key::End);
    window.expect("[1999]");
    assert!(window.texts().len() < 500);
}
