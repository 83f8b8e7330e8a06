//! An element as a line of text, a tree and JSON. The octets are always in the order of mode 1.

use std::fmt::Write;
use std::ops::Range;

use iec_elements::Mode;
use iec_elements::layout::{self, Kind};

use super::declaration::{Declaration, Slot};
use super::time;
use crate::model::text::Escaped;
use crate::model::{BitGrid, Label, Node, Value};

/// Where an element's octets lie in a layer.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Place {
    pub(crate) offset: usize,
    pub(crate) mode: Mode,
}

impl Place {
    /// The bytes that hold the bits `first` to `last` of an element of `length` octets.
    pub(super) fn bytes(self, first: usize, last: usize, length: usize) -> Range<usize> {
        let (start, end) = ((first - 1) / 8, last.div_ceil(8));
        match self.mode {
            Mode::One => self.offset + start..self.offset + end,
            Mode::Two => self.offset + length - end..self.offset + length - start,
        }
    }
}

impl Slot {
    fn is_string(&self) -> bool {
        matches!(self.field.kind(), Kind::Octets | Kind::Text)
    }

    fn item(&self, value: layout::Value) -> Value {
        match value {
            layout::Value::Bool(bit) => Value::Bool(bit),
            layout::Value::Whole(whole) => Value::Integer(whole),
            layout::Value::Number(number) => {
                match (self.field.kind(), self.field.bits(0).count()) {
                    (Kind::Real(23), 32) => Value::F32(number as f32),
                    _ => Value::F64(number),
                }
            }
            _ => Value::None,
        }
    }

    /// The value of a field that is not a list.
    pub(crate) fn value(&self, octets: &[u8]) -> Value {
        let string = self.values(octets).filter_map(|value| value.to_f64()).map(|code| code as u8);
        match self.field.kind() {
            Kind::Octets => Value::Bytes(string.collect()),
            Kind::Text => Value::Text(string.map(char::from).collect()),
            _ => self.values(octets).next().map_or(Value::None, |value| self.item(value)),
        }
    }

    /// Its one value, or each item of a list under a numbered name.
    pub(super) fn items(&self, octets: &[u8]) -> Vec<(Label, Value)> {
        if !self.field.is_repeated() {
            return vec![(self.name.clone(), self.value(octets))];
        }
        let named = |(value, item)| (format!("{}{item}", self.name).into(), self.item(value));
        self.values(octets).zip(1_usize..).map(named).collect()
    }

    fn json(&self, octets: &[u8]) -> serde_json::Value {
        match self.field.is_repeated() {
            true => self.values(octets).map(|value| json(&self.item(value))).collect(),
            false => json(&self.value(octets)),
        }
    }

    fn note(&self, value: layout::Value) -> String {
        let meaning = self.meaning(value).map(|meaning| Escaped(meaning).to_string());
        let function = || Escaped(&self.function).to_string();
        match (self.fault(value), meaning, value) {
            (Some(fault), Some(meaning), _) if !fault.ends_with(&meaning) => {
                format!("out of range: {fault}; {meaning}")
            }
            (Some(fault), ..) => format!("out of range: {fault}"),
            (None, Some(meaning), _) => meaning,
            (None, None, layout::Value::Bool(false)) => String::new(),
            (None, None, layout::Value::Whole(bits)) if self.field.kind() == Kind::Bits => {
                let digits = self.field.bits(0).count().div_ceil(4);
                format!("0x{bits:0digits$x} {}", function()).trim_end().to_owned()
            }
            (None, None, _) => function(),
        }
    }

    fn node(&self, octets: &[u8], place: Place) -> Node {
        let field = &self.field;
        let bytes = place.bytes(*field.bits(0).start(), field.last(), octets.len());
        let node = Node::new(self.name.clone(), bytes).of_type(field.to_string());
        if self.is_string() {
            return node.value(self.value(octets)).note(Escaped(&self.function).to_string());
        }
        let fill = |node: Node, value| node.value(self.item(value)).note(self.note(value));
        if !field.is_repeated() {
            return self.values(octets).fold(node, fill);
        }
        let items = self.values(octets).enumerate().map(|(item, value)| {
            let bytes =
                place.bytes(*field.bits(item).start(), *field.bits(item).end(), octets.len());
            fill(Node::new(format!("{}{}", self.name, item + 1), bytes), value)
        });
        node.children(items.collect())
    }

    fn write_item(&self, value: layout::Value, out: &mut String) {
        // Writing to a string cannot fail.
        let _ = match self.item(value) {
            Value::None | Value::Bool(_) => write!(out, "{value}"),
            shown => write!(out, "{shown}"),
        };
        let meaning = self.meaning(value).filter(|_| !self.field.is_repeated());
        let _ = match (meaning, self.fault(value)) {
            (Some(meaning), Some(_)) => write!(out, " (out of range: {})", Escaped(meaning)),
            (None, Some(_)) => write!(out, " (out of range)"),
            (Some(meaning), None) => write!(out, " ({})", Escaped(meaning)),
            (None, None) => Ok(()),
        };
    }

