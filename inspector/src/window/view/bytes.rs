//! The bytes of one layer, in hex and as text, coloured by what each does.

use std::ops::Range;

use axdr_dissect::model::Role;
use egui::{Align, Align2, Id, Key, Layout, Rect, RichText, Sense, StrokeKind, Ui, WidgetInfo};

use super::theme::{MONO, Palette};
use super::widgets::Rows;
use super::{Command, tree};
use crate::store::Outline;
use crate::window::state::{CopyAs, Inspection, Scroll, counted};

/// Where things stand in a row, counted in characters.
struct Columns {
    character: f32,
    digits: usize,
    per_row: usize,
}

impl Columns {
    fn fitting(ui: &Ui, room: f32, length: usize) -> Self {
        let character = ui.fonts_mut(|fonts| fonts.glyph_width(&MONO, '0'));
        let digits = length.to_string().len().max(4);
        let of = |per_row| Self { character, digits, per_row };
        [32, 16, 8].map(of).into_iter().find(|columns| columns.width() <= room).unwrap_or(of(4))
    }

    fn hex(&self, column: usize) -> f32 {
        (self.digits as f32 + 2.0 + 3.0 * column as f32 + (column / 8) as f32 * 0.7)
            * self.character
    }

    fn text(&self, column: usize) -> f32 {
        self.hex(self.per_row - 1) + (4.2 + column as f32) * self.character
    }

    /// With room for a scroll bar.
    fn width(&self) -> f32 {
        self.text(self.per_row) + 14.0
    }
}

/// The width that a pane needs for as many bytes in a row as `room` has place for.
pub(super) fn width_within(ui: &Ui, room: f32) -> f32 {
    Columns::fitting(ui, room.min(600.0), 999_999).width().max(room.min(330.0)) + 2.0
}

pub(super) fn show(ui: &mut Ui, inspection: &mut Inspection, commands: &mut Vec<Command>) {
    let selection = inspection.selected_bytes();
    let Some(outline) = inspection.detail.layers.get(inspection.layer) else {
        return ui.take_available_space();
    };
    let pane = Pane { name: "Bytes", outline, selection, cursor: inspection.byte };
    let (rows, picked) =
        pane.show(ui, &mut inspection.bytes_scroll, inspection.byte_to_reveal.take());
    if let Some(offset) = picked {
        inspection.select_byte(offset);
    }
    if rows.copy_asked() {
        commands.push(Command::Copy(CopyAs::Hex));
    }
    rows.response.container_context_menu(|ui| tree::copy_menu(ui, inspection, commands));
}

fn stepped(rows: &Rows, from: usize, per_row: usize, length: usize) -> Option<usize> {
    let last = length.checked_sub(1)?;
    let up_or_down = rows.stepped(Some(from / per_row)).map(|row| row * per_row + from % per_row);
    let left = rows.pressed(Key::ArrowLeft).then(|| from.saturating_sub(1));
    Some(up_or_down.or(left).or(rows.pressed(Key::ArrowRight).then_some(from + 1))?.min(last))
}

pub(super) struct Pane<'a> {
    pub(super) name: &'a str,
    pub(super) outline: &'a Outline,
    pub(super) selection: Range<usize>,
    pub(super) cursor: Option<usize>,
}

