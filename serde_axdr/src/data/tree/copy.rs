//! Reading a list in a tree as `Data` again.

use serde::de::value::SeqAccessDeserializer;
use serde::de::{DeserializeSeed, EnumAccess, SeqAccess, VariantAccess, Visitor};

use super::{LISTS, Tree};
use crate::data::variant::no_fields;
use crate::de::SliceInput;
use crate::de::access::identify;
use crate::de::input::{Chunk, Input};
use crate::{Data, Deserializer, Error, Options, Result, marker};

/// An array, a structure or a compact-array, as a variant of `Data`.
pub(super) struct List<'de>(pub Tree<'de>);

impl<'de> EnumAccess<'de> for List<'de> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        Ok((identify(seed, self.0.data.tag(), marker::DATA, 0)?, self))
    }
}

impl<'de> VariantAccess<'de> for List<'de> {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        Ok(())
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        if let Data::CompactArray(array) = &*self.0.data {
            // This deserializer is human-readable, and that form has every row tagged.
            let description = Some(crate::to_vec(&array.description)?);
            let fields = CompactFields { description, rows: Some(self.0) };
            return seed.deserialize(SeqAccessDeserializer::new(fields));
        }
        let elements = self.0.elements(LISTS).ok_or_else(|| self.0.mismatch("a list"))?;
        seed.deserialize(SeqAccessDeserializer::new(elements))
    }

    no_fields!();
}

/// The fields of a `CompactArray` that have not been read.
struct CompactFields<'de> {
    description: Option<alloc::vec::Vec<u8>>,
    rows: Option<Tree<'de>>,
}

impl<'de> SeqAccess<'de> for CompactFields<'de> {
    type Error = Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let Some(description) = self.description.take() else {
            return self.rows.take().map(|rows| seed.deserialize(rows)).transpose();
        };
        let input = Unborrowed(SliceInput::new(&description));
        seed.deserialize(&mut Deserializer::new(input).with_options(Options::CHECKED)).map(Some)
    }
}

/// A slice that does not live long enough to lend anything.
struct Unborrowed<'a>(SliceInput<'a>);

impl<'de> Input<'de> for Unborrowed<'_> {
    fn position(&self) -> usize {
        self.0.position()
    }

    fn remaining(&self) -> Option<usize> {
        self.0.remaining()
    }

    fn peek(&mut self, count: usize) -> Result<&[u8]> {
        self.0.peek(count)
    }

    fn take(&mut self, count: usize) -> Result<Chunk<'de, '_>> {
        let rest = self.0.rest;
        self.0.take(count).map(|_| Chunk::Transient(&rest[..count]))
    }
}
