//! Everything about the one message that is looked at.

use std::sync::Arc;

use super::{Capture, Outline, Profile, Task};
use crate::message::{Message, Problem, Want};

/// A message with its trees built.
#[derive(Debug)]
pub struct Detail {
    /// The message.
    pub message: Message,
    /// Everything that is wrong or doubtful.
    pub problems: Vec<Problem>,
    /// The frames first, and the innermost bytes last.
    pub layers: Vec<Outline>,
    /// Its readings as a table, when they have several rows.
    pub profile: Option<Arc<Profile>>,
}

impl Capture {
    /// Builds the trees of one message.
    pub fn detail(&self, number: u64) -> Task<Detail> {
        self.spawn(move |capture, progress| {
            let message = capture.message(number)?;
            let report = message.examine(capture.options(), Want { json: false, ..Want::ALL });
            progress.check()?;
            let layers = report.layers.into_iter().map(Outline::new).collect();
            let profile = Profile::new(&message, report.readings)?.map(Arc::new);
            Ok(Detail { message, problems: report.problems, layers, profile })
        })
    }
}
