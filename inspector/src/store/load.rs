//! Reads a file or some bytes into a store.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, Read};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;

use super::index::Appender;
use super::{Capture, Failure, Progress};
use axdr_dissect::message::Want;
use axdr_dissect::pipeline::{self, Overview};

/// Where a capture comes from. It is read again whenever the options change.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Source {
    /// A file.
    File(PathBuf),
    /// Pasted text or a bundled sample.
    Bytes(Arc<[u8]>),
}

pub(super) fn run(capture: &Capture, progress: &Progress) -> Result<Overview, Failure> {
    let appender = RefCell::new(Appender::new(&capture.store));
    let (input, total): (Box<dyn Read>, u64) = match &capture.source {
        Source::File(path) => {
            let file = File::open(path)?;
            let length = file.metadata()?.len();
            (Box::new(file), length)
        }
        Source::Bytes(bytes) => (Box::new(&bytes[..]), bytes.len() as u64),
    };
    let mut input = Watched { input, done: 0, total, progress, appender: &appender };
    let mut stored = Ok(());
    let overview = pipeline::read(&mut input, &capture.options, &mut |message| {
        // After a cancel the input seems cut short, which must not be shown as damage.
        if progress.check().is_err() || stored.is_err() {
            return ControlFlow::Break(());
        }
        let report = message.examine(&capture.options, Want::default());
        stored = appender.borrow_mut().push(&message, report);
        if stored.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    stored?;
    appender.borrow_mut().flush()?;
    progress.check()?;
    Ok(overview?)
}

/// Reports progress, and shows what was read so far before a read that may block.
struct Watched<'a, 'store> {
    input: Box<dyn Read + 'a>,
    done: u64,
    total: u64,
    progress: &'a Progress,
    appender: &'a RefCell<Appender<'store>>,
}

impl Read for Watched<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.appender.borrow_mut().flush()?;
        self.progress.reach(self.done, self.total).map_err(|_| io::Error::other("cancelled"))?;
        let count = self.input.read(buffer)?;
        self.done += count as u64;
        Ok(count)
    }
}
