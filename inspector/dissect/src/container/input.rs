//! A window on a source that may still be arriving.

use std::io::{self, Read};

const CHUNK: usize = 64 << 10;

/// Buffers a source. A failure to read ends it like the end of a file, and is kept for later.
pub(super) struct Input<'a> {
    source: &'a mut dyn Read,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    offset: u64,
    /// The latest read gave less than it was asked for, so the next may block.
    drained: bool,
    ended: bool,
    error: Option<io::Error>,
}

impl<'a> Input<'a> {
    pub(super) fn new(source: &'a mut dyn Read) -> Self {
        let buffer = Vec::new();
        Self {
            source,
            buffer,
            start: 0,
            end: 0,
            offset: 0,
            drained: false,
            ended: false,
            error: None,
        }
    }

    /// What has arrived and has not been consumed.
    pub(super) fn held(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// How many bytes have been consumed.
    pub(super) fn offset(&self) -> u64 {
        self.offset
    }

    pub(super) fn consume(&mut self, length: usize) {
        self.start += length;
        self.offset += length as u64;
    }

    /// Reads until `length` bytes are there; false if the source ends first. `idle` runs before
    /// each read that may block.
    pub(super) fn need(&mut self, length: usize, mut idle: impl FnMut()) -> bool {
        while self.end - self.start < length {
            if self.ended {
                return false;
            }
            if self.drained {
                idle();
            }
            self.fill();
        }
        true
    }

    /// Like [`Self::need`], but gives up when a read may block.
    pub(super) fn has(&mut self, length: usize) -> bool {
        while self.end - self.start < length && !self.ended && !self.drained {
            self.fill();
        }
        self.end - self.start >= length
    }

    fn fill(&mut self) {
        if self.start >= self.end - self.start {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        if self.buffer.len() < self.end + CHUNK {
            self.buffer.resize(self.end + CHUNK, 0);
        }
        match self.source.read(&mut self.buffer[self.end..self.end + CHUNK]) {
            Ok(length) => {
                self.end += length;
                (self.drained, self.ended) = (length < CHUNK, length == 0);
            }
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => (self.error, self.ended) = (Some(error), true),
        }
    }

    pub(super) fn into_error(self) -> Option<io::Error> {
        self.error
    }
}

impl Read for Input<'_> {
    fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
        self.need(1, || ());
        let length = self.held().read(target)?;
        self.consume(length);
        Ok(length)
    }
}
