//! The empty screen: every way in.

use axdr_dissect::model::text::Escaped;
use axdr_dissect::samples::SAMPLES;
use egui::{Button, Frame, Label, Margin, RichText, ScrollArea, Ui};

use super::widgets::{field, submitted};
use super::{Command, TITLE};
use crate::window::state::{App, typed_path};

const WIDTH: f32 = 760.0;

pub(super) fn show(ui: &mut Ui, app: &mut App, commands: &mut Vec<Command>) {
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.horizontal_top(|ui| {
            ui.add_space(((ui.available_width() - WIDTH) / 2.0).max(16.0));
            Frame::new().inner_margin(Margin::symmetric(0, 28)).show(ui, |ui| {
                ui.set_width(WIDTH.min(ui.available_width() - 16.0));
                ui.vertical(|ui| content(ui, app, commands));
            });
        });
    });
}

fn content(ui: &mut Ui, app: &mut App, commands: &mut Vec<Command>) {
    ui.label(RichText::new(TITLE).size(28.0));
    ui.weak("DLMS/COSEM and IEC 60870-5-101/104, from pcap files, serial dumps, logs or hex.");
    ui.add_space(14.0);
    ui.horizontal(|ui| {
        Command::Open.button(ui, Button::new("Open a file…").selected(true), commands);
        Command::Paste.button(ui, Button::new(Command::Paste.name()), commands);
        let width = ui.available_width() - 16.0;
        let path = field(ui, &mut app.typed_path, "Path", "or type a path and press Enter", width);
        if submitted(&path) && !app.typed_path.trim().is_empty() {
            app.open_file(typed_path(&app.typed_path));
        }
    });
    let paste = Command::Paste.keys(ui.ctx());
    ui.weak(format!("You can also drop files on this window, or paste hex with {paste}."));

    if !app.settings.now.recent.is_empty() {
        heading(ui, "Recent files");
        for path in app.settings.now.recent.clone().into_iter().take(5) {
            let text = |part: Option<&std::ffi::OsStr>| {
                Escaped(&part.unwrap_or_default().to_string_lossy()).to_string()
            };
            let folder = path.parent().map(|folder| folder.as_os_str());
            if entry(ui, &text(path.file_name()), &text(folder)) {
                app.open_file(path);
            }
        }
    }
    heading(ui, "Samples");
    for sample in SAMPLES {
        if entry(ui, sample.name, sample.about) {
            app.open_sample(sample);
        }
    }
}

fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(16.0);
    ui.heading(text);
    ui.separator();
}

/// A link and what it leads to. Returns whether it was clicked.
fn entry(ui: &mut Ui, name: &str, about: &str) -> bool {
    let row = ui.horizontal(|ui| {
        let link = ui.link(name);
        ui.add_space((170.0 - link.rect.width()).max(0.0));
        ui.add(Label::new(RichText::new(about).weak()).truncate());
        link.clicked()
    });
    row.inner
}
