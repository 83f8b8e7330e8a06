//! Pieces that several views use.

mod rows;
mod table;

use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align2, Button, Color32, FontId, Frame, Label, Margin, ProgressBar, Rect, Response, RichText,
    TextEdit, Ui, pos2, vec2,
};

use super::theme::Palette;
use crate::store::Task;
pub(super) use rows::Rows;
pub(super) use table::{Cell, Column, Row, Table};

/// The frame of a pane that a list fills to its edges.
pub(super) fn paper(ui: &Ui) -> Frame {
    Frame::new().fill(Palette::of(ui).paper)
}

/// The frame of a bar of controls.
pub(super) fn bar(ui: &Ui) -> Frame {
    Frame::new().fill(Palette::of(ui).chrome).inner_margin(Margin::symmetric(8, 4))
}

/// A text field. `name` is for screen readers, and `hint` is shown while it is empty.
pub(super) fn field(
    ui: &mut Ui,
    text: &mut String,
    name: &str,
    hint: &str,
    width: f32,
) -> Response {
    ui.add(line_edit(text, hint, width).id_salt(name)).accessible_name(name)
}

pub(super) fn line_edit<'a>(text: &'a mut String, hint: &'a str, width: f32) -> TextEdit<'a> {
    TextEdit::singleline(text).hint_text(hint).desired_width(width).margin(vec2(6.0, 3.0))
}

/// A monospace text area that scrolls within `height`.
pub(super) fn editor(
    ui: &mut Ui,
    text: &mut String,
    name: &str,
    hint: &str,
    height: f32,
) -> Response {
    // egui lays out the whole text of an editor.
    const EDITABLE_BYTES: usize = 256 << 10;
    if text.len() > EDITABLE_BYTES {
        let shown = ui.horizontal_wrapped(|ui| {
            ui.weak("The text is too long to edit here.");
            if ui.button("Copy").clicked() {
                ui.ctx().copy_text(text.clone());
            }
            ui.button("Clear")
        });
        let mut clear = shown.inner;
        if clear.clicked() {
            text.clear();
            clear.mark_changed();
        }
        ui.take_available_height();
        return clear;
    }
    let edit = TextEdit::multiline(text).font(egui::TextStyle::Monospace).hint_text(hint);
    let edit =
        edit.desired_rows(1).desired_width(f32::INFINITY).min_size(vec2(0.0, height)).id_salt(name);
    let area = egui::ScrollArea::vertical().id_salt(name).min_scrolled_height(height);
    area.max_height(height).show(ui, |ui| ui.add(edit).accessible_name(name)).inner
}

/// Whether Enter was pressed in a text field.
pub(super) fn submitted(field: &Response) -> bool {
    field.lost_focus() && field.ctx.input(|input| input.key_pressed(egui::Key::Enter))
}

/// One of a row of buttons, of which one is chosen. Returns whether it was clicked.
pub(super) fn choice<T: PartialEq>(ui: &mut Ui, chosen: &mut T, value: T, name: &str) -> bool {
    let clicked = ui.add(Button::selectable(*chosen == value, name)).clicked();
    if clicked {
        *chosen = value;
    }
    clicked
}

/// A drop-down list. Returns whether an item was picked.
pub(super) fn combo<T: PartialEq, S: AsRef<str>>(
    ui: &mut Ui,
    name: &str,
    shown: &str,
    chosen: &mut T,
    items: impl FnOnce() -> Vec<(T, S)>,
) -> bool {
    let mut picked = false;
    let combo = egui::ComboBox::from_id_salt(name).selected_text(shown).height(420.0).truncate();
    let list = combo.show_ui(ui, |ui| {
        for (value, text) in items() {
            picked |= choice(ui, chosen, value, text.as_ref());
        }
    });
    list.response.accessible_name(name);
    picked
}

/// What a task is doing, how far it is, and a button that cancels it.
pub(super) fn progress<T>(ui: &mut Ui, doing: &str, task: &Task<T>) {
    ui.label(doing);
    if let Some(fraction) = task.fraction() {
        let bar = ProgressBar::new(fraction).desired_width(110.0).desired_height(8.0);
        ui.add(bar.fill(Palette::of(ui).accent)).accessible_name(format!("{doing} progress"));
    }
    let name = format!("Cancel {}", doing.to_lowercase());
    if ui.small_button("Cancel").accessible_name(name).clicked() {
        task.cancel();
    }
}

/// Shares the room that is left among `count` panes, side by side.
pub(super) fn split(ui: &mut Ui, count: usize, mut pane: impl FnMut(&mut Ui, usize)) {
    let room = ui.available_rect_before_wrap();
    let edge = |at: usize| (room.left() + room.width() * at as f32 / count as f32).round();
    for at in 0..count {
        let rect = Rect::from_x_y_ranges(edge(at)..=edge(at + 1), room.y_range());
        let mut inner = ui.new_child(egui::UiBuilder::new().id_salt(at).max_rect(rect));
        inner.shrink_clip_rect(rect);
        pane(&mut inner, at);
        if at > 0 {
            ui.painter().vline(rect.left(), rect.y_range(), (1.0, Palette::of(ui).line));
        }
    }
    ui.advance_cursor_after_rect(room);
}

/// Says why a pane is empty.
pub(super) fn placeholder(ui: &mut Ui, text: &str) {
    let text = RichText::new(text).weak();
    Frame::new().inner_margin(16).show(ui, |ui| ui.centered_and_justified(|ui| ui.label(text)));
}

pub(super) fn error_text(ui: &mut Ui, text: &str) {
    ui.add(Label::new(RichText::new(text).color(Palette::of(ui).error)).wrap().selectable(true));
}

/// Paints one line, cut with an ellipsis to fit. Returns whether it was cut.
pub(super) fn paint_line(ui: &Ui, rect: Rect, mut job: LayoutJob, right: bool) -> bool {
    job.wrap = TextWrapping::truncate_at_width(rect.width());
    let galley = ui.painter().layout_job(job);
    let (align, x) = if right {
        (Align2::RIGHT_CENTER, rect.right())
    } else {
        (Align2::LEFT_CENTER, rect.left())
    };
    let (place, cut) = (align.anchor_size(pos2(x, rect.center().y), galley.size()), galley.elided);
    ui.painter().galley(place.min, galley, Color32::PLACEHOLDER);
    cut
}

/// Adds a run of text to a line, after a gap.
pub(super) fn append(job: &mut LayoutJob, text: &str, font_id: FontId, color: Color32) {
    if !text.is_empty() {
        let format =
            egui::TextFormat { font_id, color, valign: egui::Align::Center, ..Default::default() };
        if !job.text.is_empty() {
            job.append(
                "  ",
                5.0,
                egui::TextFormat { font_id: super::theme::BODY, ..format.clone() },
            );
        }
        job.append(shortened(text), 0.0, format);
    }
}

/// More than any screen is wide, so that laying out a huge value costs no more than a long one.
pub(super) fn shortened(text: &str) -> &str {
    &text[..text.floor_char_boundary(1000)]
}
