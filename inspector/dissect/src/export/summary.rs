//! One line for each message.

use std::io::{self, Write};

use super::{Memo, is_plain, kind_to_show};
use crate::message::{Message, Report};
use crate::model::text::Escaped;
use crate::model::{Direction, Place, Time};

/// Writes the lines piece by piece: `write!` would take longer than the decoding does.
#[derive(Debug, Default)]
pub(super) struct Lines {
    time: Memo<Time>,
    direction: Memo<Direction>,
}

impl Lines {
    pub(super) fn write(
        &mut self,
        out: &mut impl Write,
        message: &Message,
        report: &Report,
    ) -> io::Result<()> {
        let mut digits = itoa::Buffer::new();
        let index = digits.format(message.index);
        pad(out, index, 6)?;
        out.write_all(index.as_bytes())?;

        let (unit, position) = place_parts(message.origin.place);
        column(out, unit)?;
        let position = digits.format(position);
        out.write_all(b" ")?;
        out.write_all(position.as_bytes())?;
        pad(out, position, 5)?;

        column(out, self.time.show(message.origin.time))?;
        column(out, self.direction.show(Some(message.origin.direction)))?;
        column(out, report.protocol)?;
        column(out, kind_to_show(report))?;
        column(out, &report.summary)?;

        let status = report.status();
        if let Some(worst) = report.findings.iter().find(|finding| finding.status == status) {
            write!(out, "  [{}: {}", status.name(), Escaped(&worst.message))?;
            match report.findings.len() - 1 {
                0 => write!(out, "]")?,
                more => write!(out, "; and {more} more]")?,
            }
        }
        out.write_all(b"\n")
    }
}

/// What a place is counted in, and the count.
pub(super) fn place_parts(place: Place) -> (&'static str, u64) {
    match place {
        Place::Byte(offset) => ("byte", offset),
        Place::Line(line) => ("line", line),
        Place::Packet(packet) => ("packet", packet),
    }
}

fn pad(out: &mut impl Write, text: &str, width: usize) -> io::Result<()> {
    out.write_all(&b"        "[..width.saturating_sub(text.len())])
}

fn column(out: &mut impl Write, text: &str) -> io::Result<()> {
    if text.is_empty() {
        return Ok(());
    }
    out.write_all(b"  ")?;
    if is_plain(text) { out.write_all(text.as_bytes()) } else { write!(out, "{}", Escaped(text)) }
}
