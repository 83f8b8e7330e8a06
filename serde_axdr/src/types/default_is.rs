//! DEFAULT (clause 6.8) with a stated value, and the usage flag that both kinds share.

use core::fmt;
use core::marker::PhantomData;

use serde::de::{self, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::marker;

/// DEFAULT with a stated value, for a `bool` (0 or 1) or a primitive integer. Other types use
/// [`default`](crate::default).
///
/// ```
/// #[derive(serde::Serialize, serde::Deserialize)]
/// struct Request {
///     #[serde(with = "serde_axdr::DefaultIs::<1>")]
///     response_allowed: bool,
/// }
///
/// assert_eq!(serde_axdr::to_vec(&Request { response_allowed: true })?, [0x00]);
/// assert_eq!(serde_axdr::to_vec(&Request { response_allowed: false })?, [0x01, 0x00]);
/// # Ok::<(), serde_axdr::Error>(())
/// ```
#[derive(Debug)]
pub enum DefaultIs<const VALUE: i128> {}

impl<const VALUE: i128> DefaultIs<VALUE> {
    /// Called by `#[serde(with)]`.
    pub fn serialize<T: Serialize + Copy + TryInto<i128>, S: Serializer>(
        value: &T,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        write(value, (*value).try_into().is_ok_and(|value| value == VALUE), serializer)
    }

    /// Called by `#[serde(with)]`.
    pub fn deserialize<'de, T: Deserialize<'de> + TryFrom<i128>, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<T, D::Error> {
        let unfit =
            |_| de::Error::custom(format_args!("the default {VALUE} does not fit the field"));
        read(deserializer)?.map_or_else(|| T::try_from(VALUE).map_err(unfit), Ok)
    }
}

pub(super) fn write<T: Serialize, S: Serializer>(
    value: &T,
    is_default: bool,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    match serializer.is_human_readable() {
        true => value.serialize(serializer),
        false => {
            serializer.serialize_newtype_struct(marker::DEFAULT, &(!is_default).then_some(value))
        }
    }
}

pub(super) fn read<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Option<T>, D::Error> {
    match deserializer.is_human_readable() {
        true => T::deserialize(deserializer).map(Some),
        false => deserializer.deserialize_newtype_struct(marker::DEFAULT, Usage(PhantomData)),
    }
}

struct Usage<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Usage<T> {
    type Value = Option<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a usage flag")
    }

    fn visit_none<E: de::Error>(self) -> Result<Option<T>, E> {
        Ok(None)
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<Option<T>, D::Error> {
        T::deserialize(deserializer).map(Some)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(
        self,
        deserializer: D,
    ) -> Result<Option<T>, D::Error> {
        Option::deserialize(deserializer)
    }
}
