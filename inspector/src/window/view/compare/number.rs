//! One number or time in every element, or some bytes as every element.

use axdr_dissect::compare::number::{Decoding, Encodings, Meaning};
use axdr_dissect::model::BitGrid;
use axdr_dissect::model::hex::Hex;
use egui::{CentralPanel, Panel, Ui};

use crate::window::state::compare::{Answer, Number};
use crate::window::view::bits;
use crate::window::view::theme::Palette;
use crate::window::view::widgets::{
    Cell, Column, Row, Table, bar, error_text, field, paper, split,
};

pub(super) fn show(ui: &mut Ui, state: &mut Number) {
    Panel::top("number").frame(bar(ui)).show(ui, |ui| ui.horizontal(|ui| input(ui, state)));
    let answer = match &state.answer {
        Some(Ok(answer)) => answer,
        Some(Err(reason)) => {
            return drop(paper(ui).inner_margin(16).show(ui, |ui| error_text(ui, reason)));
        }
        None => return,
    };
    let grids = grids(answer, state.selected);
    let height = grids.first().map_or(0.0, |(_, grid)| bits::height(grid) + 18.0);
    Panel::bottom("element").frame(paper(ui)).exact_size(height).show(ui, |ui| {
        split(ui, grids.len(), |ui, at| {
            paper(ui).inner_margin(8).show(ui, |ui| {
                bits::show(ui, &grids[at].0, grids[at].1, None);
            });
        });
    });
    let (titles, count): (&[&str], _) = match answer {
        Answer::Written(written) => (
            &["Element", "Mode 1", "Mode 2", "Reads back as", "Error", "Bits", "Note"],
            written.rows.len() + written.refused.len(),
        ),
        Answer::Read(read) => (&["Element", "Sent in mode 1", "Sent in mode 2"], read.len()),
    };
    let columns: Vec<_> = titles.iter().copied().map(Column::text).collect();
    let table =
        Table { name: "Elements", columns: &columns, count, selected: Some(state.selected) };
    CentralPanel::default().frame(paper(ui)).show(ui, |ui| {
        let palette = Palette::of(ui);
        let outcome = table.show(ui, &mut state.grid, |at| match answer {
            Answer::Written(written) => written_row(written, at, palette),
            Answer::Read(read) => read_row(&read[at], palette),
        });
        state.selected = outcome.picked.unwrap_or(state.selected);
    });
}

fn input(ui: &mut Ui, state: &mut Number) {
    let mut edited =
        ui.radio_value(&mut state.from_bytes, false, "Write a number or a time").changed();
    edited |= ui.radio_value(&mut state.from_bytes, true, "Read bytes").changed();
    let (text, name, hint) = match state.from_bytes {
        true => (&mut state.bytes, "Bytes to read", "In hex, as they were sent"),
        false => (&mut state.value, "Number or time", "-0.75, 0x1F or 2024-06-15T20:23:45"),
    };
    if field(ui, text, name, hint, 300.0).changed() || edited {
        state.edited();
        ui.ctx().request_discard("the number is written again");
    }
}

fn grids(answer: &Answer, selected: usize) -> Vec<(String, &BitGrid)> {
    match answer {
        Answer::Written(written) => written
            .rows
            .get(selected)
            .map(|row| (row.element.clone(), &row.grid))
            .into_iter()
            .collect(),
        Answer::Read(read) => {
            let Decoding { element, mode1, mode2 } = &read[selected];
            vec![
                (format!("{element} in mode 1"), &mode1.grid),
                (format!("{element} in mode 2"), &mode2.grid),
            ]
        }
    }
}

/// The elements that cannot hold the number follow those that can.
fn written_row(written: &Encodings, at: usize, palette: &Palette) -> Row {
    let Some(row) = written.rows.get(at) else {
        let (element, reason) = &written.refused[at - written.rows.len()];
        let cells = [element, "", "", "does not fit", "", "", reason];
        return Row {
            cells: cells.map(|text| Cell::new(text).colour(palette.weak)).into(),
            tint: None,
        };
    };
    let octets = |octets: &[u8]| Cell::new(format!("{:#}", Hex(octets))).mono();
    let cells = vec![
        Cell::new(&row.element),
        octets(&row.mode1),
        octets(&row.mode2),
        Cell::new(&row.value).mono().colour(palette.accent),
        Cell::new(&row.error_text).colour(if row.error == 0.0 {
            palette.length
        } else {
            palette.warning
        }),
        Cell::new(&row.bits).mono(),
        Cell::new(&row.note).colour(palette.weak),
    ];
    Row { cells, tint: None }
}

fn read_row(row: &Decoding, palette: &Palette) -> Row {
    let meaning = |meaning: &Meaning| {
        Cell::new(&meaning.text).colour(if meaning.valid { palette.text } else { palette.warning })
    };
    Row {
        cells: vec![Cell::new(&row.element), meaning(&row.mode1), meaning(&row.mode2)],
        tint: None,
    }
}
