//! Two messages, aligned by the path of each field.

use axdr_dissect::compare::messages::Verdict;
use axdr_dissect::model::Node;
use axdr_dissect::model::text::Escaped;
use egui::{CentralPanel, DragValue, Label, Panel, RichText, Ui};

use crate::window::state::compare::{Compared, Messages, Side};
use crate::window::state::{Job, Tab};
use crate::window::view::theme::Palette;
use crate::window::view::widgets::{
    Cell, Column, Row, Table, bar, combo, editor, paper, placeholder, split,
};
use crate::window::view::{bytes, tree};

const NAMES: [&str; 2] = ["Left", "Right"];

pub(super) fn show(ui: &mut Ui, state: &mut Messages, tabs: &[Tab]) {
    let is_pasted = state.sides.iter().any(|side| side.tab.is_none());
    let panel = Panel::top("sides").frame(bar(ui).inner_margin(0));
    panel.exact_size(if is_pasted { 124.0 } else { 62.0 }).show(ui, |ui| {
        split(ui, 2, |ui, at| {
            bar(ui).inner_margin(8).show(ui, |ui| {
                source(ui, NAMES[at], &mut state.sides[at], tabs);
                state.job.done().into_iter().for_each(|compared| caption(ui, compared, at));
            });
        });
    });
    let summary = match &state.job {
        Job::Done(compared) => compared.summary.clone(),
        Job::Failed(failure) => return placeholder(ui, &failure.to_string()),
        Job::Running(_) => return placeholder(ui, "Comparing…"),
        Job::Idle => {
            return placeholder(
                ui,
                "Paste a message on each side, or take one from an open capture.",
            );
        }
    };
    Panel::top("verdict").frame(bar(ui)).show(ui, |ui| {
        ui.horizontal(|ui| {
            ui.checkbox(&mut state.only_differences, "Only differences");
            ui.separator();
            ui.label(summary);
        });
    });
    let room = ui.available_height();
    let panel =
        Panel::bottom("both bytes").frame(paper(ui)).resizable(true).default_size(room * 0.25);
    panel
        .size_range(44.0..=(room - 80.0).max(44.0))
        .show(ui, |ui| split(ui, 2, |ui, at| side_bytes(ui, state, at)));
    CentralPanel::default().frame(paper(ui)).show(ui, |ui| table(ui, state));
}

fn source(ui: &mut Ui, name: &str, side: &mut Side, tabs: &[Tab]) {
    let tab = tabs.iter().find(|tab| Some(tab.id) == side.tab);
    ui.horizontal(|ui| {
        ui.label(name);
        ui.spacing_mut().combo_width = 200.0;
        let sources = || {
            let tabs = tabs.iter().map(|tab| (Some(tab.id), &*tab.title));
            [(None, "Pasted hex")].into_iter().chain(tabs).collect()
        };
        let shown = tab.map_or("Pasted hex", |tab| &tab.title);
        if combo(ui, &format!("{name} source"), shown, &mut side.tab, sources) {
            let chosen = tabs.iter().find(|tab| Some(tab.id) == side.tab);
            side.number = chosen.and_then(|tab| tab.selected).unwrap_or(1);
        } else if let Some(tab) = tab {
            let numbers = 1..=tab.capture.counts().messages.max(1);
            let number =
                DragValue::new(&mut side.number).range(numbers).clamp_existing_to_range(false);
            ui.add(number.speed(0.1).prefix("message ")).accessible_name(format!("{name} message"));
        }
    });
    if tab.is_none() {
        editor(ui, &mut side.text, &format!("{name} hex"), "One message or frame, in hex", 56.0);
    }
}

/// A problem goes before the summary: what could not be read is not compared.
fn caption(ui: &mut Ui, compared: &Compared, at: usize) {
    let side = &compared.sides[at];
    let text = match &side.worst {
        Some(finding) => {
            RichText::new(&finding.message).color(Palette::of(ui).status(finding.status))
        }
        None => RichText::new(&side.summary).weak(),
    };
    ui.add(Label::new(text).truncate());
}

fn table(ui: &mut Ui, state: &mut Messages) {
    let Some(compared) = state.job.done() else { return };
    let columns = ["Field", NAMES[0], NAMES[1], "Difference"]
        .map(|title| Column::text(title).at_most(ui.available_width() * 0.28));
    let table = Table {
        name: "Differences",
        columns: &columns,
        count: state.rows.len(),
        selected: state.selected,
    };
    let palette = Palette::of(ui);
    let outcome = table.show(ui, &mut state.grid, |at| row(compared, state.rows[at], palette));
    if let Some(row) = outcome.picked {
        state.select(row);
    }
}

fn row(compared: &Compared, at: (usize, Option<usize>), palette: &Palette) -> Row {
    let Some(row) = compared.row(at) else {
        let heading = Cell::new(&compared.difference.sections[at.0].name);
        return Row { cells: vec![heading], tint: Some(palette.weak) };
    };
    let tint = match row.verdict {
        Verdict::Same | Verdict::Within => None,
        Verdict::Value => Some(palette.error),
        Verdict::Type | Verdict::Encoding => Some(palette.warning),
        Verdict::OnlyLeft | Verdict::OnlyRight => Some(palette.tag),
    };
    let side = |node: &Node| {
        let runs = [
            (Escaped(&node.type_name).to_string(), palette.weak),
            (tree::value_text(&node.value), palette.text),
        ];
        Cell::runs(runs.into_iter()).mono()
    };
    let [left, right] =
        row.sides.each_ref().map(|node| node.as_ref().map(side).unwrap_or_default());
    let verdict = Cell::optional(Some(row.verdict).filter(|verdict| *verdict != Verdict::Same));
    let name = Cell::new(Escaped(row.name())).indent(row.depth + 1);
    Row { cells: vec![name, left, right, verdict.colour(tint.unwrap_or(palette.weak))], tint }
}

fn side_bytes(ui: &mut Ui, state: &mut Messages, side: usize) {
    let Some(compared) = state.job.done() else { return };
    let Some(&at) = state.selected.map_or(state.rows.last(), |row| state.rows.get(row)) else {
        return;
    };
    let Some(layer) = compared.difference.sections[at.0].layers[side] else {
        return placeholder(ui, "This message has no such layer.");
    };
    let node = state.selected.and(compared.row(at)).and_then(|row| row.sides[side].as_ref());
    let pane = bytes::Pane {
        name: &format!("{} bytes", NAMES[side]),
        outline: &compared.sides[side].layers[layer],
        selection: node.map_or(0..0, |node| node.bytes.clone()),
        cursor: None,
    };
    let (scroll, byte) = &mut state.panes[side];
    if let (_, Some(offset)) = pane.show(ui, scroll, byte.take()) {
        state.select_byte(at.0, side, offset);
    }
}
