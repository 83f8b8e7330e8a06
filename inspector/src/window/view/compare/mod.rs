//! The screen of the three comparisons.

mod dump;
mod encodings;
mod messages;
mod number;

use egui::{Panel, Ui};

use super::Command;
use super::widgets::{bar, choice};
use crate::window::state::App;
use crate::window::state::compare::Comparison;

pub(super) fn show(ui: &mut Ui, app: &mut App, commands: &mut Vec<Command>) {
    let compare = &mut app.compare;
    Panel::top("comparisons").frame(bar(ui)).show(ui, |ui| {
        ui.horizontal(|ui| {
            for comparison in Comparison::ALL {
                choice(ui, &mut compare.shown, comparison, &Command::Compare(comparison).name());
            }
        });
    });
    match compare.shown {
        Comparison::Encodings => encodings::show(ui, &mut compare.encodings, commands),
        Comparison::Messages => messages::show(ui, &mut compare.messages, &app.tabs),
        Comparison::Number => number::show(ui, &mut compare.number),
    }
}
