//! The COSEM types in serde: octets in binary formats, text or named fields in readable ones.

use core::fmt;
use core::marker::PhantomData;

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, MapAccess, SeqAccess, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::date_time::DEVIATION_NOT_SPECIFIED;
use super::{ClockStatus, Date, DateTime, Obis, Time, Unit, obis};
use crate::data::Enum;
use crate::types::octets::FixedVisitor;
use crate::untagged::{Form, readable};
use crate::{FixedOctets, marker};

pub(super) const NOT_SPECIFIED: u8 = 0xFF;

pub(super) const fn specified(octet: u8) -> Option<u8> {
    if octet == NOT_SPECIFIED { None } else { Some(octet) }
}

/// Implements serde for a type of `$len` octets, with `$readable` as the readable form's visitor.
macro_rules! octets {
    ($name:ident, $len:literal, $to_bytes:expr, $from_bytes:expr, $to_readable:expr, $readable:expr) => {
        impl Serialize for $name {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                if serializer.is_human_readable() {
                    return $to_readable(*self).serialize(serializer);
                }
                let octets = FixedOctets::<$len>($to_bytes(*self));
                serializer.serialize_newtype_struct(stringify!($name), &octets)
            }
        }

        impl<'de> Deserialize<'de> for $name {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                if deserializer.is_human_readable() {
                    return readable(deserializer, Form::Octets, $readable).map($from_bytes);
                }
                let octets = Named(Octets::<_, $len>($from_bytes));
                deserializer.deserialize_newtype_struct(stringify!($name), octets)
            }
        }
    };
}

octets!(Obis, 6, <[u8; 6]>::from, Obis, Text, ObisVisitor);
octets!(Date, 5, Date::to_bytes, Date::from_bytes, DateFields::from, Fields::<DateFields, 5>::NEW);
octets!(Time, 4, Time::to_bytes, Time::from_bytes, TimeFields::from, Fields::<TimeFields, 4>::NEW);
octets!(
    DateTime,
    12,
    DateTime::to_bytes,
    DateTime::from_bytes,
    DateTimeFields::from,
    Fields::<DateTimeFields, 12>::NEW
);

/// Reads the newtype around the octets.
struct Named<F, const N: usize>(Octets<F, N>);

impl<'de, T, F: FnOnce([u8; N]) -> T, const N: usize> Visitor<'de> for Named<F, N> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting(f)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<T, D::Error> {
        inner.deserialize_tuple_struct(marker::OCTETS, N, self.0)
    }
}

/// Reads what [`FixedOctets`] reads, but straight into the type: a `Result` of unaligned octets is
/// slow to move.
struct Octets<F, const N: usize>(F);

