//! Reads a file or some bytes into a store.

use std::path::PathBuf;
use std::sync::Arc;

use axdr_dissect::decoder::Overview;

use super::index::Appender;
use super::{Capture, Failure, Progress};
use crate::source::{Input, Reader};

/// Where a capture comes from. It is read again whenever the options change.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Source {
    /// A file.
    File(PathBuf),
    /// Pasted text or a bundled sample.
    Bytes(Arc<[u8]>),
}

pub(super) fn run(capture: &Capture, progress: &Progress) -> Result<Overview, Failure> {
    let mut appender = Appender::new(&capture.store);
    let input = match &capture.source {
        Source::File(path) => Input::file(path)?,
        Source::Bytes(bytes) => Input::bytes("", Arc::clone(bytes)),
    };
    let total = input.length.unwrap_or(0);
    let mut reader = Reader::new(input, &capture.options)?;
    while reader.fill() {
        while let Some(record) = reader.pop() {
            progress.check()?;
            let dissection = capture.options.dissect(&record);
            appender.push(&record, &dissection.info, dissection.summary())?;
        }
        appender.flush()?;
        progress.reach(reader.position(), total)?;
    }
    Ok(reader.finish()?)
}
