//! Reading from the buffer behind `#[serde(untagged)]`.
//!
//! That buffer calls itself human-readable, whatever format filled it. If COSEM `Data` did, a
//! string in it is what the meter sent as a string: it spells no octets, code, flags or variant.

use core::fmt;

use serde::de::value::{BorrowedStrDeserializer, StrDeserializer};
use serde::de::{self, Deserializer, SeqAccess, Unexpected, Visitor};

use crate::{Error, marker};

/// Whether a deserializer that says it is human-readable holds `Data`. The buffer has the error
/// type of the format that filled it. So may a string that a user's own code has us parse.
#[inline]
pub(crate) fn holds_data<'de, D: Deserializer<'de>>() -> bool {
    let strings = [
        typeid::of::<StrDeserializer<'_, Error>>(),
        typeid::of::<BorrowedStrDeserializer<'_, Error>>(),
        #[cfg(feature = "alloc")]
        typeid::of::<de::value::StringDeserializer<Error>>(),
        #[cfg(feature = "alloc")]
        typeid::of::<de::value::CowStrDeserializer<'_, Error>>(),
    ];
    marker::is_ours::<D::Error>() && !strings.contains(&typeid::of::<D>())
}

/// What a type is in `Data`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Octets,
    Number,
    /// `deserialize_any` gives a bit-string as a list of booleans.
    Bits,
    /// `deserialize_any` gives a delta or a bcd as a map, with the name of its type as the key.
    TypeName,
}

/// `deserialize_any` for the readable form of a type that has `form` in `Data`.
pub(crate) fn readable<'de, D: Deserializer<'de>, V: Visitor<'de>>(
    deserializer: D,
    form: Form,
    visitor: V,
) -> Result<V::Value, D::Error> {
    match holds_data::<D>() {
        true => deserializer.deserialize_any(Only(form, visitor)),
        false => deserializer.deserialize_any(visitor),
    }
}

/// Gives a visitor one form of value, and refuses the others.
pub(crate) struct Only<V>(pub Form, pub V);

impl<'de, V: Visitor<'de>> Only<V> {
    #[inline]
    fn admit<E: de::Error>(self, admitted: bool, found: Unexpected<'_>) -> Result<V, E> {
        if admitted { Ok(self.1) } else { Err(E::invalid_type(found, &self)) }
    }
}

impl<'de, V: Visitor<'de>> Visitor<'de> for Only<V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.1.expecting(f)
    }

    #[inline]
    fn visit_u64<E: de::Error>(self, value: u64) -> Result<V::Value, E> {
        self.1.visit_u64(value)
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<V::Value, E> {
        self.1.visit_i64(value)
    }

    fn visit_bytes<E: de::Error>(self, octets: &[u8]) -> Result<V::Value, E> {
        let admitted = self.0 == Form::Octets;
        self.admit(admitted, Unexpected::Bytes(octets))?.visit_bytes(octets)
    }

    fn visit_borrowed_bytes<E: de::Error>(self, octets: &'de [u8]) -> Result<V::Value, E> {
        let admitted = self.0 == Form::Octets;
        self.admit(admitted, Unexpected::Bytes(octets))?.visit_borrowed_bytes(octets)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<V::Value, E> {
        let admitted = self.0 == Form::TypeName && (text == "bcd" || text.starts_with("delta-"));
        self.admit(admitted, Unexpected::Str(text))?.visit_str(text)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<V::Value, A::Error> {
        let admitted = self.0 == Form::Bits;
        self.admit(admitted, Unexpected::Seq)?.visit_seq(list)
    }
}
