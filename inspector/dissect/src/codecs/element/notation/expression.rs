//! The arithmetic of sizes, positions and limits, such as `8(n+1)` and `1-2^-15`.

use iec_elements::layout::Value;

use crate::model::limits::{MAX_ELEMENT_OCTETS, MAX_EXPRESSION_LENGTH};

/// Whole numbers stay exact. `n` is the value of both `n` and `i`.
pub(super) fn evaluate(text: &str, n: usize) -> Result<Value, String> {
    if text.len() > MAX_EXPRESSION_LENGTH {
        return Err(format!("a number exceeds the limit of {MAX_EXPRESSION_LENGTH} characters"));
    }
    let plain = plain(text);
    let mut reader = Reader { rest: &plain, n };
    (reader.sum().filter(|value| reader.rest.is_empty() && float(*value).is_finite()))
        .ok_or_else(|| format!("\"{}\" is not a number", text.trim()))
}

/// A size, a count or a position.
pub(super) fn count(text: &str, n: usize) -> Result<usize, String> {
    const MAX: i128 = 8 * MAX_ELEMENT_OCTETS as i128;
    match evaluate(text, n)? {
        Value::Whole(count @ 1..=MAX) => Ok(count as usize),
        Value::Whole(1..) => Err(format!("{text} exceeds the limit of {MAX} bits")),
        _ => Err(format!("sizes and positions count from 1, and {} does not", text.trim())),
    }
}

/// Without spaces, as in `999 999`, and with printed signs and superscripts in ASCII.
fn plain(text: &str) -> String {
    const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿⁱ";
    let (mut plain, mut was_raised) = (String::new(), false);
    for character in text.chars().filter(|character| !character.is_whitespace()) {
        let lowered = RAISED.chars().zip("0123456789+-ni".chars()).find(|pair| pair.0 == character);
        if lowered.is_some() != was_raised {
            plain += if was_raised { ")" } else { "^(" };
            was_raised = !was_raised;
        }
        plain.push(match lowered.map_or(character, |pair| pair.1) {
            '−' | '–' | '‑' => '-',
            '×' | '·' => '*',
            '{' => '(',
            '}' => ')',
            other => other,
        });
    }
    plain + if was_raised { ")" } else { "" }
}

pub(super) fn float(value: Value) -> f64 {
    value.to_f64().unwrap_or(f64::NAN)
}

fn apply(
    left: Value,
    right: Value,
    exact: fn(i128, i128) -> Option<i128>,
    inexact: fn(f64, f64) -> f64,
) -> Value {
    match (left, right) {
        (Value::Whole(left), Value::Whole(right)) => exact(left, right).map(Value::Whole),
        _ => None,
    }
    .unwrap_or_else(|| Value::Number(inexact(float(left), float(right))))
}

struct Reader<'a> {
    rest: &'a str,
    n: usize,
}

impl Reader<'_> {
    fn eat(&mut self, character: char) -> bool {
        self.rest.strip_prefix(character).map(|rest| self.rest = rest).is_some()
    }

    fn sum(&mut self) -> Option<Value> {
        let mut sum = self.product()?;
        loop {
            if self.rest.starts_with(['+', '-']) {
                sum = apply(sum, self.product()?, i128::checked_add, |a, b| a + b);
            } else {
                return Some(sum);
            }
        }
    }

    fn product(&mut self) -> Option<Value> {
        let mut product = self.signed()?;
        loop {
            if self.eat('/') {
                product = Value::Number(float(product) / float(self.signed()?));
            } else if self.eat('*') || self.rest.starts_with(['(', 'n', 'i']) {
                product = apply(product, self.signed()?, i128::checked_mul, |a, b| a * b);
            } else {
                return Some(product);
            }
        }
    }

    fn signed(&mut self) -> Option<Value> {
        if self.eat('-') {
            return Some(apply(Value::Whole(0), self.signed()?, i128::checked_sub, |a, b| a - b));
        }
        self.eat('+');
        let base = self.atom()?;
        if !self.eat('^') {
            return Some(base);
        }
        let exact = |base: i128, power: i128| base.checked_pow(power.try_into().ok()?);
        Some(apply(base, self.signed()?, exact, f64::powf))
    }

    fn atom(&mut self) -> Option<Value> {
        if self.eat('(') {
            return self.sum().filter(|_| self.eat(')'));
        }
        if self.eat('n') || self.eat('i') {
            return Some(Value::Whole(self.n as i128));
        }
        let end = self.rest.find(|next: char| !next.is_ascii_digit() && next != '.');
        let (digits, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        self.rest = rest;
        digits.parse().map(Value::Whole).or_else(|_| digits.parse().map(Value::Number)).ok()
    }
}
