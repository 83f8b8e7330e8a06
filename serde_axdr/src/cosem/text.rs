//! Formatting without an allocator.

use core::fmt::{self, Write};

/// Holds the longest text here: a sign, 39 digits, 127 zeros and a unit.
const CAPACITY: usize = 192;

/// Text on the stack.
pub(crate) struct Buffer {
    bytes: [u8; CAPACITY],
    len: usize,
}

impl Buffer {
    pub(crate) fn new() -> Self {
        Self { bytes: [0; CAPACITY], len: 0 }
    }

    pub(crate) fn as_str(&self) -> &str {
        core::str::from_utf8(&self.bytes[..self.len]).unwrap_or_default()
    }
}

impl Write for Buffer {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let end = self.len + text.len();
        self.bytes.get_mut(self.len..end).ok_or(fmt::Error)?.copy_from_slice(text.as_bytes());
        self.len = end;
        Ok(())
    }
}

/// Writes text that comes in pieces, honouring a width such as `{:>20}`.
///
/// A precision is ignored: `Formatter::pad` would cut `230.1` to `23`.
pub(crate) fn padded(
    f: &mut fmt::Formatter<'_>,
    write: impl FnOnce(&mut dyn Write) -> fmt::Result,
) -> fmt::Result {
    if f.width().is_none() {
        return write(f);
    }
    let mut text = Buffer::new();
    write(&mut text)?;
    pad(f, text.as_str())
}

/// `Formatter::pad`, without the precision.
pub(crate) fn pad(f: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    let spare = f.width().unwrap_or(0).saturating_sub(text.chars().count());
    let before = match f.align() {
        Some(fmt::Alignment::Right) => spare,
        Some(fmt::Alignment::Center) => spare / 2,
        Some(fmt::Alignment::Left) | None => 0,
    };
    let fill = f.fill();
    (0..before).try_for_each(|_| f.write_char(fill))?;
    f.write_str(text)?;
    (before..spare).try_for_each(|_| f.write_char(fill))
}

/// Writes a two-digit field, or ISO 8601-2's `XX` when it is not specified.
pub(crate) fn two_digits(out: &mut dyn Write, field: Option<u8>) -> fmt::Result {
    match field {
        Some(value) => write!(out, "{value:02}"),
        None => out.write_str("XX"),
    }
}
