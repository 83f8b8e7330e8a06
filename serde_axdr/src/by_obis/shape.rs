//! The shapes of a push: which value belongs to which code, and which scaler to which value.

use super::cell::{Cell, Content, Source};
use super::item::Kind::{self, Code, End, Integer, List, Scaler, Time};
use super::item::{Item, Items, scaler_unit};
use super::name::Name;
use crate::cosem::{Obis, ScalerUnit};
use crate::data::tag;
use crate::{Error, ErrorKind, Result};

const PUSH_SETUP: u16 = 40;
/// The attribute of an extended register.
const CAPTURE_TIME: i8 = 5;

/// A value in a push.
#[derive(Clone, Copy)]
pub(super) struct Entry<'de> {
    pub name: Option<Name>,
    pub class: Option<u16>,
    pub cell: Cell<'de>,
    /// The one that stands beside it.
    pub scaler: Option<ScalerUnit>,
}

/// Finds the values of a push, and tells of each in turn.
pub(super) struct Walk<'a, 'de> {
    pub source: &'a Source<'de>,
    pub found: &'a mut dyn FnMut(Entry<'de>) -> Result<()>,
}

/// How many elements a value has, and whether one is a scaler.
pub(super) fn survey<'de>(source: &Source<'de>, value: Item<'de>) -> Result<(usize, bool)> {
    let (mut items, mut count, mut has_scaler) = (Items::new(source, value)?, 0, false);
    while let Some(item) = items.take()? {
        count += 1;
        has_scaler |= matches!(item.kind, Scaler(_));
    }
    Ok((count, has_scaler))
}

/// Whether the first element of a body is a list of capture object definitions.
pub(super) fn has_object_list<'de>(source: &Source<'de>, body: Item<'de>) -> Result<bool> {
    let first = Items::new(source, body)?.next[0];
    if first.kind != List {
        return Ok(false);
    }
    let (mut definitions, mut any) = (Items::new(source, first)?, false);
    while let Some(definition) = definitions.take()? {
        if definition.kind != List || Items::new(source, definition)?.definition().is_none() {
            return Ok(false);
        }
        any = true;
    }
    Ok(any)
}

