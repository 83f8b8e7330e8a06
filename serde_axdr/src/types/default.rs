//! DEFAULT (clause 6.8), for a field whose default is that of its type's `Default`.
//!
//! The usage flag is 00 when the value is the default, and the value is left out. In JSON the
//! field is its plain value. For `DEFAULT TRUE` and other numbers see [`DefaultIs`].
//!
//! ```
//! #[derive(serde::Serialize, serde::Deserialize)]
//! struct Request {
//!     #[serde(with = "serde_axdr::default")]
//!     retries: u8,
//! }
//!
//! assert_eq!(serde_axdr::to_vec(&Request { retries: 0 })?, [0x00]);
//! assert_eq!(serde_axdr::to_vec(&Request { retries: 3 })?, [0x01, 0x03]);
//! # Ok::<(), serde_axdr::Error>(())
//! ```
//!
//! [`DefaultIs`]: crate::DefaultIs

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::default_is::{read, write};

/// Called by `#[serde(with = "serde_axdr::default")]`.
pub fn serialize<T: Serialize + Default + PartialEq, S: Serializer>(
    value: &T,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    write(value, *value == T::default(), serializer)
}

/// Called by `#[serde(with = "serde_axdr::default")]`.
pub fn deserialize<'de, T: Deserialize<'de> + Default, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    read(deserializer).map(Option::unwrap_or_default)
}
