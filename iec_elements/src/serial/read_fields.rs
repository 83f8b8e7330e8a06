//! An element from a map of its fields.
//!
//! Without `octets`, every field must be there and in range. With it, the element starts from
//! those octets, and a field that says something else replaces its bits, if it is in range.

use core::fmt;
use core::marker::PhantomData;

use serde::Deserializer;
use serde::de::{self, DeserializeSeed, Error as _, MapAccess, SeqAccess, Unexpected, Visitor};

use super::OCTETS;
use crate::element::set_bit;
use crate::layout::{Field, Kind, Value};
use crate::{Element, Error, Overflow};

pub(super) fn deserialize<'de, E: Element, D: Deserializer<'de>>(from: D) -> Result<E, D::Error> {
    from.deserialize_map(Fields(PhantomData))
}

struct Fields<E>(PhantomData<E>);

/// The bits that the map gave, and which they are.
struct Given<E> {
    bits: E,
    mask: E,
}

impl<'de, E: Element> Visitor<'de> for Fields<E> {
    type Value = E;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the fields of {}", E::LAYOUT.name())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<E, A::Error> {
        let zero = E::from_fn(|_| 0);
        let (mut given, mut octets) = (Given { bits: zero, mask: zero }, None);
        // An element has at most 128 bits in fields, or else a string and five flags.
        let mut seen = 0_u128;
        while let Some((index, field)) = map.next_key_seed(Key::<E>(PhantomData))? {
            let repeated = match index {
                Some(index) => seen >> index & 1 == 1,
                None => octets.is_some(),
            };
            if repeated {
                return Err(A::Error::duplicate_field(field.name));
            }
            seen |= index.map_or(0, |index| 1 << index);
            let given = match index {
                Some(_) => &mut given,
                None => octets.insert(Given { bits: zero, mask: zero }),
            };
            map.next_value_seed(Content { field, item: None, given })?;
        }
        let mut element = octets.as_ref().map_or(zero, |octets| octets.bits);
        for field in E::LAYOUT.fields() {
            for item in 0..field.count {
                let is_given = field.raw_in(&|index| given.mask.octet(index), item) != 0;
                let raw = field.raw_in(&|index| given.bits.octet(index), item);
                let old = field.read_in(&|index| element.octet(index), item);
                if octets.is_some() && (!is_given || encode(&field, old) == Ok(raw)) {
                    continue;
                } else if !is_given {
                    return Err(A::Error::missing_field(field.name));
                } else if !field.admits(field.decode(raw)) {
                    return Err(A::Error::custom(field.refusal(field.decode(raw))));
                }
                field.place(item, raw, &mut |bit, on| set_bit(&mut element, bit, on));
            }
        }
        Ok(element)
    }
}

/// Codes whatever the bits can hold, in range or not.
fn encode(field: &Field, value: Value) -> Result<u64, Error> {
    let open = Field { range: None, ..*field };
    open.encode(value, Overflow::Refuse).or_else(|_| {
        // A parser may read the end of a range a last digit too high.
        let end = open.encode(value, Overflow::Saturate).ok();
        end.filter(|end| match (open.decode(*end), value) {
            (Value::Number(end), Value::Number(number)) => {
                (end - number).abs() <= end.abs() * 4.0 * f64::EPSILON
            }
            _ => false,
        })
        .ok_or(field.refusal(value))
    })
}

/// Finds a field and its index; `octets` has none.
struct Key<E>(PhantomData<E>);

impl<'de, E: Element> DeserializeSeed<'de> for Key<E> {
    type Value = (Option<usize>, Field);

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<Self::Value, D::Error> {
        from.deserialize_str(self)
    }
}

impl<E: Element> Visitor<'_> for Key<E> {
    type Value = (Option<usize>, Field);

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a field of {}:", E::LAYOUT.name())?;
        E::LAYOUT.fields().try_for_each(|field| write!(f, " {},", field.name))?;
        write!(f, " or {OCTETS}")
    }

    fn visit_str<Failure: de::Error>(self, name: &str) -> Result<Self::Value, Failure> {
        match E::LAYOUT.fields().enumerate().find(|(_, field)| field.name == name) {
            Some((index, field)) => Ok((Some(index), field)),
            None if name == OCTETS => Ok((None, Field::octets_of::<E>())),
            None => Err(Failure::invalid_value(Unexpected::Str(name), &self)),
        }
    }
}

/// The value of a field, or one item of its list.
struct Content<'a, E> {
    field: Field,
    item: Option<usize>,
    given: &'a mut Given<E>,
}

