//! One encoding in full: its size, what that is spent on, and its bytes or bits.

use std::ops::Range;

use axdr_dissect::codecs::schema::Rules;
use axdr_dissect::compare::encodings::Column;
use egui::text::LayoutJob;
use egui::{Align2, Panel, Rect, Role, Sense, Ui, WidgetInfo, vec2};

use crate::window::state::compare::Encoded;
use crate::window::state::{Scroll, counted, grouped};
use crate::window::view::theme::{MONO, Palette, SMALL};
use crate::window::view::widgets::{Rows, append, bar};

/// Lights what belongs to the rows `lit`, and returns the row of a byte or bit that was clicked.
pub(super) fn show(
    ui: &mut Ui,
    encoded: &Encoded,
    place: usize,
    lit: Range<usize>,
    (scroll, bit_to_reveal): &mut (Scroll, Option<usize>),
) -> Option<usize> {
    let (column, palette) = (&encoded.model.columns[place], Palette::of(ui));
    let largest = encoded.model.columns.iter().map(|column| column.bytes.len()).max().unwrap_or(0);
    Panel::top("totals").frame(bar(ui)).show(ui, |ui| totals(ui, column, largest));

    // PER is shown bit by bit, and the others a byte at a time.
    let (cell_bits, cell_width) = if column.rules == Rules::Uper { (1, 1.0) } else { (8, 3.0) };
    let character = ui.fonts_mut(|fonts| fonts.glyph_width(&MONO, '0'));
    let byte_width = character * if cell_bits == 1 { 9.0 } else { 3.0 };
    let per_row = (((ui.available_width() - 16.0) / byte_width) as usize).max(1);
    let rows =
        Rows::new(ui, &format!("{} encoding", column.rules), column.bytes.len().div_ceil(per_row));
    if let Some(bit) = bit_to_reveal.take() {
        scroll.reveal(bit / 8 / per_row);
    }
    if rows.copy_asked() {
        ui.ctx().copy_text(format!("{:#}", axdr_dissect::model::hex::Hex(&column.bytes)));
    }
    let mut clicked = None;
    rows.show(ui, scroll, |ui, row, rect, id| {
        let first = row * per_row * 8;
        for bit in (first..(first + per_row * 8).min(column.bytes.len() * 8)).step_by(cell_bits) {
            let left = 6.0 + ((bit - first) / 8) as f32 * byte_width + (bit % 8) as f32 * character;
            let cell = Rect::from_min_size(
                rect.min + vec2(left, 0.0),
                vec2(cell_width * character, rect.height()),
            );
            let (byte, span) = (column.bytes[bit / 8], encoded.span_at(place, bit));
            let text = if cell_bits == 1 {
                (byte >> (7 - bit % 8) & 1).to_string()
            } else {
                format!("{byte:02x}")
            };
            let is_lit = span.is_some_and(|span| lit.contains(&span.field));
            let response = ui.interact(cell, id.with(bit - first), Sense::CLICK);
            response.widget_info(|| {
                let unit = if cell_bits == 1 { "bit" } else { "byte" };
                let name = format!("{} {unit} {}: {text}", column.rules, bit / cell_bits);
                WidgetInfo::selected(Role::Cell, true, is_lit, name)
            });
            clicked = clicked.or(span.filter(|_| response.clicked()).map(|span| span.field));
            if is_lit {
                ui.painter().rect_filled(cell, 0, palette.selection);
            }
            let colour =
                span.map_or(palette.weak.gamma_multiply(0.6), |span| palette.role(span.role));
            ui.painter().text(cell.center(), Align2::CENTER_CENTER, text, MONO, colour);
        }
    });
    clicked
}

/// The bar is as long as the encoding, against the largest of the three.
fn totals(ui: &mut Ui, column: &Column, largest: usize) {
    let palette = Palette::of(ui);
    ui.label(format!("{}: {}", column.rules, counted(column.bytes.len(), "byte")));
    let (_, track) = ui.allocate_space(vec2(ui.available_width(), 6.0));
    let colours = [palette.tag, palette.length, palette.flag, palette.text, palette.weak];
    let (mut left, mut job) = (track.left(), LayoutJob::default());
    append(&mut job, "Bits:", SMALL, palette.weak);
    for ((name, bits), colour) in
        column.totals.named().into_iter().zip(colours).filter(|((_, bits), _)| *bits > 0)
    {
        let right = left + track.width() * bits as f32 / (largest * 8) as f32;
        ui.painter().rect_filled(Rect::from_x_y_ranges(left..=right, track.y_range()), 0, colour);
        left = right;
        append(&mut job, &format!("{name}\u{a0}{}", grouped(bits)), SMALL, colour);
    }
    ui.allocate_ui(vec2(ui.available_width(), 32.0), |ui| {
        ui.set_min_height(32.0);
        ui.add(egui::Label::new(job).wrap());
    });
}
