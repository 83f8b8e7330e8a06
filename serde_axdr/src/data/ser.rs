//! The mapping from serde's data model to `Data`, when writing.

use serde::{Serialize, ser};

use super::de::NO_BER;
use super::tag;
use super::typed::Typed;
use super::variant::NO_CONTENT;
use crate::ser::compound::{self, Compound, Sink};
use crate::ser::output::Output;
use crate::ser::{UNKNOWN_LENGTH, measure};
use crate::{BigInteger, Error, ErrorKind, Integer, Result, Serializer, marker};

pub(super) fn write<O: Output, T: Serialize + ?Sized>(
    plain: Serializer<O>,
    value: &T,
) -> Result<Serializer<O>> {
    let mut tagged = Tagged(plain);
    value.serialize(&mut tagged).map_err(|error| error.at(tagged.position()))?;
    Ok(tagged.0)
}

pub(super) struct Tagged<O>(pub Serializer<O>);

impl<O: Output> Tagged<O> {
    #[inline]
    pub(super) fn write(&mut self, octets: &[u8]) -> Result<()> {
        self.0.write(octets)
    }

    /// A tag, then the value as plain A-XDR.
    #[inline]
    fn tagged<T: Serialize + ?Sized>(&mut self, tag: u8, value: &T) -> Result<()> {
        self.write(&[tag])?;
        value.serialize(&mut self.0)
    }

    #[inline]
    pub(super) fn header(&mut self, tag: u8, length: usize) -> Result<()> {
        self.write(&[tag])?;
        self.0.length(length)
    }

    fn string_header(&mut self, length: usize) -> Result<()> {
        self.header(tag::UTF8_STRING, length)
    }

    /// The narrowest integer type of at least `octets` octets.
    fn integer(&mut self, value: BigInteger, octets: usize, signed: bool) -> Result<()> {
        let (width, tags) = match octets {
            1 => (1, [tag::U8, tag::I8]),
            2 => (2, [tag::U16, tag::I16]),
            3 | 4 => (4, [tag::U32, tag::I32]),
            _ => (8, [tag::U64, tag::I64]),
        };
        let bits = if signed {
            i64::try_from(value).map(i64::cast_unsigned)
        } else {
            u64::try_from(value)
        };
        let bits = bits.map_err(|_| {
            Error::new(
                ErrorKind::InvalidValue,
                format_args!("Data has no integer that holds {value}"),
            )
        })?;
        self.write(&[tags[usize::from(signed)]])?;
        self.write(&bits.to_be_bytes()[8 - width..])
    }

    /// One of the integer wrappers, which give only their plain octets.
    fn wrapped_integer<T: Serialize + ?Sized>(
        &mut self,
        name: &'static str,
        value: &T,
    ) -> Result<()> {
        let mut buffer = [0; 129];
        let mut plain = Serializer::in_slice(&mut buffer[1..]);
        ser::Serializer::serialize_newtype_struct(&mut plain, name, value)?;
        let length = plain.into_inner().len();
        if name == marker::INTEGER {
            let Integer(value) = crate::from_slice::<Integer<BigInteger>>(&buffer[1..=length])?;
            return self.integer(
                value,
                8,
                u64::try_from(value).is_err() || i64::try_from(value).is_ok(),
            );
        }
        // The spare first octet keeps an unsigned value positive.
        let signed = name == marker::SIGNED;
        self.integer(
            BigInteger::from_be_bytes(&buffer[usize::from(signed)..=length]).unwrap_or_default(),
            length,
            signed,
        )
    }
}

impl<O: Output> Sink for Tagged<O> {
    #[inline]
    fn element<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        value.serialize(self)
    }

    #[inline]
    fn position(&self) -> usize {
        self.0.position()
    }

    fn entry(&mut self) -> Result<()> {
        self.header(tag::STRUCTURE, 2)
    }
}

