//! A-XDR (IEC 61334-6), the encoding of DLMS/COSEM, as a serde format.
//!
//! Derive `Serialize` and `Deserialize`, and get the standard's bytes:
//!
//! ```
//! use serde::{Deserialize, Serialize};
//!
//! #[serde_axdr::choice]
//! #[derive(Debug, PartialEq, Serialize, Deserialize)]
//! #[repr(u8)]
//! enum Request {
//!     Read(Vec<i16>) = 5,
//!     Get { id: u8, selector: Option<u16> } = 192,
//! }
//!
//! let request = Request::Get { id: 7, selector: Some(258) };
//! assert_eq!(serde_axdr::to_vec(&request)?, [0xC0, 0x07, 0x01, 0x01, 0x02]);
//! assert_eq!(serde_axdr::from_slice::<Request>(&[0x05, 0x01, 0x00, 0x10])?, Request::Read(vec![16]));
//! # Ok::<(), serde_axdr::Error>(())
//! ```
//!
//! | For | See |
//! |---|---|
//! | Scaled values from a push or a profile, by their OBIS codes | [`by_obis`] |
//! | COSEM attributes, such as a load profile, into your own structs | [`data`] |
//! | OBIS codes, units, dates and the common attributes | [`cosem`] |
//! | The APDUs of DLMS | [`dlms`] |
//! | What each byte meant | [`trace()`] |
//! | Limits, and meters that bend the standard | [`Options`] |
//!
//! # The mapping
//!
//! | Rust | A-XDR |
//! |---|---|
//! | `bool` | BOOLEAN |
//! | `u8` to `i128`, [`Ranged`] | INTEGER with a range |
//! | [`Integer`] | INTEGER with no range |
//! | `f32`, `f64` | 4 or 8 octets of IEEE 754 |
//! | `Option<T>` | OPTIONAL |
//! | [`default`], [`DefaultIs`] | DEFAULT |
//! | enum, with [`choice`] for tags that are not positions | CHOICE or ENUMERATED |
//! | struct, tuple | SEQUENCE |
//! | `[T; N]`, [`Array`], [`FixedOctets`] | SEQUENCE OF or OCTET STRING of a fixed size |
//! | `Vec<T>`, slices, maps, [`OctetString`] | SEQUENCE OF or OCTET STRING |
//! | `String`, `&str`, [`VisibleString`], [`GeneralizedTime`] | a length, then the text |
//! | [`BitString`], [`FixedBits`], [`VariableFlags`], [`FixedFlags`] | BIT STRING |
//! | `()` | NULL |
//! | [`Application`], [`ExplicitApplication`] | `[APPLICATION n]`, in BER |
//!
//! A-XDR has no names and does not describe itself, so `skip_serializing_if`, `flatten`,
//! `untagged` and `tag` are refused wherever serde lets a format notice them.
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | none | [`from_slice`] and [`to_slice`], with no `std` and no allocator |
//! | `alloc` | [`to_vec`], [`trace()`], and paths in errors |
//! | `std` (default) | [`from_reader`] and [`to_writer`] |
//! | `data` (default) | [`data`], [`by_obis`], [`cosem`], [`dlms::borrowed`] and, with `alloc`, [`Data`] |
//! | `dlms` (default) | the rest of [`dlms`], which needs `alloc` |
//! | `jiff`, `chrono` | conversions of COSEM dates and times, and their adapter |
//! | `heapless` | `heapless::Vec` as the storage of [`OctetString`] and [`BitString`] |
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
// The code that `choice` writes names this crate, also when it is used in here.
extern crate self as serde_axdr;
#[cfg(any(feature = "std", test))]
extern crate std;

#[cfg(feature = "data")]
#[macro_use]
mod code;

#[doc(hidden)]
#[path = "choice.rs"]
pub mod __private;
#[cfg(feature = "data")]
pub mod by_obis;
#[cfg(feature = "data")]
pub mod cosem;
#[cfg(feature = "data")]
pub mod data;
pub mod de;
#[cfg(feature = "data")]
pub mod dlms;
mod error;
mod length;
mod marker;
mod options;
pub mod ser;
#[cfg(feature = "alloc")]
pub mod trace;
mod types;
mod untagged;

