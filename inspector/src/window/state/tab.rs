//! One open capture.

use std::io;

use axdr_dissect::decoder::{Options, Overview};
use axdr_dissect::model::text::Escaped;

use super::list::List;
use super::{Chart, Decoding, Inspection, Job, SeriesList};
use crate::store::{Capture, Detail, Failure, Source, Waker};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Page {
    Messages,
    Readings,
    Profile,
}

#[derive(Debug)]
pub(crate) struct Tab {
    /// Never used again by another tab.
    pub(crate) id: u64,
    pub(crate) title: String,
    /// The text, when the capture is pasted and so can be edited.
    pub(crate) text: Option<String>,
    pub(crate) decoding: Decoding,
    pub(crate) page: Page,
    pub(crate) capture: Capture,
    pub(crate) loading: Job<Overview>,
    pub(crate) list: List,
    /// The number of the selected message.
    pub(crate) selected: Option<u64>,
    pub(crate) dissecting: Job<Detail>,
    pub(crate) inspection: Option<Inspection>,
    pub(crate) readings: SeriesList,
    /// How often the capture has been loaded again.
    pub(super) loads: u64,
    /// The message to select once it has loaded.
    awaited: Option<u64>,
    waker: Waker,
}

impl Tab {
    pub(super) fn open(
        id: u64,
        title: &str,
        source: Source,
        options: Options,
        waker: &Waker,
    ) -> io::Result<Self> {
        let decoding = Decoding::new(&options);
        let (capture, loading) = Capture::open(source, options, waker)?;
        Ok(Self {
            id,
            title: Escaped(title).to_string(),
            text: None,
            decoding,
            page: Page::Messages,
            capture,
            loading: Job::quick(loading),
            list: List::default(),
            selected: None,
            dissecting: Job::Idle,
            inspection: None,
            readings: SeriesList::default(),
            loads: 0,
            awaited: Some(1),
            waker: waker.clone(),
        })
    }

    pub(super) fn with_text(self, text: Option<String>) -> Self {
        Self { text, ..self }
    }

    /// Reads the capture again, if the decoding panel now asks for something else.
    pub(crate) fn apply_decoding(&mut self) {
        if let Some(options) = self.decoding.changed_options() {
            self.load(options);
        }
    }

    /// Reads the file or the edited text again.
    pub(crate) fn reload(&mut self) {
        self.load(self.capture.options().clone());
    }

    fn load(&mut self, options: Options) {
        let source = match &self.text {
            Some(text) => Source::Bytes(text.as_bytes().into()),
            None => self.capture.source().clone(),
        };
        match Capture::open(source, options, &self.waker) {
            Ok((capture, loading)) => (self.capture, self.loading) = (capture, Job::quick(loading)),
            Err(error) => return self.loading = Job::Failed(error.into()),
        }
        self.loads += 1;
        self.list.apply(&self.capture);
        self.list.grid.widths.iter_mut().for_each(|width| width.fitted = 0.0);
        self.awaited = self.selected.take().or(self.awaited);
        (self.dissecting, self.inspection, self.readings) = Default::default();
        self.poll();
    }

    pub(crate) fn apply_filter(&mut self) {
        self.list.apply(&self.capture);
        self.reveal_selected();
    }

    pub(crate) fn clear_filter(&mut self) {
        self.list.filter = Default::default();
        self.list.address.clear();
        self.apply_filter();
    }

    pub(crate) fn select(&mut self, number: u64) {
        self.awaited = None;
        if self.selected.replace(number) != Some(number) {
            self.inspection = None;
            self.dissecting = Job::quick(self.capture.detail(number));
            self.take_detail();
        }
        self.reveal_selected();
    }

    /// Selects a message and turns to it.
    pub(crate) fn go_to(&mut self, number: u64) {
        self.select(number);
        self.page = Page::Messages;
    }

    fn reveal_selected(&mut self) {
        let row = self.selected.map_or(Ok(0), |number| self.list.row(number));
        self.list.grid.scroll.reveal(row.unwrap_or_else(|near| near));
    }

    /// The next or the previous listed message with a warning or an error.
    pub(crate) fn finding(&self, forward: bool) -> Option<u64> {
        self.list.finding(&self.capture, self.selected?, forward)
    }

    /// The request of the selected response, or the response to the selected request.
    pub(crate) fn partner(&self) -> Option<u64> {
        self.capture.partner(self.selected?)
    }

    /// Why the list does not hold the whole capture.
    pub(crate) fn shortfall(&self) -> Option<String> {
        match (&self.loading, &self.list.search) {
            (Job::Failed(Failure::Cancelled), _) => {
                Some("Loading was cancelled: this is only the start of the capture.".into())
            }
            (Job::Failed(failure), _) => Some(format!("Loading stopped: {failure}")),
            (_, Job::Failed(failure)) => Some(format!("The filter did not finish: {failure}")),
            _ => None,
        }
    }

    pub(super) fn poll(&mut self) {
        self.loading.poll();
        self.list.search.poll();
        let count = self.capture.counts().messages;
        match self.awaited {
            Some(number) if number <= count => self.select(number),
            Some(_) if count > 0 && !self.loading.is_running() => self.select(1),
            _ => {}
        }
        self.take_detail();
        if self.page == Page::Readings {
            self.readings.poll(&self.capture, &self.waker);
        }
        if let Some(inspection) = self.inspection.as_mut().filter(|_| self.page == Page::Profile) {
            inspection.poll_chart(&self.waker);
        }
    }

    fn take_detail(&mut self) {
        match self.dissecting.finish() {
            Some(Ok(detail)) => self.inspection = Some(Inspection::new(detail)),
            Some(Err(failure)) => self.dissecting = Job::Failed(failure),
            None => {}
        }
    }

    pub(super) fn is_busy(&self) -> bool {
        let chart = self.inspection.as_ref().and_then(|inspection| inspection.chart.as_ref());
        self.loading.is_running()
            || self.list.search.is_running()
            || self.dissecting.is_running()
            || match self.page {
                Page::Messages => false,
                Page::Readings => self.readings.is_busy(),
                Page::Profile => chart.is_some_and(Chart::is_busy),
            }
    }
}
