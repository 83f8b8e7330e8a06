//! Every series of a capture, and one of them as a table and a plot.

use egui::{CentralPanel, Panel, Ui};

use super::command::find_field;
use super::plot;
use super::theme::Palette;
use super::widgets::{Cell, Column, Row, Table, line_edit, paper, placeholder};
use crate::store::{Axis, Point, Series};
use crate::window::state::{Chart, Job, SeriesList, Tab, counted, grouped};

pub(super) fn search_bar(ui: &mut Ui, tab: &mut Tab) {
    let (find, is_whole, list) = (find_field(tab), is_whole(tab), &mut tab.readings);
    let edit = line_edit(&mut list.search, "Address, name or station", 200.0);
    ui.add(edit.id(find)).accessible_name("Find a series");
    let Some(readings) = &list.all else { return };
    if readings.left_out > 0 {
        let text = format!("Too many series: {} left out", counted(readings.left_out, "reading"));
        ui.colored_label(Palette::of(ui).warning, text);
    } else {
        let scope = if is_whole { "in the whole capture" } else { "so far" };
        ui.weak(format!("{} series {scope}", grouped(readings.series.len())));
    }
}

/// Whether the series are those of the whole capture.
fn is_whole(tab: &Tab) -> bool {
    tab.readings.is_final() && tab.capture.ending() == Some(Ok(()))
}

pub(super) fn show(ui: &mut Ui, tab: &mut Tab) {
    let (is_whole, list) = (is_whole(tab), &mut tab.readings);
    if let Job::Failed(failure) = &list.refreshing {
        return placeholder(ui, &format!("The readings cannot be shown: {failure}"));
    }
    if list.all.as_ref().is_none_or(|all| all.series.is_empty()) {
        let text = if is_whole { "This capture has no readings." } else { "No readings so far." };
        return placeholder(ui, text);
    }
    if list.rows.is_empty() {
        return placeholder(ui, "No series matches.");
    }
    let room = ui.available_size();
    let panel = Panel::top("series").frame(paper(ui)).resizable(true).default_size(room.y * 0.38);
    panel.size_range(64.0..=(room.y - 160.0).max(64.0)).show(ui, |ui| series(ui, list));
    let Some(chart) = &mut list.chart else { return };
    let panel = Panel::left("points").frame(paper(ui)).default_size(420.0);
    let opened =
        panel.size_range(160.0..=(room.x * 0.5).max(160.0)).show(ui, |ui| points(ui, chart));
    let clicked = CentralPanel::default()
        .frame(paper(ui).inner_margin(6))
        .show(ui, |ui| plot::show(ui, chart, "Click to go to its message"));
    let target = opened.inner.or(clicked.inner).and_then(|position| chart.point(position).ok());
    if let Some(message) = target.map(|point| point.message) {
        tab.go_to(message);
    }
}

fn series(ui: &mut Ui, list: &mut SeriesList) {
    let columns = [
        Column::text("Address"),
        Column::text("Name"),
        Column::number("Last value"),
        Column::text("Unit"),
        Column::text("Its quality"),
        Column::number("Readings"),
        Column::number("Bad"),
        Column::text("Station"),
    ];
    let table = Table {
        name: "Series",
        columns: &columns,
        count: list.rows.len(),
        selected: list.selected,
    };
    let palette = Palette::of(ui);
    let outcome = table.show(ui, &mut list.grid, |row| series_row(&list.rows[row], palette));
    list.is_picked |= outcome.picked.is_some();
    list.selected = outcome.picked.or(list.selected);
    outcome.take_idle_keyboard();
}

fn series_row(series: &Series, palette: &Palette) -> Row {
    let [value, quality] = value_cells(&series.last, palette);
    let cells = vec![
        Cell::new(series.address).mono(),
        Cell::new(&series.name),
        value,
        Cell::new(series.unit),
        quality,
        Cell::new(grouped(series.count)),
        Cell::optional((series.bad > 0).then(|| grouped(series.bad))).colour(palette.error),
        Cell::new(&series.station).colour(palette.weak),
    ];
    Row { cells, tint: None }
}

fn value_cells(point: &Point, palette: &Palette) -> [Cell; 2] {
    let (value, doubt) = if point.is_bad() {
        (palette.error, palette.error)
    } else {
        (palette.text, palette.warning)
    };
    [Cell::new(point.text()).mono().colour(value), Cell::new(point.quality()).colour(doubt)]
}

/// Returns the point that was opened.
fn points(ui: &mut Ui, chart: &mut Chart) -> Option<usize> {
    let is_captured = chart.axis == Axis::Captured || chart.series.timed == 0;
    let columns = [
        Column::number("No."),
        Column::text(if is_captured { "Capture time" } else { "Own time" }),
        Column::number(plot::with_unit("Value", &chart.series)),
        Column::text("Quality"),
    ];
    let table = Table {
        name: "Points",
        columns: &columns,
        count: chart.series.count,
        selected: chart.selected,
    };
    let (palette, mut grid) = (Palette::of(ui), std::mem::take(&mut chart.grid));
    let outcome = table.show(ui, &mut grid, |row| match chart.point(row) {
        Ok(point) => {
            let time = Cell::optional(if is_captured { point.captured } else { point.time });
            let [value, quality] = value_cells(point, palette);
            let cells = vec![Cell::new(point.message).colour(palette.weak), time, value, quality];
            Row { cells, tint: point.is_bad().then_some(palette.error) }
        }
        Err(error) => Row { cells: vec![Cell::new(error)], tint: Some(palette.error) },
    });
    chart.grid = grid;
    chart.selected = outcome.picked.or(chart.selected);
    outcome.opened
}
