//! A capture inside gzip.

use std::io::{self, Read};

use flate2::read::MultiGzDecoder;

use super::buffer::{BLOCK, Buffer, State, Stop};
use super::{Capture, Container, Reader};
use crate::api::Sink;
use crate::model::Place;

pub(super) struct Gzip {
    /// It owns its source, so the packed input is swapped into it for each read.
    decoder: MultiGzDecoder<Buffer>,
    block: Vec<u8>,
    inner: Capture,
    error: Option<io::Error>,
}

impl Gzip {
    pub(super) fn new(inner: Capture) -> Self {
        let decoder = MultiGzDecoder::new(Buffer::default());
        Self { decoder, block: vec![0; BLOCK], inner, error: None }
    }
}

impl Reader for Gzip {
    /// Unpacks one block at a time, for a small file can unpack to a vast one.
    fn step(&mut self, input: &mut Buffer, out: &mut dyn Sink) -> Result<(), Stop> {
        if self.inner.step(out) {
            return Ok(());
        }
        if self.inner.is_done() {
            return Err(Stop::Done);
        }
        std::mem::swap(self.decoder.get_mut(), input);
        let read = self.decoder.read(&mut self.block);
        std::mem::swap(self.decoder.get_mut(), input);
        match read {
            Ok(0) => self.inner.close(),
            Ok(length) => self.inner.push(&self.block[..length]),
            Err(error) if error.kind() != io::ErrorKind::WouldBlock => {
                self.error = Some(error);
                self.inner.close();
            }
            Err(_) if (input.state, self.inner.input.state) == (State::Idle, State::Flowing) => {
                self.inner.idle();
            }
            Err(_) => return Err(Stop::Pending),
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Sink) -> Option<Container> {
        let container = self.inner.finish(out);
        if let Some(error) = &self.error {
            let what = format!("the gzip data is damaged or cut short ({error})");
            out.undecodable(&[], Place::Byte(self.inner.input.offset()), what);
        }
        Some(container)
    }
}
