//! Joined and deciphered messages, and what they say when examined.

pub mod asdu;
pub mod dlms;
mod report;

use serde::{Deserialize, Serialize};

use crate::link::{self, Frame};
use crate::options::{DecodeAs, Options, Sizes};
use crate::time::Time;
use crate::tree::{Layer, Node};
pub use report::{Problem, Report, Status, Want};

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
    pub problems: Vec<Problem>,
    /// The number of the request that it answers.
    pub request: Option<u64>,
}

/// Where a message comes from.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Origin {
    /// The time that the capture gives it.
    pub time: Option<Time>,
    /// Who sent it.
    pub direction: Direction,
    /// The same number for both directions of one conversation, and a new one after a reconnect.
    pub connection: u64,
    /// Where it is in the file.
    pub place: Place,
}

/// Who sent a message.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Direction {
    /// The capture does not say.
    #[default]
    Unknown,
    /// The writer of the log sent it.
    Sent,
    /// The writer of the log received it.
    Received,
    /// From one socket to another.
    Network(std::net::SocketAddr, std::net::SocketAddr),
}

impl std::fmt::Display for Direction {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Unknown => Ok(()),
            Self::Sent => f.write_str("TX"),
            Self::Received => f.write_str("RX"),
            Self::Network(from, to) => write!(f, "{from} > {to}"),
        }
    }
}

/// A position in a file, in the terms of its container.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Place {
    /// A byte offset, from 0.
    Byte(u64),
    /// A line, from 1.
    Line(u64),
    /// A packet, from 1, as Wireshark counts.
    Packet(u64),
}

impl Default for Place {
    fn default() -> Self {
        Self::Byte(0)
    }
}

impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Byte(offset) => write!(f, "byte {offset}"),
            Self::Line(line) => write!(f, "line {line}"),
            Self::Packet(packet) => write!(f, "packet {packet}"),
        }
    }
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
        let mut report = Report { problems: self.problems.clone(), ..Report::default() };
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
        count => link::count(count as u64, "undecodable byte"),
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
