//! A series thinned to what a plot can show, with no extreme and no bad stretch lost.

use std::ops::RangeInclusive;
use std::sync::Arc;

use axdr_dissect::model::Time;

use super::{Failure, Point, Progress, Series, Task, Waker};

/// The span is cut in this many columns when it holds more than `MAX_DOTS` points.
const COLUMNS: usize = 600;
const MAX_DOTS: usize = 2 * COLUMNS;

/// What runs along a plot. One plot never mixes the sender's clock with the capture's.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Axis {
    /// The time that each message gives its reading.
    Own,
    /// The time that the capture gives each message.
    Captured,
    /// The place of each reading in its series, from 1.
    Order,
}

impl Axis {
    /// The first axis that has a place for every point.
    pub(crate) fn best_for(series: &Series) -> Self {
        // Many readings of one message would all stand at one capture time.
        let mostly_timed = series.timed * 2 > series.count;
        match series.count {
            count if series.timed == count => Self::Own,
            count if series.captured == count => Self::Captured,
            _ if mostly_timed => Self::Own,
            _ => Self::Order,
        }
    }

    fn time(self, point: &Point) -> Option<Time> {
        match self {
            Self::Own => point.time,
            Self::Captured => point.captured,
            Self::Order => None,
        }
    }
}

/// A point with its place in a plot.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Dot {
    /// Along the axis, then the value.
    pub(crate) at: [f64; 2],
    /// Its place in the series, from 0.
    pub(crate) position: usize,
    /// The reading.
    pub(crate) point: Point,
}

/// What a plot draws of a series.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Trace {
    /// In order along the axis: those in the span, and the nearest on each side of it.
    pub(crate) dots: Vec<Dot>,
    /// Whether points in the span were left out.
    pub(crate) thinned: bool,
    /// How many points of the series have no place on this axis or are no finite number.
    pub(crate) unplaced: usize,
    /// The ends of the whole series along the axis.
    pub(crate) extent: Option<(f64, f64)>,
    /// Some times give their offset, and stand at UTC.
    pub(crate) zoned: bool,
    /// Some times give no offset, and stand at their wall-clock time.
    pub(crate) unzoned: bool,
    /// Some times give a date.
    pub(crate) dated: bool,
}

impl Trace {
    /// Traces the part of a series that lies in `span`, or all of it.
    pub(crate) fn spawn(
        series: Arc<Series>,
        axis: Axis,
        span: Option<RangeInclusive<f64>>,
        waker: &Waker,
    ) -> Task<Self> {
        Task::spawn(waker, move |progress| Self::new(&series, axis, span, progress))
    }

    fn new(
        series: &Series,
        axis: Axis,
        span: Option<RangeInclusive<f64>>,
        progress: &Progress,
    ) -> Result<Self, Failure> {
        let mut trace = Self { unplaced: series.count, ..Self::default() };
        let mut within = 0;
        each_dot(series, axis, progress, |dot| {
            let x = dot.at[0];
            trace.unplaced -= 1;
            trace.extent =
                Some(trace.extent.map_or((x, x), |(low, high)| (x.min(low), x.max(high))));
            within += usize::from(span.as_ref().is_none_or(|span| span.contains(&x)));
            if let Some(time) = axis.time(&dot.point) {
                trace.zoned |= time.offset.is_some();
                trace.unzoned |= time.offset.is_none();
                trace.dated |= time.has_date;
            }
        })?;
        let Some((low, high)) = span.map(RangeInclusive::into_inner).or(trace.extent) else {
            return Ok(trace);
        };
        trace.thinned = within > MAX_DOTS;
        let mut columns = vec![Column::default(); COLUMNS];
        let (mut before, mut after) = (None, None);
        each_dot(series, axis, progress, |dot| match dot.at[0] {
            x if x < low => keep(&mut before, &dot, |kept| x >= kept[0]),
            x if x > high => keep(&mut after, &dot, |kept| x < kept[0]),
            _ if !trace.thinned => trace.dots.push(dot),
            x => {
                let column = ((x - low) / (high - low) * COLUMNS as f64) as usize;
                columns[column.min(COLUMNS - 1)].offer(&dot);
            }
        })?;
        let kept = columns.into_iter().flat_map(|column| column.0).flatten();
        trace.dots.extend(kept.chain([before, after]).flatten());
        trace.dots.sort_by(|a, b| a.at[0].total_cmp(&b.at[0]).then(a.position.cmp(&b.position)));
        trace.dots.dedup_by_key(|dot| dot.position);
        Ok(trace)
    }
}

