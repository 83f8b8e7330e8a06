//! Conversations as hex, through the sessions and the examiner.

mod blocks;
mod ciphering;
mod limits;
mod pairing;
mod pushes;
mod trees;

use super::{Apdu, Sessions};
use crate::message::{Body, Message, Report, Want};
use crate::model::{Direction, Origin, hex};
use crate::options::Options;

/// Stands for a damaged frame.
const LOSS: &str = "loss";

struct Seen {
    request: Option<u64>,
    report: Report,
}

/// A line that starts with `>` was sent, one with `<` received, and a digit before that is its
/// connection. An APDU after `…` follows missing frames.
fn read_with(options: &Options, lines: &[&str]) -> Vec<Seen> {
    let (mut sessions, mut seen) = (Sessions::new(options), Vec::new());
    let mut emit = |message: Message| {
        let (report, lean) =
            (message.examine(options, Want::ALL), message.examine(options, Want::default()));
        assert_eq!((&lean.summary, &lean.findings), (&report.summary, &report.findings));
        seen.push(Seen { request: message.request, report });
        seen.len() as u64
    };
    for line in lines {
        if *line == LOSS {
            sessions.note_loss(0);
            continue;
        }
        let (prefix, digits) = line.split_at(line.find(['>', '<']).map_or(0, |mark| mark + 1));
        let direction = if prefix.ends_with('>') { Direction::Sent } else { Direction::Received };
        let connection = prefix.trim_end_matches(['>', '<']).parse().unwrap_or(0);
        let apdu = Apdu::new(hex::parse(digits.trim_start_matches('…')).unwrap(), None);
        let body = Body::Dlms(Box::new(apdu.after_gap(digits.starts_with('…'))));
        sessions.accept(
            Message {
                origin: Origin { direction, connection, ..Origin::default() },
                body,
                ..Message::default()
            },
            &mut emit,
        );
    }
    sessions.finish(&mut emit);
    seen
}

fn read(lines: &[&str]) -> Vec<Seen> {
    read_with(&Options::default(), lines)
}

fn last(lines: &[&str]) -> Seen {
    read(lines).pop().unwrap()
}

impl Seen {
    fn tag(&self) -> Option<u64> {
        self.report.json.get("apdu_tag")?.as_u64()
    }

    fn values(&self) -> Vec<String> {
        let values = self.report.json.get("values").and_then(|values| values.as_array());
        values.into_iter().flatten().map(|value| value["value"].to_string()).collect()
    }

    fn findings(&self) -> Vec<String> {
        self.report
            .findings
            .iter()
            .map(|finding| format!("{}: {}", finding.status.name(), finding.message))
            .collect()
    }

    /// Time, address, value, unit and quality.
    fn readings(&self) -> Vec<String> {
        let row = |reading: &crate::model::Reading| {
            let time = reading.time.map(|time| time.to_string()).unwrap_or_default();
            format!(
                "{time}|{}|{}|{}|{}",
                reading.address, reading.value, reading.unit, reading.quality
            )
        };
        self.report.readings.iter().map(row).collect()
    }
}
