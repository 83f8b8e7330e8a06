//! Reads a file or some bytes into the index and the series.

use std::io;
use std::path::PathBuf;
use std::sync::{Arc, mpsc};
use std::thread;

use axdr_dissect::decoder::Overview;
use axdr_dissect::model::Record;

use super::index::{Appender, Store};
use super::{Capture, Failure, Progress, task};
use crate::source::{Input, Reader};

/// Records go to the series in batches, which are full at this many records or bytes.
const BATCH_RECORDS: usize = 256;
const BATCH_BYTES: usize = 1 << 20;
/// The most batches that wait for the series.
const WAITING: usize = 8;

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
        // Readings cost as much as all the rest, so they get a thread of their own.
        let loaded = thread::scope(|scope| {
            let (sender, batches) = mpsc::sync_channel(WAITING);
            let series = task::thread().spawn_scoped(scope, || extend_series(capture, batches))?;
            let read = read(capture, progress, sender);
            series.join().map_err(|_| Failure::panic())??;
            read
        });
        self.0.end(loaded.as_ref().map(drop).map_err(Failure::clone));
        loaded
    }
}

impl Drop for Load {
    fn drop(&mut self) {
        self.0.end(Err(Failure::panic()));
    }
}

/// Every record that is listed is also sent to the series, however reading ends.
fn read(
    capture: &Capture,
    progress: &Progress,
    series: mpsc::SyncSender<Vec<Record>>,
) -> Result<Overview, Failure> {
    let input = match &capture.source {
        Source::File(path) => Input::file(path)?,
        Source::Bytes(bytes) => Input::bytes("", Arc::clone(bytes)),
    };
    let total = input.length.unwrap_or(0);
    let mut reader = Reader::new(input, &capture.options)?;
    let mut appender = Appender::new(&capture.store);
    loop {
        progress.reach(reader.position(), total)?;
        let batch = next_batch(&mut reader);
        if batch.is_empty() {
            if !reader.fill() {
                return Ok(reader.finish()?);
            }
            continue;
        }
        for record in &batch {
            let dissection = capture.options.dissect(record);
            appender.push(record, &dissection.info, dissection.summary())?;
        }
        appender.flush()?;
        // The receiver is gone only after a failure, which its thread returns.
        series.send(batch).map_err(|_| Failure::panic())?;
    }
}

fn next_batch(reader: &mut Reader) -> Vec<Record> {
    let (mut batch, mut bytes) = (Vec::new(), 0);
    while batch.len() < BATCH_RECORDS
        && bytes < BATCH_BYTES
        && let Some(record) = reader.pop()
    {
        bytes += record.payload.as_ref().map_or(0, |it| it.bytes.len() + it.context.len());
        batch.push(record);
    }
    batch
}

fn extend_series(capture: &Capture, batches: mpsc::Receiver<Vec<Record>>) -> io::Result<()> {
    for record in batches.iter().flatten().filter(|record| record.payload.is_some()) {
        let dissection = capture.options.dissect(&record);
        let readings = dissection.readings();
        capture.collector().add(&record, dissection.station(), &readings)?;
    }
    capture.collector().flush()
}
