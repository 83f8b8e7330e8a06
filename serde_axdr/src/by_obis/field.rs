//! One value with its scaler, as the type of its field asks for it.

use serde::de::{Deserializer, IntoDeserializer, Visitor};

use super::cell::{Cell, Content, Source};
use super::scale::{Part, Unscaled, to_f32};
use crate::cosem::{Decimal, ScalerUnit};
use crate::data::reader::mismatch;
use crate::data::{tag, variant};
use crate::de::forward::forward;
use crate::de::too_deep;
use crate::{Error, ErrorKind, Result, marker};

#[derive(Clone, Copy)]
pub(super) struct Field<'a, 'de> {
    pub source: &'a Source<'de>,
    pub cell: &'a Cell<'de>,
    pub scaler: Option<ScalerUnit>,
    /// How many options, newtypes and variants are open around it.
    wrappers: usize,
}

/// Hands a call to the reader of the value, as it was sent or filled in.
macro_rules! as_sent {
    ($field:ident.$($call:tt)*) => {
        match $field.cell.content {
            Content::Sent => $field.source.open($field.cell.place).$($call)*,
            #[cfg(feature = "alloc")]
            content if let Some(filled) = super::fill::tree(content) => filled.$($call)*,
            _ => Err($field.unknown()),
        }
    };
}

/// The same, if that leaves out no scaler.
macro_rules! unscaled {
    ($field:ident.$($call:tt)*) => {{
        if let Some(ScalerUnit { scaler, .. }) = $field.scaler
            && scaler != 0
        {
            $field.check_scaler(scaler)?;
        }
        as_sent!($field.$($call)*)
    }};
}

impl<'a, 'de> Field<'a, 'de> {
    #[inline]
    pub(super) fn new(
        source: &'a Source<'de>,
        cell: &'a Cell<'de>,
        scaler: Option<ScalerUnit>,
    ) -> Self {
        Self { source, cell, scaler, wrappers: 0 }
    }

    #[inline]
    pub(super) fn offset(&self) -> usize {
        self.source.offset(self.cell.place)
    }

    #[cold]
    fn unknown(&self) -> Error {
        match self.cell.content {
            Content::Ambiguous(why) => Error::new(ErrorKind::Ambiguous, format_args!("{why}")),
            _ => Error::new(
                ErrorKind::Missing,
                format_args!("it is left out, with nothing to fill it from"),
            ),
        }
    }

    #[inline]
    fn tag(&self) -> Result<u8> {
        match self.cell.content {
            Content::Sent => self.source.open(self.cell.place).next_tag(),
            #[cfg(feature = "alloc")]
            content if let Some(filled) = super::fill::data(content) => Ok(filled.tag()),
            _ => Err(self.unknown()),
        }
    }

    #[inline]
    fn wrapped(self) -> Result<Self> {
        match self.wrappers > self.source.options.max_depth {
            true => Err(too_deep(self.source.options.max_depth, self.offset())),
            false => Ok(Self { wrappers: self.wrappers + 1, ..self }),
        }
    }

    /// Refuses a value that this scaler, which is not 0, would change.
    #[inline(never)]
    fn check_scaler(&self, scaler: i8) -> Result<()> {
        use tag::*;
        match self.tag()? {
            NULL | BOOLEAN | BIT_STRING | OCTET_STRING | VISIBLE_STRING | UTF8_STRING => Ok(()),
            DATE_TIME | DATE | TIME | GENERALIZED_TIME => Ok(()),
            _ => {
                let what = format_args!("its scaler is {scaler}; use a float, Decimal or Quantity");
                Err(Error::new(ErrorKind::Scaler, what).with_value(scaler.into()))
            }
        }
    }

    #[inline]
    fn number(&self) -> Result<(Unscaled, ScalerUnit)> {
        use serde::Deserialize;

        let unscaled = Self { scaler: None, ..*self };
        let sent = || self.source.open(self.cell.place);
        let number = match self.tag()? {
            tag::F32 | tag::FLOATING_POINT => Unscaled::F32(f32::deserialize(&mut sent())?),
            tag::F64 => Unscaled::F64(f64::deserialize(&mut sent())?),
            tag if tag::integer_type(tag).is_some() => {
                Unscaled::Integer(i128::deserialize(unscaled)?)
            }
            tag => return Err(mismatch(&"a number", tag, self.offset())),
        };
        let unknown = || {
            Error::new(
                ErrorKind::Scaler,
                format_args!("no scaler is known; give one, or use an integer"),
            )
        };
        Ok((number, self.scaler.ok_or_else(unknown)?))
    }

    #[inline]
    fn float(&self) -> Result<f64> {
        self.number().map(|(number, scale)| number.to_f64(scale.scaler))
    }

    fn decimal(&self) -> Result<(Decimal, u8)> {
        let (number, ScalerUnit { scaler, unit }) = self.number()?;
        let unfit = || {
            let what = format_args!("a Decimal cannot hold {:e}", number.to_f64(scaler));
            Error::new(ErrorKind::InvalidValue, what)
        };
        Ok((number.to_decimal(scaler).ok_or_else(unfit)?, unit.0))
    }
}

impl<'de> Deserializer<'de> for Field<'_, 'de> {
    type Error = Error;

    forward! { unscaled:
        deserialize_bool deserialize_char deserialize_str deserialize_string deserialize_bytes
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128
        deserialize_byte_buf deserialize_unit deserialize_seq deserialize_map
        deserialize_tuple(length: usize) deserialize_unit_struct(name: &'static str)
        deserialize_tuple_struct(name: &'static str, length: usize)
    }

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value> {
        Err(Error::unsupported("untagged and deserialize_any hide the field's type"))
    }

    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_any(visitor)
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_f32(to_f32(self.float()?)?)
    }

    #[inline]
    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_f64(self.float()?)
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let is_none = match self.cell.content {
            Content::Sent => self.source.open(self.cell.place).is_none::<V::Value>(),
            #[cfg(feature = "alloc")]
            Content::Unfilled => true,
            _ => false,
        };
        if is_none { visitor.visit_none() } else { visitor.visit_some(self.wrapped()?) }
    }

    #[inline]
    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        match name {
            marker::DEFAULT => self.deserialize_option(visitor),
            _ if name.starts_with(marker::PREFIX) => {
                unscaled!(self.deserialize_newtype_struct(name, visitor))
            }
            _ => visitor.visit_newtype_struct(self.wrapped()?),
        }
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        match (name, fields) {
            ("Decimal", ["mantissa", "exponent"]) => {
                Part::Decimal(self.decimal()?.0).deserialize_any(visitor)
            }
            ("Quantity", ["value", "unit"]) => self
                .decimal()
                .and_then(|(value, unit)| Part::Quantity(value, unit).deserialize_any(visitor)),
            #[cfg(feature = "alloc")]
            (marker::VALUE, _) => super::value::visit(self, visitor),
            _ => unscaled!(self.deserialize_struct(name, fields, visitor)),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        match self.tag()? {
            // The variant's content follows the rules of a field. A delta is no value to scale.
            tag if name == marker::BY_TAG && !tag::is_coded(tag) => {
                variant::by_tag(self.wrapped()?, tag, self.offset(), variants, visitor)
            }
            _ => unscaled!(self.deserialize_enum(name, variants, visitor)),
        }
    }

    fn is_human_readable(&self) -> bool {
        false
    }
}

impl<'de> IntoDeserializer<'de, Error> for Field<'_, 'de> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
