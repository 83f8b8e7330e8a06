//! The message list of a tab: its filter, and which message is in which row.

use super::{Grid, Job};
use crate::store::{Capture, Filter, Matches};

#[derive(Debug, Default)]
pub(crate) struct List {
    /// What the filter bar holds. Its address comes from `address`.
    pub(crate) filter: Filter,
    pub(crate) address: String,
    pub(crate) address_error: Option<&'static str>,
    pub(crate) search: Job<()>,
    pub(crate) grid: Grid,
    /// `None` when nothing is filtered out.
    matches: Option<Matches>,
}

impl List {
    /// Starts to apply what the filter bar holds.
    pub(crate) fn apply(&mut self, capture: &Capture) {
        let address = Some(self.address.trim()).filter(|text| !text.is_empty()).map(str::parse);
        self.address_error = address.and_then(Result::err);
        self.filter.address = address.and_then(Result::ok);
        (self.matches, self.search) = if self.filter.is_empty() {
            (None, Job::Idle)
        } else {
            let (matches, task) = capture.filter(self.filter.clone());
            (Some(matches), Job::quick(task))
        };
    }

    pub(crate) fn is_filtered(&self) -> bool {
        self.matches.is_some()
    }

    pub(crate) fn len(&self, capture: &Capture) -> usize {
        match &self.matches {
            Some(matches) => matches.numbers().len(),
            None => capture.counts().messages as usize,
        }
    }

    /// The number of the message in a row.
    pub(crate) fn number(&self, row: usize) -> u64 {
        self.matches.as_ref().map_or(row as u64 + 1, |matches| matches.numbers()[row].into())
    }

    /// The row of a message, or else the row that would follow it.
    pub(crate) fn row(&self, number: u64) -> Result<usize, usize> {
        match &self.matches {
            Some(matches) => matches.numbers().binary_search(&(number as u32)),
            None => Ok(number as usize - 1),
        }
    }

    /// The nearest listed message with a problem after or before `from`, round the end.
    pub(super) fn finding(&self, capture: &Capture, from: u64, forward: bool) -> Option<u64> {
        let count = self.len(capture);
        let split = self.row(from).map_or_else(|row| row, |row| row + usize::from(forward));
        let rows = (split.min(count)..count).chain(0..split.min(count));
        let numbers = self.matches.as_ref().map(Matches::numbers);
        let number = |row: usize| numbers.as_ref().map_or(row as u64 + 1, |all| all[row].into());
        match forward {
            true => capture.first_finding(rows.map(number)),
            false => capture.first_finding(rows.rev().map(number)),
        }
    }
}
