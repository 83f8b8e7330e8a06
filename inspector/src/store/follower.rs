//! Keeps the series of a capture up with its records.

use std::io;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use axdr_dissect::decoder::Options;

use super::collector::Collector;
use super::index::Store;
use super::{Failure, Readings, Task, Waker, lock};

/// Takes each record to the series as soon as it is in the store. Readings can cost more than all
/// the rest, so this has a thread of its own and never holds back the list. Dropping it stops that.
#[derive(Debug)]
pub(super) struct Follower {
    collector: Arc<Mutex<Collector>>,
    task: Task<()>,
    /// How the task ended, once it has.
    ending: Option<Result<(), Failure>>,
}

impl Follower {
    pub(super) fn start(
        store: Arc<Store>,
        options: Arc<Options>,
        waker: &Waker,
    ) -> io::Result<Self> {
        let collector = Arc::new(Mutex::new(Collector::new()?));
        let shared = Arc::clone(&collector);
        let task = Task::spawn(waker, move |progress| {
            store.scan(progress, |entry| {
                let record = entry.record()?;
                let dissection = options.dissect(&record);
                let readings = dissection.readings();
                lock(&shared).add(&record, dissection.station(), &readings)?;
                Ok(())
            })?;
            Ok(lock(&shared).flush()?)
        });
        Ok(Self { collector, task, ending: None })
    }

    /// Whether it has taken the last record that there will be, or has failed.
    pub(super) fn has_ended(&mut self) -> bool {
        self.ending = self.ending.take().or_else(|| self.task.poll(Duration::ZERO));
        self.ending.is_some()
    }

    /// Starts to copy the series so far, sorted by station and address.
    pub(super) fn readings(&mut self, waker: &Waker) -> Task<Readings> {
        let is_growing = !self.has_ended();
        let (collector, ending) = (Arc::clone(&self.collector), self.ending.clone());
        Task::spawn(waker, move |_| {
            ending.transpose()?;
            let mut readings = lock(&collector).readings()?;
            readings.series.sort_by(|a, b| (&a.station, a.address).cmp(&(&b.station, b.address)));
            Ok(Readings { is_growing, ..readings })
        })
    }
}
