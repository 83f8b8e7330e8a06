//! Byte streams into link frames, and frames into messages.
//!
//! A `Conversation` takes the bytes of each direction. Its scanners ask every framing in
//! `FRAMINGS` what begins at a position, the judge weighs their answers, and what the frames
//! carry is joined and leaves through the `Outlet`.

mod bare;
mod conversation;
mod framing;
mod ft12;
mod hdlc;
mod iec104;
mod join;
mod judge;
#[cfg(test)]
mod judge_tests;
mod mbus;
mod outlet;
mod scanner;
mod sequence;
mod sheet;
mod widths;
mod wrapper;

use serde::{Deserialize, Serialize};

use crate::message::{Report, Want};
use crate::model::Layer;
use bare::is_request;
pub(crate) use bare::llc_length;
pub(crate) use conversation::{Conversation, Medium};
use framing::Framing;
pub(crate) use judge::{Opening, holds_checked_frame};
pub(crate) use outlet::Outlet;
use sheet::Sheet;

/// Every framing, in the order in which they are tried. A frame names its own by position.
const FRAMINGS: &[Framing] = &[
    hdlc::FRAMING,
    mbus::FRAMING,
    ft12::FRAMING,
    iec104::FRAMING,
    wrapper::FRAMING,
    bare::FRAMING,
];

/// One link frame, whole or damaged.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Frame {
    /// Its bytes.
    #[serde(with = "serde_bytes")]
    pub bytes: Vec<u8>,
    /// The position of its framing in the list of framings.
    pub framing: u8,
    /// The width of its link address, where the frame itself does not tell.
    pub address_octets: u8,
    /// It failed a check or was cut short, so none of its fields can be trusted.
    pub damaged: bool,
}

impl Frame {
    fn new(framing: usize, bytes: &[u8]) -> Self {
        Self { bytes: bytes.to_vec(), framing: framing as u8, ..Self::default() }
    }
}

/// Adds a layer for each frame. The last frame gives the kind, the summary and the JSON keys.
pub(crate) fn examine(frames: &[Frame], want: Want, report: &mut Report) {
    for (position, frame) in frames.iter().enumerate() {
        let Some(framing) = FRAMINGS.get(usize::from(frame.framing)) else { continue };
        let last = position + 1 == frames.len();
        report.protocol = framing.name;
        let mut sheet = Sheet::new(&frame.bytes, want.tree, want.json && last, report);
        if frame.damaged {
            sheet.damaged();
        } else {
            (framing.examine)(frame, &mut sheet);
        }
        let (nodes, mut keys) = sheet.finish();
        if want.json && last {
            keys.shift_insert(0, "protocol".into(), framing.name.into());
            keys.insert("frames".into(), frames.len().into());
            report.json.insert("link".into(), keys.into());
        }
        if want.tree {
            let name = match frames.len() {
                1 => "Frame".into(),
                _ => format!("Frame {}", position + 1).into(),
            };
            let fault = report.findings.first().filter(|_| frame.damaged);
            let error = fault.map(|finding| (finding.offset, finding.message.clone()));
            let root = crate::model::Node::new(framing.name, 0..frame.bytes.len()).children(nodes);
            let bytes = frame.bytes.clone();
            report.layers.push(Layer { name, bytes, nodes: vec![root], error });
        }
    }
}
