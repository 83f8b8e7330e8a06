//! A century as its first year, and a date and time as ISO 8601 text or as its seven numbers.

use core::fmt;

use serde::de::{self, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Century, DateTime};

impl Serialize for Century {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_i16(self.first_year())
    }
}

impl<'de> Deserialize<'de> for Century {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        i16::deserialize(from).map(Self::starting)
    }
}

/// From the year to the millisecond.
type Parts = (i16, u8, u8, u8, u8, u8, u16);

impl Serialize for DateTime {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        if to.is_human_readable() {
            return to.collect_str(self);
        }
        let (year, month, day) = (self.year(), self.month(), self.day());
        let parts: Parts =
            (year, month, day, self.hour(), self.minute(), self.second(), self.millisecond());
        parts.serialize(to)
    }
}

impl<'de> Deserialize<'de> for DateTime {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        if from.is_human_readable() {
            return from.deserialize_str(Text);
        }
        assemble(Parts::deserialize(from)?)
    }
}

fn assemble<Failure: de::Error>(parts: Parts) -> Result<DateTime, Failure> {
    let (year, month, day, hour, minute, second, millisecond) = parts;
    DateTime::new(year, month, day)
        .and_then(|date| date.at(hour, minute, second, millisecond))
        .map_err(Failure::custom)
}

struct Text;

impl Visitor<'_> for Text {
    type Value = DateTime;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a date and time with no zone, such as 2026-04-21T10:50:37.983")
    }

    fn visit_str<Failure: de::Error>(self, text: &str) -> Result<DateTime, Failure> {
        assemble(parse(text).ok_or_else(|| Failure::invalid_value(Unexpected::Str(text), &self))?)
    }
}

/// The decimals are optional. Parts of a millisecond are dropped, as in every other conversion.
fn parse(text: &str) -> Option<Parts> {
    const FORM: &[u8] = b"0000-00-00T00:00:00";
    let (whole, decimals) = text.split_once('.').unwrap_or((text, "0"));
    let form = whole.bytes().map(|byte| if byte.is_ascii_digit() { b'0' } else { byte });
    let has_digits = !decimals.is_empty() && decimals.bytes().all(|byte| byte.is_ascii_digit());
    if !form.eq(FORM.iter().copied()) || !has_digits {
        return None;
    }
    let millisecond = (decimals.bytes().chain(*b"00").take(3))
        .fold(0, |total, digit| total * 10 + u16::from(digit - b'0'));
    let two = |start: usize| whole[start..start + 2].parse().ok();
    Some((whole[..4].parse().ok()?, two(5)?, two(8)?, two(11)?, two(14)?, two(17)?, millisecond))
}
