//! Everything about the one message that is looked at.

use std::sync::Arc;

use axdr_dissect::model::{Finding, Record};

use super::{Capture, Outline, Profile, Task};

/// A message with its trees built.
#[derive(Debug)]
pub(crate) struct Detail {
    /// The record.
    pub(crate) record: Record,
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
            let record = capture.record(number)?;
            let (findings, layers, profile) = {
                let dissection = capture.options().dissect(&record);
                let tree = dissection.tree();
                progress.check()?;
                let layers = tree.into_iter().map(Outline::new).collect();
                let profile = Profile::new(&record, dissection.station(), dissection.readings())?;
                (dissection.info.findings, layers, profile)
            };
            Ok(Detail { record, findings, layers, profile: profile.map(Arc::new) })
        })
    }
}
