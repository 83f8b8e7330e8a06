//! One value in A-XDR, BER and unaligned PER, aligned field by field.

use axdr_dissect::compare::encodings::Encodings as Model;
use axdr_dissect::model::text::Escaped;
use egui::{CentralPanel, Panel, Ui};

use super::dump;
use crate::window::state::Job;
use crate::window::state::compare::Encodings;
use crate::window::view::theme::Palette;
use crate::window::view::widgets::{
    Cell, Column, Row, Table, bar, choice, editor, error_text, paper, placeholder, split,
};
use crate::window::view::{Command, module, tree};

/// A longer span is cut in its cell; the whole encoding is below.
const CHARACTERS: usize = 24;

pub(super) fn show(ui: &mut Ui, state: &mut Encodings, commands: &mut Vec<Command>) {
    let panel = Panel::left("value").frame(bar(ui).inner_margin(10));
    panel.default_size(300.0).size_range(220.0..=560.0).show(ui, |ui| input(ui, state, commands));
    let encoded = match &state.job {
        Job::Done(encoded) => encoded,
        Job::Failed(failure) => {
            let frame = paper(ui).inner_margin(16);
            return drop(frame.show(ui, |ui| error_text(ui, &failure.to_string())));
        }
        _ => return placeholder(ui, "Encoding…"),
    };
    let (palette, mut picked) = (Palette::of(ui), None);
    if let Some(note) = &encoded.model.note {
        Panel::top("note").frame(bar(ui)).show(ui, |ui| ui.colored_label(palette.warning, note));
    }
    let (room, lit) =
        (ui.available_height(), state.selected.map(|row| encoded.model.rows[row].subtree.clone()));
    let panel =
        Panel::bottom("encodings").frame(paper(ui)).resizable(true).default_size(room * 0.42);
    panel.size_range(130.0..=(room - 80.0).max(130.0)).show(ui, |ui| {
        split(ui, 3, |ui, column| {
            picked = picked.or(dump::show(
                ui,
                encoded,
                column,
                lit.clone().unwrap_or(0..0),
                &mut state.panes[column],
            ));
        });
    });
    CentralPanel::default().frame(paper(ui)).show(ui, |ui| {
        let model = &encoded.model;
        let room = ui.available_width();
        let share = |title: String, share: f32| Column::text(title).at_most(room * share);
        let rules = model.columns.iter().map(|column| share(column.rules.to_string(), 0.185));
        let columns: Vec<_> = [share("Field".into(), 0.27), share("Value".into(), 0.17)]
            .into_iter()
            .chain(rules)
            .collect();
        let table = Table {
            name: "Fields",
            columns: &columns,
            count: model.rows.len(),
            selected: state.selected,
        };
        picked = picked.or(table.show(ui, &mut state.grid, |at| row(model, at, palette)).picked);
    });
    if let Some(row) = picked {
        state.select(row);
    }
}

fn input(ui: &mut Ui, state: &mut Encodings, commands: &mut Vec<Command>) {
    let mut edited = module::chooser(ui, &mut state.module, commands);
    ui.add_space(4.0);
    ui.horizontal(|ui| {
        choice(ui, &mut state.edits_module, false, "Value");
        choice(ui, &mut state.edits_module, true, "ASN.1");
    });
    edited |= match state.edits_module {
        true => module::text(ui, &mut state.module),
        false => editor(
            ui,
            &mut state.json,
            "Value as JSON",
            "The value, as JSON",
            ui.available_height(),
        )
        .changed(),
    };
    if edited {
        state.edited();
        ui.ctx().request_discard("the value is encoded again");
    }
}

fn row(model: &Model, at: usize, palette: &Palette) -> Row {
    let (node, depth) = (&model.rows[at].node, model.rows[at].depth);
    let value = match tree::value_text(&node.value) {
        none if none.is_empty() => Cell::new(Escaped(&node.type_name)).colour(palette.weak),
        value => Cell::new(value).mono().colour(palette.accent),
    };
    let encodings = model.columns.iter().map(|column| {
        let spans = column.spans(at..at + 1).iter().take(8);
        Cell::runs(spans.map(|span| (column.text(span, CHARACTERS), palette.role(span.role))))
            .mono()
    });
    let cells = [Cell::new(Escaped(&node.name)).indent(depth), value].into_iter().chain(encodings);
    Row { cells: cells.collect(), tint: None }
}
