//! One series as a plot and as a table of points.

use std::io;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::{Grid, Job};
use crate::store::{Axis, Point, Series, Trace, Waker};

/// How many points are read on each side of one that the table asks for.
const READ_AHEAD: usize = 256;

#[derive(Debug)]
pub(crate) struct Chart {
    pub(crate) series: Arc<Series>,
    pub(crate) axis: Axis,
    pub(crate) whole: Job<Trace>,
    /// The trace that will replace `whole`, since the series has grown.
    growing: Job<Trace>,
    /// The plot has yet to forget how the last one was zoomed.
    pub(crate) is_new: bool,
    /// The selected point's place in the series.
    pub(crate) selected: Option<usize>,
    pub(crate) grid: Grid,
    /// The span that the user has zoomed to, once asked for, and its trace once there.
    span: Option<RangeInclusive<f64>>,
    zooming: Job<Trace>,
    zoomed: Option<Trace>,
    /// The points around the table's rows, and the place of the first.
    nearby: (usize, Vec<Point>),
    waker: Waker,
}

impl Chart {
    /// Makes `slot` show `series`, and takes in what has been traced.
    pub(super) fn show_in(slot: &mut Option<Self>, series: Arc<Series>, waker: &Waker) {
        slot.take_if(|chart| !chart.series.is_same(&series));
        let chart = slot
            .get_or_insert_with(|| Self::new(Axis::best_for(&series), Arc::clone(&series), waker));
        chart.whole.poll();
        if let Some(trace) = chart.zooming.finish() {
            chart.zoomed = trace.ok();
        }
        if let Some(trace) = chart.growing.finish() {
            // With no span, the next frame asks again for the detail that the user has zoomed to.
            (chart.whole, chart.span) = (trace.map_or_else(Job::Failed, Job::Done), None);
        }
        if series.count != chart.series.count && !chart.is_busy() {
            chart.grow(series);
        }
    }

    /// Takes the same series with more points, and keeps the zoom and the selection.
    fn grow(&mut self, series: Arc<Series>) {
        let (before, best) = (Axis::best_for(&self.series), Axis::best_for(&series));
        self.series = series;
        if self.axis == before && best != before {
            return self.set_axis(best);
        }
        let task = Trace::spawn(Arc::clone(&self.series), self.axis, None, &self.waker);
        self.growing = Job::Running(task);
    }

    fn new(axis: Axis, series: Arc<Series>, waker: &Waker) -> Self {
        Self {
            whole: Job::quick(Trace::spawn(Arc::clone(&series), axis, None, waker)),
            series,
            axis,
            growing: Job::Idle,
            is_new: true,
            selected: None,
            grid: Grid::default(),
            span: None,
            zooming: Job::Idle,
            zoomed: None,
            nearby: (0, Vec::new()),
            waker: waker.clone(),
        }
    }

    pub(crate) fn set_axis(&mut self, axis: Axis) {
        *self = Self::new(axis, Arc::clone(&self.series), &self.waker);
    }

    /// What to draw.
    pub(crate) fn trace(&self) -> Option<&Trace> {
        self.zoomed.as_ref().or(self.whole.done())
    }

    /// Asks for the detail of a span, or with `None` for the whole.
    pub(crate) fn look_at(&mut self, span: Option<RangeInclusive<f64>>) {
        if span.is_none() || !self.whole.done().is_some_and(|whole| whole.thinned) {
            (self.span, self.zooming, self.zoomed) = Default::default();
        } else if span != self.span && !self.zooming.is_running() {
            let task = Trace::spawn(Arc::clone(&self.series), self.axis, span.clone(), &self.waker);
            (self.span, self.zooming) = (span, Job::Running(task));
        }
    }

    pub(crate) fn point(&mut self, position: usize) -> io::Result<&Point> {
        let (first, points) = &mut self.nearby;
        if !(*first..*first + points.len()).contains(&position) {
            let from = position.saturating_sub(READ_AHEAD);
            (*points, *first) = (self.series.points(from..position + READ_AHEAD)?, from);
        }
        points.get(position - *first).ok_or_else(|| io::ErrorKind::UnexpectedEof.into())
    }

    pub(super) fn is_busy(&self) -> bool {
        self.whole.is_running() || self.growing.is_running() || self.zooming.is_running()
    }
}
