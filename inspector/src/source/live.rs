//! A pipe or a device, which is read on a thread so that its silences can be timed.

use std::io::{self, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::reader::{Arrival, read_chunk};

/// With no byte for this long, the input is silent.
const SILENCE: Duration = Duration::from_millis(25);
/// An input that is never silent is taken to be so this long after a byte, to have that printed.
const LONGEST_DELAY: Duration = Duration::from_secs(1);
/// How often silence is reported while it lasts, so that the caller can notice a cancel.
const TICK: Duration = Duration::from_millis(200);
/// How many chunks are read ahead.
const AHEAD: usize = 4;

pub(super) struct Live {
    chunks: Receiver<io::Result<Arrival>>,
    /// When the first byte since the last silence came.
    since: Option<Instant>,
}

impl Live {
    /// The thread ends with the input, or at the first chunk after this is dropped.
    pub(super) fn new(mut reader: Box<dyn Read + Send>) -> io::Result<Self> {
        let (sender, chunks) = mpsc::sync_channel(AHEAD);
        thread::Builder::new().spawn(move || {
            loop {
                let arrival = read_chunk(&mut reader);
                let is_last = !matches!(arrival, Ok(Arrival::Bytes(_)));
                if sender.send(arrival).is_err() || is_last {
                    return;
                }
            }
        })?;
        Ok(Self { chunks, since: None })
    }

    pub(super) fn next(&mut self) -> io::Result<Arrival> {
        let patience = match self.since {
            Some(since) => SILENCE.min(LONGEST_DELAY.saturating_sub(since.elapsed())),
            None => TICK,
        };
        match self.chunks.recv_timeout(patience) {
            Ok(arrival) => {
                self.since.get_or_insert_with(Instant::now);
                arrival
            }
            Err(RecvTimeoutError::Timeout) => {
                self.since = None;
                Ok(Arrival::Silence)
            }
            Err(RecvTimeoutError::Disconnected) => Ok(Arrival::End),
        }
    }
}
