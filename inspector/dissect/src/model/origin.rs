//! Where a record comes from.

use serde::{Deserialize, Serialize};

use super::Time;

/// A file, a port or a connection that is open in a decoder.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct StreamId(pub u32);

/// Where a record comes from.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Origin {
    /// The time that the capture gives it.
    pub time: Option<Time>,
    /// Who sent it.
    pub direction: Direction,
    /// The stream that it was read from.
    pub stream: StreamId,
    /// The same number for both directions of one conversation, and a new one after a reconnect.
    pub connection: u64,
    /// Where it is in the stream.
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
