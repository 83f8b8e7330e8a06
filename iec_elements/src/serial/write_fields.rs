//! An element as a map of its fields.

use core::fmt::{self, Write};

use serde::ser::{SerializeMap, SerializeSeq};
use serde::{Serialize, Serializer};

use crate::display::View;
use crate::element::set_bit;
use crate::layout::{Field, Kind, Value};
use crate::{Element, Overflow};

pub(super) fn serialize<E: Element, S: Serializer>(element: &E, to: S) -> Result<S::Ok, S::Error> {
    let octet = &|index| element.octet(index);
    let fields = E::LAYOUT.fields().chain((!is_settled(element)).then(Field::octets_of::<E>));
    let mut map = to.serialize_map(Some(fields.clone().count()))?;
    for field in fields {
        map.serialize_entry(field.name, &View { field, octet })?;
    }
    map.end()
}

/// Whether a constructor would give these very bits from the fields' values.
fn is_settled<E: Element>(element: &E) -> bool {
    let mut rebuilt = E::from_fn(|_| 0);
    for field in E::LAYOUT.fields() {
        for item in 0..field.count {
            let value = field.read_in(&|index| element.octet(index), item);
            let Ok(raw) = field.encode(value, Overflow::Refuse) else { return false };
            field.place(item, raw, &mut |bit, on| set_bit(&mut rebuilt, bit, on));
        }
    }
    (0..E::OCTETS).all(|index| rebuilt.octet(index) == element.octet(index))
}

impl Serialize for View<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match self.field.kind {
            Kind::Octets => to.collect_str(&format_args!("{self:?}")),
            Kind::Text => to.collect_str(&fmt::from_fn(|f| {
                self.octets().try_for_each(|octet| f.write_char(octet.into()))
            })),
            _ if self.field.repeated => {
                let mut list = to.serialize_seq(Some(self.field.count))?;
                self.values().try_for_each(|value| list.serialize_element(&Item(self, value)))?;
                list.end()
            }
            _ => Item(self, self.field.read_in(self.octet, 0)).serialize(to),
        }
    }
}

struct Item<'a>(&'a View<'a>, Value);

impl Serialize for Item<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match self.1 {
            Value::Bool(bit) => to.serialize_bool(bit),
            Value::Whole(whole) => match u64::try_from(whole) {
                Ok(whole) => to.serialize_u64(whole),
                Err(_) => to.serialize_i64(whole as i64),
            },
            // JSON has no such numbers, and `null` would not tell them apart.
            Value::Number(number) if !number.is_finite() => to.collect_str(&number),
            Value::Number(number) if self.0.is_single_precision() => {
                to.serialize_f32(number as f32)
            }
            Value::Number(number) => to.serialize_f64(number),
            Value::Invalid(_) => to.serialize_none(),
        }
    }
}
