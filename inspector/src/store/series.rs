//! The readings of one thing over time. Their points are on disk, and a summary is in memory.

use std::io;
use std::ops::Range;
use std::sync::Arc;

use axdr_dissect::model::{Address, Class, Quality};

use super::Point;
use super::spool::{self, Spool};

/// The readings of one address, from one station and in one unit, as they were at one moment.
#[derive(Debug, Clone)]
pub(crate) struct Series {
    /// Who sent them; empty when the capture does not say.
    pub(crate) station: String,
    /// What was measured.
    pub(crate) address: Address,
    /// The name of its first reading.
    pub(crate) name: String,
    /// Empty unless the capture gives it.
    pub(crate) unit: &'static str,
    /// Only measurements have values between their points.
    pub(crate) class: Class,
    /// How many points it has.
    pub(crate) count: usize,
    /// How many of them are bad.
    pub(crate) bad: usize,
    /// How many are numbers.
    pub(crate) numbers: usize,
    /// How many have a time of their own.
    pub(crate) timed: usize,
    /// How many have a capture time.
    pub(crate) captured: usize,
    /// Every flag that any of them has.
    pub(crate) quality: Quality,
    /// The last in the capture.
    pub(crate) last: Point,
    /// Its place among the series of its spool.
    pub(super) place: usize,
    /// Each page's first point, and its place in the spool.
    pub(super) pages: Vec<(usize, Range<u64>)>,
    pub(super) spool: Arc<Spool>,
}

impl Series {
    /// Reads some points from disk.
    pub(crate) fn points(&self, range: Range<usize>) -> io::Result<Vec<Point>> {
        let mut points = Vec::new();
        let first_page = self.pages.partition_point(|page| page.0 <= range.start).saturating_sub(1);
        for (first, place) in self.pages[first_page..].iter().take_while(|page| page.0 < range.end)
        {
            let page = self.spool.read(place.clone())?;
            let (mut rest, mut position) = (&page[..], *first);
            while !rest.is_empty() && position < range.end {
                let point;
                (point, rest) = spool::take(rest)?;
                if position >= range.start {
                    points.push(point);
                }
                position += 1;
            }
        }
        Ok(points)
    }

    /// Whether both are one series, perhaps at two moments.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        self.place == other.place && Arc::ptr_eq(&self.spool, &other.spool)
    }
}

/// Every series of a capture or a message.
#[derive(Debug, Clone, Default)]
pub(crate) struct Readings {
    /// The series.
    pub(crate) series: Vec<Arc<Series>>,
    /// How many readings are in none, because there were more than 100,000 series.
    pub(crate) left_out: u64,
    /// More readings may come.
    pub(crate) is_growing: bool,
}
