//! Both directions of one line or connection, from bytes to messages.

use super::framing::{Cargo, Fault, Set};
use super::join::Joiner;
use super::scanner::Scanner;
use super::{FRAMINGS, Frame, Outlet, bare};
use crate::message::dlms::Apdu;
use crate::message::{Body, Message};
use crate::model::text::count;
use crate::model::{Finding, Origin, Sizes};

/// How bytes arrive, which says how much their divisions mean.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Medium {
    /// With no divisions at all.
    Dump,
    /// In lines or records that somebody meant to be read.
    Log,
    /// In packets, which may belong to any protocol.
    Network,
}

/// The bytes of one line or connection. Each direction is a lane, numbered from 0.
#[derive(Debug)]
pub(crate) struct Conversation {
    lanes: Vec<Scanner>,
    receiver: Receiver,
}

impl Conversation {
    /// `ports` are those of a network connection, and only a hint.
    pub(crate) fn new(id: u64, medium: Medium, ports: &[u16], out: &Outlet) -> Self {
        let registered = Set::of(|framing| framing.port.is_some_and(|port| ports.contains(&port)));
        let familiar = if out.chosen { out.allowed } else { registered };
        let receiver = Receiver {
            id,
            medium,
            familiar,
            used: Set::default(),
            lane: 0,
            joiner: Joiner::default(),
        };
        Self { lanes: Vec::new(), receiver }
    }

    fn lane(&mut self, lane: usize) -> (&mut Scanner, &mut Receiver) {
        if self.lanes.len() <= lane {
            self.lanes.reserve_exact(lane + 1 - self.lanes.len());
            self.lanes.resize_with(lane + 1, Scanner::default);
        }
        self.receiver.lane = lane;
        (&mut self.lanes[lane], &mut self.receiver)
    }

    /// Takes the next line, packet or stretch of one direction.
    pub(crate) fn push(&mut self, lane: usize, bytes: &[u8], origin: &Origin, out: &mut Outlet) {
        if !bytes.is_empty() {
            let (scanner, receiver) = self.lane(lane);
            scanner.push(bytes, origin, receiver, out);
        }
    }

    /// Ends whatever frame one direction has begun.
    pub(crate) fn flush(&mut self, lane: usize, out: &mut Outlet) {
        if lane < self.lanes.len() {
            let (scanner, receiver) = self.lane(lane);
            scanner.flush(receiver, out);
        }
    }

    /// Reports the unread bytes of one direction now, because the other is about to speak.
    pub(crate) fn settle(&mut self, lane: usize, out: &mut Outlet) {
        let (scanner, receiver) = self.lane(lane);
        scanner.settle(receiver, out);
    }

    /// Reports that bytes of one direction are missing.
    pub(crate) fn gap(&mut self, lane: usize, what: String, origin: &Origin, out: &mut Outlet) {
        let (scanner, receiver) = self.lane(lane);
        scanner.flush(receiver, out);
        scanner.lose_step();
        receiver.joiner.doubt(lane, usize::MAX);
        if receiver.is_relevant() {
            out.missing(Origin { connection: receiver.id, ..origin.clone() }, what);
        }
    }

    /// Delivers all that is left. `why` ends the sentence "the last segment is missing: …".
    pub(crate) fn finish(&mut self, why: &str, out: &mut Outlet) {
        (0..self.lanes.len()).for_each(|lane| self.flush(lane, out));
        self.receiver.joiner.abandon_all(why, out);
        out.close(self.receiver.id);
    }

    /// Whether one direction is in the middle of what may be a frame.
    pub(crate) fn is_waiting(&self, lane: usize) -> bool {
        self.lanes.get(lane).is_some_and(Scanner::is_waiting)
    }

    /// How many bytes would complete that frame, if that is known.
    pub(crate) fn missing(&self, lane: usize) -> Option<usize> {
        self.lanes.get(lane)?.missing()
    }

    /// Whether anything known has been found in it.
    pub(crate) fn is_recognised(&self) -> bool {
        !self.receiver.used.is_empty()
    }

    /// Whether link frames have been found in it.
    pub(crate) fn is_framed(&self) -> bool {
        self.receiver.is_framed()
    }

