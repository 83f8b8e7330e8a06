//! Reads a file or some bytes into a store.

use std::path::PathBuf;
use std::sync::Arc;

use axdr_dissect::decoder::Overview;

use super::index::{Appender, Store};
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

/// The one load of a store, which records how it ended even if it panics or never starts.
pub(super) struct Load(pub(super) Arc<Store>);

impl Load {
    pub(super) fn run(self, capture: &Capture, progress: &Progress) -> Result<Overview, Failure> {
        let loaded = read(capture, progress);
        self.0.end(loaded.as_ref().map(drop).map_err(Failure::clone));
        loaded
    }
}

impl Drop for Load {
    fn drop(&mut self) {
        self.0.end(Err(Failure::panic()));
    }
}

fn read(capture: &Capture, progress: &Progress) -> Result<Overview, Failure> {
    let input = match &capture.source {
        Source::File(path) => Input::file(path)?,
        Source::Bytes(bytes) => Input::bytes("", Arc::clone(bytes)),
    };
    let total = input.length.unwrap_or(0);
    let mut reader = Reader::new(input, &capture.options)?;
    let mut appender = Appender::new(&capture.store);
    while reader.fill() {
        while let Some(record) = reader.pop() {
            progress.check()?;
            let dissection = capture.options.dissect(&record);
            appender.push(&record, &dissection.info, dissection.summary())?;
        }
        // Shows what has been read, before a read that may take long.
        appender.flush()?;
        progress.reach(reader.position(), total)?;
    }
    Ok(reader.finish()?)
}
