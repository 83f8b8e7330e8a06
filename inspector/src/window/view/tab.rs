//! One capture: its bar of controls, and the page that is chosen there.

use egui::{Align, Button, CentralPanel, Layout, Panel, Ui};

use super::theme::Palette;
use super::widgets::{bar, editor, paper};
use super::{Command, decoding, detail, list, profile, readings};
use crate::window::state::{Page, Tab};

pub(super) fn show(ui: &mut Ui, tab: &mut Tab, commands: &mut Vec<Command>) {
    Panel::top("controls").frame(bar(ui)).show(ui, |ui| controls(ui, tab, commands));
    if tab.decoding.is_open {
        let panel = Panel::right("decoding").frame(bar(ui).inner_margin(10));
        panel.default_size(290.0).size_range(250.0..=560.0).show(ui, |ui| {
            decoding::show(ui, &mut tab.decoding, commands);
        });
    }
    tab.apply_decoding();
    doubts(ui, tab);
    match tab.page {
        Page::Messages => messages(ui, tab, commands),
        Page::Readings => readings::show(ui, tab),
        Page::Profile => profile::show(ui, tab),
    }
}

fn controls(ui: &mut Ui, tab: &mut Tab, commands: &mut Vec<Command>) {
    ui.horizontal(|ui| {
        for page in [Page::Messages, Page::Readings, Page::Profile] {
            let turn = Command::Turn(page);
            if turn.suits(tab) || tab.page == page {
                turn.button(ui, Button::selectable(tab.page == page, turn.name()), commands);
            } else {
                let hint = "Select a message that holds a load profile or a log";
                ui.add_enabled(false, Button::selectable(false, turn.name()))
                    .on_disabled_hover_text(hint);
            }
        }
        ui.separator();
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let button = Button::new(Command::Decoding.name()).selected(tab.decoding.is_open);
            Command::Decoding.button(ui, button, commands);
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| match tab.page {
                Page::Messages => list::filter_bar(ui, tab),
                Page::Readings => readings::search_bar(ui, tab),
                Page::Profile => profile::caption(ui, tab),
            });
        });
    });
}

/// Says, above every page, when what it shows is not what the user may take it for.
fn doubts(ui: &mut Ui, tab: &Tab) {
    let unapplied = tab.decoding.error.as_ref().filter(|_| !tab.decoding.is_open);
    let doubts = [
        tab.shortfall(),
        unapplied.map(|error| format!("The last change to the decoding is not applied. {error}")),
        tab.list.address_error.map(|error| format!("The address is not applied. {error}")),
    ];
    let palette = Palette::of(ui);
    if doubts.iter().any(Option::is_some) {
        Panel::top("doubts").frame(bar(ui).fill(palette.wash(palette.warning))).show(ui, |ui| {
            for doubt in doubts.into_iter().flatten() {
                ui.colored_label(palette.warning, doubt);
            }
        });
    }
}

fn messages(ui: &mut Ui, tab: &mut Tab, commands: &mut Vec<Command>) {
    if let Some(text) = &mut tab.text {
        let panel = Panel::top("pasted").frame(bar(ui).inner_margin(6)).resizable(true);
        let shown = panel.default_size(72.0).size_range(40.0..=300.0).show(ui, |ui| {
            let hint = "Hex, with a message or a frame on each line, or lines of a log";
            editor(ui, text, "Pasted text", hint, ui.available_height())
        });
        if text.is_empty() && ui.memory(|memory| memory.focused().is_none()) {
            shown.inner.request_focus();
        }
        if shown.inner.changed() {
            tab.reload();
        }
    }
    let room = ui.available_height();
    let share = if tab.text.is_some() { 0.2 } else { 0.38 };
    let panel = Panel::top("list").frame(paper(ui)).resizable(true).default_size(room * share);
    panel.size_range(64.0..=(room - 120.0).max(64.0)).show(ui, |ui| list::show(ui, tab, commands));
    CentralPanel::default().frame(paper(ui)).show(ui, |ui| detail::show(ui, tab, commands));
}