impl<'de> Walk<'_, 'de> {
    /// A value may be a structure of a number and its scaler.
    fn entry(
        &self,
        name: Option<Name>,
        class: Option<u16>,
        value: Item<'de>,
    ) -> Result<Entry<'de>> {
        let entry = Entry { name, class, cell: Cell::sent(value.place), scaler: None };
        let inner = Items::new(self.source, value)?;
        Ok(match inner.kinds() {
            [number, Scaler(scaler), End, _] if number.is_number() => {
                Entry { cell: Cell::sent(inner.next[0].place), scaler: Some(scaler), ..entry }
            }
            _ => entry,
        })
    }

    fn tell(&mut self, name: Option<Name>, class: Option<u16>, value: Item<'de>) -> Result<()> {
        let entry = self.entry(name, class, value)?;
        (self.found)(entry)
    }

    /// Each element is one value, with no name.
    pub(super) fn by_position(&mut self, body: Item<'de>) -> Result<()> {
        let mut values = Items::new(self.source, body)?;
        while let Some(value) = values.take()? {
            self.tell(None, None, value)?;
        }
        Ok(())
    }

    /// The first element lists the objects of the others, perhaps after itself.
    pub(super) fn by_object_list(&mut self, body: Item<'de>) -> Result<()> {
        let mut values = Items::new(self.source, body)?;
        let mut definitions = Items::new(self.source, values.next[0])?;
        values.advance(1)?;
        let first = Items::new(self.source, definitions.next[0])?.definition();
        if first.is_some_and(|first| (first.class_id, first.attribute_index) == (PUSH_SETUP, 2)) {
            definitions.advance(1)?;
        }
        loop {
            let (definition, value) = match (definitions.take()?, values.take()?) {
                (Some(definition), Some(value)) => (definition, value),
                (None, None) => return Ok(()),
                (None, Some(_)) => return Err(unmatched("more")),
                (Some(_), None) => return Err(unmatched("fewer")),
            };
            match Items::new(self.source, definition)?.definition() {
                // All the attributes of data, a register or a clock start with its code and value.
                Some(all) if all.attribute_index == 0 && matches!(all.class_id, 1 | 3 | 4 | 8) => {
                    self.by_codes(value)?
                }
                object => self.tell(object.map(Name::from), object.map(|o| o.class_id), value)?,
            }
        }
    }

    /// Codes stand before their values, at any depth.
    pub(super) fn by_codes(&mut self, list: Item<'de>) -> Result<()> {
        let mut items = Items::new(self.source, list)?;
        let starts_with_code = matches!(items.next[0].kind, Code(_));
        loop {
            match items.kinds() {
                [End, ..] => return Ok(()),
                [Integer(tag::U16, class), Code(code), Integer(tag::I8, attribute), next]
                    if !matches!(next, Code(_) | Scaler(_)) =>
                {
                    self.described(&mut items, class as u16, code, attribute as i8)?
                }
                // A push often carries the name of its own push setup, which labels nothing.
                [Code(Obis([0, _, 25, 9, ..])), ..] => self.value(&mut items, None, None)?,
                [Code(code), End, ..] if !starts_with_code && list.kind == List => {
                    let what =
                        format_args!("{code}: it comes last, so codes may follow their values");
                    let offset = self.source.offset(items.next[0].place);
                    return Err(Error::new(ErrorKind::Ambiguous, what).at(offset));
                }
                [Code(_), End, ..] => self.value(&mut items, None, None)?,
                // The second of two codes is a value only if it has none of its own.
                [Code(_), Code(_), next, _]
                    if !matches!(next, Code(_) | Scaler(_) | List | End) =>
                {
                    self.value(&mut items, None, None)?
                }
                [Code(code), Time, number, Scaler(_)] if number.is_number() && !is_clock(code) => {
                    self.tell(Some(capture_time(code)), None, items.next[1])?;
                    items.advance(2)?;
                    self.value(&mut items, Some(Name::value(code)), None)?
                }
                [Code(code), ..] => {
                    items.advance(1)?;
                    self.value(&mut items, Some(Name::value(code)), None)?
                }
                [List, ..] => self.by_codes(items.next[0]).and_then(|()| items.advance(1))?,
                _ => self.value(&mut items, None, None)?,
            }
        }
    }

    /// A class, a code and an attribute come before a value, or are a capture object definition.
    fn described(
        &mut self,
        items: &mut Items<'de>,
        class: u16,
        code: Obis,
        attribute: i8,
    ) -> Result<()> {
        if matches!(items.next[3].kind, End | Integer(tag::U16, _)) {
            let content = Content::Ambiguous("this may be its definition, and not its value");
            let cell = Cell { place: items.next[0].place, content };
            (self.found)(Entry { name: Some(Name::value(code)), class: None, cell, scaler: None })?;
            return items.advance(4);
        }
        items.advance(3)?;
        self.value(items, Some(Name { code, attribute, element: 0 }), Some(class))
    }

    /// Takes a value, and the scaler that follows it.
    fn value(
        &mut self,
        items: &mut Items<'de>,
        name: Option<Name>,
        class: Option<u16>,
    ) -> Result<()> {
        let mut entry = self.entry(name, class, items.next[0])?;
        let (scaler, count) = match (items.kinds(), name) {
            ([_, Scaler(scaler), ..], _) => (Some(scaler), 2),
            ([number, Integer(tag::I8, scaler), Integer(tag::ENUM, unit), _], Some(_))
                if number.is_number() =>
            {
                (scaler_unit(scaler, unit), 3)
            }
            ([number, Time, Scaler(scaler), _], Some(name)) if number.is_number() => {
                self.tell(Some(capture_time(name.code)), None, items.next[1])?;
                (Some(scaler), 3)
            }
            ([number, after @ ..], Some(_)) if number.is_number() && has_stray_scaler(after) => {
                entry.cell.content = Content::Ambiguous("a later scaler may be its own");
                (None, 1)
            }
            _ => (None, 1),
        };
        entry.scaler = scaler.or(entry.scaler);
        (self.found)(entry).and_then(|()| items.advance(count))
    }
}

/// Whether a scaler comes before the next code.
fn has_stray_scaler(kinds: [Kind; 3]) -> bool {
    let mut unnamed = kinds.into_iter().take_while(|kind| !matches!(kind, Code(_)));
    unnamed.any(|kind| matches!(kind, Scaler(_)))
}

fn is_clock(code: Obis) -> bool {
    matches!(code.0, [0, _, 1, 0, ..])
}

fn capture_time(code: Obis) -> Name {
    Name { code, attribute: CAPTURE_TIME, element: 0 }
}

#[cold]
fn unmatched(comparison: &str) -> Error {
    let what = format_args!("the push has {comparison} values than its list has objects");
    Error::new(ErrorKind::InvalidLength, what)
}
