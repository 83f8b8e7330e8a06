//! The decoded tree of one layer.

use axdr_dissect::model::hex::Hex;
use axdr_dissect::model::text::Escaped;
use axdr_dissect::model::{Node, Value};
use egui::text::LayoutJob;
use egui::{Color32, Key, Pos2, Rect, Response, Role, Shape, Ui, WidgetInfo, vec2};

use super::Command;
use super::theme::{BODY, MONO, Palette, SMALL};
use super::widgets::{Rows, append, paint_line, placeholder};
use crate::store::shown;
use crate::window::state::{CopyAs, Inspection};

const INDENT: f32 = 14.0;
/// A longer octet string is cut in its row; the bytes are beside it.
const OCTETS_SHOWN: usize = 48;

pub(super) fn show(ui: &mut Ui, inspection: &mut Inspection, commands: &mut Vec<Command>) {
    let Some(outline) = inspection.outline().filter(|outline| !outline.rows().is_empty()) else {
        return placeholder(ui, "Nothing could be decoded here.");
    };
    let rows = Rows::new(ui, "Tree", outline.rows().len());
    let selected = inspection.node.and_then(|id| outline.rows().binary_search(&id).ok());
    if let Some(row) = rows.stepped(selected) {
        inspection.select_node(outline.rows()[row]);
    }

    let (mut clicked, mut toggled) = (None, None);
    let outline = &inspection.detail.layers[inspection.layer];
    rows.show(ui, &mut inspection.tree_scroll, |ui, row, place, id| {
        let Some(&number) = outline.rows().get(row) else { return };
        let is_selected = inspection.node == Some(number);
        let response = rows.row(ui, place, id, is_selected);
        let indent = (outline.depth(number) as f32 * INDENT).min(place.width() * 0.6);
        let handle = place.left_center() + vec2(14.0 + indent, 0.0);
        if let Some(open) = outline.is_open(number) {
            triangle(ui, handle, open, Palette::of(ui).weak);
            let on_handle = response.interact_pointer_pos().is_some_and(|at| at.x < handle.x + 9.0);
            if response.double_clicked() || (response.clicked() && on_handle) {
                toggled = Some((number, !open));
            }
        }
        clicked =
            clicked.or((response.clicked() || response.secondary_clicked()).then_some(number));
        label(ui, place.with_min_x(handle.x + 10.0), outline.node(number), response, is_selected);
    });

    if let Some(id) = clicked {
        inspection.select_node(id);
    }
    if let Some((id, open)) = toggled {
        inspection.detail.layers[inspection.layer].set_open(id, open);
    }
    for (key, inward) in [(Key::ArrowRight, true), (Key::ArrowLeft, false)] {
        if rows.pressed(key) {
            inspection.step(inward);
        }
    }
    if rows.copy_asked() {
        commands.push(Command::Copy(CopyAs::Value));
    }
    rows.response.container_context_menu(|ui| {
        copy_menu(ui, inspection, commands);
        ui.separator();
        [true, false].into_iter().for_each(|open| Command::Unfold(open).item(ui, true, commands));
    });
}

pub(super) fn copy_menu(ui: &mut Ui, inspection: &Inspection, commands: &mut Vec<Command>) {
    for form in CopyAs::ALL {
        let suits = inspection.selected().is_some_and(|node| form.suits(node));
        Command::Copy(form).item(ui, suits, commands);
    }
    Command::Encodings { whole: false }.item(ui, inspection.selected_data().is_some(), commands);
}

fn label(ui: &Ui, place: Rect, node: &Node, response: Response, is_selected: bool) {
    let (palette, mut job) = (Palette::of(ui), LayoutJob::default());
    append(&mut job, &Escaped(&node.name).to_string(), BODY, palette.text);
    append(&mut job, &Escaped(&node.type_name).to_string(), SMALL, palette.weak);
    append(&mut job, &value_text(&node.value), MONO, palette.accent);
    append(
        &mut job,
        &Escaped(&node.note).to_string(),
        BODY,
        palette.text.lerp_to_gamma(palette.length, 0.6),
    );
    let text = job.text.clone();
    response.widget_info(|| WidgetInfo::selected(Role::TreeItem, true, is_selected, &text));
    if paint_line(ui, place.with_max_x(place.right() - 4.0), job, false) {
        response.on_hover_text_at_pointer(text);
    }
}

pub(super) fn value_text(value: &Value) -> String {
    match value {
        Value::Bytes(bytes) if bytes.len() > OCTETS_SHOWN => {
            format!("0x{}… ({} octets)", Hex(&bytes[..OCTETS_SHOWN]), bytes.len())
        }
        value => shown(value),
    }
}

fn triangle(ui: &Ui, centre: Pos2, open: bool, colour: Color32) {
    let corners = [(-4.0, -2.5), (4.0, -2.5), (0.0, 3.5)];
    let place = |(x, y)| centre + if open { vec2(x, y) } else { vec2(y, -x) };
    ui.painter().add(Shape::convex_polygon(corners.map(place).into(), colour, egui::Stroke::NONE));
}
