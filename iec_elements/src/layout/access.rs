//! What `element!` calls: checks that run when it is compiled, and accessors on an element's bits.
//!
//! The accessors get a constant field and are always inlined, which leaves a shift and a mask.
#![allow(missing_docs, non_snake_case)]

use core::ops::RangeInclusive;

use super::codes::mask;
use super::{Code, Field, Kind, Layout, Rule, Value};
use crate::{Error, Overflow};

/// A compound: the positions are those of the whole element (4.6).
pub const fn CP<const N: usize>(fields: [Field; N]) -> [Field; N] {
    fields
}

/// A sequence: each field counts from 1, and follows the one before (4.6).
pub const fn SQ<const N: usize>(mut fields: [Field; N]) -> [Field; N] {
    let mut index = 1;
    while index < N {
        fields[index] = fields[index].shifted(fields[index - 1].last());
        index += 1;
    }
    fields
}

pub const fn layout(
    name: &'static str,
    bits: RangeInclusive<usize>,
    fields: &'static [Field],
    rules: &'static [Rule],
    storage: u32,
) -> Layout {
    let layout = Layout::new(name, bits, fields, rules);
    assert!(0 < layout.first && layout.first <= layout.last, "bits count from 1");
    assert!(layout.last <= storage as usize, "the element has more bits than its integer");
    let (mut taken, mut index) = (0, 0);
    while index < fields.len() {
        let field = &fields[index];
        if let Some(cause) = field.fault() {
            panic!("{}", cause);
        }
        let inside = layout.first <= field.start + 1 && field.last() <= layout.last;
        assert!(inside, "a field lies outside the element");
        assert!(taken & occupied(field) == 0, "two fields overlap");
        assert!(field.name.is_empty() || named(fields, field.name) == 1, "a name is used twice");
        taken |= occupied(field);
        index += 1;
    }
    assert!(named(fields, crate::serial::OCTETS) == 0, "`octets` is kept for the raw octets");
    index = 0;
    while index < rules.len() {
        let mut terms = rules[index].terms;
        while let [(name, _), rest @ ..] = terms {
            assert!(named(fields, name) == 1, "a rule names a field that is not there");
            terms = rest;
        }
        index += 1;
    }
    layout
}

const fn occupied(field: &Field) -> u128 {
    let (mut bits, mut index) = (0, 0);
    while index < field.members.len() {
        bits |= occupied(&field.members[index]) << field.start;
        index += 1;
    }
    while field.members.is_empty() && index < field.count {
        bits = put(field, bits, index, mask(field.width()));
        index += 1;
    }
    bits
}

/// How many fields and flags have this name.
const fn named(fields: &[Field], name: &str) -> usize {
    let [field, rest @ ..] = fields else { return 0 };
    let (mut left, mut right) = (field.name.as_bytes(), name.as_bytes());
    while let ([a, left_rest @ ..], [b, right_rest @ ..]) = (left, right)
        && *a == *b
    {
        (left, right) = (left_rest, right_rest);
    }
    (left.is_empty() && right.is_empty()) as usize + named(field.members, name) + named(rest, name)
}

/// Checks that `items` integers from `min` to `max` can hold the field.
pub const fn integer(field: Field, min: i128, max: i128, optional: bool, items: usize) -> Field {
    let whole = field.step().is_none() && !matches!(field.kind, Kind::Real(_));
    assert!(whole, "a fixed-point or real field is an f64");
    assert!(min <= field.limits().0 && field.limits().1 <= max, "the type is too small");
    let total = matches!(field.code, Code::Binary | Code::Gray);
    assert!(optional || total, "a BCD or k-of-n field is an Option, since its bits can be invalid");
    assert!(field.count == items, "a repeated field is an array with a place for each item");
    field
}

pub const fn float(field: Field, items: usize) -> Field {
    assert!(field.step().is_some() || matches!(field.kind, Kind::Real(_)), "this is no f64");
    assert!(field.count == items, "a repeated field is an array with a place for each item");
    field
}