impl<'de, T, F: FnOnce([u8; N]) -> T, const N: usize> Visitor<'de> for Octets<F, N> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        FixedVisitor::<N>.expecting(f)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<T, E> {
        match <&[u8; N]>::try_from(bytes) {
            Ok(octets) => Ok(self.0(*octets)),
            Err(_) => Err(E::invalid_length(bytes.len(), &FixedVisitor::<N>)),
        }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<T, A::Error> {
        FixedVisitor.visit_seq(list).map(self.0)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<T, D::Error> {
        FixedVisitor.visit_newtype_struct(inner).map(self.0)
    }
}

/// Readable visitors take octets too: the buffer behind `#[serde(untagged)]` calls itself readable
/// whatever format filled it.
fn exactly<const N: usize, E: de::Error>(bytes: &[u8]) -> Result<[u8; N], E> {
    FixedVisitor.visit_bytes(bytes)
}

struct Text<T>(T);

impl<T: fmt::Display> Serialize for Text<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

struct ObisVisitor;

impl Visitor<'_> for ObisVisitor {
    type Value = [u8; 6];

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(obis::SPELLINGS)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<[u8; 6], E> {
        let code = text.parse::<Obis>();
        code.map(Into::into).map_err(|_| E::invalid_value(Unexpected::Str(text), &self))
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<[u8; 6], E> {
        exactly(bytes)
    }
}

/// Reads `N` octets from the named fields `F`.
struct Fields<F, const N: usize>(PhantomData<F>);

impl<F, const N: usize> Fields<F, N> {
    const NEW: Self = Self(PhantomData);
}

impl<'de, F: Deserialize<'de> + Into<[u8; N]>, const N: usize> Visitor<'de> for Fields<F, N> {
    type Value = [u8; N];

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the named fields of a COSEM date or time")
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<[u8; N], A::Error> {
        F::deserialize(MapAccessDeserializer::new(map)).map(Into::into)
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<[u8; N], E> {
        exactly(bytes)
    }
}

// Unknown fields are refused, since a misspelt one would silently become a wildcard.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Date", deny_unknown_fields)]
struct DateFields {
    year: Option<u16>,
    month: Option<u8>,
    day: Option<u8>,
    weekday: Option<u8>,
}

impl From<Date> for DateFields {
    fn from(date: Date) -> Self {
        Self { year: date.year(), month: date.month(), day: date.day(), weekday: date.weekday() }
    }
}

impl From<DateFields> for [u8; 5] {
    fn from(date: DateFields) -> Self {
        let [high, low] = date.year.map_or([NOT_SPECIFIED; 2], u16::to_be_bytes);
        [Some(high), Some(low), date.month, date.day, date.weekday]
            .map(|field| field.unwrap_or(NOT_SPECIFIED))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Time", deny_unknown_fields)]
struct TimeFields {
    hour: Option<u8>,
    minute: Option<u8>,
    second: Option<u8>,
    hundredths: Option<u8>,
}

impl From<Time> for TimeFields {
    fn from(time: Time) -> Self {
        let [hour, minute, second, hundredths] = time.to_bytes().map(specified);
        Self { hour, minute, second, hundredths }
    }
}

impl From<TimeFields> for [u8; 4] {
    fn from(time: TimeFields) -> Self {
        [time.hour, time.minute, time.second, time.hundredths]
            .map(|field| field.unwrap_or(NOT_SPECIFIED))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "DateTime", deny_unknown_fields)]
struct DateTimeFields {
    date: Date,
    time: Time,
    deviation: Option<i16>,
    status: Option<ClockStatus>,
}

impl From<DateTime> for DateTimeFields {
    fn from(at: DateTime) -> Self {
        Self { date: at.date(), time: at.time(), deviation: at.deviation(), status: at.status() }
    }
}

impl From<DateTimeFields> for [u8; 12] {
    fn from(fields: DateTimeFields) -> Self {
        let at = DateTime::new(fields.date, fields.time)
            .with_deviation(fields.deviation.unwrap_or(DEVIATION_NOT_SPECIFIED));
        fields.status.map_or(at, |status| at.with_status(status)).to_bytes()
    }
}

impl Serialize for Unit {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Enum(self.0).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Unit {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Enum::deserialize(deserializer).map(|code| Self(code.0))
    }
}

impl Serialize for ClockStatus {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            serializer.collect_str(&fmt::from_fn(|f| bitflags::parser::to_writer(self, f)))
        } else {
            serializer.serialize_u8(self.bits())
        }
    }
}

impl<'de> Deserialize<'de> for ClockStatus {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            readable(deserializer, Form::Number, StatusVisitor)
        } else {
            u8::deserialize(deserializer).map(Self::from_bits_retain)
        }
    }
}

struct StatusVisitor;

impl Visitor<'_> for StatusVisitor {
    type Value = ClockStatus;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("clock status flags such as \"DOUBTFUL | DAYLIGHT_SAVING\", or their octet")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<ClockStatus, E> {
        bitflags::parser::from_str(text).map_err(|_| E::invalid_value(Unexpected::Str(text), &self))
    }

    fn visit_u64<E: de::Error>(self, bits: u64) -> Result<ClockStatus, E> {
        let status = u8::try_from(bits).map(ClockStatus::from_bits_retain);
        status.map_err(|_| E::invalid_value(Unexpected::Unsigned(bits), &self))
    }
}
