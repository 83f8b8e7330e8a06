//! A number in each element.

use iec_elements::layout::{Field, Kind, Layout, Value};
use iec_elements::{Error, Overflow, catalog};

use super::{Encoding, Encodings};
use crate::codecs::element::Declaration;

/// The elements of parts 101 and 104 that carry a measurement. The others are codes.
const MEASURED: [&str; 4] = ["NVA", "SVA", "VTI", "BCR"];

/// `None` when `text` is not a number.
pub(super) fn encode(text: &str) -> Option<Result<Encodings, String>> {
    let number = match parse(text)? {
        Ok(number) => number,
        Err(cause) => return Some(Err(cause)),
    };
    let mut encodings = Encodings::default();
    for entry in catalog::STANDARD.iter().chain(MEASURED.into_iter().filter_map(catalog::find)) {
        let (least, most) = entry.octets().into_inner();
        let Some(field) = entry.layout(least).and_then(|layout| number_field(&layout)) else {
            continue;
        };
        // The sizes of a list differ only in how many numbers they hold.
        let most = if field.is_repeated() { least } else { most };
        for layout in (least..=most).filter_map(|octets| entry.layout(octets)) {
            let name = match least < most {
                true => format!("{} ({} octets)", entry.name(), layout.octets()),
                false => entry.name().to_owned(),
            };
            match row(layout, number) {
                Some(Ok(row)) => encodings.rows.push(Encoding { element: name, ..row }),
                Some(Err(cause)) => encodings.refused.push((name, cause)),
                None => {}
            }
        }
    }
    Some(Ok(encodings))
}

fn parse(text: &str) -> Option<Result<Value, String>> {
    let text = text.replace('_', "").to_ascii_lowercase();
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(&text);
    let (radix, digits) = match unsigned.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, unsigned),
    };
    if let Ok(whole) = i128::from_str_radix(digits, radix)
        && !digits.starts_with(['+', '-'])
    {
        return Some(Ok(Value::Whole(if text.starts_with('-') { -whole } else { whole })));
    }
    let number: f64 = text.parse().ok()?;
    let has_digits = text.split('e').next()?.contains(|digit| matches!(digit, '1'..='9'));
    Some(match has_digits && (number == 0.0 || number.is_infinite()) {
        true => Err("the number is beyond what a 64-bit float can hold".into()),
        false => Ok(Value::Number(number)),
    })
}

fn number_field(layout: &Layout) -> Option<Field> {
    let names = ["value", "values", "SC", "SPI"];
    layout.fields().next().filter(|field| names.contains(&field.name()))
}

fn row(layout: Layout, number: Value) -> Option<Result<Encoding, String>> {
    let field = number_field(&layout)?;
    let mut octets = vec![0; layout.octets()];
    match field.write(&mut octets, 0, number, Overflow::Refuse) {
        Ok(()) => {}
        Err(Error::OutOfRange { allowed, .. }) => return Some(Err(format!("outside {allowed}"))),
        Err(_) => return Some(Err("it has no NaN".into())),
    }
    let held = field.read(&octets, 0)?;
    let error = match (number, held.to_f64()?) {
        // A float would lose the last digits of a long integer.
        (Value::Whole(whole), held) if held.abs() > 1e15 => {
            // A real may round up to 2^127, which is one more than `i128` has.
            (held.abs() as u128).wrapping_sub(whole.unsigned_abs()) as i128 as f64 * held.signum()
        }
        (_, held) if held.is_finite() => held - number.to_f64()?,
        _ => 0.0,
    };
    let meaning = field.meaning(held);
    if error != 0.0 && (meaning.is_some() || field.kind() == Kind::Bits) {
        return Some(Err("it holds states, which are not rounded".into()));
    }
    let row = Encoding::new(&Declaration::from(layout), octets, held.to_string(), error);
    Some(Ok(Encoding { note: meaning.unwrap_or_default().into(), ..row }))
}
