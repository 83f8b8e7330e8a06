//! The status bar: counts, progress, and the outcome of the last action.

use egui::{Align, Label, Layout, RichText, Ui};

use super::theme::Palette;
use super::widgets::progress;
use crate::window::state::{App, Notice, Tab, counted, grouped};

pub(super) fn show(ui: &mut Ui, app: &App) {
    let palette = Palette::of(ui);
    ui.spacing_mut().interact_size.y = 18.0;
    ui.horizontal(|ui| {
        match app.tab() {
            Some(tab) => counts(ui, tab),
            None => drop(ui.weak("Ready")),
        }
        if let Some((_, task)) = &app.export {
            progress(ui, "Exporting", task);
        }
        let notes = app.tab().and_then(|tab| tab.loading.done());
        let text = match (&app.notice, notes) {
            (Some(Notice::Error(text)), _) => RichText::new(text).color(palette.error),
            (Some(Notice::Info(text)), _) => RichText::new(text).color(palette.accent),
            (None, Some(overview)) if overview.notes.is_empty() => {
                RichText::new(overview.container).weak()
            }
            (None, Some(overview)) => {
                RichText::new(format!("{}: {}", overview.container, overview.notes.join(" ")))
                    .weak()
            }
            (None, None) => return,
        };
        ui.add_space(12.0);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.add(Label::new(text).truncate())
        });
    });
}

fn counts(ui: &mut Ui, tab: &Tab) {
    let (counts, palette) = (tab.capture.counts(), Palette::of(ui));
    let all = counted(counts.messages, "message");
    ui.label(match tab.list.is_filtered() {
        true => format!("{} of {all}", grouped(tab.list.len(&tab.capture))),
        false => all,
    });
    for (count, noun, colour) in
        [(counts.errors, "error", palette.error), (counts.warnings, "warning", palette.warning)]
    {
        if count > 0 {
            ui.colored_label(colour, counted(count, noun));
        }
    }
    if let Some(task) = tab.loading.task() {
        progress(ui, "Loading", task);
    }
    if let Some(task) = tab.list.search.task() {
        progress(ui, "Filtering", task);
    }
}
