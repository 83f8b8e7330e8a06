//! Puts fragmented IP datagrams together.

use std::net::IpAddr;

use etherparse::IpNumber;
use etherparse::defrag::IpDefragBuf;

use super::packet::Fragment;
use crate::model::Time;
use crate::model::limits::{MAX_DATAGRAM_HOLES, MAX_DATAGRAMS};

/// An identification that comes back after this many seconds is another datagram's.
const LIFETIME: u64 = 60;

type Key = (IpAddr, IpAddr, IpNumber, u32);

/// The datagrams that still lack fragments, the oldest first.
#[derive(Debug, Default)]
pub(super) struct Defragmenter {
    open: Vec<(Key, i64, IpDefragBuf)>,
    given_up: u64,
}

impl Defragmenter {
    /// Returns the datagram if this fragment completes it.
    pub(super) fn add(
        &mut self,
        fragment: &Fragment<'_>,
        time: Option<Time>,
    ) -> Option<IpDefragBuf> {
        let ip = &fragment.payload;
        let key = (ip.source, ip.destination, ip.protocol, fragment.id);
        let now = time.map_or(0, |time| time.seconds);
        let before = self.open.len();
        self.open.retain(|(_, since, _)| now.abs_diff(*since) <= LIFETIME);
        self.given_up += (before - self.open.len()) as u64;

        let (since, mut datagram) = match self.open.iter().position(|(open, ..)| *open == key) {
            Some(position) => {
                let (_, since, datagram) = self.open.remove(position);
                (since, datagram)
            }
            None => (now, IpDefragBuf::new(ip.protocol, Vec::new(), Vec::new())),
        };
        let added =
            ip.snapped == 0 && datagram.add(fragment.offset, fragment.more, ip.bytes).is_ok();
        if added && datagram.is_complete() {
            return Some(datagram);
        }
        if datagram.sections().len() > MAX_DATAGRAM_HOLES {
            self.given_up += 1;
            return None;
        }
        if self.open.len() == MAX_DATAGRAMS {
            self.open.remove(0);
            self.given_up += 1;
        }
        self.open.push((key, since, datagram));
        None
    }

    pub(super) fn unfinished(&self) -> u64 {
        self.given_up + self.open.len() as u64
    }
}
