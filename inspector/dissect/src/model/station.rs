//! Who sent a record, in terms that stay the same over a reconnect.

use std::fmt;
use std::net::IpAddr;

use super::Direction;
use super::hex::Hex;

/// A sender. What the capture does not give is `None`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Station {
    /// The sender's address and the lower port, which is taken to be the service's.
    pub host: Option<(IpAddr, u16)>,
    /// For a log: whether its writer was the sender.
    pub sent: Option<bool>,
    /// The sender's link address.
    pub link: Option<u32>,
    /// All that tells apart meters that push from behind one address.
    pub system_title: Option<[u8; 8]>,
}

impl From<Direction> for Station {
    fn from(direction: Direction) -> Self {
        let (host, sent) = match direction {
            Direction::Network(from, to) => (Some((from.ip(), from.port().min(to.port()))), None),
            Direction::Sent => (None, Some(true)),
            Direction::Received => (None, Some(false)),
            Direction::Unknown => (None, None),
        };
        Self { host, sent, ..Self::default() }
    }
}

impl fmt::Display for Station {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = [
            self.host.map(|(address, port)| format!("{address} via port {port}")),
            self.sent.map(|sent| if sent { "TX" } else { "RX" }.to_owned()),
            self.link.map(|link| format!("address {link}")),
            self.system_title.map(|title| format!("title {}", Hex(&title))),
        ];
        f.write_str(&parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
    }
}
