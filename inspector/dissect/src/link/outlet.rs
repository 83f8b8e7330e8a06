//! Where the messages of every conversation leave the link layer, in order.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use super::framing::Set;
use super::widths::{self, Evidence};
use super::{FRAMINGS, Opening, judge};
use crate::message::{Body, Message};
use crate::model::limits::{MAX_NOTES, MAX_PENDING_RECORDS};
use crate::model::{Finding, Keys, Origin, Sizes};
use crate::options::Options;

/// What the whole capture shares: the user's choices, the notes, and the way out.
pub(crate) struct Outlet<'a> {
    sink: &'a mut dyn FnMut(Message) -> ControlFlow<()>,
    stopped: bool,
    /// The framings that are tried.
    pub(super) allowed: Set,
    /// The user named one framing.
    pub(super) chosen: bool,
    /// The framings that each octet may begin, amid unknown bytes.
    pub(super) starting: [Set; 256],
    /// Something known has been found.
    pub(crate) found: bool,
    /// The latest APDU may be ciphered, and the user gave a key.
    pub(crate) will_decipher: bool,
    has_key: bool,
    sizes: Option<Sizes>,
    evidence: BTreeMap<u64, Evidence>,
    /// Messages behind a frame whose widths are open; true for those that need the widths.
    held: Vec<(Message, bool)>,
    notes: Vec<String>,
}

impl<'a> Outlet<'a> {
    pub(crate) fn new(
        options: &Options,
        sink: &'a mut dyn FnMut(Message) -> ControlFlow<()>,
    ) -> Self {
        let named = Set::of(|framing| (framing.chosen)(&options.decode_as));
        let allowed = if named.is_empty() { Set::of(|_| true) } else { named };
        let mut starting = [Set::default(); 256];
        for (id, framing) in allowed.iter() {
            for start in framing.starts.iter().map(|start| usize::from(*start)) {
                starting[start] = starting[start].with(id);
            }
        }
        Self {
            sink,
            stopped: false,
            allowed,
            chosen: !named.is_empty(),
            starting,
            found: false,
            will_decipher: false,
            has_key: options.keys != Keys::default(),
            sizes: options.sizes,
            evidence: BTreeMap::new(),
            held: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// Whether the reader of the messages has had enough.
    pub(crate) fn is_stopped(&self) -> bool {
        self.stopped
    }

    pub(crate) fn send(&mut self, message: Message) {
        if let Body::Dlms(apdu) = &message.body {
            // General blocks may hold a ciphered APDU.
            let ciphered = matches!(apdu.bytes[..], [0x21..=0x58 | 0xc8..=0xd7 | 0xdb..=0xe0, ..]);
            self.will_decipher = self.has_key && ciphered;
        }
        if self.held.is_empty() { self.emit(message) } else { self.hold(message, false) }
    }

    fn emit(&mut self, message: Message) {
        self.stopped = self.stopped || (self.sink)(message).is_break();
    }

    /// Reports bytes that nothing can read.
    pub(crate) fn undecodable(&mut self, origin: Origin, bytes: &[u8], what: String) {
        let (body, findings) = (Body::Undecodable(bytes.into()), vec![Finding::error(0, what)]);
        self.send(Message { origin, body, findings, ..Message::default() });
    }

    /// Reports bytes that the capture lacks.
    pub(crate) fn missing(&mut self, origin: Origin, what: String) {
        self.undecodable(origin, &[], what);
    }

    /// Sends an FT1.2 frame once the widths of its fields are known.
    pub(super) fn send_ft12(&mut self, mut message: Message) {
        if let Some(sizes) = self.sizes {
            widths::apply(&mut message, sizes);
            return self.send(message);
        }
        let evidence = self.evidence.entry(message.origin.connection).or_default();
        message.frames.iter().for_each(|frame| evidence.learn(&frame.bytes));
        let open = evidence.is_open();
        self.hold(message, true);
        let first =
            self.held.first().and_then(|(first, _)| self.evidence.get(&first.origin.connection));
        if !open && !first.is_some_and(Evidence::is_open) {
            self.release();
        }
    }

    fn hold(&mut self, message: Message, needs_widths: bool) {
        let large = message.frames.len() > 1
            || matches!(&message.body, Body::Dlms(apdu) if apdu.bytes.len() > 4096);
        self.held.push((message, needs_widths));
        if large || self.held.len() >= MAX_PENDING_RECORDS {
            self.release();
        }
    }

    /// Sends what was held back, on the evidence so far.
    pub(crate) fn release(&mut self) {
        for (mut message, needs_widths) in std::mem::take(&mut self.held) {
            if needs_widths && let Some(evidence) = self.evidence.get(&message.origin.connection) {
                evidence.resolve(&mut message);
            }
            self.emit(message);
        }
    }

    /// Forgets a conversation that has ended.
    pub(super) fn close(&mut self, connection: u64) {
        if self.evidence.contains_key(&connection) {
            self.release();
        }
        if let Some(statement) = self.evidence.remove(&connection).and_then(|e| e.statement()) {
            self.note(statement);
        }
    }

    /// Tells the user something about the capture as a whole, once.
    pub(crate) fn note(&mut self, note: String) {
        if self.notes.len() < MAX_NOTES && !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// Sends what is left, and returns the notes.
    pub(crate) fn finish(mut self) -> Vec<String> {
        self.release();
        self.notes
    }

    /// What `bytes` begin with, among the framings that are tried.
    pub(crate) fn opening(&self, bytes: &[u8]) -> Opening {
        judge::opening(bytes, self.allowed)
    }

    /// Whether the frame that `bytes` begin with comes from the side that asks, if it tells.
    pub(crate) fn is_request(&self, bytes: &[u8]) -> Option<bool> {
        FRAMINGS.iter().find_map(|framing| (framing.is_request)(bytes))
    }

    /// The names of the framings that are tried.
    pub(crate) fn tried(&self) -> Vec<&'static str> {
        let name = |framing: &super::Framing| match framing.delimited {
            true => framing.name,
            false => "APDUs with no frame",
        };
        self.allowed.iter().map(|(_, framing)| name(framing)).collect()
    }
}
