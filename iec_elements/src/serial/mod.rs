//! serde: octets in a binary format, and named fields in a human-readable one.

mod calendar;
mod flag_sets;
mod read_fields;
mod scale;
mod states;
mod write_fields;

use core::fmt;
use core::marker::PhantomData;

use serde::de::{self, SeqAccess, Visitor};
use serde::ser::SerializeTuple;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Element, Mode};

/// The key that carries an element's octets when its fields do not settle them.
pub(crate) const OCTETS: &str = "octets";

/// Writes an element.
#[inline]
pub fn serialize<E: Element, S: Serializer>(
    element: &E,
    mode: Mode,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    if serializer.is_human_readable() {
        return write_fields::serialize(element, serializer);
    }
    let mut tuple = serializer.serialize_tuple(E::OCTETS)?;
    element.octets(mode).try_for_each(|octet| tuple.serialize_element(&octet))?;
    tuple.end()
}

/// Reads an element.
#[inline]
pub fn deserialize<'de, E: Element, D: Deserializer<'de>>(
    mode: Mode,
    deserializer: D,
) -> Result<E, D::Error> {
    if deserializer.is_human_readable() {
        return read_fields::deserialize(deserializer);
    }
    deserializer.deserialize_tuple(E::OCTETS, Octets(mode, PhantomData))
}

struct Octets<E>(Mode, PhantomData<E>);

impl<'de, E: Element> Visitor<'de> for Octets<E> {
    type Value = E;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the {} octets of {}", E::OCTETS, E::LAYOUT.name())
    }

    #[inline]
    fn visit_seq<A: SeqAccess<'de>>(self, mut octets: A) -> Result<E, A::Error> {
        let mut element = E::from_fn(|_| 0);
        for index in 0..E::OCTETS {
            let octet =
                octets.next_element()?.ok_or_else(|| de::Error::invalid_length(index, &self))?;
            element.set_octet(self.0.place(index, E::OCTETS), octet);
        }
        Ok(element)
    }

    fn visit_bytes<Failure: de::Error>(self, octets: &[u8]) -> Result<E, Failure> {
        E::decode(octets, self.0).map_err(|_| Failure::invalid_length(octets.len(), &self))
    }
}

/// The names that a reader expects.
fn one_of(
    names: impl IntoIterator<Item = &'static str>,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let mut gap = "one of ";
    names.into_iter().try_for_each(|name| write!(f, "{}{name}", core::mem::replace(&mut gap, ", ")))
}

/// An element that binary formats carry in mode 2. Human-readable ones show it as any other.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Mode2<E>(pub E);

impl<E: Element> Serialize for Mode2<E> {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        mode2::serialize(&self.0, serializer)
    }
}

impl<'de, E: Element> Deserialize<'de> for Mode2<E> {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        mode2::deserialize(deserializer).map(Self)
    }
}

impl<E: fmt::Display> fmt::Display for Mode2<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Sends one field of a derived struct in mode 2.
///
/// ```
/// #[derive(serde::Serialize, serde::Deserialize)]
/// struct Sample {
///     #[serde(with = "iec_elements::mode2")]
///     value: iec_elements::F16,
/// }
/// ```
pub mod mode2 {
    use super::{Deserializer, Element, Mode, Serializer};

    /// Writes an element in mode 2.
    ///
    /// # Errors
    /// Those of the format.
    #[inline]
    pub fn serialize<E: Element, S: Serializer>(element: &E, to: S) -> Result<S::Ok, S::Error> {
        super::serialize(element, Mode::Two, to)
    }

    /// Reads an element in mode 2.
    ///
    /// # Errors
    /// Those of the format.
    #[inline]
    pub fn deserialize<'de, E: Element, D: Deserializer<'de>>(from: D) -> Result<E, D::Error> {
        super::deserialize(Mode::Two, from)
    }
}
