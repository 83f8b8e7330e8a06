use super::*;

fn with_settings(json: &str) -> Window {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("settings.json"), json).unwrap();
    Window::start(folder, NO_DIALOGS)
}

fn choose_light_theme(window: &mut Window) {
    window.click("View");
    window.click("Light theme");
}

#[test]
fn theme_and_zoom_are_remembered() {
    let mut window = Window::new();
    choose_light_theme(&mut window);
    window.ctrl(Key::Plus);
    let mut window = Window::start(window.folder, NO_DIALOGS);
    window.settle();
    assert_eq!(window.harness.ctx.theme(), egui::Theme::Light);
    assert_eq!(window.harness.ctx.zoom_factor(), 1.1);
}

#[test]
fn damaged_settings_are_ignored() {
    for json in
        ["", "\u{0}\u{1}", "[1]", r#"{"version":1,"theme":"li"#, r#"{"version":1,"zoom":"x"}"#]
    {
        assert_eq!(with_settings(json).app().settings.now.zoom, 1.0, "{json}");
    }
    assert_eq!(with_settings(r#"{"version":1,"zoom":-4}"#).app().settings.now.zoom, 0.5);
}

#[test]
fn the_settings_of_a_later_version_are_left_alone() {
    const LATER: &str = r#"{"version":2,"zoom":2}"#;
    let mut window = with_settings(LATER);
    choose_light_theme(&mut window);
    assert_eq!(window.app().settings.now.zoom, 1.0);
    assert_eq!(std::fs::read_to_string(window.folder.path().join("settings.json")).unwrap(), LATER);
}

#[test]
fn every_screen_fits_the_window_and_rests() {
    let mut window = Window::with(&profile(8));
    window.key(Key::End);
    window.ctrl(Key::K);
    window.click("Compare");
    window.click("Compare this message's encodings");
    window.click("Tab capture.log");
    let screen = window.harness.ctx.content_rect();
    for key in [Key::Num1, Key::Num2, Key::Num3, Key::Num4, Key::Num5, Key::Num6] {
        window.ctrl(key);
        assert!(!window.harness.ctx.has_requested_repaint());
        let places = |window: &Window| {
            window
                .harness
                .query_all_by_role(Role::Splitter)
                .map(|node| node.rect())
                .collect::<Vec<_>>()
        };
        let before = places(&window);
        window.harness.run_steps(3);
        assert_eq!(places(&window), before, "a panel creeps");
        let is_control = |node: &Node<'_>| {
            let role = node.accesskit_node().role();
            matches!(role, Role::Button | Role::TextInput | Role::ComboBox | Role::CheckBox)
        };
        let controls: Vec<_> = window.nodes().filter(is_control).collect();
        for (place, control) in controls.iter().enumerate() {
            assert!(screen.contains_rect(control.rect()), "{} is cut off", name(control));
            let covers = |other: &&Node<'_>| other.rect().shrink(1.0).intersects(control.rect());
            assert_eq!(
                controls[..place].iter().find(covers).map(name),
                None,
                "under {}",
                name(control)
            );
        }
    }
}

#[test]
fn the_shortcuts_are_listed() {
    let mut window = Window::new();
    window.key(Key::F1);
    window.expect("Shift+F8");
    window.key(Key::Escape);
    assert!(window.app().dialog.is_none());
}

#[test]
fn arrows_stay_in_a_pane_and_tab_leaves_it() {
    let mut window = Window::with(SESSION);
    window.find("Tree").focus();
    window.harness.step();
    window.key(Key::ArrowRight);
    assert!(window.find("Tree").is_focused());
    window.press(Modifiers::SHIFT, Key::Tab);
    assert!(!window.find("Tree").is_focused());
}
