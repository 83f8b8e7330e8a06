//! Who sent a reading, in terms that stay the same over a reconnect.

use std::net::IpAddr;

use axdr_dissect::message::{Body, Message};
use axdr_dissect::model::Direction;
use axdr_dissect::model::hex::Hex;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Station {
    /// The sender's address and the lower port, which is taken to be the service's.
    host: Option<(IpAddr, u16)>,
    /// For a log: whether its writer was the sender.
    sent: Option<bool>,
    link: Option<u32>,
    /// All that tells apart meters that push from behind one address.
    system_title: Option<[u8; 8]>,
}

impl Station {
    pub(super) fn of(message: &Message) -> Self {
        let apdu = if let Body::Dlms(apdu) = &message.body { Some(apdu) } else { None };
        let link = apdu.and_then(|apdu| apdu.addresses).map(|(sender, _)| sender);
        let system_title = apdu.and_then(|apdu| match &apdu.bytes[..] {
            // general-glo-ciphering and general-ded-ciphering start with it.
            [0xdb | 0xdc, 8, rest @ ..] => rest.first_chunk().copied(),
            _ => None,
        });
        let (host, sent) = match message.origin.direction {
            Direction::Network(from, to) => (Some((from.ip(), from.port().min(to.port()))), None),
            Direction::Sent => (None, Some(true)),
            Direction::Received => (None, Some(false)),
            Direction::Unknown => (None, None),
        };
        Self { host, sent, link, system_title }
    }

    pub(super) fn name(&self) -> String {
        let parts = [
            self.host.map(|(address, port)| format!("{address} via port {port}")),
            self.sent.map(|sent| if sent { "TX" } else { "RX" }.to_owned()),
            self.link.map(|link| format!("address {link}")),
            self.system_title.map(|title| format!("title {}", Hex(&title))),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use axdr_dissect::message::dlms::Apdu;

    #[test]
    fn a_ciphered_push_names_its_meter() {
        let apdu = Apdu::new(b"\xdb\x08ABC\0\0\0\0\x01\x05".to_vec(), Some((1, 16)));
        let message = Message { body: Body::Dlms(Box::new(apdu)), ..Message::default() };
        assert_eq!(Station::of(&message).name(), "address 1, title 4142430000000001");
    }
}