    /// The memory held for unfinished frames, and that for unfinished messages.
    pub(crate) fn memory(&self) -> (usize, usize) {
        (self.lanes.iter().map(Scanner::memory).sum(), self.receiver.joiner.memory())
    }
}

/// Makes messages of what the scanners of one conversation find.
#[derive(Debug)]
pub(super) struct Receiver {
    pub id: u64,
    pub medium: Medium,
    /// The framings that are expected.
    pub familiar: Set,
    /// The framings that have been found.
    used: Set,
    /// The lane whose scanner is at work.
    lane: usize,
    joiner: Joiner,
}

impl Receiver {
    /// Whether its unread bytes are damage, and not just some other protocol.
    pub(super) fn is_relevant(&self) -> bool {
        self.medium != Medium::Network || !self.used.is_empty()
    }

    fn is_framed(&self) -> bool {
        self.used.iter().any(|(_, framing)| framing.delimited)
    }

    pub(super) fn recognise(&mut self, framing: usize) {
        self.familiar = self.familiar.with(framing);
        self.used = self.used.with(framing);
    }

    pub(super) fn frame(
        &mut self,
        id: usize,
        bytes: &[u8],
        doubted: bool,
        origin: Origin,
        out: &mut Outlet,
    ) {
        out.found = true;
        let (frame, cargo) = (Frame::new(id, bytes), (FRAMINGS[id].unpack)(bytes));
        let body = match &cargo {
            Cargo::None | Cargo::Ft12 => Body::None,
            Cargo::Reset(one, other) => {
                self.joiner.reset(*one, *other, out);
                Body::None
            }
            Cargo::Apdu(at, addresses) => {
                Body::Dlms(Apdu::new(bytes[*at..].into(), *addresses).into())
            }
            Cargo::Asdu(at) => Body::Asdu(bytes[*at..].into(), Sizes::IEC_104),
            Cargo::Segment(segment) => {
                return self.joiner.add(frame, segment, self.lane, origin, out);
            }
        };
        let frames = if matches!(cargo, Cargo::Apdu(0, _)) { Vec::new() } else { vec![frame] };
        let mut message = Message { origin, frames, body, ..Message::default() };
        if doubted && message.body != Body::None {
            let what = "it may be damaged: it has no checksum, and unknown bytes are next to it";
            message.findings.push(Finding::warning(0, what));
        }
        if cargo == Cargo::Ft12 { out.send_ft12(message) } else { out.send(message) }
    }

    pub(super) fn damaged(
        &mut self,
        id: usize,
        bytes: &[u8],
        fault: Fault,
        origin: Origin,
        out: &mut Outlet,
    ) {
        out.found |= self.familiar.has(id) || self.medium == Medium::Log;
        self.joiner.doubt(self.lane, bytes.len());
        out.send(Message {
            origin,
            frames: vec![Frame { damaged: true, ..Frame::new(id, bytes) }],
            findings: vec![Finding::error(fault.offset.min(bytes.len()), fault.what)],
            ..Message::default()
        });
    }

    /// Reports bytes in which nothing was found, after `earlier` such bytes that were not kept.
    pub(super) fn unread(&mut self, bytes: &[u8], earlier: u64, origin: Origin, out: &mut Outlet) {
        self.joiner.doubt(self.lane, bytes.len());
        let bare_allowed = out.allowed.iter().any(|(_, framing)| !framing.delimited);
        if bare_allowed
            && !self.is_framed()
            && let Some(apdu) = bare::faulty_apdu(bytes, out.chosen, self.medium == Medium::Log)
        {
            out.found = true;
            let body = Body::Dlms(Apdu::new(apdu.into(), None).into());
            return out.send(Message { origin, body, ..Message::default() });
        }
        let what = match count(earlier, "byte") {
            _ if earlier == 0 => "these bytes are part of no frame or APDU".into(),
            earlier if bytes.is_empty() => {
                format!("no frame or APDU was found in {earlier} before this")
            }
            earlier => format!(
                "these bytes are part of no frame or APDU, nor are the {earlier} before them"
            ),
        };
        out.undecodable(origin, bytes, what);
    }
}
