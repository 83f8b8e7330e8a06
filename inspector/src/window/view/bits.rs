//! An IEC 60870-5-4 element as that standard draws it: an octet to a row, bit 8 on the left.

use axdr_dissect::model::BitGrid;
use axdr_dissect::model::text::Escaped;
use egui::text::LayoutJob;
use egui::{Align2, Rect, Role, Sense, StrokeKind, Ui, WidgetInfo, pos2, vec2};

use super::theme::{MONO, Palette, SMALL};
use super::widgets::{append, paint_line};

const CELL: f32 = 17.0;
const MARGIN: f32 = 22.0;
/// An element may be declared at any length; the rest of a longer one is in the bytes.
const OCTETS: usize = 64;

pub(super) fn height(grid: &BitGrid) -> f32 {
    (grid.octets.len().min(OCTETS) + 1) as f32 * CELL
}

/// Outlines the bits of the field that is named `selected`.
pub(super) fn show(ui: &mut Ui, title: &str, grid: &BitGrid, selected: Option<&str>) {
    let palette = Palette::of(ui);
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), height(grid)));
    let cell = |row: usize, bit: usize| {
        let corner =
            pos2(rect.left() + MARGIN + (8 - bit) as f32 * CELL, rect.top() + row as f32 * CELL);
        Rect::from_min_size(corner, vec2(CELL, CELL))
    };
    let beside =
        |row| cell(row, 1).with_max_x(rect.right()).with_min_x(cell(row, 1).right() + 10.0);
    let write = |cell: Rect, text: usize, font, colour| {
        ui.painter().text(cell.center(), Align2::CENTER_CENTER, text, font, colour);
    };
    (1..=8).for_each(|bit| write(cell(0, bit), bit, SMALL, palette.weak));
    let title = LayoutJob::simple_singleline(Escaped(title).to_string(), SMALL, palette.weak);
    paint_line(ui, beside(0), title, false);

    let colours = [palette.accent, palette.length, palette.tag, palette.flag];
    for (row, octet) in (1..).zip(grid.octets.iter().take(OCTETS)) {
        write(cell(row, 8).translate(vec2(-MARGIN + 2.0, 0.0)), row, SMALL, palette.weak);
        let before = (row - 1) * 8;
        let mut fields: Vec<_> = (grid.fields.iter().enumerate())
            .filter(|(_, (_, first, last))| *first <= before + 8 && *last > before)
            .collect();
        fields.sort_by_key(|(_, (_, first, _))| std::cmp::Reverse(*first));
        let mut names = LayoutJob::default();
        for (place, (name, first, last)) in fields {
            let colour = colours[place % colours.len()];
            let (low, high) = (first.saturating_sub(before).max(1), (last - before).min(8));
            let bits = cell(row, high).union(cell(row, low)).shrink(1.0);
            ui.painter().rect_filled(bits, 3, palette.paper.lerp_to_gamma(colour, 0.22));
            if selected == Some(name) {
                ui.painter().rect_stroke(bits, 3, (1.5, colour), StrokeKind::Middle);
            }
            append(&mut names, &Escaped(name).to_string(), SMALL, colour);
        }
        for bit in 1..=8 {
            let value = usize::from(octet >> (bit - 1) & 1);
            write(
                cell(row, bit),
                value,
                MONO,
                if value == 1 { palette.text } else { palette.weak },
            );
        }
        let text = format!("Octet {row}: {octet:08b}  {}", names.text);
        let response = ui.interact(
            cell(row, 8).union(beside(row)),
            ui.make_persistent_id(row),
            Sense::hover(),
        );
        response.widget_info(|| WidgetInfo::labeled(Role::Row, true, &text));
        if paint_line(ui, beside(row), names, false) {
            response.on_hover_text(text);
        }
    }
}
