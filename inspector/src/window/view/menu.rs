//! The menu bar, with the tabs beside it.

use axdr_dissect::model::text::Escaped;
use axdr_dissect::samples::SAMPLES;
use egui::{MenuBar, Ui};

use super::{Command, tabs};
use crate::window::state::compare::Comparison;
use crate::window::state::{App, CopyAs, Page, Theme};

pub(super) fn show(ui: &mut Ui, app: &mut App, commands: &mut Vec<Command>) {
    ui.horizontal(|ui| {
        ui.allocate_ui(egui::vec2(250.0, ui.spacing().interact_size.y), |ui| {
            MenuBar::new().ui(ui, |ui| menus(ui, app, commands));
        });
        ui.separator();
        tabs::show(ui, app);
    });
}

fn menus(ui: &mut Ui, app: &mut App, commands: &mut Vec<Command>) {
    let mut items = |ui: &mut Ui, app: &App, items: &[Command]| {
        items.iter().for_each(|command| command.item(ui, command.is_possible(app), commands));
    };
    ui.menu_button("File", |ui| {
        items(ui, app, &[Command::Open, Command::OpenPath, Command::Paste]);
        ui.menu_button("Recent files", |ui| recent(ui, app));
        ui.menu_button("Samples", |ui| {
            for sample in SAMPLES {
                if ui.button(sample.name).on_hover_text(sample.about).clicked() {
                    app.open_sample(sample);
                }
            }
        });
        ui.separator();
        items(ui, app, &[Command::Reload, Command::Export]);
        ui.separator();
        items(ui, app, &[Command::CloseTab, Command::Quit]);
    });
    ui.menu_button("Edit", |ui| {
        items(ui, app, &CopyAs::ALL.map(Command::Copy));
        ui.separator();
        items(ui, app, &[Command::Find]);
    });
    ui.menu_button("View", |ui| {
        items(ui, app, &[Page::Messages, Page::Readings, Page::Profile].map(Command::Turn));
        items(ui, app, &[Command::Decoding]);
        ui.separator();
        items(ui, app, &[true, false].map(Command::Unfold));
        ui.separator();
        let theme = &mut app.settings.now.theme;
        ui.radio_value(theme, Theme::System, "System theme");
        ui.radio_value(theme, Theme::Light, "Light theme");
        ui.radio_value(theme, Theme::Dark, "Dark theme");
        ui.separator();
        egui::gui_zoom::zoom_menu_buttons(ui);
    });
    ui.menu_button("Go", |ui| {
        items(ui, app, &[Command::GoTo, Command::Partner]);
        items(ui, app, &[true, false].map(|forward| Command::Finding { forward }));
        ui.separator();
        items(ui, app, &[true, false].map(|forward| Command::TurnTab { forward }));
    });
    ui.menu_button("Compare", |ui| {
        items(ui, app, &Comparison::ALL.map(Command::Compare));
        ui.separator();
        items(ui, app, &[true, false].map(|whole| Command::Encodings { whole }));
        items(ui, app, &[0, 1].map(Command::Side));
    });
    ui.menu_button("Help", |ui| {
        items(ui, app, &[Command::Shortcuts]);
        ui.separator();
        ui.weak(concat!("Version ", env!("CARGO_PKG_VERSION")));
    });
}

fn recent(ui: &mut Ui, app: &mut App) {
    for path in app.settings.now.recent.clone() {
        if ui.button(Escaped(&path.to_string_lossy()).to_string()).clicked() {
            app.open_file(path);
        }
    }
    if ui
        .add_enabled(!app.settings.now.recent.is_empty(), egui::Button::new("Clear the list"))
        .clicked()
    {
        app.settings.now.recent.clear();
    }
}
