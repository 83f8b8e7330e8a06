//! COSEM `Data` as a second serde format: your types straight onto tagged values, with no tree
//! between.
//!
//! ```
//! use serde_axdr::cosem::DateTime;
//!
//! #[derive(serde::Deserialize)]
//! struct Entry { time: DateTime, status: u8, energy: u64 }
//!
//! let buffer = b"\x01\x01\x02\x03\
//!     \x09\x0C\x07\xE8\x06\x0F\x06\x14\x00\x00\x00\xFF\x88\x80\x11\x00\x06\x00\x01\xE2\x40";
//! let rows: Vec<Entry> = serde_axdr::data::from_slice(buffer)?;
//! assert_eq!(rows[0].time.to_string(), "2024-06-15T20:00:00+02:00");
//! assert_eq!(rows[0].energy, 123_456);
//! # Ok::<(), serde_axdr::Error>(())
//! ```
//!
//! serde writes `Vec<u8>`, `&[u8]` and `[u8; N]` as lists. All three *read* an octet-string, but
//! to *write* one use [`OctetString`](crate::OctetString) or [`FixedOctets`](crate::FixedOctets).
//! The adapters in [`with`] give a field that type, or another than the table below does.
//!
//! | Rust | Writes | Also reads |
//! |---|---|---|
//! | struct | structure | |
//! | tuple, `[T; N]` | structure | array, compact-array |
//! | `Vec<T>`, slice | array | compact-array |
//! | map | array of structures of two | compact-array |
//! | `Option<T>`, `()` | null-data for `None` and `()` | an empty octet-string, for `None` of a date, a time or an OBIS code |
//! | `bool` | boolean | |
//! | integers | the type of that width | any integer or enum that fits |
//! | `f32`, `f64` | float32, float64 | any number that it holds exactly |
//! | enum of unit variants, [`Enum`] | enum | any integer that fits |
//! | bytes | octet-string | strings, date-time, date, time |
//! | [`FixedOctets`](crate::FixedOctets) | octet-string | date-time, date, time |
//! | `String`, `&str` | utf8-string | visible-string, an octet-string that is UTF-8 |
//! | [`VisibleString`](crate::VisibleString) | visible-string | the other strings, if printable |
//! | bit strings and flags | bit-string | |
//! | enum with [`choice(data)`](crate::choice) | the type that its variant's tag names | |
//! | `Data`, [`Raw`] | itself | |
//!
//! A delta is a difference and a bcd is not binary, so neither reads as a number. Read them as
//! `Data` or with `choice(data)`; [`by_obis`](crate::by_obis) adds up the deltas of a profile.
//! `deserialize_any` gives them as a map with one entry, such as `{"delta-long": -3}`.

#[cfg(feature = "alloc")]
mod compact;
mod de;
#[cfg(feature = "alloc")]
mod describe;
#[cfg(feature = "alloc")]
mod display;
#[cfg(feature = "alloc")]
mod elements;
mod enumerated;
#[cfg(feature = "alloc")]
mod from;
pub(crate) mod list;
pub(crate) mod number;
mod raw;
pub(crate) mod reader;
mod rows;
mod ser;
pub(crate) mod tag;
#[cfg(feature = "alloc")]
pub(crate) mod tree;
mod typed;
#[cfg(feature = "alloc")]
pub(crate) mod value;
pub(crate) mod variant;
pub mod with;

#[cfg(feature = "alloc")]
pub use compact::{CompactArray, TypeDescription};
pub use enumerated::Enum;
pub use raw::Raw;
pub use reader::Deserializer;
pub use rows::Rows;
use serde::{Deserialize, Serialize};

use crate::ser::compound::Sink;
use crate::{Options, Result, Serializer};

/// Decodes one `Data` value that fills the input.
#[inline]
pub fn from_slice<'de, T: Deserialize<'de>>(input: &'de [u8]) -> Result<T> {
    Options::new().decode_data(input)
}

/// Decodes the `Data` value at the start of the input, and gives the rest.
pub fn take_from_slice<'de, T: Deserialize<'de>>(input: &'de [u8]) -> Result<(T, &'de [u8])> {
    let mut deserializer = Deserializer::from_slice(input);
    let value = T::deserialize(&mut deserializer).map_err(|error| error.at(0))?;
    Ok((value, deserializer.rest()))
}

/// Decodes an array or a compact-array one row at a time, with no allocator.
///
/// ```
/// let buffer = [0x01, 0x02, 0x12, 0x00, 0xE6, 0x11, 0x05];
/// let mut total = 0;
/// for row in serde_axdr::data::rows::<u32>(&buffer)? {
///     total += row?;
/// }
/// assert_eq!(total, 235);
/// # Ok::<(), serde_axdr::Error>(())
/// ```
pub fn rows<'de, T: Deserialize<'de>>(input: &'de [u8]) -> Result<Rows<'de, T>> {
    Options::new().rows(input)
}

/// Encodes a value as `Data`.
#[cfg(feature = "alloc")]
pub fn to_vec<T: Serialize + ?Sized>(value: &T) -> Result<alloc::vec::Vec<u8>> {
    ser::write(Serializer::in_vec(alloc::vec::Vec::new()), value)
        .map(|serializer| serializer.into_inner())
}

/// Encodes a value as `Data` at the start of a buffer, and gives the part that it took.
pub fn to_slice<'a, T: Serialize + ?Sized>(
    value: &T,
    buffer: &'a mut [u8],
) -> Result<&'a mut [u8]> {
    ser::write(Serializer::in_slice(buffer), value).map(|serializer| serializer.into_inner())
}

/// How many octets a value takes as `Data`.
pub fn encoded_len<T: Serialize + ?Sized>(value: &T) -> Result<usize> {
    ser::write(Serializer::counting(), value).map(|serializer| serializer.position())
}

/// Encodes a value as `Data` to a stream.
#[cfg(feature = "std")]
pub fn to_writer<W: std::io::Write, T: Serialize + ?Sized>(writer: W, value: &T) -> Result<()> {
    ser::write(Serializer::new(writer), value).map(drop)
}

impl Options {
    /// [`data::from_slice`](from_slice) with these options.
    #[inline]
    pub fn decode_data<'de, T: Deserialize<'de>>(self, input: &'de [u8]) -> Result<T> {
        let mut deserializer = Deserializer::from_slice(input).with_options(self);
        let value = T::deserialize(&mut deserializer).map_err(|error| error.at(0))?;
        deserializer.end().map(|()| value)
    }

    /// [`data::rows`](rows) with these options.
    pub fn rows<'de, T: Deserialize<'de>>(self, input: &'de [u8]) -> Result<Rows<'de, T>> {
        Rows::new(Deserializer::from_slice(input).with_options(self)).map_err(|error| error.at(0))
    }
}
