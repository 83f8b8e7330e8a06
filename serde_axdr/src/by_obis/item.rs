//! The elements of a list in a push, sorted by the part that each can play.

use super::cell::{Place, Source};
use crate::Result;
use crate::cosem::{CaptureObject, Obis, ScalerUnit, Unit};
use crate::data::list::Cursor;
use crate::data::{Deserializer, tag};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// Six octets that end as most logical names do, and as no text or BCD does.
    Code(Obis),
    /// Six octets that are the logical name of a billing period, or a value such as a serial number.
    MaybeCode(Obis),
    Scaler(ScalerUnit),
    /// A structure of another integer and an enum.
    MaybeScaler,
    /// The tag and the value of an integer or an enum.
    Integer(u8, i128),
    Float,
    /// A date-time, or as many octets.
    Time,
    List,
    Null,
    Other,
    /// There are no more elements.
    End,
}

impl Kind {
    pub(super) fn is_number(self) -> bool {
        matches!(self, Self::Integer(..) | Self::Float)
    }

    pub(super) fn code(self) -> Option<Obis> {
        if let Self::Code(code) | Self::MaybeCode(code) = self { Some(code) } else { None }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Item<'de> {
    pub place: Place<'de>,
    pub kind: Kind,
}

impl<'de> Item<'de> {
    /// Passes over the next value.
    pub(super) fn read(source: &Source<'de>, deserializer: &mut Deserializer<'de>) -> Result<Self> {
        let mut item = Self::leaf(deserializer)?;
        if item.kind == Kind::List {
            item.kind = list_kind(&mut source.open(item.place))?;
        }
        Ok(item)
    }

    /// The same, with no look into a list.
    pub(super) fn leaf(deserializer: &mut Deserializer<'de>) -> Result<Self> {
        let place = Place::of(deserializer);
        let kind = match deserializer.next_tag()? {
            tag::OCTET_STRING => {
                let tag = deserializer.tag()?;
                match *deserializer.octets(tag, "")? {
                    [a, b, c, d, e, 255] => Kind::Code(Obis([a, b, c, d, e, 255])),
                    // A medium, a channel and a billing period.
                    [a @ ..16, b @ (..=64 | 128..=199), c, d, e, f] => {
                        Kind::MaybeCode(Obis([a, b, c, d, e, f]))
                    }
                    ref octets if octets.len() == 12 => Kind::Time,
                    _ => Kind::Other,
                }
            }
            tag if tag::integer_type(tag).is_some() && !tag::is_coded(tag) => {
                deserializer.tag()?;
                Kind::Integer(tag, deserializer.number(tag, "")?.get())
            }
            tag => {
                deserializer.skip()?;
                match tag {
                    tag::F32 | tag::F64 | tag::FLOATING_POINT => Kind::Float,
                    tag::DATE_TIME => Kind::Time,
                    tag::NULL => Kind::Null,
                    tag::ARRAY | tag::STRUCTURE | tag::COMPACT_ARRAY => Kind::List,
                    _ => Kind::Other,
                }
            }
        };
        Ok(Self { place, kind })
    }
}

/// Tells a scaler and a unit from other lists. Some meters give one of the two another type.
fn list_kind(list: &mut Deserializer<'_>) -> Result<Kind> {
    if list.tag()? != tag::STRUCTURE {
        return Ok(Kind::List);
    }
    let mut cursor = list.open(tag::STRUCTURE)?;
    let mut next = || Ok(cursor.next_with(list, Item::leaf)?.map_or(Kind::End, |item| item.kind));
    let Kind::Integer(first, scaler) = next()? else { return Ok(Kind::List) };
    let Kind::Integer(second, unit) = next()? else { return Ok(Kind::List) };
    Ok(match (first, second, next()?) {
        (tag::I8, tag::ENUM | tag::U8, Kind::End) | (tag::I16, tag::ENUM, Kind::End) => {
            scaler_unit(scaler, unit).map_or(Kind::MaybeScaler, Kind::Scaler)
        }
        (_, tag::ENUM, Kind::End) => Kind::MaybeScaler,
        _ => Kind::List,
    })
}

pub(super) fn scaler_unit(scaler: i128, unit: i128) -> Option<ScalerUnit> {
    Some(ScalerUnit { scaler: scaler.try_into().ok()?, unit: Unit(unit.try_into().ok()?) })
}

/// The elements of a list, with a view of the next four. Any other value is its own one element.
pub(super) struct Items<'de> {
    source: Source<'de>,
    deserializer: Deserializer<'de>,
    cursor: Option<Cursor<'de>>,
    pub next: [Item<'de>; 4],
}

impl<'de> Items<'de> {
    pub(super) fn new(source: &Source<'de>, value: Item<'de>) -> Result<Self> {
        let (end, deserializer) = (Item { kind: Kind::End, ..value }, source.open(value.place));
        let mut this =
            Self { source: *source, deserializer, cursor: None, next: [value, end, end, end] };
        if matches!(value.kind, Kind::List | Kind::MaybeScaler) {
            let tag = this.deserializer.tag()?;
            this.cursor = Some(this.deserializer.open(tag)?);
            this.advance(4)?;
        }
        Ok(this)
    }

    pub(super) fn kinds(&self) -> [Kind; 4] {
        self.next.map(|item| item.kind)
    }

    pub(super) fn advance(&mut self, count: usize) -> Result<()> {
        let Self { source, deserializer, cursor, next } = self;
        for _ in 0..count {
            let read = |cursor: &mut Cursor<'de>| {
                cursor.next_with(deserializer, |value| Item::read(source, value))
            };
            let item = cursor.as_mut().map_or(Ok(None), read)?;
            *next =
                [next[1], next[2], next[3], item.unwrap_or(Item { kind: Kind::End, ..next[3] })];
        }
        Ok(())
    }

    pub(super) fn take(&mut self) -> Result<Option<Item<'de>>> {
        let item = self.next[0];
        self.advance(1).map(|()| Some(item).filter(|item| item.kind != Kind::End))
    }

    /// The capture object definition that these start with. Later versions of push setup add to it.
    pub(super) fn definition(&self) -> Option<CaptureObject> {
        use Kind::Integer;
        let [Integer(_, class), code, Integer(_, attribute), Integer(_, element)] = self.kinds()
        else {
            return None;
        };
        let whole =
            CaptureObject::new(class.try_into().ok()?, code.code()?, attribute.try_into().ok()?);
        Some(CaptureObject { data_index: element.try_into().ok()?, ..whole })
    }
}
