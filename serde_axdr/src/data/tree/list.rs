//! The elements of a value in a tree, and where each would be in its bytes.

use alloc::borrow::Cow;

use serde::de::{DeserializeSeed, MapAccess, SeqAccess, Visitor};

use super::Tree;
use crate::data::tag;
use crate::de::access::{FieldSource, unread, visit_fields};
use crate::error::Step;
use crate::{Data, Error, Result, encoded_len, length};

pub(super) struct Elements<'de> {
    parent: &'de Data,
    /// The parent is in a compact-array.
    bare: bool,
    taken: usize,
}

impl<'de> Elements<'de> {
    pub(super) fn new(parent: &'de Data, bare: bool) -> Self {
        Self { parent, bare, taken: 0 }
    }

    fn all(&self) -> &'de [Data] {
        self.parent.elements().unwrap_or_default()
    }

    fn are_bare(&self) -> bool {
        self.bare || self.parent.tag() == tag::COMPACT_ARRAY
    }

    /// Lets `read` take the element at `index`.
    fn read<T>(&self, index: usize, read: impl FnOnce(Tree<'de>) -> Result<T>) -> Result<T> {
        let data = Cow::Borrowed(&self.all()[index]);
        read(Tree { bare: self.are_bare(), ..Tree::new(data) })
            .map_err(|error| error.after(self.offset(index)))
    }

    fn next<T>(&mut self, read: impl FnOnce(Tree<'de>) -> Result<T>) -> Result<Option<T>> {
        if self.taken == self.all().len() {
            return Ok(None);
        }
        self.taken += 1;
        self.read(self.taken - 1, read).map(Some)
    }

    /// Adds the element last taken to an error's path.
    fn place(&self, error: Error) -> Error {
        error.inside(Step::Index(self.taken.saturating_sub(1)), 0)
    }

    /// Gives back what a visitor has made, if it took every element.
    fn end<T>(&self, value: T) -> Result<T> {
        let count = self.all().len();
        if self.taken == count { Ok(value) } else { Err(unread(self.taken, count)) }
    }

    pub(super) fn visit_seq<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value> {
        visitor.visit_seq(&mut self).and_then(|value| self.end(value))
    }

    pub(super) fn visit_map<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value> {
        visitor.visit_map(&mut self).and_then(|value| self.end(value))
    }

    pub(super) fn visit_fields<V: Visitor<'de>>(
        mut self,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        visit_fields(&mut self, names, visitor).and_then(|value| self.end(value))
    }

    /// Where the element at `index` starts in the parent's bytes.
    #[cold]
    fn offset(&self, index: usize) -> usize {
        let sum = |elements: &[Data]| -> usize {
            elements.iter().map(|element| size(element, self.are_bare())).sum()
        };
        let header = match self.parent {
            Data::CompactArray(array) => {
                let description = encoded_len(&array.description).unwrap_or_default();
                1 + description + length::octets(sum(self.all())).count()
            }
            _ if self.bare => 0,
            _ => 1 + length::octets(self.all().len()).count(),
        };
        header + sum(&self.all()[..index])
    }
}

fn size(data: &Data, bare: bool) -> usize {
    let tagged = match data {
        _ if let Some(elements) = data.elements() => {
            return Elements::new(data, bare).offset(elements.len());
        }
        // The encoder refuses one that was read as a quirk.
        Data::VisibleString(text) => {
            let count = text.chars().count();
            1 + length::octets(count).count() + count
        }
        _ => encoded_len(data).unwrap_or(1),
    };
    tagged - usize::from(bare)
}

impl<'de> SeqAccess<'de> for Elements<'de> {
    type Error = Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        self.next(|element| seed.deserialize(element)).map_err(|error| self.place(error))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.all().len() - self.taken)
    }
}

impl<'de> FieldSource<'de> for Elements<'de> {
    fn field<S: DeserializeSeed<'de>>(&mut self, _: Step, seed: S) -> Result<Option<S::Value>> {
        self.next(|element| seed.deserialize(element))
    }

    /// An element's error has its offset already.
    fn position(&self) -> usize {
        0
    }
}

/// Reads the key or the value of a map's entry.
fn half<'de, S: DeserializeSeed<'de>>(
    entry: &Tree<'de>,
    index: usize,
    seed: S,
) -> Result<S::Value> {
    let pair = entry.elements(&[tag::STRUCTURE]);
    let pair = pair.ok_or_else(|| entry.mismatch("a structure of a key and a value"))?;
    match pair.all().len() {
        2 => pair.read(index, |half| seed.deserialize(half)),
        count => Err(unread(2, count)),
    }
}

impl<'de> MapAccess<'de> for Elements<'de> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        self.next(|entry| half(&entry, 0, seed)).map_err(|error| self.place(error))
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value> {
        let index = self.taken.checked_sub(1).ok_or_else(|| unread(1, 0))?;
        self.read(index, |entry| half(&entry, 1, seed)).map_err(|error| self.place(error))
    }
}
