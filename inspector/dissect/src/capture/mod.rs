//! An open capture: a small index in memory, and its messages on disk.
//!
//! Whatever takes time in proportion to the capture is a [`Task`] on a thread of its own.

mod address;
mod detail;
mod filter;
mod load;
mod outline;
mod profile;
mod save;
mod series;
mod spool;
mod station;
mod store;
mod task;
mod trace;

use std::io;
use std::sync::Arc;

pub use address::AddressPattern;
pub use detail::Detail;
pub use filter::{Filter, Matches, StatusFilter};
pub use load::Source;
pub use outline::Outline;
pub use profile::{Cell, Profile};
pub use save::write_atomically;
pub use series::{Point, Readings, Series, is_bad, shown};
pub use store::{Counts, Line};
pub use task::{Failure, Progress, Task, Waker};
pub use trace::{Axis, Dot, Trace};

use crate::message::{Message, Status};
use crate::options::Options;
use crate::pipeline::Overview;
use store::Store;

/// A capture that is loaded or still loading. Clones share it.
///
/// Messages are addressed by their number, which counts from 1.
#[derive(Debug, Clone)]
pub struct Capture {
    source: Source,
    options: Arc<Options>,
    store: Arc<Store>,
    waker: Waker,
}

impl Capture {
    /// Starts loading. Messages appear as they are read, until the task ends or is dropped.
    pub fn open(
        source: Source,
        options: Options,
        waker: &Waker,
    ) -> io::Result<(Self, Task<Overview>)> {
        let store = Arc::new(Store::new()?);
        let capture = Self { source, options: Arc::new(options), store, waker: waker.clone() };
        let loading = capture.spawn(load::run);
        Ok((capture, loading))
    }

    /// Where it was read from.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// How it was read.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// How many messages there are so far.
    pub fn counts(&self) -> Counts {
        self.store.index().counts
    }

    /// Every kind of message so far with its count, in alphabetical order.
    pub fn kinds(&self) -> Vec<(String, u64)> {
        let mut kinds = self.store.index().kinds.clone();
        kinds.sort_by_key(|(kind, _)| kind.to_lowercase());
        kinds
    }

    /// What a list shows of a message. This costs one small read, however long the message is.
    pub fn line(&self, number: u64) -> io::Result<Line> {
        self.store.line(number)
    }

    /// A message as the pipeline delivered it.
    pub fn message(&self, number: u64) -> io::Result<Message> {
        self.store.message(number)
    }

    /// The request that a message answers, or else the first response to it.
    pub fn partner(&self, number: u64) -> Option<u64> {
        self.store.index().row(number)?.partner()
    }

    /// The first of `numbers` whose message has a warning or an error.
    pub fn first_problem(&self, mut numbers: impl Iterator<Item = u64>) -> Option<u64> {
        let index = self.store.index();
        numbers.find(|number| index.row(*number).is_some_and(|row| row.status != Status::Ok))
    }

    fn spawn<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Self, &Progress) -> Result<T, Failure> + Send + 'static,
    ) -> Task<T> {
        let capture = self.clone();
        Task::spawn(&self.waker, move |progress| work(&capture, progress))
    }
}
