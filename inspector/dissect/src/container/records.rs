//! What reading pcap and pcapng have in common.

use super::input::Input;
use crate::link::Outlet;
use crate::model::text::count;
use crate::model::{Origin, Place};
use crate::stream::Streams;

/// A file of packet records that is being read.
pub(super) struct Records<'a, 'i, 'o> {
    pub input: &'a mut Input<'i>,
    pub out: &'a mut Outlet<'o>,
    pub streams: Streams,
    pub packets: u64,
}

impl<'a, 'i, 'o> Records<'a, 'i, 'o> {
    pub(super) fn new(input: &'a mut Input<'i>, out: &'a mut Outlet<'o>) -> Self {
        Self { input, out, streams: Streams::default(), packets: 0 }
    }

    /// Waits for `length` bytes; false at the end of the input, or when nobody reads on.
    pub(super) fn need(&mut self, length: usize) -> bool {
        let (streams, out) = (&mut self.streams, &mut *self.out);
        !out.is_stopped()
            && self.input.need(length, || {
                streams.pause(out);
                out.release();
            })
    }

    /// Reports the bytes from `offset` to the present position as lost.
    pub(super) fn report(&mut self, offset: u64, what: &str) {
        self.streams.pause(self.out);
        let passed = count(self.input.offset() - offset, "byte");
        let what = format!("{what}, after packet {}; {passed} passed over", self.packets);
        self.out.missing(Origin { place: Place::Byte(offset), ..Origin::default() }, what);
    }

    /// Reports what is left of the input as a record that was cut short.
    pub(super) fn truncated(&mut self) {
        let (offset, left) = (self.input.offset(), self.input.held().len());
        if left > 0 {
            self.input.consume(left);
            self.report(offset, "the file ends in the middle of a record");
        }
    }

    pub(super) fn finish(self) {
        self.streams.finish(self.out);
    }
}
