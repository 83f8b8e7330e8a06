//! Finding a value's scaler, and applying it with no digit lost.

use core::fmt::Write;

use serde::Deserialize;
use serde::de::value::SeqDeserializer;
use serde::de::{Deserializer, IntoDeserializer, Visitor};

use super::cell::{Place, Source};
use super::name::Name;
use crate::cosem::text::Buffer;
use crate::cosem::{Decimal, Obis, ScalerUnit};
use crate::{Error, ErrorKind, Result};

/// Where the `scaler_unit` attribute of `name` is, by what `find` says of each name.
pub(super) fn attribute<P>(
    name: Name,
    class: Option<u16>,
    find: impl Fn(Name) -> Result<Option<P>>,
) -> Result<Option<P>> {
    let Some(attribute) = name.scaler(class) else { return Ok(None) };
    match find(attribute)? {
        None if find(Name { element: 1, ..attribute })?.is_some() => Err(Error::new(
            ErrorKind::Scaler,
            format_args!("{name}: its scaler is sent without its unit"),
        )),
        whole => Ok(whole),
    }
}

/// The scaler of `name` from the `scaler_unit` attribute at `place`.
pub(super) fn sent<'de>(
    source: &Source<'de>,
    name: Name,
    place: Place<'de>,
) -> Result<Option<ScalerUnit>> {
    Deserialize::deserialize(&mut source.open(place)).map_err(|error| {
        error.about(&format_args!("the scaler of {name}")).at(source.offset(place))
    })
}

/// The scaler of `name` among those that a reader was given.
pub(super) fn given(scalers: &[(Obis, ScalerUnit)], name: Name) -> Result<Option<ScalerUnit>> {
    let mut own = scalers.iter().filter(|(code, _)| *code == name.code).map(|(_, scaler)| *scaler);
    let first = own.next();
    match own.all(|other| Some(other) == first) {
        true => Ok(first),
        false => {
            Err(Error::new(ErrorKind::Ambiguous, format_args!("{name}: it was given two scalers")))
        }
    }
}

/// A number as it was sent.
#[derive(Clone, Copy)]
pub(super) enum Unscaled {
    Integer(i128),
    F32(f32),
    F64(f64),
}

impl Unscaled {
    /// Its digits and its power of ten, unless it is not finite. A float counts as the shortest
    /// decimal that gives it, which is what the meter meant: 230.1, and not 230.100006.
    fn digits(self) -> Option<(i128, i32)> {
        let mut text = Buffer::new();
        match self {
            Self::Integer(value) => return Some((value, 0)),
            Self::F32(value) => write!(text, "{value:e}").ok()?,
            Self::F64(value) => write!(text, "{value:e}").ok()?,
        }
        let (digits, power) = text.as_str().split_once('e')?;
        let places = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32);
        let numerals = digits.bytes().filter(u8::is_ascii_digit);
        let size = numerals.fold(0, |size, digit| size * 10 + i128::from(digit - b'0'));
        Some((
            if digits.starts_with('-') { -size } else { size },
            power.parse::<i32>().ok()? - places,
        ))
    }

    #[inline]
    pub(super) fn to_decimal(self, scaler: i8) -> Option<Decimal> {
        let (mantissa, power) = self.digits()?;
        Some(Decimal { mantissa, exponent: (power + i32::from(scaler)).try_into().ok()? })
    }

    #[inline]
    pub(super) fn to_f64(self, scaler: i8) -> f64 {
        let unit = Decimal { mantissa: 1, exponent: scaler };
        match (self.to_decimal(scaler), self) {
            (Some(decimal), _) => decimal.to_f64(),
            // It is not finite, or is far beyond any measurement.
            (None, Self::Integer(value)) => value as f64 * unit.to_f64(),
            (None, Self::F32(value)) => f64::from(value) * unit.to_f64(),
            (None, Self::F64(value)) => value * unit.to_f64(),
        }
    }
}

/// The `f32` that shows the same digits. A meter's energy soon has more than its seven.
pub(super) fn to_f32(value: f64) -> Result<f32> {
    match value.is_nan() || Unscaled::F32(value as f32).to_f64(0) == value {
        true => Ok(value as f32),
        false => {
            Err(Error::new(ErrorKind::InvalidValue, format_args!("an f32 cannot hold {value}")))
        }
    }
}

/// A `Quantity`, or one of its parts, for the derived readers of those types.
#[derive(Clone, Copy)]
pub(super) enum Part {
    Quantity(Decimal, u8),
    Decimal(Decimal),
    Mantissa(i128),
    Octet(i16),
}

impl<'de> Deserializer<'de> for Part {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let parts = match self {
            Self::Quantity(value, unit) => [Self::Decimal(value), Self::Octet(unit.into())],
            Self::Decimal(value) => {
                [Self::Mantissa(value.mantissa), Self::Octet(value.exponent.into())]
            }
            Self::Mantissa(value) => return visitor.visit_i128(value),
            Self::Octet(value) => return visitor.visit_i16(value),
        };
        SeqDeserializer::new(parts.into_iter()).deserialize_any(visitor)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}

impl IntoDeserializer<'_, Error> for Part {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
