//! The strip of open captures.

use egui::{Button, Frame, Margin, RichText, ScrollArea, Ui};

use super::theme::Palette;
use super::widgets::choice;
use crate::store::Source;
use crate::window::state::{App, Screen, Tab};

pub(super) fn show(ui: &mut Ui, app: &mut App) {
    ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
        choice(ui, &mut app.screen, Screen::Compare, "Comparisons");
        ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| scrolled(ui, app));
    });
}

fn scrolled(ui: &mut Ui, app: &mut App) {
    ui.style_mut().always_scroll_the_only_direction = true;
    let hidden = egui::scroll_area::ScrollBarVisibility::AlwaysHidden;
    ScrollArea::horizontal().scroll_bar_visibility(hidden).show(ui, |ui| {
        strip(ui, app);
    });
}

fn strip(ui: &mut Ui, app: &mut App) {
    ui.spacing_mut().item_spacing.x = 4.0;
    let id = ui.make_persistent_id("shown last");
    let turned = ui.data_mut(|data| {
        std::mem::replace(data.get_temp_mut_or(id, Screen::Welcome), app.screen) != app.screen
    });
    let mut closed = None;
    for (place, tab) in app.tabs.iter().enumerate() {
        let is_shown = app.screen == Screen::Tab(place);
        let shown = ui.push_id(tab.id, |ui| one(ui, tab, is_shown));
        if is_shown && turned {
            shown.response.scroll_to_me(None);
        }
        match shown.inner {
            Some(Click::Show) => app.screen = Screen::Tab(place),
            Some(Click::Close) => closed = Some(place),
            None => {}
        }
    }
    if let Some(place) = closed {
        app.close_tab(place);
    }
    let new = ui.add(Button::selectable(app.screen == Screen::Welcome, "+"));
    if new.accessible_name("New tab").on_hover_text("Open something else").clicked() {
        app.screen = Screen::Welcome;
    }
}

enum Click {
    Show,
    Close,
}

fn one(ui: &mut Ui, tab: &Tab, is_shown: bool) -> Option<Click> {
    let palette = Palette::of(ui);
    let (fill, colour) =
        if is_shown { (palette.selection, palette.text) } else { (palette.control, palette.weak) };
    let frame = Frame::new().fill(fill).corner_radius(4).inner_margin(Margin::symmetric(8, 0));
    let shown = frame.show(ui, |ui| {
        let mut title = ui.add(Button::new(RichText::new(&tab.title).color(colour)).frame(false));
        title = title.accessible_name(format!("Tab {}", tab.title));
        if let Source::File(path) = tab.capture.source() {
            title = title.on_hover_text(path.display().to_string());
        }
        let close = Button::new(RichText::new(" ×").color(palette.weak)).frame(false);
        let close = ui.add(close).accessible_name(format!("Close {}", tab.title));
        match close.on_hover_text("Close").clicked() || title.middle_clicked() {
            true => Some(Click::Close),
            false => title.clicked().then_some(Click::Show),
        }
    });
    shown.inner
}
