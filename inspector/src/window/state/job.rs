//! A result that a worker thread is on its way to.

use std::time::Duration;

use crate::store::{Failure, Task};

#[derive(Debug, Default)]
pub(crate) enum Job<T> {
    #[default]
    Idle,
    Running(Task<T>),
    Done(T),
    Failed(Failure),
}

impl<T> Job<T> {
    /// Starts with the result if it comes within a frame, so that quick work does not flicker.
    pub(crate) fn quick(task: Task<T>) -> Self {
        let mut job = Self::Running(task);
        job.poll_for(Duration::from_millis(6));
        job
    }

    pub(crate) fn poll(&mut self) {
        self.poll_for(Duration::ZERO);
    }

    fn poll_for(&mut self, patience: Duration) {
        if let Some(result) = self.task().and_then(|task| task.poll(patience)) {
            *self = result.map_or_else(Self::Failed, Self::Done);
        }
    }

    /// Hands over the outcome once there is one, and becomes idle.
    pub(crate) fn finish(&mut self) -> Option<Result<T, Failure>> {
        self.poll();
        match std::mem::take(self) {
            Self::Done(value) => Some(Ok(value)),
            Self::Failed(failure) => Some(Err(failure)),
            unfinished => {
                *self = unfinished;
                None
            }
        }
    }

    pub(crate) fn task(&self) -> Option<&Task<T>> {
        if let Self::Running(task) = self { Some(task) } else { None }
    }

    pub(crate) fn done(&self) -> Option<&T> {
        if let Self::Done(value) = self { Some(value) } else { None }
    }

    pub(crate) fn is_running(&self) -> bool {
        self.task().is_some()
    }
}
