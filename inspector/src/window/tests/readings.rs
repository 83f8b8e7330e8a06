use super::*;

impl Window {
    /// Clicks in the plot, at a share of its width and height.
    fn click_plot(&mut self, across: f32, down: f32) {
        let place = self.find("Plot of").rect().lerp_inside(egui::vec2(across, down));
        self.click_at(place, PointerButton::Primary);
    }
}

#[test]
fn each_address_is_a_series_with_its_bad_quality_marked() {
    let mut window = Window::with(MEASURANDS);
    window.click("Readings");
    window.expect("1/100 | M_ME_NC_1 | 2.5 |  |  | 3 | 1 | ");
    window.expect("2 |  | 9.0 | IV");
    window.expect("× marks bad quality");
    window.fill("Find a series", "1001");
    window.expect("Plot of 1/1001 M_ME_NC_1");
    assert!(!window.shows("1/100 | "));
}

#[test]
fn a_click_on_a_point_goes_to_its_message() {
    let mut window = Window::with(MEASURANDS);
    window.ctrl(Key::Num2);
    // The middle point is the highest.
    window.click_plot(0.5, 0.05);
    assert!(window.selected(Role::Row)[0].starts_with("2 | "));
    window.expect("Message 2");
}

#[test]
fn a_register_has_its_unit_or_says_that_it_is_unscaled() {
    let scaler = "TX: c001c2 0003 0100200700ff 03 00\nRX: c401c200 0202 0fff 1623\n";
    let mut window = Window::with(&format!("{scaler}{SESSION}"));
    window.click("Readings");
    window.expect(" | 230.1 | V | ");
    window.expect(" | 1234 |  | UNSCALED | ");
}

#[test]
fn a_profile_is_a_table_and_a_plot() {
    let mut window = Window::with(&profile(3));
    window.key(Key::End);
    window.click("Profile");
    window.expect("Message 2: 3 rows");
    window.expect("2 | 2024-01-01T00:15:00Z | 1010 | 8 | ");
    window.expect("Times in UTC");
    window.click("1-0:99.1.0 column 3");
    window.expect("Plot of 1-0:99.1.0 column 3");
    window.click_plot(0.5, 0.05);
    assert!(window.selected(Role::Row)[0].starts_with("2 | "));
}

#[test]
fn zooming_brings_back_the_points_that_were_thinned() {
    let mut window = Window::with(&profile(1500));
    window.click("Readings");
    window.expect("extremes only");
    window.send([Event::PointerMoved(window.find("Plot of").rect().center())]);
    window.send([Event::Zoom(20.0)]);
    assert!(!window.shows("extremes only"));
}

#[test]
fn extreme_and_constant_floats_are_plotted_or_counted() {
    let largest = "7fefffffffffffff";
    for floats in [[largest, "ffefffffffffffff"], ["43e0000000000000"; 2], ["0000000000000001"; 2]]
    {
        let response = |float| format!("c4 01 c1 00 18 {float}\n");
        let values = floats.into_iter().chain([floats[0], "7ff8000000000000"]);
        let mut window = Window::with(&values.map(response).collect::<String>());
        window.click("Readings");
        window.expect("NaN");
        window.expect(if floats[0] == largest {
            "nothing to plot"
        } else {
            "1 reading not plotted"
        });
    }
}
