//! A record with its frames and its payload decoded, from which each output takes what it needs.

use std::fmt;

use super::{Framing, Info, JsonKeys, Pdu, Syntax, TreeBuilder};
use crate::model::text::count;
use crate::model::{
    Finding, Frame, FramingId, Layer, Node, Payload, Reading, Record, Station, Status,
};

/// Knows how the records of a decoder are read. The decoder's options are one.
pub trait Dissector {
    /// The framing of a frame.
    fn framing(&self, id: FramingId) -> Option<&'static Framing>;

    /// Decodes a payload; `None` when nothing can.
    fn load<'a>(&'a self, payload: &'a Payload) -> Option<Box<dyn Pdu + 'a>>;
}

/// What a record says.
pub struct Dissection<'a> {
    /// The record.
    pub record: &'a Record,
    /// Its protocol, its kind and its findings.
    pub info: Info,
    dissector: &'a dyn Dissector,
    pdu: Option<Box<dyn Pdu + 'a>>,
    /// The summary of a record with no payload.
    frame_summary: String,
}

impl fmt::Debug for Dissection<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dissection").field("info", &self.info).finish_non_exhaustive()
    }
}

impl<'a> Dissection<'a> {
    /// Decodes a record, and builds no output yet.
    pub fn new(record: &'a Record, dissector: &'a dyn Dissector) -> Self {
        let mut info = Info { findings: record.findings.clone(), ..Info::default() };
        let mut frame_summary = String::new();
        for (frame, framing) in frames(record, dissector) {
            info.protocol = framing.name;
            let summary = record.payload.is_none().then_some(&mut frame_summary);
            TreeBuilder::info(frame, framing, &mut info, summary);
        }
        let pdu = record.payload.as_ref().map(|payload| {
            dissector.load(payload).unwrap_or_else(|| Box::new(Undecodable(&payload.bytes)))
        });
        if let Some(pdu) = &pdu {
            pdu.info(&mut info);
        }
        Self { record, info, dissector, pdu, frame_summary }
    }

    /// One line, safe for a terminal.
    pub fn summary(&self) -> String {
        self.pdu.as_ref().map_or_else(|| self.frame_summary.clone(), |pdu| pdu.summary())
    }

    /// A layer for each frame, and then those of the payload.
    pub fn tree(&self) -> Vec<Layer> {
        let layer = |(position, (frame, framing)): (usize, (&Frame, &Framing))| {
            let name = match self.record.frames.len() {
                1 => "Frame".into(),
                _ => format!("Frame {}", position + 1).into(),
            };
            let fault = self.record.findings.first().filter(|_| frame.damaged);
            let error = fault.map(|finding| (finding.offset, finding.message.clone()));
            let fields = TreeBuilder::nodes(frame, framing);
            let root = Node::new(framing.name, 0..frame.bytes.len()).children(fields);
            Layer { name, bytes: frame.bytes.clone(), nodes: vec![root], error }
        };
        let frames = frames(self.record, self.dissector).enumerate().map(layer);
        frames.chain(self.pdu.iter().flat_map(|pdu| pdu.tree())).collect()
    }

    /// `link`, with the fields of the last frame, and the keys of the payload.
    pub fn json(&self) -> JsonKeys {
        let mut json = JsonKeys::default();
        if let Some((frame, framing)) = frames(self.record, self.dissector).next_back() {
            let mut link = TreeBuilder::keys(frame, framing);
            link.insert("frames".into(), self.record.frames.len().into());
            json.keys.insert("link".into(), link.into());
        }
        if let Some(pdu) = &self.pdu {
            pdu.json(&mut json);
        }
        json
    }

    /// Its measured values, states and commands.
    pub fn readings(&self) -> Vec<Reading> {
        self.pdu.as_ref().map(|pdu| pdu.readings()).unwrap_or_default()
    }

    /// The innermost bytes, deciphered and joined, and what they are.
    pub fn payload(&self) -> Option<(Syntax, &[u8])> {
        self.pdu.as_ref().map(|pdu| pdu.payload())
    }

    /// Who sent it.
    pub fn station(&self) -> Station {
        let mut station = self.record.origin.direction.into();
        if let Some(pdu) = &self.pdu {
            pdu.identify(&mut station);
        }
        station
    }
}

fn frames<'a>(
    record: &'a Record,
    dissector: &'a dyn Dissector,
) -> impl DoubleEndedIterator<Item = (&'a Frame, &'static Framing)> {
    record.frames.iter().filter_map(|frame| Some((frame, dissector.framing(frame.framing)?)))
}

/// Bytes that nothing could read.
struct Undecodable<'a>(&'a [u8]);

impl Pdu for Undecodable<'_> {
    fn info(&self, info: &mut Info) {
        info.kind = "undecodable".into();
        if info.status() != Status::Error {
            info.findings.push(Finding::error(0, "no protocol reads this payload"));
        }
    }

    fn summary(&self) -> String {
        match self.0.len() {
            0 => "bytes that the capture lacks".to_owned(),
            length => count(length as u64, "undecodable byte"),
        }
    }

    fn tree(&self) -> Vec<Layer> {
        let nodes = vec![Node::new("bytes", 0..self.0.len()).value(self.0)];
        vec![Layer { name: "Bytes".into(), bytes: self.0.to_vec(), nodes, error: None }]
    }

    fn json(&self, _: &mut JsonKeys) {}

    fn readings(&self) -> Vec<Reading> {
        Vec::new()
    }

    fn payload(&self) -> (Syntax, &[u8]) {
        (Syntax::Other, self.0)
    }
}