impl<E: Element> Content<'_, E> {
    fn is_string(&self) -> bool {
        matches!(self.field.kind, Kind::Octets | Kind::Text)
    }

    fn is_list(&self) -> bool {
        self.field.repeated && self.item.is_none()
    }

    fn store(&mut self, item: usize, raw: u64) {
        self.field.place(item, raw, &mut |bit, on| {
            set_bit(&mut self.given.bits, bit, on);
            set_bit(&mut self.given.mask, bit, true);
        });
    }

    fn scalar<Failure: de::Error>(
        mut self,
        value: Value,
        unexpected: Unexpected<'_>,
    ) -> Result<(), Failure> {
        let suits = match (self.field.decode(0), value) {
            (Value::Number(_), Value::Number(_) | Value::Whole(_)) => true,
            (Value::Bool(_), _) => matches!(value, Value::Bool(_)),
            _ => matches!(value, Value::Whole(_)),
        };
        if !suits || self.is_string() || self.is_list() {
            return Err(Failure::invalid_type(unexpected, &self));
        }
        let raw = encode(&self.field, value).map_err(Failure::custom)?;
        self.store(self.item.unwrap_or(0), raw);
        Ok(())
    }
}

impl<'de, E: Element> DeserializeSeed<'de> for Content<'_, E> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<(), D::Error> {
        if self.is_string() { from.deserialize_str(self) } else { from.deserialize_any(self) }
    }
}

impl<'de, E: Element> Visitor<'de> for Content<'_, E> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = self.field.count;
        match (self.field.kind, self.field.decode(0)) {
            (Kind::Octets, _) => write!(f, "{} hex digits", 2 * count),
            (Kind::Text, _) => write!(f, "{count} characters up to U+00FF"),
            _ if self.is_list() => write!(f, "a list of {count}"),
            (_, Value::Bool(_)) => f.write_str("true or false"),
            (_, Value::Number(_)) => f.write_str("a number"),
            _ => f.write_str("an integer"),
        }?;
        write!(f, " for {}", self.field.name)
    }

    fn visit_bool<Failure: de::Error>(self, bit: bool) -> Result<(), Failure> {
        self.scalar(Value::Bool(bit), Unexpected::Bool(bit))
    }

    fn visit_i64<Failure: de::Error>(self, whole: i64) -> Result<(), Failure> {
        self.scalar(Value::Whole(whole.into()), Unexpected::Signed(whole))
    }

    fn visit_u64<Failure: de::Error>(self, whole: u64) -> Result<(), Failure> {
        self.scalar(Value::Whole(whole.into()), Unexpected::Unsigned(whole))
    }

    fn visit_f64<Failure: de::Error>(self, number: f64) -> Result<(), Failure> {
        self.scalar(Value::Number(number), Unexpected::Float(number))
    }

    /// Bits that were not in the code: only `octets` can give them.
    fn visit_unit<Failure: de::Error>(self) -> Result<(), Failure> {
        Ok(())
    }

    fn visit_none<Failure: de::Error>(self) -> Result<(), Failure> {
        Ok(())
    }

    fn visit_str<Failure: de::Error>(mut self, text: &str) -> Result<(), Failure> {
        let unexpected = Unexpected::Str(text);
        if !self.is_string() {
            return match text.parse::<f64>() {
                Ok(number) if matches!(text, "NaN" | "inf" | "-inf") => {
                    self.scalar(Value::Number(number), unexpected)
                }
                _ => Err(Failure::invalid_type(unexpected, &self)),
            };
        }
        let mut characters = text.chars();
        for item in 0..self.field.count {
            let octet = if self.field.kind == Kind::Text {
                characters.next().map(u32::from).filter(|code| *code < 256)
            } else {
                let mut digit = || characters.next()?.to_digit(16);
                digit().zip(digit()).map(|(high, low)| high << 4 | low)
            };
            let octet = octet.ok_or_else(|| Failure::invalid_value(unexpected, &self))?;
            self.store(item, octet.into());
        }
        characters.next().map_or(Ok(()), |_| Err(Failure::invalid_value(unexpected, &self)))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        if !self.is_list() {
            return Err(A::Error::invalid_type(Unexpected::Seq, &self));
        }
        for item in 0..self.field.count {
            let content = Content { field: self.field, item: Some(item), given: &mut *self.given };
            if list.next_element_seed(content)?.is_none() {
                return Err(A::Error::invalid_length(item, &self));
            }
        }
        match list.next_element::<de::IgnoredAny>()? {
            Some(_) => Err(A::Error::invalid_length(self.field.count + 1, &self)),
            None => Ok(()),
        }
    }
}
