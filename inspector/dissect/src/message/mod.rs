//! Joined and deciphered messages, and what they say when examined.

pub mod asdu;
pub mod dlms;
mod report;

use serde::{Deserialize, Serialize};

use crate::link::{self, Frame};
use crate::model::{Finding, Layer, Node, Origin, Sizes};
use crate::options::{DecodeAs, Options};
pub use report::{Report, Want};

/// One record of a capture: a message, a link frame without one, or an undecodable run of bytes.
///
/// It holds bytes and what was learnt from earlier messages, never a tree, so it is cheap to make
/// and to store.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Message {
    /// Its number in the capture, from 1.
    pub index: u64,
    /// Where and when it was completed.
    pub origin: Origin,
    /// The link frames that carried it.
    pub frames: Vec<Frame>,
    /// What they carried.
    pub body: Body,
    /// What went wrong on the way here.
    pub findings: Vec<Finding>,
    /// The number of the request that it answers.
    pub request: Option<u64>,
}

/// What a message holds above the link layer.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub enum Body {
    /// Nothing: an acknowledgement, a poll or a damaged frame.
    #[default]
    None,
    /// Bytes that nothing could read.
    Undecodable(#[serde(with = "serde_bytes")] Vec<u8>),
    /// A DLMS APDU.
    Dlms(Box<dlms::Apdu>),
    /// A COSEM `Data` value.
    Data(#[serde(with = "serde_bytes")] Vec<u8>),
    /// An IEC 101 or 104 ASDU.
    Asdu(#[serde(with = "serde_bytes")] Vec<u8>, Sizes),
    /// The element or ASN.1 value that the options name.
    Declared(#[serde(with = "serde_bytes")] Vec<u8>),
}

impl Message {
    /// Decodes the message, building only what is wanted.
    pub fn examine(&self, options: &Options, want: Want) -> Report {
        let mut report = Report { findings: self.findings.clone(), ..Report::default() };
        link::examine(&self.frames, want, &mut report);
        match (&self.body, &options.decode_as) {
            (Body::None, _) => {}
            (Body::Dlms(apdu), _) => dlms::examine(apdu, options, want, &mut report),
            (Body::Data(bytes), _) => dlms::examine_data(bytes, options, want, &mut report),
            (Body::Asdu(bytes, sizes), _) => asdu::examine(bytes, *sizes, want, &mut report),
            (Body::Declared(bytes), DecodeAs::Element(choice)) => {
                choice.examine(bytes, want, &mut report)
            }
            (Body::Declared(bytes), DecodeAs::Schema(choice)) => {
                choice.examine(bytes, want, &mut report)
            }
            (Body::Undecodable(bytes) | Body::Declared(bytes), _) => {
                undecodable(bytes, want, &mut report)
            }
        }
        report
    }
}

fn undecodable(bytes: &[u8], want: Want, report: &mut Report) {
    report.kind = "undecodable".into();
    report.summary = match bytes.len() {
        0 => "bytes that the capture lacks".to_owned(),
        count => crate::model::text::count(count as u64, "undecodable byte"),
    };
    if want.tree {
        let nodes = vec![Node::new("bytes", 0..bytes.len()).value(bytes)];
        report.layers.push(Layer {
            name: "Bytes".into(),
            bytes: bytes.to_vec(),
            nodes,
            error: None,
        });
    }
}
