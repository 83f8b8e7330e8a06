//! Follows who is sending, from line to line.

use std::net::SocketAddr;

use super::marks::Mark;
use crate::api::{Heuristics, Sink};
use crate::model::Direction;

const UNKNOWN: usize = 0;
const SENT: usize = 1;
const RECEIVED: usize = 2;

/// The direction in force, and how this log writes directions.
#[derive(Debug, Default)]
pub(super) struct Directions {
    /// It holds for unmarked lines too, as a frame may be wrapped or have a heading of its own.
    current: Option<Mark>,
    /// Some data has followed it.
    used: bool,
    /// Whether an arrow to the right means sent; the first arrow before data settles it.
    right_is_sent: Option<bool>,
    /// The lines of one direction are indented, as where Wireshark follows a stream.
    by_indent: bool,
    /// The two ends of such a stream.
    nodes: [Option<SocketAddr>; 2],
}

impl Directions {
    /// Looks at the start of the log for a dump that starts twice, once indented.
    pub(super) fn preview(&mut self, head: &str) {
        let starts = |indented: bool| {
            head.split(['\n', '\r']).any(|line| {
                line.starts_with([' ', '\t']) == indented
                    && line.trim_start().starts_with("00000000  ")
            })
        };
        self.by_indent = starts(false) && starts(true);
    }

    /// Whether the line names one end of a followed stream.
    pub(super) fn reads_legend(&mut self, line: &[u8]) -> bool {
        let Some((node, [side @ (b'0' | b'1'), b':', address @ ..])) = line.split_at_checked(5)
        else {
            return false;
        };
        let address = str::from_utf8(address).ok().and_then(|address| address.trim().parse().ok());
        if !node.eq_ignore_ascii_case(b"node ") || address.is_none() {
            return false;
        }
        self.nodes[usize::from(side - b'0')] = address;
        self.by_indent = true;
        true
    }

    /// The lane of data on a line with this mark.
    pub(super) fn lane(&self, mark: Option<Mark>, indented: bool) -> usize {
        let sent = match mark.or(self.current) {
            _ if self.by_indent && mark.is_none() => !indented,
            Some(Mark::Sent(sent)) => sent,
            Some(Mark::Arrow(right)) => right == self.right_is_sent.unwrap_or(true),
            None => return UNKNOWN,
        };
        if sent { SENT } else { RECEIVED }
    }

    /// Takes a line of data, and returns its lane and direction.
    pub(super) fn of_data(
        &mut self,
        mark: Option<Mark>,
        indented: bool,
        bytes: &[u8],
        framer: &dyn Heuristics,
    ) -> (usize, Direction) {
        (self.current, self.used) = (mark.or(self.current), true);
        if let (Some(Mark::Arrow(right)), None) = (self.current, self.right_is_sent) {
            // Logs are mostly written by the side that asks.
            self.right_is_sent =
                Some(framer.is_request(bytes).is_none_or(|request| request == right));
        }
        let lane = self.lane(mark, indented);
        let direction = match (lane, self.nodes) {
            (UNKNOWN, _) => Direction::Unknown,
            (SENT, [Some(first), Some(second)]) => Direction::Network(first, second),
            (_, [Some(first), Some(second)]) => Direction::Network(second, first),
            (SENT, _) => Direction::Sent,
            _ => Direction::Received,
        };
        (lane, direction)
    }

    /// Takes a line with no data. Prose ends a mark's force, but not in the middle of a frame.
    pub(super) fn of_prose(&mut self, mark: Option<Mark>, mid_frame: bool) {
        if mark.is_some() {
            (self.current, self.used) = (mark, false);
        } else if self.used && !mid_frame {
            self.current = None;
        }
    }

    pub(super) fn finish(&self, out: &mut dyn Sink) {
        if let Some(right) = self.right_is_sent {
            let (sent, received) = if right { ("right", "left") } else { ("left", "right") };
            out.note(format!(
                "An arrow to the {sent} was taken as TX, and one to the {received} as RX."
            ));
        }
    }
}
