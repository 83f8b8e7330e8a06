//! A load profile as a table, and one of its columns as a plot.

use axdr_dissect::model::Quality;
use egui::{CentralPanel, Panel, Ui};

use super::theme::Palette;
use super::widgets::{Cell, Column, Row, Table, combo, paper, placeholder};
use super::{plot, tree};
use crate::store::{Profile, Series, is_bad};
use crate::window::state::{Inspection, Tab, counted};

/// The row's number and its time come before the profile's own columns.
const LEADING: usize = 2;

pub(super) fn caption(ui: &mut Ui, tab: &mut Tab) {
    let Some(Inspection { detail, column, .. }) = &mut tab.inspection else { return };
    let Some(profile) = &detail.profile else { return };
    ui.label(format!("Message {}: {}", detail.record.index, counted(profile.rows(), "row")));
    ui.add_space(8.0);
    ui.weak("Plot");
    let series = &profile.columns.series;
    ui.spacing_mut().combo_width = ui.available_width().min(320.0);
    combo(ui, "Plotted column", &plot::title(&series[*column]), column, || {
        series.iter().map(|series| plot::title(series)).enumerate().collect()
    });
}

pub(super) fn show(ui: &mut Ui, tab: &mut Tab) {
    let Some((inspection, profile)) = tab.inspection.as_mut().and_then(|inspection| {
        let profile = std::sync::Arc::clone(inspection.detail.profile.as_ref()?);
        Some((inspection, profile))
    }) else {
        return placeholder(ui, "The selected message holds no profile.");
    };
    let room = ui.available_height();
    let panel = Panel::top("profile").frame(paper(ui)).resizable(true).default_size(room * 0.48);
    panel
        .size_range(64.0..=(room - 160.0).max(64.0))
        .show(ui, |ui| table(ui, inspection, &profile));
    CentralPanel::default().frame(paper(ui).inner_margin(6)).show(ui, |ui| {
        let Some(chart) = &mut inspection.chart else { return };
        chart.selected =
            inspection.profile_row.and_then(|row| profile.point_at(row, inspection.column));
        let point = plot::show(ui, chart, "Click to find its row");
        if let Some(row) = point.and_then(|point| profile.row_of(inspection.column, point)) {
            inspection.profile_row = Some(row);
            inspection.profile_grid.scroll.reveal(row);
        }
    });
}

fn table(ui: &mut Ui, inspection: &mut Inspection, profile: &Profile) {
    let series = &profile.columns.series;
    let own = series.iter().map(|series| Column::number(heading(series)));
    let columns: Vec<Column<'_>> = [Column::number("Row"), Column::text("Time")]
        .into_iter()
        .chain(own)
        .chain([Column::text("Quality")])
        .collect();
    let table = Table {
        name: "Profile rows",
        columns: &columns,
        count: profile.rows(),
        selected: inspection.profile_row,
    };
    let (palette, plotted) = (Palette::of(ui), inspection.column);
    let outcome = table.show(ui, &mut inspection.profile_grid, |row| {
        let mut cells =
            vec![Cell::new(row + 1).colour(palette.weak), Cell::optional(profile.time(row))];
        cells.resize(LEADING + series.len(), Cell::default());
        let mut quality = Quality::empty();
        for cell in profile.row(row) {
            let colour = match cell.column == plotted {
                _ if is_bad(cell.reading.quality) => palette.error,
                true => palette.accent,
                false => palette.text,
            };
            cells[LEADING + cell.column] =
                Cell::new(tree::value_text(&cell.reading.value)).mono().colour(colour);
            // A column's title says when it is unscaled.
            quality |= cell.reading.quality - Quality::UNSCALED;
        }
        cells.push(Cell::new(quality).colour(if is_bad(quality) {
            palette.error
        } else {
            palette.warning
        }));
        Row { cells, tint: is_bad(quality).then_some(palette.error) }
    });
    inspection.profile_row = outcome.picked.or(inspection.profile_row);
    let clicked = outcome.column.and_then(|column| column.checked_sub(LEADING));
    inspection.column = clicked.filter(|column| *column < series.len()).unwrap_or(plotted);
    outcome.take_idle_keyboard();
}

fn heading(series: &Series) -> String {
    plot::with_unit(&series.address.to_string(), series)
}
