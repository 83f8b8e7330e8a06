//! A serial monitor's log: a time, a direction and a frame on each line.

use std::io::Write;

use axdr_dissect::model::hex::Hex;
use jiff::ZonedDateTime;

use super::Result;

/// Writes one line, and gives its length.
pub(super) fn line(
    out: &mut dyn Write,
    now: &ZonedDateTime,
    direction: &str,
    frame: &[u8],
) -> Result<u64> {
    let line = format!("{} {:.3} {direction} {:#}\n", now.date(), now.time(), Hex(frame));
    out.write_all(line.to_uppercase().as_bytes())?;
    Ok(line.len() as u64)
}
