//! The controls that choose an ASN.1 module and one of its types.

use axdr_dissect::codecs::schema::BUNDLED;
use egui::Ui;

use super::Command;
use super::widgets::{combo, editor, field, submitted};
use crate::window::state::{ModuleForm, typed_path};

/// Returns whether the module or the type changed.
pub(super) fn chooser(ui: &mut Ui, form: &mut ModuleForm, commands: &mut Vec<Command>) -> bool {
    let mut changed = false;
    ui.spacing_mut().combo_width = ui.available_width();
    ui.weak("Module");
    let shown =
        form.bundled_name().unwrap_or(if form.text.is_empty() { "None" } else { "Your own" });
    let mut chosen = BUNDLED.into_iter().find(|bundled| bundled.name == shown);
    if combo(ui, "Bundled module", shown, &mut chosen, || {
        BUNDLED.map(|it| (Some(it), it.name)).into()
    }) && let Some(bundled) = chosen
    {
        (*form, changed) = (ModuleForm::bundled(bundled, bundled.pdu), true);
    }
    // The button goes first, so that the field takes exactly what is left and the panel cannot grow.
    let row = egui::vec2(ui.available_width(), ui.spacing().interact_size.y);
    ui.allocate_ui_with_layout(row, egui::Layout::right_to_left(egui::Align::Center), |ui| {
        Command::OpenModule.button(ui, egui::Button::new("Browse…"), commands);
        let hint = "or a path, then Enter";
        if submitted(&field(ui, &mut form.path, "Module file", hint, f32::INFINITY)) {
            form.load(&typed_path(&form.path));
            changed = true;
        }
    });
    ui.weak("Type");
    let mut type_name = form.type_name.clone();
    changed |= combo(ui, "ASN.1 type", &form.type_name, &mut type_name, || {
        form.type_names().into_iter().map(|name| (name.clone(), name)).collect()
    });
    form.type_name = type_name;
    changed
}

/// Fills the room that is left. Returns whether the text was edited.
pub(super) fn text(ui: &mut Ui, form: &mut ModuleForm) -> bool {
    let (hint, height) = ("or paste ASN.1 here", ui.available_height().max(80.0));
    let changed = editor(ui, &mut form.text, "Module text", hint, height).changed();
    if changed {
        form.read_text();
    }
    changed
}