#[cfg(all(feature = "data", feature = "alloc"))]
pub use data::value::Data;
pub use de::Deserializer;
pub use error::{Error, ErrorKind, Result};
pub use options::Options;
pub use ser::Serializer;
use serde::{Deserialize, Serialize};
/// Makes an enum's discriminants its tags, where serde would use positions.
///
/// Put it above the `derive`. Every variant needs a literal tag from 0 to 255. serde's field and
/// variant attributes, generics and lifetimes work as usual, and JSON still shows names.
///
/// ```
/// #[serde_axdr::choice]
/// #[derive(serde::Serialize, serde::Deserialize)]
/// #[repr(u8)]
/// enum Request { Read(Vec<i16>) = 5, Get { id: u8 } = 192, Abort = 255 }
///
/// assert_eq!(serde_axdr::to_vec(&Request::Get { id: 1 })?, [0xC0, 0x01]);
/// assert_eq!(serde_json::to_string(&Request::Abort).unwrap(), r#""Abort""#);
/// # Ok::<(), serde_axdr::Error>(())
/// ```
///
/// With `#[choice(data)]` the tags are those of COSEM `Data`, and the type of a value chooses the
/// variant that reads it. Its content is written with that tag, or refused if the tag cannot hold
/// it. The content of a delta or a bcd is an integer. Plain A-XDR refuses such an enum.
///
/// ```
/// #[serde_axdr::choice(data)]
/// #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
/// #[repr(u8)]
/// enum Id { Number(u64) = 6, Text(String) = 10 }
///
/// assert_eq!(serde_axdr::data::from_slice::<Id>(b"\x0A\x0242")?, Id::Text("42".into()));
/// assert_eq!(serde_axdr::data::to_vec(&Id::Number(42))?, b"\x06\0\0\0\x2A");
/// # Ok::<(), serde_axdr::Error>(())
/// ```
///
/// Where this crate is renamed or re-exported, `#[choice(crate = path)]` says how to reach it.
pub use serde_axdr_macros::choice;
#[cfg(feature = "alloc")]
pub use trace::trace;
pub use types::application::{Application, ExplicitApplication};
pub use types::array::Array;
pub use types::big_integer::{BigInteger, IntegerError};
pub use types::bits::{BitString, FixedBits};
pub use types::default;
pub use types::default_is::DefaultIs;
pub use types::flags::{FixedFlags, VariableFlags};
pub use types::integer::{Integer, Ranged};
pub use types::octets::{FixedOctets, OctetString};
pub use types::text::{GeneralizedTime, VisibleString};

/// Decodes a value that fills the input, and may borrow from it.
#[inline]
pub fn from_slice<'de, T: Deserialize<'de>>(input: &'de [u8]) -> Result<T> {
    Options::new().decode(input)
}

/// Decodes the value at the start of the input, and gives the rest.
#[inline]
pub fn take_from_slice<'de, T: Deserialize<'de>>(input: &'de [u8]) -> Result<(T, &'de [u8])> {
    Options::new().take(input)
}

/// Decodes one value from a stream, and reads no further. Give it a buffered one.
#[cfg(feature = "std")]
pub fn from_reader<R: std::io::Read, T: serde::de::DeserializeOwned>(reader: R) -> Result<T> {
    Options::new().read(reader)
}

/// Encodes a value.
#[cfg(feature = "alloc")]
#[inline]
pub fn to_vec<T: Serialize + ?Sized>(value: &T) -> Result<alloc::vec::Vec<u8>> {
    let mut serializer = Serializer::in_vec(alloc::vec::Vec::new());
    serializer.value(value).map(|()| serializer.into_inner())
}

/// Encodes a value at the start of a buffer, and gives the part that it took.
#[inline]
pub fn to_slice<'a, T: Serialize + ?Sized>(
    value: &T,
    buffer: &'a mut [u8],
) -> Result<&'a mut [u8]> {
    let mut serializer = Serializer::in_slice(buffer);
    serializer.value(value).map(|()| serializer.into_inner())
}

/// How many octets a value takes. Nothing is allocated.
///
/// ```
/// assert_eq!(serde_axdr::encoded_len(&(7_u16, "ABC"))?, 6);
/// # Ok::<(), serde_axdr::Error>(())
/// ```
pub fn encoded_len<T: Serialize + ?Sized>(value: &T) -> Result<usize> {
    let mut serializer = Serializer::counting();
    serializer.value(value).map(|()| ser::compound::Sink::position(&serializer))
}

/// Encodes a value to a stream. Give it a buffered one.
#[cfg(feature = "std")]
pub fn to_writer<W: std::io::Write, T: Serialize + ?Sized>(writer: W, value: &T) -> Result<()> {
    Serializer::new(writer).value(value)
}
