//! The readings of one message as a table: a row for each time, a column for each series.

use std::collections::HashSet;
use std::io;

use super::series::{Collector, Readings};
use crate::message::{Body, Message};
use crate::reading::Reading;
use crate::time::Time;

/// A load profile, an event log, or any other message that repeats its addresses.
#[derive(Debug)]
pub struct Profile {
    /// The columns.
    pub columns: Readings,
    /// Each reading with its column, in wire order.
    cells: Vec<(usize, Reading)>,
    /// Where each row begins in `cells`.
    starts: Vec<usize>,
}

impl Profile {
    /// `None` when no address repeats, so that there is only one row.
    pub(super) fn new(message: &Message, readings: Vec<Reading>) -> io::Result<Option<Self>> {
        let mut addresses = HashSet::new();
        if matches!(message.body, Body::Asdu(..))
            || readings.iter().all(|reading| addresses.insert(reading.address))
        {
            return Ok(None);
        }
        let mut collector = Collector::new()?;
        let columns = collector.add(message, &readings)?;
        let (mut cells, mut starts) = (Vec::<(usize, Reading)>::new(), Vec::new());
        let mut in_row = HashSet::new();
        for (column, reading) in columns.into_iter().zip(readings) {
            let Some(column) = column else { continue };
            let same_time = cells.last().is_some_and(|(_, last)| last.time == reading.time);
            if !same_time || in_row.contains(&column) {
                starts.push(cells.len());
                in_row = HashSet::new();
            }
            in_row.insert(column);
            cells.push((column, reading));
        }
        Ok(Some(Self { columns: collector.finish()?, cells, starts }))
    }

    /// How many rows it has.
    pub fn rows(&self) -> usize {
        self.starts.len()
    }

    /// The time of a row.
    pub fn time(&self, row: usize) -> Option<Time> {
        self.cells[self.starts[row]].1.time
    }

    /// The readings of a row, each with its column. A column may have none.
    pub fn row(&self, row: usize) -> &[(usize, Reading)] {
        let end = self.starts.get(row + 1).copied().unwrap_or(self.cells.len());
        &self.cells[self.starts[row]..end]
    }

    /// The row that holds a column's point number `point`.
    pub fn row_of(&self, column: usize, point: usize) -> Option<usize> {
        let mut cells = self.cells.iter().enumerate().filter(|(_, cell)| cell.0 == column);
        let (cell, _) = cells.nth(point)?;
        Some(self.starts.partition_point(|start| *start <= cell) - 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::reading::{Address, Quality};

    fn cell(second: i64, column: u16, value: u8) -> Reading {
        Reading {
            time: Some(Time::utc(second, 0)),
            address: Address::Column([1, 0, 99, 1, 0, 255], column),
            name: "".into(),
            value: value.into(),
            unit: "",
            quality: Quality::empty(),
        }
    }

    #[test]
    fn a_missing_cell_or_a_repeated_time_shifts_nothing() {
        let cells = [(0, 2, 10), (900, 3, 21), (1800, 2, 12), (1800, 3, 22), (1800, 2, 13)];
        let readings = cells.map(|(second, column, value)| cell(second, column, value)).to_vec();
        let profile = Profile::new(&Message::default(), readings).unwrap().unwrap();
        let row = |row| -> Vec<String> {
            profile.row(row).iter().map(|(at, cell)| format!("{at}={}", cell.value)).collect()
        };
        let rows: Vec<String> = (0..profile.rows()).map(|at| row(at).join(" ")).collect();
        assert_eq!(rows, ["0=10", "1=21", "0=12 1=22", "0=13"]);
        assert_eq!(profile.row_of(1, 1), Some(2));
    }

    #[test]
    fn one_row_is_no_profile() {
        let readings = vec![cell(0, 2, 1), cell(0, 3, 1)];
        assert!(Profile::new(&Message::default(), readings).unwrap().is_none());
    }
}
