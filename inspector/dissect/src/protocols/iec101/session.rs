//! Keeps the records of IEC 101 pending until the widths of their fields are known.

use std::collections::BTreeMap;

use super::widths::{self, Evidence};
use crate::api::{Event, ReceivedFrame, Records, Session};
use crate::model::{Origin, ProtocolId, Record, Sizes};

#[derive(Debug)]
pub(super) struct Iec101 {
    id: ProtocolId,
    /// The widths that the user gave.
    sizes: Option<Sizes>,
    /// By connection.
    evidence: BTreeMap<u64, Evidence>,
    /// The number and the connection of each pending record.
    pending: Vec<(u64, u64)>,
}

impl Iec101 {
    pub(super) fn new(id: ProtocolId, sizes: Option<Sizes>) -> Self {
        Self { id, sizes, evidence: BTreeMap::new(), pending: Vec::new() }
    }

    /// Completes the pending records, on the evidence so far.
    fn release(&mut self, out: &mut Records) {
        for (index, connection) in self.pending.drain(..) {
            out.complete(index, |record| {
                if let Some(evidence) = self.evidence.get(&connection) {
                    evidence.resolve(record, self.id);
                }
            });
        }
    }
}

impl Session for Iec101 {
    fn frame(
        &mut self,
        ReceivedFrame { frame, .. }: ReceivedFrame,
        origin: Origin,
        out: &mut Records,
    ) {
        let connection = origin.connection;
        let mut record = Record { origin, frames: vec![frame], ..Record::default() };
        if let Some(sizes) = self.sizes {
            widths::apply(&mut record, self.id, sizes);
            out.push(record);
            return;
        }
        self.evidence.entry(connection).or_default().learn(&record.frames[0].bytes);
        self.pending.push((out.push_pending(record), connection));
        let is_open = |connection| self.evidence.get(&connection).is_some_and(Evidence::is_open);
        let first = self.pending[0].1;
        if !is_open(connection) && (first == connection || !is_open(first)) {
            self.release(out);
        }
    }

    fn event(&mut self, event: Event<'_>, out: &mut Records) {
        match event {
            Event::Idle => self.release(out),
            Event::Close { connection, .. } if self.evidence.contains_key(&connection) => {
                self.release(out);
                let statement = self.evidence.remove(&connection).and_then(|it| it.statement());
                statement.into_iter().for_each(|note| out.note(note));
            }
            _ => {}
        }
    }
}
