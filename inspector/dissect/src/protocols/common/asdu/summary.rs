//! An ASDU in one line. Every message pays for it, so the common types avoid `fmt` where they can.

use std::fmt::{self, Write};

use iec_elements::companion::{Diq, Scd};

use super::header::Header;
use super::object::{Clock, Object, Tag};
use super::types::{Part, read};
use crate::model::Value;

fn number(out: &mut String, number: impl itoa::Integer) {
    out.push_str(itoa::Buffer::new().format(number));
}

fn padded<const DIGITS: usize>(out: &mut String, separator: char, mut value: u16) {
    out.push(separator);
    let mut digits = [0; DIGITS];
    for digit in digits.iter_mut().rev() {
        (*digit, value) = (b'0' + (value % 10) as u8, value / 10);
    }
    digits.into_iter().for_each(|digit| out.push(digit.into()));
}

/// The cause, with the two bits that qualify it.
pub(super) fn cause(header: &Header, out: &mut String) {
    if header.test {
        out.push_str("TEST ");
    }
    if header.negative {
        out.push_str("NEGATIVE ");
    }
    out.push_str(header.cause_name().unwrap_or("reserved cause"));
    if header.cause >= 48 || header.cause_name().is_none() {
        out.push(' ');
        number(out, header.cause);
    }
}

pub(super) fn header(header: &Header, out: &mut String) {
    out.push(' ');
    cause(header, out);
    out.push_str(", CA ");
    number(out, header.common_address);
    if let Some(originator @ 1..) = header.originator {
        out.push_str(", OA ");
        number(out, originator);
    }
}

pub(super) fn more(count: usize, out: &mut String) {
    out.push_str("; and ");
    number(out, count);
    out.push_str(" more");
}

/// `IOA 100 = 25.0 IV at 2026-04-21T10:50:37.983`.
pub(super) fn object(object: &Object<'_>, out: &mut String) {
    out.push_str("IOA ");
    number(out, object.address);
    if object.of.parts.first().is_some_and(|part| *part != Part::Cp56Time2a) {
        out.push_str(" =");
    }
    // Writing to a string cannot fail.
    let _ = content(object, out);
}

/// Its elements, each after a space.
pub(super) fn content(object: &Object<'_>, out: &mut String) -> fmt::Result {
    let mut flags = object.quality();
    let mut tags = 0;
    for (part, _, octets) in object.parts() {
        if matches!(part, Part::Qds | Part::Qdp) {
            continue;
        }
        if let Some(tag) = object.tag(part, octets) {
            quality(std::mem::take(&mut flags), out);
            out.push_str(match (object.of.id, tags) {
                (127, 0) => " from",
                (127, _) => " to",
                _ => " at",
            });
            time(&tag, out);
            tags += 1;
            continue;
        }
        out.push(' ');
        match part {
            Part::Siq => {
                out.push_str(if object.value() == Value::Integer(1) { "ON" } else { "OFF" })
            }
            // SEP has its state in the same bits, and the flags of both follow below.
            Part::Diq | Part::Sep => {
                read(octets).map_or(Ok(()), |point: Diq| write!(out, "{}", point.state()))?;
            }
            Part::Nva | Part::Sva | Part::R32 | Part::Bcr => match object.value() {
                Value::Integer(whole) => number(out, whole as i64),
                value => write!(out, "{value}")?,
            },
            Part::Scd => read(octets).map_or(Ok(()), |points: Scd| {
                write!(out, "ST={:#06x} CD={:#06x}", points.status(), points.changed())
            })?,
            Part::Nof | Part::Nos | Part::Lof | Part::Los | Part::Chs => {
                out.push_str(part.layout().name());
                out.push(' ');
                part.write(octets, out)?;
            }
            _ => part.write(octets, out)?,
        }
    }
    quality(flags, out);
    Ok(())
}

fn quality(flags: crate::model::Quality, out: &mut String) {
    for (name, _) in flags.iter_names() {
        out.push(' ');
        out.push_str(name);
    }
}

/// After a space.
pub(super) fn time(tag: &Tag, out: &mut String) {
    let (minute, milliseconds) = match tag.clock {
        Clock::Open => return out.push_str(" any time"),
        Clock::Impossible(_) => return out.push_str(" an impossible time"),
        Clock::OfHour(minute, milliseconds) => {
            out.push_str(" --");
            (minute, milliseconds)
        }
        Clock::Date(date) => {
            padded::<4>(out, ' ', date.year().unsigned_abs());
            for (separator, part) in [('-', date.month()), ('-', date.day()), ('T', date.hour())] {
                padded::<2>(out, separator, part.into());
            }
            (date.minute(), u16::from(date.second()) * 1000 + date.millisecond())
        }
    };
    padded::<2>(out, ':', minute.into());
    padded::<2>(out, ':', milliseconds / 1000);
    if milliseconds % 1000 != 0 {
        padded::<3>(out, '.', milliseconds % 1000);
    }
    out.extend(tag.marks());
}
