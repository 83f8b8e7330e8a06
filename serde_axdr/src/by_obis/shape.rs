//! The shapes of a push: which value belongs to which code, and which scaler to which value.

use super::cell::{Cell, Content, Source};
use super::item::Kind::{self, Code, End, Integer, List, MaybeCode, MaybeScaler, Scaler, Time};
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
            if let Some(object) = Items::new(self.source, definition)?.definition() {
                self.attribute(object.into(), object.class_id, value)?;
            }
        }
    }

    /// Attribute 0 is a structure of all the others, in their order.
    fn attribute(&mut self, name: Name, class: u16, value: Item<'de>) -> Result<()> {
        self.tell(Some(name), Some(class), value)?;
        let mut parts = Items::new(self.source, value)?;
        if (name.attribute, name.element, parts.next[0].kind.code()) == (0, 0, Some(name.code)) {
            for attribute in 1..=i8::MAX {
                let Some(part) = parts.take()? else { break };
                self.tell(Some(Name { attribute, ..name }), Some(class), part)?;
            }
        }
        Ok(())
    }

    /// Codes stand before their values, at any depth.
    pub(super) fn by_codes(&mut self, list: Item<'de>) -> Result<()> {
        let mut items = Items::new(self.source, list)?;
        let starts_with_code = items.next[0].kind.code().is_some();
        loop {
            match items.kinds() {
                [End, ..] => return Ok(()),
                [Integer(tag::U16, class), code, Integer(tag::I8, attribute), next]
                    if let Some(code) = code.code()
                        && let name = Name { code, attribute: attribute as i8, element: 0 }
                        && is_attribute(name, class as u16, next) =>
                {
                    self.described(&mut items, name, class as u16)?
                }
                // A push often carries the name of its own push setup, which labels nothing.
                [Code(Obis([0, _, 25, 9, ..])), ..] => self.value(&mut items, None, None)?,
                [Code(code), End, ..] if !starts_with_code && list.kind == List => {
                    let what =
                        format_args!("{code}: it comes last, so codes may follow their values");
                    let offset = self.source.offset(items.next[0].place);
                    return Err(Error::new(ErrorKind::Ambiguous, what).at(offset));
                }
                [Code(_), End, ..] | [MaybeCode(_), Code(_) | List | End, ..] => {
                    self.value(&mut items, None, None)?
                }
                // The second of two codes is a value only if it has none of its own.
                [Code(_), Code(_), next, _] if is_plain_value(next) => {
                    self.value(&mut items, None, None)?
                }
                [Code(code) | MaybeCode(code), ..] => self.named(&mut items, code)?,
                [List, Scaler(_), ..] => self.doubtful_group(&mut items)?,
                [List, ..] => self.by_codes(items.next[0]).and_then(|()| items.advance(1))?,
                _ => self.value(&mut items, None, None)?,
            }
        }
    }

    /// Takes a code, and what belongs to it.
    fn named(&mut self, items: &mut Items<'de>, code: Obis) -> Result<()> {
        items.advance(1)?;
        match items.kinds() {
            [Time, number, Scaler(_), _] if number.is_number() && !is_clock(code) => {
                self.tell(Some(capture_time(code)), None, items.next[0])?;
                items.advance(1)?;
            }
            [Integer(tag::I8 | tag::U8, 2..=9), next, ..]
                if is_plain_value(next) && !is_flat_scaler(items.kinds()) =>
            {
                return self.doubt(
                    items,
                    Name::value(code),
                    "this may be an attribute, and not its value",
                    1,
                );
            }
            _ => {}
        }
        self.value(items, Some(Name::value(code)), None)
    }

    /// Tells of a name whose value cannot be told, and passes over `count` elements.
    fn doubt(
        &mut self,
        items: &mut Items<'de>,
        name: Name,
        why: &'static str,
        count: usize,
    ) -> Result<()> {
        let cell = Cell { place: items.next[0].place, content: Content::Ambiguous(why) };
        (self.found)(Entry { name: Some(name), class: None, cell, scaler: None })?;
        items.advance(count)
    }

    /// A class, a code and an attribute come before a value, or are a capture object definition.
    fn described(&mut self, items: &mut Items<'de>, name: Name, class: u16) -> Result<()> {
        const WHY: &str = "this may be its definition, and not its value";
        match items.next[3].kind {
            End => self.doubt(items, Name::value(name.code), WHY, 3),
            Integer(tag::U16, _) => self.doubt(items, name, WHY, 4),
            List if name.attribute == 0 => {
                self.attribute(name, class, items.next[3]).and_then(|()| items.advance(4))
            }
            _ => items.advance(3).and_then(|()| self.value(items, Some(name), Some(class))),
        }
    }

    /// Takes a list and the scaler after it, which may be meant for any value in it that has none.
    fn doubtful_group(&mut self, items: &mut Items<'de>) -> Result<()> {
        let mut found = |mut entry: Entry<'de>| {
            if entry.scaler.is_none() {
                entry.cell.content = Content::Ambiguous(LATER_SCALER);
            }
            (self.found)(entry)
        };
        Walk { source: self.source, found: &mut found }.by_codes(items.next[0])?;
        items.advance(2)
    }

    /// Takes a value, and the scaler that follows it.
    fn value(
        &mut self,
        items: &mut Items<'de>,
        name: Option<Name>,
        class: Option<u16>,
    ) -> Result<()> {
        let mut entry = self.entry(name, class, items.next[0])?;
        let (scaler, count) = match (items.kinds(), name.filter(|_| items.next[0].kind.is_number()))
        {
            ([_, Scaler(scaler), ..], _) => (Some(scaler), 2),
            (kinds @ [_, Integer(_, scaler), Integer(_, unit), _], Some(_))
                if is_flat_scaler(kinds) =>
            {
                (scaler_unit(scaler, unit), 3)
            }
            ([_, Time, Scaler(scaler), _], Some(name)) => {
                self.tell(Some(capture_time(name.code)), None, items.next[1])?;
                (Some(scaler), 3)
            }
            ([_, after @ ..], Some(_)) if may_hold_scaler(after) => {
                entry.cell.content = Content::Ambiguous(LATER_SCALER);
                (None, 1)
            }
            _ => (None, 1),
        };
        entry.scaler = scaler.or(entry.scaler);
        (self.found)(entry).and_then(|()| items.advance(count))
    }
}

const LATER_SCALER: &str = "a later scaler may be its own";

/// Whether the integer after a class and a code is an attribute, given what comes `next`. Before a
/// scaler it is a value, unless it is the attribute that holds the scaler.
fn is_attribute(name: Name, class: u16, next: Kind) -> bool {
    match next {
        Code(_) | MaybeCode(_) => false,
        Scaler(_) => name.scaler(Some(class)) == Some(name),
        _ => true,
    }
}

fn is_plain_value(kind: Kind) -> bool {
    matches!(kind, Integer(..) | Kind::Float | Time | Kind::Other)
}

/// Whether a scaler and a unit follow a value with no structure around them.
fn is_flat_scaler(kinds: [Kind; 4]) -> bool {
    matches!(kinds, [_, Integer(tag::I8, _), Integer(tag::ENUM, _), _])
}

/// Whether a scaler, or something of its type, comes before the next code.
fn may_hold_scaler(kinds: [Kind; 3]) -> bool {
    let mut unnamed = kinds.into_iter().take_while(|kind| kind.code().is_none());
    unnamed.any(|kind| matches!(kind, Scaler(_) | MaybeScaler | Integer(tag::I8, _)))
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
