//! The message list and its filter bar.

use axdr_dissect::model::{Direction, Status};
use egui::{Button, Ui};

use super::command::{Command, find_field};
use super::theme::Palette;
use super::widgets::{Cell, Column, Row, Table, combo, field, line_edit, placeholder};
use crate::store::{Capture, StatusFilter};
use crate::window::state::{Page, Tab, grouped};

const STATUSES: [(StatusFilter, &str); 5] = [
    (StatusFilter::Any, "Any status"),
    (StatusFilter::Problems, "Problems"),
    (StatusFilter::Only(Status::Error), "Errors"),
    (StatusFilter::Only(Status::Warning), "Warnings"),
    (StatusFilter::Only(Status::Ok), "No problem"),
];

pub(super) fn filter_bar(ui: &mut Ui, tab: &mut Tab) {
    // Four fields share what the check box and the button leave.
    let unit = ((ui.available_width() - 160.0) / 4.4).clamp(40.0, 150.0);
    let (find, list) = (find_field(tab), &mut tab.list);
    let text = ui.add(line_edit(&mut list.filter.text, "Filter by text", unit * 1.25).id(find));
    let mut changed = text.accessible_name("Filter by text").changed();
    let fields = ui.checkbox(&mut list.filter.in_fields, "In fields");
    changed |= fields.on_hover_text("Look in every decoded field too, which is slower").changed();
    let address = field(ui, &mut list.address, "Filter by address", "OBIS or IOA", unit * 1.1);
    changed |= address.on_hover_text("1-0:1.8.0, 1.8.x, 0xFA00, 4001 or 1/4001").changed();

    let kind = list.filter.kind.clone().unwrap_or_else(|| "Any kind".into());
    let kinds = || {
        let named = |(kind, count): (String, u64)| {
            let text = format!("{kind} ({})", grouped(count));
            (Some(kind), text)
        };
        let kinds = tab.capture.kinds().into_iter().map(named);
        [(None, "Any kind".to_owned())].into_iter().chain(kinds).collect()
    };
    let status = STATUSES.iter().find(|(status, _)| *status == list.filter.status);
    let status = status.map_or("", |(_, name)| name);
    ui.spacing_mut().combo_width = unit;
    let size = egui::vec2(unit, ui.available_height());
    ui.allocate_ui(size, |ui| {
        changed |= combo(ui, "Filter by kind", &kind, &mut list.filter.kind, kinds);
    });
    ui.allocate_ui(size, |ui| {
        changed |=
            combo(ui, "Filter by status", status, &mut list.filter.status, || STATUSES.into());
    });
    if changed {
        tab.apply_filter();
    }
    if tab.list.is_filtered() || !tab.list.address.is_empty() {
        let clear = ui.add(Button::new("×")).accessible_name("Clear the filter");
        if clear.on_hover_text("Clear the filter").clicked() {
            tab.clear_filter();
        }
    }
}

pub(super) fn show(ui: &mut Ui, tab: &mut Tab, commands: &mut Vec<Command>) {
    let count = tab.list.len(&tab.capture);
    if count == 0 {
        return placeholder(ui, &why_empty(tab));
    }
    let columns = [
        Column::number("No."),
        Column::text("Time"),
        Column::text("Direction"),
        Column::text("Protocol"),
        Column::text("Status"),
        Column::text("Kind"),
        Column::text("Summary"),
    ];
    let selected = tab.selected.and_then(|number| tab.list.row(number).ok());
    let table = Table { name: "Message list", columns: &columns, count, selected };
    let (palette, partner) = (Palette::of(ui), tab.partner());
    let mut grid = std::mem::take(&mut tab.list.grid);
    let outcome =
        table.show(ui, &mut grid, |at| row(&tab.capture, tab.list.number(at), partner, palette));
    tab.list.grid = grid;
    if let Some(picked) = outcome.picked {
        tab.select(tab.list.number(picked));
    }
    if outcome.opened.is_some() && tab.partner().is_some() {
        commands.push(Command::Partner);
    }
    outcome.take_idle_keyboard();
    outcome.response.container_context_menu(|ui| {
        for command in [
            Command::Partner,
            Command::Turn(Page::Profile),
            Command::Encodings { whole: true },
            Command::Side(0),
            Command::Side(1),
        ] {
            command.item(ui, command.suits(tab), commands);
        }
    });
}

fn row(capture: &Capture, number: u64, partner: Option<u64>, palette: &Palette) -> Row {
    let label = match partner == Some(number) {
        true => Cell::new(format!("↔ {number}")).colour(palette.accent),
        false => Cell::new(number).colour(palette.weak),
    };
    let line = match capture.line(number) {
        Ok(line) => line,
        Err(error) => {
            return Row { cells: vec![label, Cell::new(error)], tint: Some(palette.error) };
        }
    };
    let direction = match line.direction {
        Direction::Network(from, to) => format!("{from} → {to}"),
        direction => direction.to_string(),
    };
    // The kind has a column of its own.
    let rest = line
        .summary
        .strip_prefix(&line.kind)
        .filter(|rest| rest.is_empty() || rest.starts_with(": "));
    let summary = rest.map_or(&*line.summary, |rest| rest.trim_start_matches(": "));
    let status = palette.status(line.status);
    let cells = vec![
        label,
        Cell::optional(line.time),
        Cell::new(direction).colour(palette.weak),
        Cell::new(line.protocol),
        Cell::new(line.status.name()).colour(status),
        Cell::new(&line.kind),
        Cell::new(summary),
    ];
    Row { cells, tint: (line.status != Status::Ok).then_some(status) }
}

fn why_empty(tab: &Tab) -> String {
    if tab.loading.is_running() || tab.list.search.is_running() {
        "Looking…".into()
    } else if tab.capture.counts().messages > 0 {
        "No message passes the filter.".into()
    } else {
        let notes = tab.loading.done().map(|overview| overview.notes.join("\n"));
        format!("No messages.\n{}", notes.unwrap_or_default()).trim_end().into()
    }
}
