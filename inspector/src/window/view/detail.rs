//! The selected message: its layers, and for one of them the tree beside the bytes.

use egui::{Align, Button, CentralPanel, Label, Layout, Panel, RichText, ScrollArea, Sense, Ui};

use super::theme::Palette;
use super::widgets::{bar, choice, combo, paper, placeholder};
use super::{Command, bits, bytes, tree};
use crate::window::state::{Inspection, Job, Tab};

/// More layers than this are chosen from a drop-down list.
const LAYER_BUTTONS: usize = 5;
/// A message with more problems than this shows the first, and a count of the rest.
const PROBLEMS: usize = 50;

pub(super) fn show(ui: &mut Ui, tab: &mut Tab, commands: &mut Vec<Command>) {
    let partner = tab.partner();
    let is_hidden = tab.selected.is_some_and(|number| tab.list.row(number).is_err());
    let Some(inspection) = &mut tab.inspection else {
        return match &tab.dissecting {
            Job::Failed(failure) => {
                placeholder(ui, &format!("Cannot show this message: {failure}"))
            }
            Job::Running(_) => placeholder(ui, "Decoding…"),
            _ => placeholder(ui, "No message is selected."),
        };
    };
    Panel::top("layers").frame(bar(ui)).show(ui, |ui| {
        ui.horizontal(|ui| header(ui, inspection, partner, is_hidden, commands));
    });
    let room = ui.available_width();
    let panel =
        Panel::right("bytes").frame(paper(ui)).default_size(bytes::width_within(ui, room * 0.45));
    panel.size_range(200.0..=(room * 0.55).max(200.0)).show(ui, |ui| {
        Panel::bottom("legend").frame(bar(ui)).show(ui, |ui| bytes::legend(ui, inspection));
        element(ui, inspection);
        bytes::show(ui, inspection, commands);
    });
    findings(ui, inspection);
    CentralPanel::default().frame(paper(ui)).show(ui, |ui| tree::show(ui, inspection, commands));
}

fn header(
    ui: &mut Ui,
    inspection: &mut Inspection,
    partner: Option<u64>,
    is_hidden: bool,
    commands: &mut Vec<Command>,
) {
    let message = &inspection.detail.record;
    ui.label(format!("Message {}", message.index));
    ui.weak(format!("at {}", message.origin.place));
    if is_hidden {
        ui.colored_label(Palette::of(ui).warning, "hidden by the filter");
    }
    if let Some(partner) = partner {
        let role = if message.request.is_some() { "Request" } else { "Response" };
        Command::Partner.button(ui, Button::new(format!("{role}: {partner}")), commands);
    }
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| layers(ui, inspection));
}

fn layers(ui: &mut Ui, inspection: &mut Inspection) {
    let (layers, mut chosen) = (&inspection.detail.layers, inspection.layer);
    let name = |place: usize| {
        let layer = layers[place].layer();
        format!("{} ({})", layer.name, layer.bytes.len())
    };
    // The innermost layers always have buttons; what does not fit is frames.
    let listed = if layers.len() > LAYER_BUTTONS { layers.len() - 2 } else { 0 };
    for place in (listed..layers.len()).rev() {
        choice(ui, &mut chosen, place, &name(place));
    }
    if listed > 0 {
        let shown = if chosen < listed { name(chosen) } else { format!("{listed} more layers") };
        ui.allocate_ui(egui::vec2(150.0, ui.available_height()), |ui| {
            combo(ui, "Layer", &shown, &mut chosen, || {
                (0..listed).map(|at| (at, name(at))).collect()
            });
        });
    }
    if chosen != inspection.layer {
        inspection.show_layer(chosen);
    }
}

fn element(ui: &mut Ui, inspection: &Inspection) {
    let Some((node, grid)) = inspection.element() else { return };
    let height = (bits::height(grid) + 10.0).min(ui.available_height() - 44.0).max(30.0);
    Panel::bottom("bits").frame(paper(ui).inner_margin(4)).exact_size(height).show(ui, |ui| {
        ScrollArea::both().auto_shrink(false).min_scrolled_height(0.0).show(ui, |ui| {
            let title = if node.type_name.is_empty() { &node.name } else { &node.type_name };
            bits::show(ui, title, grid, inspection.selected().map(|field| &*field.name));
        });
    });
}

/// The layer's own error leads to its byte. Other problems may count in another layer.
fn findings(ui: &mut Ui, inspection: &mut Inspection) {
    let stop = inspection.outline().and_then(|outline| outline.layer().error.clone());
    if stop.is_none() && inspection.detail.findings.is_empty() {
        return;
    }
    let (palette, room) = (Palette::of(ui), ui.available_height());
    Panel::bottom("problems").frame(bar(ui)).show(ui, |ui| {
        let area = ScrollArea::vertical().auto_shrink([false, true]).max_height(room * 0.35);
        ui.set_max_height(room * 0.35);
        area.min_scrolled_height(0.0).show(ui, |ui| {
            if let Some((offset, reason)) = &stop {
                let text = RichText::new(format!("Stopped at byte {offset}: {reason}"));
                let label = Label::new(text.color(palette.error)).wrap().sense(Sense::click());
                if ui.add(label).on_hover_cursor(egui::CursorIcon::PointingHand).clicked() {
                    inspection.select_byte(*offset);
                }
            }
            let all = &inspection.detail.findings;
            let others =
                all.iter().filter(|it| stop.as_ref().is_none_or(|stop| stop.1 != it.message));
            for finding in others.take(PROBLEMS) {
                let text = format!(
                    "{} at offset {}: {}",
                    finding.status.name(),
                    finding.offset,
                    finding.message
                );
                let text = RichText::new(text).color(palette.status(finding.status));
                ui.add(Label::new(text).wrap().selectable(true));
            }
            if all.len() > PROBLEMS {
                ui.weak(format!("{} problems in all; an export has every one", all.len()));
            }
        });
    });
}