macro_rules! scalars {
    ($($method:ident $type:ty = $tag:ident,)*) => {$(
        #[inline]
        fn $method(self, value: $type) -> Result<()> {
            self.tagged(tag::$tag, &value)
        }
    )*};
}

impl<'a, O: Output> ser::Serializer for &'a mut Tagged<O> {
    compound::associated_types!(Compound<'a, Tagged<O>>);

    scalars! {
        serialize_bool bool = BOOLEAN, serialize_str &str = UTF8_STRING,
        serialize_u8 u8 = U8, serialize_u16 u16 = U16, serialize_u32 u32 = U32, serialize_u64 u64 = U64,
        serialize_i8 i8 = I8, serialize_i16 i16 = I16, serialize_i32 i32 = I32, serialize_i64 i64 = I64,
        serialize_f32 f32 = F32, serialize_f64 f64 = F64,
    }

    fn serialize_u128(self, value: u128) -> Result<()> {
        self.integer(value.into(), 8, false)
    }

    fn serialize_i128(self, value: i128) -> Result<()> {
        self.integer(value.into(), 8, true)
    }

    #[inline]
    fn serialize_bytes(self, value: &[u8]) -> Result<()> {
        self.header(tag::OCTET_STRING, value.len())?;
        self.write(value)
    }

    #[inline]
    fn serialize_none(self) -> Result<()> {
        self.serialize_unit()
    }

    #[inline]
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<()> {
        value.serialize(self)
    }

    #[inline]
    fn serialize_unit(self) -> Result<()> {
        self.write(&[tag::NULL])
    }

    #[inline]
    fn serialize_unit_variant(self, name: &'static str, index: u32, _: &'static str) -> Result<()> {
        match name {
            marker::DATA => {}
            marker::BY_TAG => return Typed::new(self, index)?.value(&()),
            _ => self.write(&[tag::ENUM])?,
        }
        self.0.tag(index)
    }

    #[inline]
    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        value: &T,
    ) -> Result<()> {
        match name {
            marker::ENUM => return self.tagged(tag::ENUM, value),
            marker::VISIBLE => return self.tagged(tag::VISIBLE_STRING, value),
            marker::UNSIGNED | marker::SIGNED | marker::INTEGER => {
                return self.wrapped_integer(name, value);
            }
            marker::BER | marker::ROWS | marker::COMPONENTS | marker::CONTAINING => {
                return Err(Error::unsupported(NO_BER));
            }
            marker::OCTETS => self.header(tag::OCTET_STRING, measure(value, false)?)?,
            marker::RAW => {}
            marker::BITS => self.write(&[tag::BIT_STRING])?,
            _ => match marker::unused_bits(name) {
                Some(unused) => {
                    self.header(tag::BIT_STRING, measure(value, false)? * 8 - unused)?
                }
                None => return value.serialize(self),
            },
        }
        self.0.serialize_newtype_struct(name, value)
    }

    #[inline]
    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        index: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<()> {
        match name {
            marker::DATA => self.0.serialize_newtype_variant(name, index, variant, value),
            marker::BY_TAG | marker::WRITTEN_AS => Typed::new(self, index)?.value(value),
            _ => Err(Error::unsupported(NO_CONTENT)),
        }
    }

    #[inline]
    fn serialize_seq(self, length: Option<usize>) -> Result<Self::SerializeSeq> {
        self.header(tag::ARRAY, length.ok_or_else(|| Error::unsupported(UNKNOWN_LENGTH))?)?;
        Ok(Compound::new(self, length))
    }

    #[inline]
    fn serialize_tuple(self, length: usize) -> Result<Self::SerializeTuple> {
        self.header(tag::STRUCTURE, length)?;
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
        Typed::new(&mut *self, index)?.expect(tag::STRUCTURE)?;
        self.serialize_tuple(length)
    }

    #[inline]
    fn is_human_readable(&self) -> bool {
        false
    }

    compound::shared_methods!();
}
