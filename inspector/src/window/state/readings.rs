//! The series of a tab, which grow while it loads.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{Chart, Grid, Job};
use crate::store::{AddressPattern, Capture, Readings, Series, Waker};

/// How often the series are looked at again while the capture loads.
const REFRESH: Duration = Duration::from_millis(500);

#[derive(Debug, Default)]
pub(crate) struct SeriesList {
    /// The series as they were last seen.
    pub(crate) all: Option<Readings>,
    pub(crate) refreshing: Job<Readings>,
    /// When they were last asked for.
    asked: Option<Instant>,
    /// The user picked the selected series, so it stays selected as the list changes.
    pub(crate) is_picked: bool,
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
        let is_refreshed = self.refresh(capture);
        if self.all.is_some() && self.searched.as_ref() != Some(&self.search) {
            self.is_picked = false;
            self.list(None);
        } else if is_refreshed {
            // The plot does not jump from one series to another while the capture loads.
            let kept = self.selected.filter(|_| self.is_picked || !self.is_final());
            self.list(kept.map(|row| Arc::clone(&self.rows[row])));
        }
        match self.selected {
            Some(row) => Chart::show_in(&mut self.chart, Arc::clone(&self.rows[row]), waker),
            None => self.chart = None,
        }
    }

    /// Whether `all` is as it will stay.
    pub(crate) fn is_final(&self) -> bool {
        self.all.as_ref().is_some_and(|all| !all.is_growing)
    }

    /// Returns whether `all` is new.
    fn refresh(&mut self, capture: &Capture) -> bool {
        let is_due = |asked: Instant| asked.elapsed() >= REFRESH || !capture.is_collecting();
        if matches!(self.refreshing, Job::Idle) && !self.is_final() && self.asked.is_none_or(is_due)
        {
            self.asked = Some(Instant::now());
            self.refreshing = Job::quick(capture.readings());
        }
        match self.refreshing.finish() {
            Some(Ok(readings)) => {
                self.all = Some(readings);
                return true;
            }
            Some(Err(failure)) => self.refreshing = Job::Failed(failure),
            None => {}
        }
        false
    }

    /// Lists what the search leaves, and selects `kept` or else the best series to plot.
    fn list(&mut self, kept: Option<Arc<Series>>) {
        let (pattern, text) = (self.search.parse::<AddressPattern>(), self.search.to_lowercase());
        let is_found = |series: &&Arc<Series>| match pattern {
            Ok(pattern) => pattern.matches(series.address),
            Err(_) if text.trim().is_empty() => true,
            Err(_) => {
                format!("{} {} {} {}", series.station, series.address, series.name, series.unit)
                    .to_lowercase()
                    .contains(text.trim())
            }
        };
        self.rows = self.all.iter().flat_map(|all| &all.series).filter(is_found).cloned().collect();
        self.selected = kept.and_then(|kept| self.rows.iter().position(|row| row.is_same(&kept)));
        if self.selected.is_none() {
            // The first of those that have most to plot.
            let rank = |row: &usize| (self.rows[*row].numbers, !self.rows[*row].unit.is_empty());
            self.selected = (0..self.rows.len()).rev().max_by_key(rank);
            self.grid.scroll.reveal(self.selected.unwrap_or(0));
        }
        self.searched = Some(self.search.clone());
    }

    pub(super) fn is_busy(&self) -> bool {
        let has_failed = matches!(self.refreshing, Job::Failed(_));
        !(self.is_final() || has_failed) || self.chart.as_ref().is_some_and(Chart::is_busy)
    }
}
