//! The elements of arrays, structures and compact-arrays.

use serde::de::{self, DeserializeSeed, Visitor};

use super::reader::Deserializer;
use super::tag;
use crate::de::access::{FieldSource, Plain, unknown_tag, unread, visit_fields};
use crate::de::{Level, SliceInput};
use crate::error::Step;
use crate::{Error, Result, length};

/// A place among the elements of one value.
#[derive(Debug)]
pub(crate) struct Cursor<'de> {
    index: usize,
    /// Unknown for a compact-array until its contents run out.
    count: usize,
    /// The description that each element starts from.
    repeat: Option<&'de [u8]>,
    /// Where a compact-array's contents end.
    end: Option<usize>,
}

/// Passes over one type description, checking it.
fn skip_description(plain: &mut crate::Deserializer<SliceInput<'_>>) -> Result<()> {
    let start = plain.position();
    match plain.octet()? {
        tag::ARRAY => {
            plain.octets::<2>().and_then(|_| plain.nested(Level::Container, skip_description))
        }
        tag::STRUCTURE => {
            (0..plain.length()?).try_for_each(|_| plain.nested(Level::Container, skip_description))
        }
        tag if tag == tag::COMPACT_ARRAY || tag::name(tag).is_none() => {
            Err(unknown_tag(tag, "TypeDescription", start))
        }
        _ => Ok(()),
    }
}

impl<'de> Deserializer<'de> {
    /// Reads the header of an array, a structure or a compact-array, whose tag has been read.
    #[inline]
    pub(crate) fn open(&mut self, tag: u8) -> Result<Cursor<'de>> {
        let counted = |count| Cursor { index: 0, count, repeat: None, end: None };
        match self.description {
            None if tag != tag::COMPACT_ARRAY => self.plain.length().map(counted),
            None => self.open_compact(),
            Some(description) if tag == tag::ARRAY => self.open_described_array(description),
            Some(description) => self.described_count(description).map(counted),
        }
    }

    #[inline(never)]
    fn open_compact(&mut self) -> Result<Cursor<'de>> {
        let description = self.rest();
        skip_description(&mut self.plain)?;
        Ok(Cursor {
            index: 0,
            count: usize::MAX,
            repeat: Some(description),
            end: Some(self.plain.span()?),
        })
    }

    #[inline(never)]
    fn described_count(&mut self, description: &'de [u8]) -> Result<usize> {
        let (count, rest) = length::split(description)?;
        self.description = Some(rest);
        Ok(count)
    }

    #[inline(never)]
    fn open_described_array(&mut self, description: &'de [u8]) -> Result<Cursor<'de>> {
        let mut reader = crate::Deserializer::from_slice(description);
        let count = usize::from(u16::from_be_bytes(reader.octets()?));
        let repeat = Some(reader.rest());
        if count == 0 {
            skip_description(&mut reader)?;
            // That work is repeated for every row, and no input pays for it.
            (0..reader.position()).try_for_each(|_| self.plain.spend_empty_item())?;
            self.description = Some(reader.rest());
        }
        Ok(Cursor { index: 0, count, repeat, end: None })
    }

    /// Gives a structure to a struct's visitor, which must take every field.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn structure<V: Visitor<'de>>(
        &mut self,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        let count = match self.take_tagged(tag::STRUCTURE, |[count]| count < 0x80) {
            Some([count]) => usize::from(count),
            None => self.structure_count()?,
        };
        self.plain.enter(Level::Container)?;
        let mut structure = Structure { deserializer: self, left: count };
        let result = visit_fields(&mut structure, names, visitor);
        let left = structure.left;
        self.plain.leave(Level::Container);
        match result {
            Ok(_) if left > 0 => Err(unread(count - left, count)),
            result => result,
        }
    }

    #[inline(never)]
    fn structure_count(&mut self) -> Result<usize> {
        self.expect(tag::STRUCTURE, "a structure")?;
        Ok(self.open(tag::STRUCTURE)?.count)
    }

    /// Lends the elements to a visitor, which must take them all.
    #[inline]
    pub(crate) fn list<T>(
        &mut self,
        tag: u8,
        visit: impl FnOnce(&mut List<'_, 'de>) -> Result<T>,
    ) -> Result<T> {
        let cursor = self.open(tag)?;
        self.plain.enter(Level::Container)?;
        let mut list = List { deserializer: self, cursor };
        let result = visit(&mut list);
        list.deserializer.plain.leave(Level::Container);
        let value = result?;
        list.cursor.close(list.deserializer).map(|()| value)
    }
}

impl<'de> Cursor<'de> {
    /// The index of the next element.
    #[cfg(feature = "alloc")]
    pub(crate) fn index(&self) -> usize {
        self.index
    }

    #[inline]
    fn is_done(&self, deserializer: &Deserializer<'de>) -> bool {
        self.index == self.count || self.end == Some(deserializer.plain.position())
    }

    /// Reads the next element, leaving its error's path to the caller.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read<T>(
        &mut self,
        deserializer: &mut Deserializer<'de>,
        read: impl FnOnce(&mut Deserializer<'de>) -> Result<T>,
    ) -> Result<Option<T>> {
        if self.is_done(deserializer) {
            return Ok(None);
        }
        let start = deserializer.plain.position();
        self.index += 1;
        if self.repeat.is_some() {
            deserializer.description = self.repeat;
        }
        self.check(deserializer, start, read).map(Some)
    }

