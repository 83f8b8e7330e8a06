//! `Data` on one line.

use alloc::string::ToString;
use core::fmt;

use super::tag;
use super::value::Data;
use crate::cosem::text::pad;
use crate::types::wire::Counted;

/// The value on one line, with nothing guessed: an octet-string stays hex, even if it is a time.
///
/// ```
/// let bytes = b"\x02\x04\x09\x02\x01\xFF\x0A\x02hi\x01\x02\x11\x07\x1F\x05\x16\x23";
/// let value: serde_axdr::Data = serde_axdr::from_slice(bytes)?;
/// assert_eq!(value.to_string(), r#"{'01ff'H, "hi", [7, delta +5], enum 35}"#);
/// # Ok::<(), serde_axdr::Error>(())
/// ```
impl fmt::Display for Data {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match f.width() {
            Some(_) => pad(f, &fmt::from_fn(|f| self.write(f)).to_string()),
            None => self.write(f),
        }
    }
}

impl Data {
    fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Structure(fields) => list(f, '{', fields, '}'),
            _ if let Some(elements) = self.elements() => list(f, '[', elements, ']'),
            Self::Boolean(value) => write!(f, "{value}"),
            Self::BitString(bits) => write!(f, "{bits:?}"),
            Self::OctetString(octets) => write!(f, "'{}'H", Counted(octets)),
            Self::VisibleString(text) | Self::Utf8String(text) => write!(f, "{text:?}"),
            Self::GeneralizedTime(text) => write!(f, "{:?}", text.as_str()),
            Self::Float32(value) | Self::FloatingPoint(value) => write!(f, "{value:?}"),
            Self::Float64(value) => write!(f, "{value:?}"),
            Self::DateTime(time) => write!(f, "{time}"),
            Self::Date(date) => write!(f, "{date}"),
            Self::Time(time) => write!(f, "{time}"),
            Self::Enum(value) => write!(f, "enum {value}"),
            Self::Bcd(digits) => write!(f, "bcd {digits:02x}"),
            _ => match self.number() {
                Some(number) if tag::is_coded(self.tag()) => write!(f, "delta {:+}", number.get()),
                Some(number) => write!(f, "{}", number.get()),
                None => f.write_str(self.type_name()),
            },
        }
    }
}

fn list(f: &mut fmt::Formatter<'_>, open: char, elements: &[Data], close: char) -> fmt::Result {
    write!(f, "{open}")?;
    for (index, element) in elements.iter().enumerate() {
        write!(f, "{}{element}", if index == 0 { "" } else { ", " })?;
    }
    write!(f, "{close}")
}
