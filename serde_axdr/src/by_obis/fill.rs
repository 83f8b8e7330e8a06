//! The cells that a compressed profile leaves out, or sends as differences.

use alloc::borrow::Cow;

use super::cell::{Cell, Content, Place, Source};
use crate::cosem::{CaptureObject, DateTime};
use crate::data::number::Number;
use crate::data::tree::Tree;
use crate::data::{Deserializer, tag};
use crate::{Data, Result};

const CLOCK: u16 = 8;

/// What a null cell of a column stands for.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Omission {
    /// The value above it.
    Repeat,
    /// The time above it, and this many seconds.
    Step(u32),
    /// A later time, but nothing says how much later.
    Unknown,
}

/// The newest cell of a column.
#[derive(Debug)]
pub(super) struct Filler<'de> {
    omission: Omission,
    pub cell: Cell<'de>,
    /// How much of the input the cell is.
    volume: usize,
}

impl<'de> Filler<'de> {
    pub(super) fn new(source: &Source<'de>, column: CaptureObject, period: u32) -> Self {
        let step = if period == 0 { Omission::Unknown } else { Omission::Step(period) };
        let omission = match (column.class_id, column.logical_name.0, column.attribute_index) {
            // The clock, and the UNIX clock.
            (CLOCK, _, 2) | (_, [0, _, 1, 0 | 1, ..], 2) if column.data_index == 0 => step,
            // Clocks that count in other units, and the local time and date.
            (CLOCK, _, 0 | 2) | (_, [0, _, 1, ..] | [_, _, 0, 9, 1 | 2, _], 0 | 2) => {
                Omission::Unknown
            }
            _ => Omission::Repeat,
        };
        Self {
            omission,
            cell: Cell { place: source.start(), content: Content::Unfilled },
            volume: 0,
        }
    }

    /// After a row that cannot be read, nothing is known about the next.
    pub(super) fn forget(&mut self) {
        self.cell.content = Content::Unfilled;
    }

    /// Takes the next cell, and gives how much of the input that repeats.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read(
        &mut self,
        source: &Source<'de>,
        input: &mut Deserializer<'de>,
    ) -> Result<usize> {
        let (place, tag, before) = (Place::of(input), input.next_tag()?, input.plain.volume());
        if matches!(tag, tag::DELTA_I8..=tag::DELTA_U32) {
            input.tag()?;
            let delta = input.number(tag::integer_type(tag).unwrap_or(tag), "")?;
            self.cell = Cell { place, content: self.plus(source, delta.get()) };
            return Ok(0);
        }
        let is_clock = self.omission != Omission::Repeat;
        let is_omitted = tag == tag::NULL || is_clock && input.is_empty_octet_string();
        input.skip()?;
        if !is_omitted {
            (self.cell, self.volume) = (Cell::sent(place), input.plain.volume() - before);
            return Ok(0);
        }
        let content = match (self.omission, self.cell.content) {
            (Omission::Repeat, Content::Sent) => return Ok(self.volume),
            (Omission::Repeat, content) => content,
            (Omission::Step(seconds), _) => self.later(source, seconds),
            (Omission::Unknown, _) => Content::Unfilled,
        };
        self.cell = Cell { place, content };
        Ok(0)
    }

    /// The integer in the cell, and its tag.
    fn integer(&self, source: &Source<'de>) -> Option<(i128, u8)> {
        match self.cell.content {
            Content::Integer(number, tag) => Some((number.get(), tag)),
            Content::Sent => {
                let mut sent = source.open(self.cell.place);
                let tag = sent.tag().ok().filter(|tag| tag::is_integer(*tag))?;
                Some((sent.number(tag, "").ok()?.get(), tag))
            }
            _ => None,
        }
    }

    fn plus(&self, source: &Source<'de>, delta: i128) -> Content {
        let Some((above, tag)) = self.integer(source) else {
            return match self.cell.content {
                Content::Sent | Content::Time(_) => {
                    Content::Ambiguous("a delta follows no integer")
                }
                unknown => unknown,
            };
        };
        let sum = match tag {
            tag::I8 | tag::I16 | tag::I32 | tag::I64 => {
                (above + delta).try_into().map(Number::Signed)
            }
            _ => (above + delta).try_into().map(Number::Unsigned),
        };
        let unfit = Content::Ambiguous("a delta leads out of the range of its column");
        sum.map_or(unfit, |sum| Content::Integer(sum, tag))
    }

    fn later(&self, source: &Source<'de>, seconds: u32) -> Content {
        let above = match self.cell.content {
            _ if self.integer(source).is_some() => return self.plus(source, seconds.into()),
            Content::Sent => {
                serde::Deserialize::deserialize(&mut source.open(self.cell.place)).ok()
            }
            Content::Time(time) => Some(time),
            _ => None,
        };
        above
            .and_then(|time: DateTime| time.after(seconds))
            .map_or(Content::Unfilled, Content::Time)
    }
}

/// A value that was worked out. A sum has the type that it started from, or else one of 64 bits.
pub(super) fn data(content: Content) -> Option<Data> {
    let (number, tag) = match content {
        Content::Integer(number, tag) => (number, tag),
        Content::Time(time) => return Some(Data::DateTime(time)),
        _ => return None,
    };
    Some(match (number, tag) {
        (Number::Unsigned(sum), tag::U8) if let Ok(sum) = sum.try_into() => Data::Unsigned(sum),
        (Number::Unsigned(sum), tag::U16) if let Ok(sum) = sum.try_into() => {
            Data::LongUnsigned(sum)
        }
        (Number::Unsigned(sum), tag::U32) if let Ok(sum) = sum.try_into() => {
            Data::DoubleLongUnsigned(sum)
        }
        (Number::Unsigned(sum), _) => Data::Long64Unsigned(sum),
        (Number::Signed(sum), tag::I8) if let Ok(sum) = sum.try_into() => Data::Integer(sum),
        (Number::Signed(sum), tag::I16) if let Ok(sum) = sum.try_into() => Data::Long(sum),
        (Number::Signed(sum), tag::I32) if let Ok(sum) = sum.try_into() => Data::DoubleLong(sum),
        (Number::Signed(sum), _) => Data::Long64(sum),
    })
}

pub(super) fn tree<'de>(content: Content) -> Option<Tree<'de>> {
    data(content).map(|data| Tree::new(Cow::Owned(data)))
}
