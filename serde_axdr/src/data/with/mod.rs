//! Adapters for `#[serde(with)]`, which give a field the `Data` type that a meter expects.
//!
//! ```
//! use serde_axdr::data::{self, with};
//!
//! #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
//! struct Setting {
//!     #[serde(with = "with::octet_string")]
//!     name: String,
//!     #[serde(with = "with::enumerated")]
//!     mode: u8,
//!     #[serde(with = "with::array")]
//!     limits: [u16; 2],
//! }
//!
//! let setting = Setting { name: "T1".into(), mode: 3, limits: [10, 20] };
//! let bytes = b"\x02\x03\x09\x02T1\x16\x03\x01\x02\x12\x00\x0A\x12\x00\x14";
//! assert_eq!(data::to_vec(&setting)?, bytes);
//! assert_eq!(data::from_slice::<Setting>(bytes)?, setting);
//! # Ok::<(), serde_axdr::Error>(())
//! ```
//!
//! Each also takes an `Option` of its types, whose `None` is null-data. A value that the `Data`
//! type cannot hold is refused. Other formats, such as JSON, see the field as if it had no adapter.

pub mod ipv4;
#[cfg(any(feature = "jiff", feature = "chrono"))]
pub mod time;

use serde::{Serialize, Serializer};

use crate::marker;

/// Has `Data` write a value with this tag.
pub(crate) fn write_as<T: Serialize + ?Sized, S: Serializer>(
    tag: u8,
    value: &T,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    match marker::is_ours::<S::Error>() {
        true => serializer.serialize_newtype_variant(marker::WRITTEN_AS, tag.into(), "", value),
        false => value.serialize(serializer),
    }
}

/// Declares an adapter that changes only the tag that is written. Reading needs no help.
macro_rules! written_as {
    ($($(#[$attribute:meta])* $name:ident = $tag:ident;)*) => {$(
        $(#[$attribute])*
        pub mod $name {
            use serde::{Deserialize, Deserializer, Serialize, Serializer};

            /// Called by `#[serde(with)]`.
            pub fn serialize<T: Serialize + ?Sized, S: Serializer>(
                value: &T,
                serializer: S,
            ) -> Result<S::Ok, S::Error> {
                super::write_as(crate::data::tag::$tag, value, serializer)
            }

            /// Called by `#[serde(with)]`.
            pub fn deserialize<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
                deserializer: D,
            ) -> Result<T, D::Error> {
                T::deserialize(deserializer)
            }
        }
    )*};
}

written_as! {
    /// octet-string, for a string, any list of `u8`, or an IP address's octets.
    octet_string = OCTET_STRING;

    /// visible-string, for a string or any list of `u8`. It must be printable ASCII.
    visible_string = VISIBLE_STRING;

    /// array, for `[T; N]`, [`Array`](crate::Array) or a tuple, which would write a structure.
    array = ARRAY;

    /// enum, for an integer from 0 to 255 or an enum that derives with `serde_repr`.
    enumerated = ENUM;

    /// compact-array, for a list of rows. The description is made from their types.
    ///
    /// ```
    /// use serde_axdr::data;
    ///
    /// #[derive(serde::Serialize)]
    /// struct Buffer(#[serde(with = "data::with::compact_array")] Vec<(u8, u16)>);
    ///
    /// let bytes = data::to_vec(&Buffer(vec![(1, 230), (2, 231)]))?;
    /// assert_eq!(bytes, b"\x13\x02\x02\x11\x12\x06\x01\x00\xE6\x02\x00\xE7");
    /// # Ok::<(), serde_axdr::Error>(())
    /// ```
    ///
    /// Every row must have the same types, and arrays of the same length. The one exception is a
    /// `None` among valid dates or times, which is an empty octet-string. A list with no
    /// rows has no type to describe, and is written as an empty array.
    #[cfg(feature = "alloc")]
    compact_array = COMPACT_ARRAY;
}