/// The lowest and highest of a column's good points, and those of its bad points.
#[derive(Clone, Default)]
struct Column([[Option<Dot>; 2]; 2]);

impl Column {
    fn offer(&mut self, dot: &Dot) {
        let [lowest, highest] = &mut self.0[usize::from(dot.point.is_bad())];
        keep(lowest, dot, |kept| dot.at[1] < kept[1]);
        keep(highest, dot, |kept| dot.at[1] > kept[1]);
    }
}

fn keep(slot: &mut Option<Dot>, dot: &Dot, beats: impl Fn([f64; 2]) -> bool) {
    if slot.as_ref().is_none_or(|kept| beats(kept.at)) {
        *slot = Some(dot.clone());
    }
}

fn each_dot(
    series: &Series,
    axis: Axis,
    progress: &Progress,
    mut visit: impl FnMut(Dot),
) -> Result<(), Failure> {
    const STEP: usize = 16_384;
    for first in (0..series.count).step_by(STEP) {
        progress.reach(first as u64, series.count as u64)?;
        for (position, point) in (first..).zip(series.points(first..first + STEP)?) {
            let x = match axis {
                Axis::Order => Some(position as f64 + 1.0),
                _ => axis.time(&point).map(Time::position),
            };
            if let (Some(x), Some(y)) = (x, point.number()) {
                visit(Dot { at: [x, y], position, point });
            }
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use axdr_dissect::model::{Quality, Reading, Record, Station};

    use super::*;
    use crate::store::collector::{Collector, tests::reading};

    fn series() -> Arc<Series> {
        let mut readings: Vec<Reading> =
            (0..20_000_u16).map(|n| reading("M_ME_NC_1", f32::from(n % 7))).collect();
        readings[4321].value = 900.0_f32.into();
        readings[4322].value = (-900.0_f32).into();
        readings[4323].value = f32::NAN.into();
        readings[10_006].quality = Quality::IV;
        let mut collector = Collector::new().unwrap();
        collector.add(&Record::default(), Station::default(), &readings).unwrap();
        collector.readings().unwrap().series.remove(0)
    }

    #[test]
    fn thinning_keeps_extremes_and_bad_points() {
        let trace = Trace::new(&series(), Axis::Order, None, &Progress::default()).unwrap();
        assert!(trace.thinned && trace.dots.len() <= 4 * COLUMNS);
        for position in [4321, 4322, 10_006] {
            assert!(trace.dots.iter().any(|dot| dot.position == position), "{position}");
        }
        assert_eq!((trace.unplaced, trace.extent), (1, Some((1.0, 20_000.0))));
    }

    #[test]
    fn a_narrow_span_shows_every_point_and_its_neighbours() {
        let trace = Trace::new(&series(), Axis::Order, Some(11.0..=13.0), &Progress::default());
        let positions: Vec<usize> = trace.unwrap().dots.iter().map(|dot| dot.position).collect();
        assert_eq!(positions, [9, 10, 11, 12, 13]);
    }

    #[test]
    fn no_time_is_invented() {
        let series = series();
        assert_eq!(Axis::best_for(&series), Axis::Order);
        let trace = Trace::new(&series, Axis::Own, None, &Progress::default()).unwrap();
        assert_eq!((trace.dots.len(), trace.unplaced), (0, 20_000));
    }
}
