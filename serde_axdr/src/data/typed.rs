//! Writing a value as the `Data` type that a `choice(data)` variant or an adapter names.
//!
//! Whatever that type cannot hold exactly is refused.

use core::fmt::Display;

use serde::{Serialize, ser};

use super::number::to_f32;
use super::ser::Tagged;
use super::tag;
use super::variant::NO_CONTENT;
use crate::ser::UNKNOWN_LENGTH;
use crate::ser::compound::{self, Compound, Sink};
use crate::ser::output::Output;
use crate::types::text::is_visible;
use crate::{Error, ErrorKind, GeneralizedTime, Result, marker};

pub(super) struct Typed<'a, O> {
    output: &'a mut Tagged<O>,
    tag: u8,
}

impl<'a, O: Output> Typed<'a, O> {
    pub(super) fn new(output: &'a mut Tagged<O>, tag: u32) -> Result<Self> {
        match u8::try_from(tag) {
            Ok(tag) if tag::name(tag).is_some() => Ok(Self { output, tag }),
            _ => Err(Error::new(ErrorKind::UnknownTag, format_args!("Data has no tag {tag}"))
                .with_value(tag.into())),
        }
    }

    pub(super) fn value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        #[cfg(feature = "alloc")]
        if self.tag == tag::COMPACT_ARRAY {
            return super::describe::compact(crate::Data::from_value(value)?)?
                .serialize(&mut *self.output);
        }
        value.serialize(self)
    }

    #[cold]
    fn refuse(&self, kind: ErrorKind, what: &dyn Display) -> Error {
        let name = tag::name(self.tag).unwrap_or_default();
        Error::new(kind, format_args!("{what} cannot be written as {name}"))
    }

    /// Refuses a value that can only be written with another tag.
    pub(super) fn expect(&self, tag: u8) -> Result<()> {
        match tag == self.tag {
            true => Ok(()),
            false => Err(self.refuse(ErrorKind::TypeMismatch, &tag::name(tag).unwrap_or_default())),
        }
    }

    fn content<T: Serialize>(&mut self, content: T) -> Result<()> {
        self.output.write(&[self.tag])?;
        content.serialize(&mut self.output.0)
    }

    fn narrow<T: Serialize + TryFrom<i128>>(&mut self, value: i128) -> Result<()> {
        let unfit = |_| self.refuse(ErrorKind::InvalidValue, &value).with_value(value);
        self.content(T::try_from(value).map_err(unfit)?)
    }

    fn integer(&mut self, value: i128) -> Result<()> {
        match tag::integer_type(self.tag) {
            Some(tag::U8) => self.narrow::<u8>(value),
            Some(tag::U16) => self.narrow::<u16>(value),
            Some(tag::U32) => self.narrow::<u32>(value),
            Some(tag::U64) => self.narrow::<u64>(value),
            Some(tag::I8) => self.narrow::<i8>(value),
            Some(tag::I16) => self.narrow::<i16>(value),
            Some(tag::I32) => self.narrow::<i32>(value),
            Some(_) => self.narrow::<i64>(value),
            None => Err(self.refuse(ErrorKind::TypeMismatch, &"an integer")),
        }
    }

    fn holds_octets(&self) -> bool {
        use tag::{DATE, DATE_TIME, OCTET_STRING, TIME, VISIBLE_STRING};
        matches!(self.tag, OCTET_STRING | VISIBLE_STRING | DATE_TIME | DATE | TIME)
    }

    fn octets_header(&mut self, length: usize) -> Result<()> {
        match tag::size(self.tag) {
            _ if !self.holds_octets() => self.expect(tag::OCTET_STRING),
            None => self.output.header(self.tag, length),
            Some(size) if size == length => self.output.write(&[self.tag]),
            Some(_) => Err(self.refuse(ErrorKind::InvalidLength, &crate::error::Octets(length))),
        }
    }

    fn string_header(&mut self, length: usize) -> Result<()> {
        match self.tag {
            tag::OCTET_STRING | tag::VISIBLE_STRING | tag::UTF8_STRING => {
                self.output.header(self.tag, length)
            }
            _ => Err(self.refuse(ErrorKind::TypeMismatch, &"a string")),
        }
    }

    /// Writes a part of a string's content.
    fn write(&mut self, octets: &[u8]) -> Result<()> {
        let hidden = |octet: &&u8| self.tag == tag::VISIBLE_STRING && !is_visible(**octet);
        match octets.iter().find(hidden) {
            None => self.output.write(octets),
            Some(&octet) => Err(self
                .refuse(ErrorKind::InvalidValue, &format_args!("the octet 0x{octet:02X}"))
                .with_value(octet.into())),
        }
    }
}

impl<O: Output> Sink for Typed<'_, O> {
    fn element<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        if !self.holds_octets() {
            return self.output.element(value);
        }
        match super::to_slice(value, &mut [0; 2]) {
            Ok([tag::U8, octet]) => self.write(&[*octet]),
            _ => Err(self.refuse(ErrorKind::TypeMismatch, &"a list of anything but u8")),
        }
    }

    fn position(&self) -> usize {
        self.output.position()
    }

    fn entry(&mut self) -> Result<()> {
        self.expect(tag::ARRAY).and_then(|()| self.output.entry())
    }
}

