//! An open capture: a small index in memory, and its messages and series on disk.
//!
//! Whatever takes time in proportion to the capture is a [`Task`] on a thread of its own.

mod address;
mod collector;
mod detail;
mod filter;
mod follower;
mod index;
mod load;
mod outline;
mod point;
mod profile;
mod save;
mod series;
mod spool;
mod task;
#[cfg(test)]
mod tests;
mod trace;

use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use axdr_dissect::decoder::{Options, Overview};
use axdr_dissect::model::{Record, Status};

pub(crate) use address::AddressPattern;
pub(crate) use detail::Detail;
pub(crate) use filter::{Filter, Matches, StatusFilter};
use follower::Follower;
use index::Store;
pub(crate) use index::{Counts, Line};
use load::Load;
pub(crate) use load::Source;
pub(crate) use outline::Outline;
pub(crate) use point::{Point, is_bad, shown};
pub(crate) use profile::Profile;
pub(crate) use save::{Exported, write_atomically};
pub(crate) use series::{Readings, Series};
pub(crate) use task::{Failure, Progress, Task, Waker};
pub(crate) use trace::{Axis, Dot, Trace};

/// A capture that is loaded or still loading. Clones share it.
///
/// Messages are addressed by their number, which counts from 1.
#[derive(Debug, Clone)]
pub(crate) struct Capture {
    source: Source,
    options: Arc<Options>,
    store: Arc<Store>,
    follower: Arc<Mutex<Follower>>,
    waker: Waker,
}

impl Capture {
    /// Starts loading. Messages and readings appear until the task ends or is dropped.
    pub(crate) fn open(
        source: Source,
        options: Options,
        waker: &Waker,
    ) -> io::Result<(Self, Task<Overview>)> {
        let (store, options) = (Arc::new(Store::new()?), Arc::new(options));
        let load = Load(Arc::clone(&store));
        let follower = Follower::start(Arc::clone(&store), Arc::clone(&options), waker)?;
        let follower = Arc::new(Mutex::new(follower));
        let capture = Self { source, options, store, follower, waker: waker.clone() };
        let loading = capture.spawn(|capture, progress| load.run(capture, progress));
        Ok((capture, loading))
    }

    /// Where it was read from.
    pub(crate) fn source(&self) -> &Source {
        &self.source
    }

    /// How it was read.
    pub(crate) fn options(&self) -> &Options {
        &self.options
    }

    /// How loading ended; `None` while it goes on. After a failure, the messages and the series
    /// are those of the start of the capture.
    pub(crate) fn ending(&self) -> Option<Result<(), Failure>> {
        self.store.index().ending.clone()
    }

    /// The series so far, sorted by station and address.
    pub(crate) fn readings(&self) -> Task<Readings> {
        lock(&self.follower).readings(&self.waker)
    }

    /// Whether the series may still grow. They can be some seconds behind the messages.
    pub(crate) fn is_collecting(&self) -> bool {
        !lock(&self.follower).has_ended()
    }

    /// How many messages there are so far.
    pub(crate) fn counts(&self) -> Counts {
        self.store.index().counts
    }

    /// Every kind of message so far with its count, in alphabetical order.
    pub(crate) fn kinds(&self) -> Vec<(String, u64)> {
        let mut kinds = self.store.index().kinds.clone();
        kinds.sort_by_key(|(kind, _)| kind.to_lowercase());
        kinds
    }

    /// What a list shows of a message. This costs one small read, however long the message is.
    pub(crate) fn line(&self, number: u64) -> io::Result<Line> {
        self.store.line(number)
    }

    /// A record as the decoder made it.
    pub(crate) fn record(&self, number: u64) -> io::Result<Record> {
        self.store.record(number)
    }

    /// The request that a message answers, or else the first response to it.
    pub(crate) fn partner(&self, number: u64) -> Option<u64> {
        self.store.index().row(number)?.partner()
    }

    /// The first of `numbers` whose message has a warning or an error.
    pub(crate) fn first_finding(&self, mut numbers: impl Iterator<Item = u64>) -> Option<u64> {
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

/// A thread that panics is reported by its task, and must not stop the others.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