    /// Reads what must lie within a compact-array's contents, if this is one, from a row's `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn check<T>(
        &self,
        deserializer: &mut Deserializer<'de>,
        start: usize,
        read: impl FnOnce(&mut Deserializer<'de>) -> Result<T>,
    ) -> Result<T> {
        let result = read(deserializer);
        let Some(end) = self.end else { return result };
        let value = result.map_err(Error::overrun)?;
        deserializer.plain.check_row(start, end).map(|()| value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next<T: DeserializeSeed<'de>>(
        &mut self,
        deserializer: &mut Deserializer<'de>,
        seed: T,
    ) -> Result<Option<T::Value>> {
        self.next_with(deserializer, |deserializer| seed.deserialize(deserializer))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next_with<T>(
        &mut self,
        deserializer: &mut Deserializer<'de>,
        read: impl FnOnce(&mut Deserializer<'de>) -> Result<T>,
    ) -> Result<Option<T>> {
        let (index, start) = (self.index, deserializer.plain.position());
        self.read(deserializer, read).map_err(move |error| error.inside(Step::Index(index), start))
    }

    #[inline]
    pub(super) fn close(&mut self, deserializer: &mut Deserializer<'de>) -> Result<()> {
        if !self.is_done(deserializer) {
            return Err(self.left_over(deserializer));
        }
        if self.end.is_some() {
            deserializer.description = None;
        }
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn left_over(&mut self, deserializer: &mut Deserializer<'de>) -> Error {
        let taken = self.index;
        while self.end.is_some() {
            match self.next(deserializer, core::marker::PhantomData::<de::IgnoredAny>) {
                Ok(Some(_)) => {}
                Ok(None) => return unread(taken, self.index),
                Err(error) => return error,
            }
        }
        unread(taken, self.count)
    }
}

/// The elements of one value, as serde takes them.
pub(crate) struct List<'a, 'de> {
    deserializer: &'a mut Deserializer<'de>,
    cursor: Cursor<'de>,
}

impl<'de> List<'_, 'de> {
    /// Lets `read` take the next element.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next_with<T>(
        &mut self,
        read: impl FnOnce(&mut Deserializer<'de>) -> Result<T>,
    ) -> Result<Option<T>> {
        self.cursor.next_with(self.deserializer, read)
    }
}

impl<'de> de::SeqAccess<'de> for &mut List<'_, 'de> {
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>> {
        self.cursor.next(self.deserializer, seed)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_element<T: de::Deserialize<'de>>(&mut self) -> Result<Option<T>> {
        self.next_element_seed(Plain::NEW)
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        let claimed = self.cursor.count - self.cursor.index;
        self.deserializer.plain.reservation(claimed).filter(|_| self.cursor.end.is_none())
    }
}

/// The fields of a structure, which repeats no description and has no end but its count.
struct Structure<'a, 'de> {
    deserializer: &'a mut Deserializer<'de>,
    left: usize,
}

impl<'de> FieldSource<'de> for Structure<'_, 'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: DeserializeSeed<'de>>(&mut self, _: Step, seed: T) -> Result<Option<T::Value>> {
        let Some(left) = self.left.checked_sub(1) else { return Ok(None) };
        self.left = left;
        seed.deserialize(&mut *self.deserializer).map(Some)
    }

    #[inline]
    fn position(&self) -> usize {
        self.deserializer.plain.position()
    }
}

/// A map's entries are structures of a key and a value.
impl<'de> de::MapAccess<'de> for List<'_, 'de> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        let (index, start) = (self.cursor.index, self.deserializer.plain.position());
        let key = self.cursor.read(self.deserializer, |deserializer| {
            deserializer.expect(tag::STRUCTURE, "a structure of a key and a value")?;
            match deserializer.open(tag::STRUCTURE)?.count {
                2 => seed.deserialize(deserializer),
                count => Err(unread(2, count)),
            }
        });
        key.map_err(move |error| error.inside(Step::Index(index), start))
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value> {
        let (index, start) =
            (self.cursor.index.saturating_sub(1), self.deserializer.plain.position());
        // The key has taken an octet of the row, so the value need not.
        let value = self
            .cursor
            .check(self.deserializer, start - 1, |deserializer| seed.deserialize(deserializer));
        value.map_err(move |error| error.inside(Step::Index(index), start))
    }
}

/// Gives an octet-string to a list of `u8`, and to no other list.
pub(super) fn visit_octets<'de, V: Visitor<'de>>(octets: &[u8], visitor: V) -> Result<V::Value> {
    de::Deserializer::deserialize_any(
        de::value::SeqDeserializer::new(octets.iter().copied().map(Octet)),
        visitor,
    )
}

struct Octet(u8);

impl de::IntoDeserializer<'_, Error> for Octet {
    type Deserializer = Self;

    #[inline]
    fn into_deserializer(self) -> Self {
        self
    }
}

impl<'de> de::Deserializer<'de> for Octet {
    type Error = Error;

    #[inline]
    fn deserialize_u8<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_u8(self.0)
    }

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value> {
        Err(de::Error::invalid_type(de::Unexpected::Other("octet-string"), &"an array"))
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }

    fn is_human_readable(&self) -> bool {
        false
    }
}