    /// `name=value`; but a plain flag is its name when set, and nothing otherwise.
    fn text(&self, octets: &[u8]) -> Option<String> {
        let name = Escaped(&self.name);
        let mut out = if self.name == "value" { String::new() } else { format!("{name}=") };
        let first = self.values(octets).next()?;
        match first {
            _ if self.is_string() => out += &self.value(octets).to_string(),
            _ if self.field.is_repeated() => {
                for (item, value) in self.values(octets).enumerate() {
                    out += if item == 0 { "[" } else { ", " };
                    self.write_item(value, &mut out);
                }
                out += "]";
            }
            layout::Value::Bool(set)
                if !out.is_empty()
                    && self.meaning(first).is_none()
                    && self.fault(first).is_none() =>
            {
                return set.then(|| name.to_string());
            }
            _ => self.write_item(first, &mut out),
        }
        Some(out)
    }
}

pub(crate) fn json(value: &Value) -> serde_json::Value {
    // Only a map whose keys are not strings could fail.
    serde_json::to_value(value).unwrap_or_default()
}

impl Declaration {
    /// One line, safe for a terminal.
    pub(crate) fn text(&self, octets: &[u8]) -> String {
        if let Some(time) = time::read(self, octets) {
            return time.text;
        }
        let mut parts: Vec<_> = self.slots.iter().filter_map(|slot| slot.text(octets)).collect();
        parts.extend(self.combinations(octets).iter().map(|text| format!("({})", Escaped(text))));
        if parts.is_empty() { "no flag set".into() } else { parts.join(" ") }
    }

    /// Whether every field is in range, and a date exists.
    pub(crate) fn is_valid(&self, octets: &[u8]) -> bool {
        self.faults(octets).next().is_none()
            && time::read(self, octets).is_none_or(|time| time.possible)
    }

    /// The fields by name.
    pub(crate) fn json(&self, octets: &[u8]) -> serde_json::Value {
        self.slots.iter().map(|slot| (slot.name.to_string(), slot.json(octets))).collect()
    }

    pub(crate) fn grid(&self, octets: &[u8]) -> BitGrid {
        let mut fields: Vec<(Label, usize, usize)> = Vec::new();
        for slot @ Slot { name, field, .. } in &self.slots {
            for item in 0..if slot.is_string() { 1 } else { field.count() } {
                let (first, last) = field.bits(item).into_inner();
                match field.kind() {
                    _ if slot.is_string() => fields.push((name.clone(), first, field.last())),
                    _ if field.is_repeated() => {
                        fields.push((format!("{name}{}", item + 1).into(), first, last));
                    }
                    Kind::Real(j) => fields.extend([
                        ("fraction".into(), first, first + j - 1),
                        ("exponent".into(), first + j, last - 1),
                        ("sign".into(), last, last),
                    ]),
                    _ => fields.push((name.clone(), first, last)),
                }
                let sign = field.sign_bit(item);
                fields.extend(sign.map(|bit| (format!("S{}", item + 1).into(), bit, bit)));
            }
        }
        fields.sort_by_key(|(_, first, _)| *first);
        BitGrid { octets: octets.to_vec(), fields }
    }

    /// The element, with its bit grid and a child for each field.
    pub(crate) fn node(&self, octets: &[u8], place: Place) -> Node {
        let mut node = Node::new(self.name.clone(), place.offset..place.offset + octets.len());
        node.bit_grid = Some(self.grid(octets));
        node.children = self.slots.iter().map(|slot| slot.node(octets, place)).collect();
        if let [only] = node.children.as_mut_slice()
            && only.name == "value"
            && only.children.is_empty()
        {
            node.value = std::mem::take(&mut only.value);
            node.type_name = std::mem::take(&mut only.type_name);
            node.note = std::mem::take(&mut only.note);
            node.children.clear();
        } else {
            node.note = self.text(octets);
        }
        node.children.extend(self.reserved(octets, place));
        node
    }

    /// The reserved bits that are set, which no field would show.
    fn reserved(&self, octets: &[u8], place: Place) -> Option<Node> {
        let bits: Vec<_> = (self.used_bits().into_iter().enumerate())
            .filter(|(bit, used)| !used && octets[bit / 8] >> (bit % 8) & 1 == 1)
            .map(|(bit, _)| bit + 1)
            .collect();
        let bytes = place.bytes(*bits.first()?, *bits.last()?, octets.len());
        let list: Vec<_> = bits.iter().map(usize::to_string).collect();
        let plural = if bits.len() == 1 { "" } else { "s" };
        Some(Node::new("reserved", bytes).note(format!("bit{plural} {} set", list.join(", "))))
    }
}