impl Pane<'_> {
    /// Brings the byte `reveal` into view, and returns one that was clicked or stepped to.
    pub(super) fn show(
        &self,
        ui: &mut Ui,
        scroll: &mut Scroll,
        reveal: Option<usize>,
    ) -> (Rows, Option<usize>) {
        let layer = self.outline.layer();
        // A message that ends too soon has its error one past its last byte.
        let length =
            layer.bytes.len().max(layer.error.as_ref().map_or(0, |(offset, _)| offset + 1));
        let columns = Columns::fitting(ui, ui.available_width(), length);
        let per_row = columns.per_row;
        let rows = Rows::new(ui, self.name, length.div_ceil(per_row));
        if let Some(offset) = reveal {
            scroll.reveal(offset / per_row);
        }
        let mut picked =
            stepped(&rows, self.cursor.unwrap_or(self.selection.start), per_row, length);
        rows.show(ui, scroll, |ui, row, place, id| {
            let offsets = row * per_row..length.min((row + 1) * per_row);
            picked = picked.or(self.row(ui, &columns, place, id, offsets));
        });
        (rows, picked)
    }

    /// Returns the byte that was clicked.
    fn row(
        &self,
        ui: &Ui,
        columns: &Columns,
        place: Rect,
        id: Id,
        offsets: Range<usize>,
    ) -> Option<usize> {
        let (palette, layer) = (Palette::of(ui), self.outline.layer());
        let cell = |left: f32, characters: f32| {
            let left = place.left() + left;
            Rect::from_x_y_ranges(left..=left + characters * columns.character, place.y_range())
        };
        let write = |cell: Rect, text: String, colour| {
            ui.painter().text(cell.center(), Align2::CENTER_CENTER, text, MONO, colour);
        };
        // Decimal, as every message gives its offsets.
        let margin = cell(columns.character * 0.7, columns.digits as f32);
        write(margin, format!("{:1$}", offsets.start, columns.digits), palette.weak);

        let (is_click, mut clicked) = (ui.input(|input| input.pointer.primary_clicked()), None);
        for (column, offset) in offsets.enumerate() {
            let (hex, text) = (cell(columns.hex(column), 3.0), cell(columns.text(column), 1.0));
            let byte = layer.bytes.get(offset).copied();
            let digits = byte.map_or_else(|| "··".into(), |byte| format!("{byte:02x}"));
            let (role, is_selected) = (self.outline.role(offset), self.selection.contains(&offset));
            let is_error = layer.error.as_ref().is_some_and(|(at, _)| *at == offset);

            let response = ui.interact(hex, id.with(column), Sense::CLICK);
            response.widget_info(|| {
                let role = if is_error { "error" } else { role.map_or("not decoded", role_name) };
                let name = format!("Byte {offset}: {digits}, {role}");
                WidgetInfo::selected(egui::Role::Cell, true, is_selected, name)
            });
            let on_text = is_click && ui.rect_contains_pointer(text);
            if response.clicked() || on_text || (response.secondary_clicked() && !is_selected) {
                clicked = Some(offset);
            }

            if is_selected {
                ui.painter().rect_filled(hex, 0, palette.selection);
                ui.painter().rect_filled(text, 0, palette.selection);
            }
            let faint = palette.weak.gamma_multiply(0.75);
            let colour = if is_error {
                palette.error
            } else {
                role.map_or(faint, |role| palette.role(role))
            };
            if is_error || self.cursor == Some(offset) || response.hovered() {
                let stroke = (1.0, if is_error { palette.error } else { palette.accent });
                ui.painter().rect_stroke(hex, 3, stroke, StrokeKind::Inside);
            }
            write(hex, digits, colour);
            match byte {
                Some(byte @ b' '..=b'~') => write(text, char::from(byte).into(), palette.weak),
                Some(_) => write(text, "·".into(), palette.weak.gamma_multiply(0.5)),
                None => {}
            }
        }
        clicked
    }
}

fn role_name(role: Role) -> &'static str {
    match role {
        Role::Tag => "tag",
        Role::Length => "length",
        Role::Flag => "usage flag",
        Role::Content => "content",
    }
}

/// The name of each role in its colour.
fn roles(ui: &mut Ui) {
    for role in [Role::Tag, Role::Length, Role::Flag, Role::Content] {
        ui.label(RichText::new(role_name(role)).small().color(Palette::of(ui).role(role)));
    }
}

/// What the colours mean, and where the selection is.
pub(super) fn legend(ui: &mut Ui, inspection: &Inspection) {
    ui.spacing_mut().interact_size.y = 14.0;
    ui.horizontal(|ui| {
        roles(ui);
        if let Some(node) = inspection.selected() {
            let text = format!("{} at {}", counted(node.bytes.len(), "byte"), node.bytes.start);
            let label = egui::Label::new(RichText::new(text).small().weak()).truncate();
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.add(label));
        }
    });
}