macro_rules! integers {
    ($($method:ident $type:ty,)*) => {$(
        fn $method(self, value: $type) -> Result<()> {
            self.integer(value.into())
        }
    )*};
}

impl<'a, 'b, O: Output> ser::Serializer for &'a mut Typed<'b, O> {
    compound::associated_types!(Compound<'a, Typed<'b, O>>);

    integers! {
        serialize_u8 u8, serialize_u16 u16, serialize_u32 u32, serialize_u64 u64,
        serialize_i8 i8, serialize_i16 i16, serialize_i32 i32, serialize_i64 i64, serialize_i128 i128,
    }

    fn serialize_u128(self, value: u128) -> Result<()> {
        self.integer(value.try_into().map_err(|_| self.refuse(ErrorKind::InvalidValue, &value))?)
    }

    fn serialize_bool(self, value: bool) -> Result<()> {
        self.expect(tag::BOOLEAN).and_then(|()| self.content(value))
    }

    fn serialize_f32(self, value: f32) -> Result<()> {
        self.serialize_f64(value.into())
    }

    fn serialize_f64(self, value: f64) -> Result<()> {
        match self.tag {
            tag::F32 | tag::FLOATING_POINT => self.content(to_f32(value)?),
            tag::F64 => self.content(value),
            _ => Err(self.refuse(ErrorKind::TypeMismatch, &"a float")),
        }
    }

    fn serialize_str(self, value: &str) -> Result<()> {
        if self.tag == tag::GENERALIZED_TIME {
            let unfit = || self.refuse(ErrorKind::InvalidValue, &format_args!("{value:?}"));
            return self.content(GeneralizedTime::new(value).ok_or_else(unfit)?);
        }
        self.string_header(value.len()).and_then(|()| self.write(value.as_bytes()))
    }

    fn serialize_bytes(self, value: &[u8]) -> Result<()> {
        self.octets_header(value.len()).and_then(|()| self.write(value))
    }

    fn serialize_none(self) -> Result<()> {
        self.output.serialize_none()
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<()> {
        value.serialize(self)
    }

    fn serialize_unit(self) -> Result<()> {
        match self.tag {
            tag::NULL | tag::DONT_CARE => self.content(()),
            _ => Err(self.refuse(ErrorKind::TypeMismatch, &"a value with no content")),
        }
    }

    fn serialize_unit_variant(self, name: &'static str, index: u32, _: &'static str) -> Result<()> {
        match name {
            marker::DATA | marker::BY_TAG => {
                self.expect(index as u8).and_then(|()| self.serialize_unit())
            }
            _ => self.integer(index.into()),
        }
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        value: &T,
    ) -> Result<()> {
        // These wrappers give only their plain octets, so let them write the start of their Data.
        let mut start = [0; 9];
        let mut own = Tagged(crate::Serializer::in_slice(&mut start));
        match name {
            marker::UNSIGNED | marker::SIGNED | marker::INTEGER => {
                own.serialize_newtype_struct(name, value)?;
                return self.integer(super::from_slice(own.0.into_inner())?);
            }
            marker::OCTETS if !self.holds_octets() => return self.expect(tag::OCTET_STRING),
            marker::RAW => {
                // A longer value fills the buffer, and only its tag is wanted.
                let _ = own.serialize_newtype_struct(name, value);
                self.expect(start[0])?;
            }
            marker::BER | marker::ROWS | marker::COMPONENTS | marker::CONTAINING => {}
            _ if name == marker::BITS || marker::unused_bits(name).is_some() => {
                self.expect(tag::BIT_STRING)?
            }
            _ => return value.serialize(self),
        }
        self.output.serialize_newtype_struct(name, value)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        index: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<()> {
        if matches!(name, marker::DATA | marker::BY_TAG | marker::WRITTEN_AS) {
            self.expect(index as u8)?;
        }
        self.output.serialize_newtype_variant(name, index, variant, value)
    }

    fn serialize_seq(self, length: Option<usize>) -> Result<Self::SerializeSeq> {
        // As when reading, a list of any length is no structure.
        if self.tag == tag::STRUCTURE {
            self.expect(tag::ARRAY)?;
        }
        self.serialize_tuple(length.ok_or_else(|| Error::unsupported(UNKNOWN_LENGTH))?)
    }

    fn serialize_tuple(self, length: usize) -> Result<Self::SerializeTuple> {
        match self.tag {
            tag::ARRAY | tag::STRUCTURE => self.output.header(self.tag, length)?,
            _ if self.holds_octets() => self.octets_header(length)?,
            _ => return Err(self.refuse(ErrorKind::TypeMismatch, &"a list")),
        }
        Ok(Compound::new(self, Some(length)))
    }

    fn serialize_tuple_variant(
        self,
        name: &'static str,
        index: u32,
        _: &'static str,
        length: usize,
    ) -> Result<Self::SerializeTupleVariant> {
        if name != marker::BY_TAG {
            return Err(Error::unsupported(NO_CONTENT));
        }
        self.expect(index as u8)?;
        self.expect(tag::STRUCTURE).and_then(|()| self.serialize_tuple(length))
    }

    fn is_human_readable(&self) -> bool {
        false
    }

    compound::shared_methods!();
}
