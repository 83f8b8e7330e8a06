//! Everything about the one message that is looked at.

use std::sync::Arc;

use super::{Capture, Outline, Profile, Task};
use axdr_dissect::message::{Message, Want};
use axdr_dissect::model::Finding;

/// A message with its trees built.
#[derive(Debug)]
pub(crate) struct Detail {
    /// The message.
    pub(crate) message: Message,
    /// Everything that is wrong or doubtful.
    pub(crate) findings: Vec<Finding>,
    /// The frames first, and the innermost bytes last.
    pub(crate) layers: Vec<Outline>,
    /// Its readings as a table, when they have several rows.
    pub(crate) profile: Option<Arc<Profile>>,
}

impl Capture {
    /// Builds the trees of one message.
    pub(crate) fn detail(&self, number: u64) -> Task<Detail> {
        self.spawn(move |capture, progress| {
            let message = capture.message(number)?;
            let report = message.examine(capture.options(), Want { json: false, ..Want::ALL });
            progress.check()?;
            let layers = report.layers.into_iter().map(Outline::new).collect();
            let profile = Profile::new(&message, report.readings)?.map(Arc::new);
            Ok(Detail { message, findings: report.findings, layers, profile })
        })
    }
}
