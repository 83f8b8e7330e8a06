//! Finding a field's value in a push. Each search reads the push again, so nothing is stored.

#[cfg(feature = "alloc")]
use alloc::{collections::BTreeMap, vec::Vec};

use super::Reader;
use super::cell::{Place, Source};
use super::field::Field;
use super::item::Item;
use super::name::Name;
use super::record::Record;
use super::scale;
use super::shape::{self, Entry, Walk};
use crate::{Error, ErrorKind, Result};

#[derive(Clone, Copy)]
enum Shape {
    Codes,
    ObjectList,
    Positions,
}

pub(super) struct Push<'a, 'de> {
    reader: &'a Reader<'a>,
    source: Source<'de>,
    body: Item<'de>,
    shape: Shape,
}

impl<'a, 'de> Push<'a, 'de> {
    /// Checks the whole body, so that damage is an error wherever it is.
    pub(super) fn new(reader: &'a Reader<'a>, input: &'de [u8]) -> Result<Self> {
        let source = Source { input, options: reader.options };
        let mut deserializer = source.open(source.start());
        let body = Item::leaf(&mut deserializer)?;
        deserializer.end()?;

        let is_listed = shape::has_object_list(&source, body)?;
        let shape = if is_listed { Shape::ObjectList } else { Shape::Codes };
        let (push, mut unnamed, mut has_codes) = (Self { reader, source, body, shape }, 0, false);
        push.walk(&mut |entry| {
            unnamed += usize::from(entry.name.is_none());
            // Six other octets may as well be a value.
            has_codes |= entry.name.is_some_and(|name| name.code.0[5] == 255);
            Ok(())
        })?;
        match reader.codes.len() {
            0 => Ok(push),
            given
                if !is_listed && !has_codes && shape::survey(&source, body)? == (given, false) =>
            {
                Ok(Self { shape: Shape::Positions, ..push })
            }
            given if unnamed == given || unnamed == 0 => Ok(push),
            given => {
                let what = format_args!("expected {given} values with no code, found {unnamed}");
                Err(Error::new(ErrorKind::InvalidLength, what).with_count(unnamed))
            }
        }
    }

    fn walk(&self, found: &mut dyn FnMut(Entry<'de>) -> Result<()>) -> Result<()> {
        let mut walk = Walk { source: &self.source, found };
        match self.shape {
            Shape::Codes => walk.by_codes(self.body),
            Shape::ObjectList => walk.by_object_list(self.body),
            Shape::Positions => walk.by_position(self.body),
        }
    }

    /// Tells of each value that has a name, of its own or from the reader.
    fn each(&self, mut found: impl FnMut(Name, Entry<'de>) -> Result<()>) -> Result<()> {
        let mut given = self.reader.codes.iter().copied().map(Name::value);
        self.walk(&mut |entry| match entry.name.or_else(|| given.next()) {
            Some(name) => found(name, entry),
            None => Ok(()),
        })
    }

    fn sent_twice(&self, name: Name, entry: Entry<'de>) -> Error {
        name.sent_twice().at(self.source.offset(entry.cell.place))
    }

    fn entry(&self, wanted: Name) -> Result<Option<Entry<'de>>> {
        let mut found = None;
        self.each(|name, entry| match name == wanted && found.replace(entry).is_some() {
            true => Err(self.sent_twice(name, entry)),
            false => Ok(()),
        })?;
        Ok(found)
    }

    /// Adds the scaler that is not beside the value. `find` gives the place of another attribute.
    fn scaled(
        &self,
        name: Name,
        mut entry: Entry<'de>,
        find: impl Fn(Name) -> Result<Option<Place<'de>>>,
    ) -> Result<(Name, Entry<'de>)> {
        if entry.scaler.is_none() && name.is_scaled(entry.class) {
            if let Some(place) = scale::attribute(name, entry.class, find)? {
                entry.scaler = scale::sent(&self.source, name, place)?;
            }
            if entry.scaler.is_none() {
                entry.scaler = scale::given(self.reader.scalers, name)?;
            }
        }
        Ok((name, entry))
    }
}

impl<'de> Record<'de> for Push<'_, 'de> {
    type Found = (Name, Entry<'de>);

    fn prepare(&mut self, names: &'static [&'static str]) -> Result<()> {
        names.iter().try_for_each(|name| Name::parse(name).map(drop))
    }

    fn find(&self, _: usize, name: &str) -> Result<Option<Self::Found>> {
        let name = Name::parse(name)?;
        let find = |other| Ok(self.entry(other)?.map(|entry| entry.cell.place));
        self.entry(name)?.map(|entry| self.scaled(name, entry, find)).transpose()
    }

    #[cfg(feature = "alloc")]
    fn all(&self) -> Result<Vec<Self::Found>> {
        let (mut entries, mut places) = (Vec::new(), BTreeMap::new());
        self.each(|name, entry| {
            entries.push((name, entry));
            let earlier = places.insert(name, entry.cell.place);
            earlier.map_or(Ok(()), |_| Err(self.sent_twice(name, entry)))
        })?;
        let has = |other| places.contains_key(&other);
        entries.retain(|(name, entry)| !name.is_redundant(entry.class, has));
        let find = |other| Ok(places.get(&other).copied());
        entries.into_iter().map(|(name, entry)| self.scaled(name, entry, find)).collect()
    }

    fn name(&self, (name, _): &Self::Found) -> Name {
        *name
    }

    fn field<'a>(&'a self, (_, entry): &'a Self::Found) -> Result<Field<'a, 'de>> {
        Ok(Field::new(&self.source, &entry.cell, entry.scaler))
    }
}
