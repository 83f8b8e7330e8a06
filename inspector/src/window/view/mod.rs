//! Drawing, with one view to a file. Each is lent a `Ui` and the state that it shows.

mod axes;
mod bits;
mod bytes;
mod command;
mod compare;
mod decoding;
mod detail;
mod dialogs;
mod list;
mod menu;
mod module;
mod plot;
mod profile;
mod readings;
mod status;
mod tab;
mod tabs;
mod theme;
mod tree;
mod welcome;
mod widgets;

use std::time::Duration;

use egui::{Align2, CentralPanel, Context, Event, Id, Panel, ThemePreference, Ui};

use super::state::{App, Screen, Settings, Theme};
use command::Command;
use theme::Palette;

pub(crate) const TITLE: &str = "A-XDR Inspector";

/// Sets up a new context.
pub(crate) fn install(context: &Context, settings: &Settings) {
    theme::install(context);
    context.set_zoom_factor(settings.zoom);
}

/// Draws one frame.
pub(crate) fn show(ui: &mut Ui, app: &mut App) {
    let mut commands = command::from_keyboard(ui, app);
    take_drops_and_pastes(ui, app);
    app.poll();
    follow_settings(ui, &mut app.settings.now);

    Panel::top("menu").frame(widgets::bar(ui)).show(ui, |ui| menu::show(ui, app, &mut commands));
    Panel::bottom("status").frame(widgets::bar(ui)).show(ui, |ui| status::show(ui, app));
    CentralPanel::default().frame(widgets::paper(ui)).show(ui, |ui| match app.screen {
        Screen::Welcome => welcome::show(ui, app, &mut commands),
        Screen::Compare => compare::show(ui, app, &mut commands),
        Screen::Tab(place) => {
            let tab = &mut app.tabs[place];
            ui.push_id(tab.id, |ui| tab::show(ui, tab, &mut commands));
        }
    });
    dialogs::show(ui.ctx(), app);
    drop_hint(ui);

    for command in commands {
        command.run(ui.ctx(), app);
    }
    follow_title(ui, app);
    if app.is_busy() {
        ui.ctx().request_repaint_after(Duration::from_millis(60));
    }
    // What was drawn before a click took effect is stale; without input nothing is.
    if ui.input(|input| input.events.iter().any(|event| !matches!(event, Event::PointerMoved(_)))) {
        ui.ctx().request_repaint();
    }
}

fn take_drops_and_pastes(ui: &Ui, app: &mut App) {
    for file in ui.input(|input| input.raw.dropped_files.clone()) {
        app.open_file(file.path().into());
    }
    if app.dialog.is_none() && !ui.ctx().text_edit_focused() {
        for event in ui.input(|input| input.events.clone()) {
            if let Event::Paste(text) = event {
                app.open_pasted(text);
            }
        }
    }
}

fn follow_settings(ui: &Ui, settings: &mut Settings) {
    let context = ui.ctx();
    context.set_theme(match settings.theme {
        Theme::System => ThemePreference::System,
        Theme::Light => ThemePreference::Light,
        Theme::Dark => ThemePreference::Dark,
    });
    settings.zoom = context.zoom_factor();
    if ui.input(|input| input.viewport().maximized != Some(true)) {
        settings.window = (context.viewport_rect().size() * settings.zoom).round().into();
    }
}

fn follow_title(ui: &Ui, app: &App) {
    let title = match app.screen {
        Screen::Welcome => TITLE.to_owned(),
        Screen::Tab(place) => format!("{} - {TITLE}", app.tabs[place].title),
        Screen::Compare => format!("Comparisons - {TITLE}"),
    };
    let id = Id::unique("title");
    if ui.data(|data| data.get_temp::<String>(id)).as_ref() != Some(&title) {
        ui.data_mut(|data| data.insert_temp(id, title.clone()));
        ui.ctx().send_viewport_cmd(egui::ViewportCommand::Title(title));
    }
}

fn drop_hint(ui: &Ui) {
    if ui.input(|input| !input.raw.hovered_files.is_empty()) {
        let layer = egui::LayerId::new(egui::Order::Foreground, Id::unique("drop hint"));
        let (painter, rect, palette) =
            (ui.ctx().layer_painter(layer), ui.ctx().content_rect(), Palette::of(ui));
        painter.rect_filled(rect, 0, palette.selection.gamma_multiply(0.9));
        let font = egui::FontId::proportional(24.0);
        painter.text(rect.center(), Align2::CENTER_CENTER, "Drop to open", font, palette.text);
    }
}
