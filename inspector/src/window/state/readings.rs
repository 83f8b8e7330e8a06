//! The series of a tab, gathered when they are first looked at.

use std::sync::Arc;

use super::{Chart, Grid, Job};
use crate::store::{AddressPattern, Capture, Readings, Series, Waker};

#[derive(Debug, Default)]
pub(crate) struct SeriesList {
    pub(crate) gathering: Job<Readings>,
    /// An address, or text to find in a series' station, name or unit.
    pub(crate) search: String,
    /// The series that the search leaves.
    pub(crate) rows: Vec<Arc<Series>>,
    pub(crate) selected: Option<usize>,
    pub(crate) grid: Grid,
    pub(crate) chart: Option<Chart>,
    /// The search that `rows` answers.
    searched: Option<String>,
}

impl SeriesList {
    pub(super) fn poll(&mut self, capture: &Capture, waker: &Waker) {
        if matches!(self.gathering, Job::Idle) {
            self.gathering = Job::quick(capture.readings());
        }
        self.gathering.poll();
        let Some(readings) = self.gathering.done() else { return };
        if self.searched.as_ref() != Some(&self.search) {
            let (pattern, text) =
                (self.search.parse::<AddressPattern>(), self.search.to_lowercase());
            let is_found = |series: &&Arc<Series>| match pattern {
                Ok(pattern) => pattern.matches(series.address),
                Err(_) => {
                    format!("{} {} {} {}", series.station, series.address, series.name, series.unit)
                        .to_lowercase()
                        .contains(text.trim())
                }
            };
            self.rows = readings.series.iter().filter(is_found).cloned().collect();
            // The first of those that have most to plot.
            let rank = |row: &usize| (self.rows[*row].numbers, !self.rows[*row].unit.is_empty());
            self.selected = (0..self.rows.len()).rev().max_by_key(rank);
            self.grid.scroll.reveal(self.selected.unwrap_or(0));
            self.searched = Some(self.search.clone());
        }
        match self.selected {
            Some(row) => Chart::show_in(&mut self.chart, Arc::clone(&self.rows[row]), waker),
            None => self.chart = None,
        }
    }

    pub(super) fn is_busy(&self) -> bool {
        self.gathering.is_running() || self.chart.as_ref().is_some_and(Chart::is_busy)
    }
}
