//! One field: `2UI4[1..4] <0..9 BCD>` and its like, to a `Field`.

use iec_elements::layout::{Code, Field, Interval, Kind, Value};

use super::expression::{count, evaluate, float};
use super::syntax::{Definition, Text};
use crate::codecs::element::declaration::Test;

/// What comes before the brackets, with its numbers not yet worked out.
#[derive(Debug, Clone, Copy)]
pub(super) struct Type<'a> {
    pub(super) repeat: &'a str,
    pub(super) symbol: &'a str,
    pub(super) size: &'a str,
    j: Option<i32>,
    suffix: &'a str,
}

/// Splits a count such as `4` or `2n` off the front.
pub(super) fn split_repeat(text: &str) -> (&str, &str) {
    let rest = text.trim_start_matches(|next: char| next.is_ascii_digit());
    let rest = rest.strip_prefix(['n', 'i']).unwrap_or(rest);
    (&text[..text.len() - rest.len()], rest.trim_start())
}

impl<'a> Type<'a> {
    pub(super) fn parse(text: &'a str) -> Option<Self> {
        let (repeat, rest) = split_repeat(text);
        let symbols = ["UI", "UF", "BS", "OS", "CP", "SQ", "I", "F", "R"];
        let symbol = symbols.into_iter().find(|symbol| rest.starts_with(symbol))?;
        let rest = &rest[symbol.len()..];
        let suffix = ["BCD", "ASCII"].into_iter().find(|code| rest.ends_with(code)).unwrap_or("");
        let rest = rest[..rest.len() - suffix.len()].trim();
        let (size, j) = match rest.split_once('.') {
            Some((size, j)) => (size, Some(j.parse().ok()?)),
            None => (rest, None),
        };
        let this = Self { repeat, symbol, size, j, suffix };
        (evaluate(size, 1).is_ok() || size.is_empty() && this.is_group()).then_some(this)
    }

    pub(super) fn is_group(&self) -> bool {
        matches!(self.symbol, "CP" | "SQ")
    }
}

/// The content of angle brackets (4.4).
#[derive(Default)]
struct Values {
    test: Option<Test>,
    code: Code,
    /// The n of a k-of-n code.
    length: Option<usize>,
    ascii: bool,
}

fn split_range(text: &str) -> Option<(&str, &str)> {
    ["...", "..", "…"].into_iter().find_map(|dots| text.split_once(dots))
}

fn values(text: &str, n: usize) -> Result<Values, String> {
    let text = text.to_lowercase();
    let mut values = Values { ascii: text.contains("ascii"), ..Values::default() };
    let mut numbers = String::new();
    for word in text.split_whitespace().filter(|_| !values.ascii) {
        let word = word.trim_end_matches("-code");
        let of = word.split_once("-of-").and_then(|(k, n)| k.parse().ok().zip(n.parse().ok()));
        match (word, of) {
            (_, Some((k, n))) => (values.code, values.length) = (Code::KOfN(k), Some(n)),
            ("code" | "bin" | "binary", _) => {}
            ("gray", _) => values.code = Code::Gray,
            _ => {
                values.code = if word.ends_with("bcd") { Code::Bcd } else { values.code };
                numbers += word.trim_end_matches("bcd");
            }
        }
    }
    if numbers.is_empty() {
        return Ok(values);
    }
    let negation = ["≠", "!=", "/="].into_iter().find_map(|sign| numbers.strip_prefix(sign));
    let numbers = negation.unwrap_or(&numbers);
    let (min, max) = split_range(numbers).unwrap_or((numbers, numbers));
    // 6.4.2 puts a factor before a whole range: 2(-1..1).
    let (min, max) = match min.split_once('(') {
        Some((factor, _)) if !min.contains(')') => (format!("{min})"), format!("{factor}({max}")),
        _ => (min.to_owned(), max.to_owned()),
    };
    let interval = match (evaluate(&min, n)?, evaluate(&max, n)?) {
        (min, max) if float(min) > float(max) => {
            return Err("the lower limit is above the upper one".into());
        }
        (Value::Whole(min), Value::Whole(max)) => Interval::Whole(min, max),
        (min, max) => Interval::Number(float(min), float(max)),
    };
    Ok(Values { test: Some(Test { interval, negated: negation.is_some() }), ..values })
}

/// The value or range before `:= meaning`.
pub(super) fn test(text: &Text, n: usize) -> Result<Test, String> {
    let test = values(&text.text, n).map_err(|cause| text.at.error(cause))?.test;
    test.ok_or_else(|| text.at.error("expected a value or a range"))
}

pub(super) fn is_single_value(text: &str) -> bool {
    split_range(text).is_none() && values(text, 1).is_ok_and(|values| values.test.is_some())
}

