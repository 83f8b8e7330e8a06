//! One line for each message.

use std::io::{self, Write};

use super::{Memo, is_plain, kind_to_show};
use crate::api::Dissection;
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
        dissection: &Dissection<'_>,
    ) -> io::Result<()> {
        let Dissection { record, info, .. } = dissection;
        let summary = dissection.summary();
        let mut digits = itoa::Buffer::new();
        let index = digits.format(record.index);
        pad(out, index, 6)?;
        out.write_all(index.as_bytes())?;

        let (unit, position) = place_parts(record.origin.place);
        column(out, unit)?;
        let position = digits.format(position);
        out.write_all(b" ")?;
        out.write_all(position.as_bytes())?;
        pad(out, position, 5)?;

        column(out, self.time.show(record.origin.time))?;
        column(out, self.direction.show(Some(record.origin.direction)))?;
        column(out, info.protocol)?;
        column(out, kind_to_show(info, &summary))?;
        column(out, &summary)?;

        let status = info.status();
        if let Some(worst) = info.findings.iter().find(|finding| finding.status == status) {
            write!(out, "  [{}: {}", status.name(), Escaped(&worst.message))?;
            match info.findings.len() - 1 {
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
