//! The few things that are asked in a dialog.

use egui::{Align, Button, Context, Grid, Id, Layout, Modal, Response, Ui};

use super::command::SHORTCUTS;
use super::theme::Palette;
use super::widgets::{error_text, field, submitted};
use crate::window::state::{App, Dialog, FORMATS, Purpose, counted, grouped, typed_path};

const WIDTH: f32 = 520.0;

pub(super) fn show(context: &Context, app: &mut App) {
    let Some(dialog) = &app.dialog else { return };
    let id = Id::unique(("dialog", std::mem::discriminant(dialog)));
    let frame = egui::Frame::window(&context.global_style()).inner_margin(16);
    let shown = Modal::new(id).frame(frame).show(context, |ui| {
        ui.set_width(WIDTH.min(context.content_rect().width() - 48.0));
        ui.spacing_mut().item_spacing.y = 8.0;
        open_path(ui, app);
        go_to(ui, app);
        export(ui, app);
        if let Some(Dialog::Shortcuts) = app.dialog {
            shortcuts(ui);
        }
    });
    if shown.should_close() {
        app.dialog = None;
    }
}

fn open_path(ui: &mut Ui, app: &mut App) {
    let Some(Dialog::OpenPath(text)) = &mut app.dialog else { return };
    ui.heading("Open a path");
    let field = field(ui, text, "Path to open", "A capture, a log or a serial dump", f32::INFINITY);
    let path = typed_path(text);
    let exists = path.exists() && !path.is_dir();
    ui.weak(if exists || text.is_empty() { " " } else { "There is no such file." });
    if confirmed(ui, "Open", exists, &field) {
        app.open_file(path);
    }
}

fn go_to(ui: &mut Ui, app: &mut App) {
    let count = app.tab().map_or(0, |tab| tab.capture.counts().messages);
    let Some(Dialog::GoTo(text)) = &mut app.dialog else { return };
    ui.heading("Go to message");
    let field =
        field(ui, text, "Message number", &format!("1 to {}", grouped(count)), f32::INFINITY);
    let number =
        text.trim().replace(',', "").parse().ok().filter(|number| (1..=count).contains(number));
    if number.is_none() && !text.is_empty() {
        error_text(ui, &format!("The capture has {}.", counted(count, "message")));
    }
    if confirmed(ui, "Go", number.is_some(), &field)
        && let (Some(tab), Some(number)) = (app.tab_mut(), number)
    {
        tab.go_to(number);
    }
}

fn export(ui: &mut Ui, app: &mut App) {
    let scope = app.tab().map(|tab| {
        let which = if tab.list.is_filtered() {
            "The messages that pass the filter"
        } else {
            "All messages"
        };
        (format!("{which}, from {}.", tab.title), tab.shortfall())
    });
    let (Some(Dialog::Export(form)), Some((scope, shortfall))) = (&mut app.dialog, scope) else {
        return;
    };
    ui.heading("Export");
    ui.weak(scope);
    for (format, (_, name, _)) in FORMATS.iter().enumerate() {
        if ui.radio(form.format == format, *name).clicked() {
            form.set_format(format);
        }
    }
    let row = ui.horizontal(|ui| {
        let width = ui.available_width() - 96.0;
        (field(ui, &mut form.path, "File to write", "File to write", width), ui.button("Browse…"))
    });
    let (path, browse) = row.inner;
    let exists = form.target().exists();
    for doubt in shortfall.into_iter().chain(exists.then(|| "This file exists.".into())) {
        ui.colored_label(Palette::of(ui).warning, doubt);
    }
    if confirmed(ui, if exists { "Replace" } else { "Write" }, !form.path.trim().is_empty(), &path)
    {
        app.start_export();
    } else if browse.clicked() {
        app.pick(Purpose::Export);
    }
}

/// The buttons of a dialog. Enter in its field, which starts with the keyboard, confirms too.
fn confirmed(ui: &mut Ui, verb: &str, possible: bool, field: &Response) -> bool {
    let mut confirmed = possible && submitted(field);
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            confirmed |= ui.add_enabled(possible, Button::new(verb).selected(possible)).clicked();
            if ui.button("Cancel").clicked() || confirmed {
                ui.close();
            }
        });
    });
    if ui.memory(|memory| memory.focused().is_none()) {
        field.request_focus();
    }
    confirmed
}

fn shortcuts(ui: &mut Ui) {
    ui.heading("Keyboard shortcuts");
    let listed = SHORTCUTS.map(|(command, ..)| (command.name(), command.keys(ui.ctx())));
    let others = [
        ("Next pane or control", "Tab"),
        ("Move in a pane", "Arrows"),
        ("Copy the selection", "Ctrl+C"),
        ("Open pasted hex", "Ctrl+V"),
        ("Zoom the window", "Ctrl++, Ctrl+-"),
        ("Zoom a plot", "Ctrl+wheel"),
    ];
    let all: Vec<_> =
        listed.into_iter().chain(others.map(|(name, keys)| (name.into(), keys.into()))).collect();
    let (left, right) = all.split_at(all.len().div_ceil(2));
    Grid::new("shortcuts").spacing([14.0, 0.0]).show(ui, |ui| {
        for (row, first) in left.iter().enumerate() {
            for (name, keys) in [first].into_iter().chain(right.get(row)) {
                ui.label(name.trim_end_matches('…'));
                ui.weak(keys);
            }
            ui.end_row();
        }
    });
    if ui.button("Close").clicked() {
        ui.close();
    }
}
