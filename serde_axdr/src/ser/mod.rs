//! Encoding.

pub(crate) mod compound;
pub(crate) mod output;

use compound::{Compound, Sink};
#[cfg(feature = "std")]
pub use output::IoOutput;
pub use output::SliceOutput;
use output::{Counter, Output};
use serde::{Serialize, ser};

use crate::error::Step;
use crate::{Error, ErrorKind, Result, length, marker};

/// Writes A-XDR. Most callers want [`to_slice`](crate::to_slice) or one of its siblings; this is
/// for several values in a row.
///
/// ```
/// use serde::Serialize;
///
/// let mut buffer = [0; 8];
/// let mut serializer = serde_axdr::Serializer::in_slice(&mut buffer);
/// true.serialize(&mut serializer)?;
/// 258_u16.serialize(&mut serializer)?;
/// assert_eq!(serializer.into_inner(), [0x01, 0x01, 0x02]);
/// # Ok::<(), serde_axdr::Error>(())
/// ```
#[derive(Debug)]
pub struct Serializer<O> {
    output: O,
    /// A marker has said that the next list is written without its count.
    uncounted: bool,
}

impl<'a> Serializer<SliceOutput<'a>> {
    /// Writes from the start of a buffer.
    #[inline]
    pub fn in_slice(buffer: &'a mut [u8]) -> Self {
        Self::with(SliceOutput { buffer, used: 0 })
    }

    /// The part of the buffer that was written.
    #[inline]
    pub fn into_inner(self) -> &'a mut [u8] {
        &mut self.output.buffer[..self.output.used]
    }
}

#[cfg(feature = "alloc")]
impl Serializer<alloc::vec::Vec<u8>> {
    /// Appends to a vector.
    #[inline]
    pub fn in_vec(vector: alloc::vec::Vec<u8>) -> Self {
        Self::with(vector)
    }

    /// The vector.
    #[inline]
    pub fn into_inner(self) -> alloc::vec::Vec<u8> {
        self.output
    }
}

#[cfg(feature = "std")]
impl<W: std::io::Write> Serializer<IoOutput<W>> {
    /// Writes to a stream. Give it a buffered one.
    pub fn new(writer: W) -> Self {
        Self::with(IoOutput { writer, written: 0 })
    }

    /// The stream.
    pub fn into_inner(self) -> W {
        self.output.writer
    }
}

/// How many octets a value takes.
#[inline]
pub(crate) fn measure<T: Serialize + ?Sized>(value: &T, uncounted: bool) -> Result<usize> {
    let mut counter = Serializer { uncounted, ..Serializer::counting() };
    value.serialize(&mut counter).map(|()| counter.output.0)
}

impl Serializer<Counter> {
    /// Only counts what it is given.
    pub(crate) fn counting() -> Self {
        Self::with(Counter(0))
    }
}

impl<O: Output> Serializer<O> {
    #[inline]
    fn with(output: O) -> Self {
        Self { output, uncounted: false }
    }

    /// Writes a whole value, so that an error has an offset.
    #[inline]
    pub(crate) fn value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        value.serialize(&mut *self).map_err(|error| error.at(self.position()))
    }

    #[inline]
    pub(crate) fn write(&mut self, octets: &[u8]) -> Result<()> {
        self.output.write(octets)
    }

    #[inline]
    pub(crate) fn length(&mut self, length: usize) -> Result<()> {
        match length {
            ..0x80 => self.write(&[length as u8]),
            _ => self.long_length(length),
        }
    }

    #[inline(never)]
    fn long_length(&mut self, length: usize) -> Result<()> {
        length::octets(length).try_for_each(|octet| self.write(&[octet]))
    }

    fn string_header(&mut self, length: usize) -> Result<()> {
        self.length(length)
    }

    /// Clause 6.6: one octet.
    #[inline]
    pub(crate) fn tag(&mut self, index: u32) -> Result<()> {
        let too_large = |_| {
            Error::new(
                ErrorKind::Unsupported,
                format_args!("variant {index} does not fit a tag of one octet"),
            )
            .with_value(index.into())
        };
        self.write(&[u8::try_from(index).map_err(too_large)?])
    }

    #[inline]
    fn variant(&mut self, name: &'static str, index: u32) -> Result<()> {
        match name {
            marker::BY_TAG => Err(Error::unsupported(crate::de::format::ONLY_DATA)),
            _ => self.tag(index),
        }
    }

    fn spanned<T: Serialize + ?Sized>(&mut self, value: &T, is_list: bool) -> Result<()> {
        let size = measure(value, is_list)?;
        self.length(size)?;
        if self.output.skip(size) {
            return Ok(());
        }
        self.uncounted = is_list;
        value.serialize(self)
    }
}

