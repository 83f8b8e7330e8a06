//! Work on another thread, with progress and cancel.

use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, mpsc};
use std::time::Duration;
use std::{fmt, io, thread};

/// Tells whoever started a task that it has ended.
#[derive(Clone)]
pub(crate) struct Waker(Arc<dyn Fn() + Send + Sync>);

impl Waker {
    /// `wake` is called on the task's thread.
    pub(crate) fn new(wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self(Arc::new(wake))
    }
}

impl Default for Waker {
    fn default() -> Self {
        Self::new(|| {})
    }
}

impl fmt::Debug for Waker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Waker")
    }
}

/// Why a task has no result.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Failure {
    /// The user stopped it.
    Cancelled,
    /// It could not go on, for this reason.
    Error(String),
}

impl Failure {
    /// What the user is told of a panic.
    pub(super) fn panic() -> Self {
        Self::Error("a fault in the inspector".into())
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Error(error.to_string())
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cancelled => f.write_str("cancelled"),
            Self::Error(reason) => f.write_str(reason),
        }
    }
}

/// What a task and its owner tell each other.
#[derive(Debug, Default)]
pub(crate) struct Progress {
    done: AtomicU64,
    total: AtomicU64,
    cancelled: AtomicBool,
}

impl Progress {
    /// Reports how far the work is, and fails once it is cancelled. A total of 0 is unknown.
    pub(crate) fn reach(&self, done: u64, total: u64) -> Result<(), Failure> {
        self.done.store(done, Relaxed);
        self.total.store(total, Relaxed);
        self.check()
    }

    /// Fails once the work is cancelled.
    pub(crate) fn check(&self) -> Result<(), Failure> {
        if self.cancelled.load(Relaxed) { Err(Failure::Cancelled) } else { Ok(()) }
    }
}

/// Work in progress. Dropping it cancels the work without waiting for it.
#[derive(Debug)]
pub(crate) struct Task<T> {
    progress: Arc<Progress>,
    result: mpsc::Receiver<Result<T, Failure>>,
}

impl<T: Send + 'static> Task<T> {
    /// Starts `work`. A panic in it becomes a failure, so that one bad message closes no window.
    pub(crate) fn spawn(
        waker: &Waker,
        work: impl FnOnce(&Progress) -> Result<T, Failure> + Send + 'static,
    ) -> Self {
        // As much as a main thread has, for which the limits on nesting are chosen.
        const STACK: usize = 8 << 20;
        let progress = Arc::new(Progress::default());
        let (sender, result) = mpsc::channel();
        let (shared, waker, refusal) = (Arc::clone(&progress), waker.clone(), sender.clone());
        let started = thread::Builder::new().stack_size(STACK).spawn(move || {
            let outcome = panic::catch_unwind(AssertUnwindSafe(|| work(&shared)))
                .unwrap_or_else(|_| Err(Failure::panic()));
            if sender.send(outcome).is_ok() {
                (waker.0)();
            }
        });
        if let Err(error) = started {
            refusal.send(Err(error.into())).ok();
        }
        Self { progress, result }
    }
}

impl<T> Task<T> {
    /// Gives the work a moment to end, and takes the result if it has.
    pub(crate) fn poll(&self, patience: Duration) -> Option<Result<T, Failure>> {
        self.result.recv_timeout(patience).ok()
    }

    /// Blocks until the work ends.
    #[cfg(test)]
    pub(crate) fn wait(self) -> Result<T, Failure> {
        self.result.recv().unwrap_or(Err(Failure::Cancelled))
    }

    /// The share of the work that is done, where its size is known.
    pub(crate) fn fraction(&self) -> Option<f32> {
        let (done, total) = (self.progress.done.load(Relaxed), self.progress.total.load(Relaxed));
        (total > 0).then(|| (done as f32 / total as f32).min(1.0))
    }

    /// Asks the work to stop; it then ends with [`Failure::Cancelled`].
    pub(crate) fn cancel(&self) {
        self.progress.cancelled.store(true, Relaxed);
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.cancel();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cancelling_ends_endless_work() {
        let task = Task::<()>::spawn(&Waker::default(), |progress| {
            loop {
                progress.reach(1, 4)?;
                thread::yield_now();
            }
        });
        task.cancel();
        assert_eq!(task.wait(), Err(Failure::Cancelled));
    }

    #[test]
    fn a_panic_is_a_failure() {
        let task = Task::<()>::spawn(&Waker::default(), |_| panic!("on purpose"));
        assert_eq!(task.wait(), Err(Failure::Error("a fault in the inspector".into())));
    }
}
