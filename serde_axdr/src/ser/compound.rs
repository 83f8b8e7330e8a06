//! The parts of lists, structs and maps, which both formats write alike.

use core::fmt::{self, Write};

use serde::{Serialize, ser};

use crate::error::Step;
use crate::{Error, ErrorKind, Result};

/// One of the two serializers.
pub trait Sink {
    fn element<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()>;
    fn position(&self) -> usize;
    /// Starts a map's entry.
    #[inline]
    fn entry(&mut self) -> Result<()> {
        Ok(())
    }
}

/// A value whose header has been written.
#[derive(Debug)]
pub struct Compound<'a, S> {
    sink: &'a mut S,
    variant: Option<&'static str>,
    index: usize,
    /// The count that the header gave.
    promised: Option<usize>,
}

impl<'a, S: Sink> Compound<'a, S> {
    #[inline]
    pub(crate) fn new(sink: &'a mut S, promised: Option<usize>) -> Self {
        Self { sink, variant: None, index: 0, promised }
    }

    #[inline]
    pub(crate) fn of_variant(self, variant: &'static str) -> Self {
        Self { variant: Some(variant), ..self }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn part<T: Serialize + ?Sized>(
        &mut self,
        step: impl FnOnce(usize) -> Step,
        value: &T,
    ) -> Result<()> {
        let index = self.index;
        self.index += 1;
        // No closure: one that borrowed `self` would keep it out of registers.
        match self.sink.element(value) {
            Ok(()) => Ok(()),
            Err(error) => Err(place(error, step(index), self.variant, self.sink.position())),
        }
    }

    #[inline]
    fn finish(self) -> Result<()> {
        match self.promised {
            Some(promised) if promised != self.index => Err(broken_promise(promised, self.index)),
            _ => Ok(()),
        }
    }
}

#[cold]
#[inline(never)]
fn place(error: Error, step: Step, variant: Option<&'static str>, offset: usize) -> Error {
    variant
        .into_iter()
        .fold(error.inside(step, offset), |error, name| error.inside(Step::Name(name), offset))
}

#[cold]
#[inline(never)]
fn broken_promise(promised: usize, written: usize) -> Error {
    Error::new(
        ErrorKind::InvalidLength,
        format_args!("a list announced {promised} items and gave {written}"),
    )
    .with_count(written)
}

macro_rules! unnamed {
    ($($trait:ident $method:ident $step:ident,)*) => {$(
        impl<S: Sink> ser::$trait for Compound<'_, S> {
            type Ok = ();
            type Error = Error;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
                self.part(Step::$step, value)
            }

            #[inline]
            fn end(self) -> Result<()> {
                self.finish()
            }
        }
    )*};
}

unnamed! {
    SerializeSeq serialize_element Index,
    SerializeTuple serialize_element Index,
    SerializeTupleStruct serialize_field Position,
    SerializeTupleVariant serialize_field Position,
}

macro_rules! named {
    ($($trait:ident)*) => {$(
        impl<S: Sink> ser::$trait for Compound<'_, S> {
            type Ok = ();
            type Error = Error;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Result<()> {
                self.part(move |_| Step::Name(name), value)
            }

            fn skip_field(&mut self, name: &'static str) -> Result<()> {
                let error = Error::unsupported("fields are known by position, so #[serde(skip_serializing_if)] cannot leave one out");
                Err(place(error, Step::Name(name), self.variant, self.sink.position()))
            }

            #[inline]
            fn end(self) -> Result<()> {
                self.finish()
            }
        }
    )*};
}

named!(SerializeStruct SerializeStructVariant);

impl<S: Sink> ser::SerializeMap for Compound<'_, S> {
    type Ok = ();
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        self.sink.entry()?;
        self.sink
            .element(key)
            .map_err(|error| error.inside(Step::Index(self.index), self.sink.position()))
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.part(Step::Index, value)
    }

    fn end(self) -> Result<()> {
        self.finish()
    }
}

/// Gives a `Display`'s text to `write` piece by piece, with no allocator.
pub(crate) fn pieces<T: fmt::Display + ?Sized>(
    value: &T,
    write: impl FnMut(&[u8]) -> Result<()>,
) -> Result<()> {
    struct Adapter<F>(F, Result<()>);
    impl<F: FnMut(&[u8]) -> Result<()>> Write for Adapter<F> {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.1 = (self.0)(text.as_bytes());
            self.1.as_ref().map_or(Err(fmt::Error), |()| Ok(()))
        }
    }
    let mut adapter = Adapter(write, Ok(()));
    let outcome = write!(adapter, "{value}");
    adapter.1.and_then(|()| outcome.map_err(ser::Error::custom))
}

macro_rules! associated_types {
    ($compound:ty) => {
        type Ok = ();
        type Error = Error;
        type SerializeSeq = $compound;
        type SerializeTuple = $compound;
        type SerializeTupleStruct = $compound;
        type SerializeTupleVariant = $compound;
        type SerializeMap = $compound;
        type SerializeStruct = $compound;
        type SerializeStructVariant = $compound;
    };
}

/// The methods that follow from the others in the same way in both formats.
macro_rules! shared_methods {
    () => {
        fn serialize_char(self, value: char) -> Result<()> {
            self.serialize_str(value.encode_utf8(&mut [0; 4]))
        }

        #[inline]
        fn serialize_unit_struct(self, _: &'static str) -> Result<()> {
            self.serialize_unit()
        }

        #[inline]
        fn serialize_tuple_struct(
            self,
            _: &'static str,
            length: usize,
        ) -> Result<Self::SerializeTupleStruct> {
            self.serialize_tuple(length)
        }

        #[inline]
        fn serialize_struct(self, _: &'static str, length: usize) -> Result<Self::SerializeStruct> {
            self.serialize_tuple(length)
        }

        #[inline]
        fn serialize_struct_variant(
            self,
            name: &'static str,
            index: u32,
            variant: &'static str,
            length: usize,
        ) -> Result<Self::SerializeStructVariant> {
            self.serialize_tuple_variant(name, index, variant, length)
        }

        fn serialize_map(self, length: Option<usize>) -> Result<Self::SerializeMap> {
            // A struct with a flattened field is a map of unknown length.
            self.serialize_seq(Some(
                length.ok_or_else(|| Error::unsupported($crate::de::format::FLATTEN))?,
            ))
        }

        fn collect_str<T: core::fmt::Display + ?Sized>(self, value: &T) -> Result<()> {
            let mut length = 0;
            $crate::ser::compound::pieces(value, |piece| {
                length += piece.len();
                Ok(())
            })?;
            self.string_header(length)?;
            $crate::ser::compound::pieces(value, |piece| self.write(piece))
        }
    };
}

pub(crate) use {associated_types, shared_methods};