impl<O: Output> Sink for Serializer<O> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn element<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        value.serialize(self)
    }

    #[inline]
    fn position(&self) -> usize {
        self.output.position()
    }
}

pub(crate) const UNKNOWN_LENGTH: &str = "a list must know its length before its first item";

macro_rules! numbers {
    ($($method:ident $type:ty,)*) => {$(
        #[inline]
        fn $method(self, value: $type) -> Result<()> {
            self.write(&value.to_be_bytes())
        }
    )*};
}

impl<'a, O: Output> ser::Serializer for &'a mut Serializer<O> {
    compound::associated_types!(Compound<'a, Serializer<O>>);

    numbers! {
        serialize_u8 u8, serialize_u16 u16, serialize_u32 u32, serialize_u64 u64, serialize_u128 u128,
        serialize_i8 i8, serialize_i16 i16, serialize_i32 i32, serialize_i64 i64, serialize_i128 i128,
        serialize_f32 f32, serialize_f64 f64,
    }

    #[inline]
    fn serialize_bool(self, value: bool) -> Result<()> {
        self.write(&[value.into()])
    }

    #[inline]
    fn serialize_str(self, value: &str) -> Result<()> {
        self.serialize_bytes(value.as_bytes())
    }

    #[inline]
    fn serialize_bytes(self, value: &[u8]) -> Result<()> {
        self.length(value.len())?;
        self.write(value)
    }

    #[inline]
    fn serialize_none(self) -> Result<()> {
        self.write(&[0])
    }

    #[inline]
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<()> {
        self.write(&[1])?;
        value.serialize(self)
    }

    #[inline]
    fn serialize_unit(self) -> Result<()> {
        Ok(())
    }

    #[inline]
    fn serialize_unit_variant(self, name: &'static str, index: u32, _: &'static str) -> Result<()> {
        self.variant(name, index)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        value: &T,
    ) -> Result<()> {
        match name {
            marker::INTEGER | marker::BITS | marker::BER => self.uncounted = true,
            marker::ROWS | marker::COMPONENTS => return self.spanned(value, true),
            marker::CONTAINING => return self.spanned(value, false),
            _ => {}
        }
        value.serialize(self)
    }

    #[inline]
    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        index: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<()> {
        if name == marker::WRITTEN_AS {
            return value.serialize(self);
        }
        self.variant(name, index)?;
        value
            .serialize(&mut *self)
            .map_err(|error| error.inside(Step::Name(variant), self.position()))
    }

    #[inline]
    fn serialize_seq(self, length: Option<usize>) -> Result<Self::SerializeSeq> {
        if self.uncounted {
            self.uncounted = false;
        } else {
            self.length(length.ok_or_else(|| Error::unsupported(UNKNOWN_LENGTH))?)?;
        }
        Ok(Compound::new(self, length))
    }

    #[inline]
    fn serialize_tuple(self, _: usize) -> Result<Self::SerializeTuple> {
        Ok(Compound::new(self, None))
    }

    #[inline]
    fn serialize_tuple_variant(
        self,
        name: &'static str,
        index: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Self::SerializeTupleVariant> {
        self.variant(name, index)?;
        Ok(Compound::new(self, None).of_variant(variant))
    }

    #[inline]
    fn is_human_readable(&self) -> bool {
        false
    }

    compound::shared_methods!();
}
