//! An error's message when there is no allocator.

use core::fmt;

/// The start of a message.
#[derive(Default)]
pub(super) struct Text {
    octets: [[u8; 16]; 5],
    length: u8,
    full: bool,
}

impl core::ops::Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        str::from_utf8(&self.octets.as_flattened()[..self.length.into()]).unwrap_or_default()
    }
}

impl fmt::Write for Text {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let free = &mut self.octets.as_flattened_mut()[self.length.into()..];
        let kept = if self.full { 0 } else { text.floor_char_boundary(free.len()) };
        free[..kept].copy_from_slice(&text.as_bytes()[..kept]);
        self.length += kept as u8;
        self.full |= kept < text.len();
        Ok(())
    }
}