pub const fn single(field: Field) -> Field {
    let fits = matches!(field.kind, Kind::Real(23)) && field.size == 32 && field.range.is_none();
    assert!(fits && field.count == 1, "only R32.23 with no range is an f32");
    field
}

/// Checks that the field's bits, side by side, are those of `all`, with no range to check.
pub const fn flag_set(field: Field, all: u64) -> Field {
    assert!(matches!(field.kind, Kind::Bits) && field.range.is_none(), "this is no plain BS");
    assert!(gather(&field, occupied(&field)) == all, "the type does not have the field's bits");
    field
}

#[inline(always)]
pub const fn raw(field: &Field, bits: u128, item: usize) -> u64 {
    let raw = (bits >> (field.start + item * field.stride)) as u64 & mask(field.size);
    match field.sign {
        Some(sign) => raw | ((bits >> (sign + item)) as u64 & 1) << field.size,
        None => raw,
    }
}

#[inline(always)]
pub const fn put(field: &Field, bits: u128, item: usize, raw: u64) -> u128 {
    let (start, own) = (field.start + item * field.stride, mask(field.size) as u128);
    let bits = bits & !(own << start) | (raw as u128 & own) << start;
    match field.sign {
        Some(sign) => bits & !(1 << (sign + item)) | (raw as u128 >> field.size) << (sign + item),
        None => bits,
    }
}

#[inline(always)]
pub const fn coded(field: &Field, bits: u128, item: usize) -> Option<i128> {
    field.decode_whole(raw(field, bits, item))
}

#[inline(always)]
pub const fn whole(field: &Field, bits: u128, item: usize) -> i128 {
    match coded(field, bits, item) {
        Some(whole) => whole,
        None => unreachable!(),
    }
}

#[inline(always)]
pub const fn number(field: &Field, bits: u128, item: usize) -> f64 {
    match field.decode(raw(field, bits, item)) {
        Value::Number(number) => number,
        _ => unreachable!(),
    }
}

#[inline(always)]
pub const fn put_whole(field: &Field, bits: u128, item: usize, whole: i128) -> Result<u128, Error> {
    match field.encode_whole(whole) {
        Ok(raw) => Ok(put(field, bits, item, raw)),
        Err(error) => Err(error),
    }
}

#[inline(always)]
pub const fn put_number(field: &Field, bits: u128, item: usize, value: f64) -> Result<u128, Error> {
    match field.encode_number(value, Overflow::Refuse) {
        Ok(raw) => Ok(put(field, bits, item, raw)),
        Err(error) => Err(error),
    }
}

#[inline(always)]
pub fn check(field: &Field, bits: u128) -> Result<(), Error> {
    for item in 0..field.count {
        let value = field.decode(raw(field, bits, item));
        if !field.admits(value) {
            return Err(field.refusal(value));
        }
    }
    Ok(())
}

/// All the items, side by side.
#[inline(always)]
pub const fn gather(field: &Field, bits: u128) -> u64 {
    if field.stride == field.size {
        return (bits >> field.start) as u64 & mask(field.size * field.count);
    }
    let (mut all, mut item) = (0, 0);
    while item < field.count {
        all |= raw(field, bits, item) << (item * field.size);
        item += 1;
    }
    all
}

/// The reverse of `gather`, for the bits of `all` alone.
#[inline(always)]
pub const fn scatter(field: &Field, mut bits: u128, set: u64, all: u64) -> u128 {
    let merged = gather(field, bits) & !all | set & all;
    if field.stride == field.size {
        return put(&Field { size: field.size * field.count, ..*field }, bits, 0, merged);
    }
    let mut item = 0;
    while item < field.count {
        bits = put(field, bits, item, merged >> (item * field.size) & mask(field.size));
        item += 1;
    }
    bits
}

/// Copies as many octets as fit, and fills up with zeros.
#[inline(always)]
pub const fn resize<const FROM: usize, const TO: usize>(octets: [u8; FROM]) -> [u8; TO] {
    let mut resized = [0; TO];
    let length = if FROM < TO { FROM } else { TO };
    resized.split_at_mut(length).0.copy_from_slice(octets.split_at(length).0);
    resized
}