/// The field, and whether its position is one in the enclosing compound.
pub(super) fn field(
    of: Type<'_>,
    definition: &Definition,
    n: usize,
) -> Result<(Field, bool), String> {
    let here = |cause: String| definition.body.at.error(cause);
    let size = count(of.size, n).map_err(here)?;
    let (first, mut size) = match &definition.position {
        Some(position) => {
            bits(of, size, &position.text, n).map_err(|why| position.at.error(why))?
        }
        None => (1, size),
    };
    let given = definition.values.as_ref().unwrap_or(&definition.body);
    let there = |cause: String| given.at.error(cause);
    let text = definition.values.as_ref().map_or("", |values| &values.text);
    let values = values(&format!("{text} {}", of.suffix), n).map_err(there)?;
    if values.test.is_some_and(|test| test.negated) {
        return Err(there("a field's range cannot be negated".into()));
    }
    if values.length.is_some_and(|length| length != size) {
        return Err(there(format!("the n of a k-of-n code is the field's size, {size}")));
    }
    let mut range = values.test.map(|test| test.interval);
    let mut repeat =
        (!of.repeat.is_empty()).then(|| count(of.repeat, n)).transpose().map_err(here)?;
    // The positions of a repeated field count from 1, wherever it lies (4.8).
    let anchored = definition.position.is_some() && (repeat.is_none() || first > 1);

    // Repeated digits are one number (5.1.2), and repeated strings one string.
    let digits = (of.symbol, size, values.code) == ("UI", 4, Code::Bcd)
        && range.is_none_or(|range| range == Interval::Whole(0, 9))
        && repeat.is_some_and(|repeat| repeat <= 16);
    if digits || of.symbol == "OS" && size % 8 == 0 {
        size = size.saturating_mul(repeat.take().unwrap_or(1));
        range = range.filter(|_| !digits);
    }
    if values.ascii && of.symbol != "OS" {
        return Err(there("only OS takes a character code".into()));
    }
    let with = |kind| Field::new("", kind, first..=first.saturating_add(size - 1));
    // 6.3.2 and 6.4.2 write UF8 and F8, and give j only through the range.
    let fixed = |kind: fn(i32) -> Kind| {
        let whole_range =
            |j: &i32| range.is_some_and(|range| same(with(kind(*j)).allowed(), range));
        kind(of.j.or_else(|| (1..=64).find(whole_range)).unwrap_or(0))
    };
    let kind = match (of.symbol, of.j) {
        ("UF", _) => fixed(Kind::UnsignedFixed),
        ("F", _) => fixed(Kind::Fixed),
        ("R", Some(j)) => Kind::Real(j.try_into().unwrap_or(0)),
        ("R", None) if size == 32 => Kind::Real(23),
        ("R", None) if size == 64 => Kind::Real(52),
        ("R", None) => return Err(here("a real needs its fraction's bits, as in R16.10".into())),
        (_, Some(_)) => return Err(here("only UF, F and R take a point and a second size".into())),
        ("UI", _) => Kind::Unsigned,
        ("I", _) => Kind::Signed,
        ("OS", _) if values.ascii => Kind::Text,
        ("OS", _) => Kind::Octets,
        _ if size > 64 && size % 8 == 0 && repeat.is_none() => Kind::Octets,
        _ => Kind::Bits,
    };
    let field = repeat.map_or(with(kind), |repeat| with(kind).repeated(repeat, size));
    field.verify().map_err(|cause| here(cause.to_string()))?;
    let field = field.coded(values.code);
    field.verify().map_err(|cause| there(cause.to_string()))?;
    let ranged = range.map_or(field, |range| field.within_interval(range));
    ranged.verify().map_err(|cause| there(format!("{cause}, {}", field.allowed())))?;
    Ok((ranged, anchored))
}

fn same(left: Interval, right: Interval) -> bool {
    let limits = |interval| match interval {
        Interval::Whole(min, max) => Some((min as f64, max as f64)),
        Interval::Number(min, max) => Some((min, max)),
        _ => None,
    };
    limits(left) == limits(right)
}

/// The first bit and the size that `[…]` gives.
fn bits(of: Type<'_>, size: usize, position: &str, n: usize) -> Result<(usize, usize), String> {
    let (first, last) = split_range(position).unwrap_or((position, position));
    let (first, last) = (count(first, n)?, count(last, n)?);
    let span = last.checked_sub(first).ok_or("the first bit is after the last")? + 1;
    // The standard writes BS2[8] for one bit of a pair.
    if span == size || of.symbol == "BS" && span < size {
        return Ok((first, span));
    }
    Err(format!("{}{size} has {size} bits, and [{}] has {span}", of.symbol, position.trim()))
}
