//! "Copy as Rust type": the structs that read a `Data` value with `serde_axdr::data`.
//!
//! No text from the capture reaches the code: names come from the value's shape alone.

use std::collections::HashMap;
use std::fmt::Write;

use serde_axdr::Data;

use crate::codecs::cosem::objects::scaler_unit;
use crate::codecs::cosem::{LENIENT, leaf};

const OBIS: &str = "serde_axdr::cosem::Obis";
const DATE_TIME: &str = "serde_axdr::cosem::DateTime";
const SCALER_UNIT: &str = "serde_axdr::cosem::ScalerUnit";
const OCTETS: &str = "Vec<u8>";
const ANY: &str = "serde_axdr::Data";
/// A longer array of unlike elements is no record, and gets no field for each.
const MAX_UNLIKE: usize = 64;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
enum Shape {
    /// The elements of an empty array.
    Unseen,
    Null,
    Optional(Box<Shape>),
    Integer {
        signed: bool,
        bits: u8,
    },
    Named(&'static str),
    List(Box<Shape>),
    Struct(Vec<Shape>),
    /// An array whose elements differ.
    Tuple(Vec<Shape>),
}

/// Writes the structs that read one tagged `Data` value with `serde_axdr::data`.
pub fn rust_type(data: &[u8]) -> Result<String, String> {
    let value: Data = LENIENT
        .decode(data)
        .map_err(|error| crate::model::text::Escaped(&error.to_string()).to_string())?;
    let mut writer = Writer::default();
    let root = writer.name(&shape(&value), "Value");
    let alias =
        if root == "Value" { String::new() } else { format!("\npub type Value = {root};\n") };
    Ok(format!(
        "// let value: Value = serde_axdr::data::from_slice(bytes)?;\n{alias}{}",
        writer.items.concat()
    ))
}

fn shape(value: &Data) -> Shape {
    let integer = |signed, bits| Shape::Integer { signed, bits };
    match value {
        _ if scaler_unit(value).is_some() => Shape::Named(SCALER_UNIT),
        _ if leaf::date_time(value).is_some() => Shape::Named(DATE_TIME),
        _ if leaf::obis(value).is_some() => Shape::Named(OBIS),
        Data::Null => Shape::Null,
        Data::Structure(fields) => Shape::Struct(fields.iter().map(shape).collect()),
        Data::Array(_) | Data::CompactArray(_) => {
            let shapes = value.elements().unwrap_or_default().iter().map(shape).collect::<Vec<_>>();
            match shapes.iter().try_fold(Shape::Unseen, merge) {
                Some(element) => Shape::List(Box::new(element)),
                None if shapes.len() <= MAX_UNLIKE => Shape::Tuple(shapes),
                None => Shape::List(Box::new(Shape::Named(ANY))),
            }
        }
        Data::Unsigned(_) => integer(false, 8),
        Data::LongUnsigned(_) => integer(false, 16),
        Data::DoubleLongUnsigned(_) => integer(false, 32),
        Data::Long64Unsigned(_) => integer(false, 64),
        Data::Integer(_) => integer(true, 8),
        Data::Long(_) => integer(true, 16),
        Data::DoubleLong(_) => integer(true, 32),
        Data::Long64(_) => integer(true, 64),
        Data::Boolean(_) => Shape::Named("bool"),
        Data::Float32(_) | Data::FloatingPoint(_) => Shape::Named("f32"),
        Data::Float64(_) => Shape::Named("f64"),
        Data::Enum(_) => Shape::Named("serde_axdr::data::Enum"),
        Data::BitString(_) => Shape::Named("serde_axdr::BitString"),
        Data::Date(_) => Shape::Named("serde_axdr::cosem::Date"),
        Data::Time(_) => Shape::Named("serde_axdr::cosem::Time"),
        Data::OctetString(_) => Shape::Named(OCTETS),
        // A strict reader refuses this as text.
        Data::VisibleString(text) if serde_axdr::VisibleString::new(text).is_none() => {
            Shape::Named(OCTETS)
        }
        Data::VisibleString(_) | Data::Utf8String(_) | Data::GeneralizedTime(_) => {
            Shape::Named("String")
        }
        _ => Shape::Named(ANY),
    }
}

/// A shape that reads both, if there is one short of any `Data`.
fn merge(one: Shape, other: &Shape) -> Option<Shape> {
    let is_octets = |name| [OBIS, DATE_TIME, OCTETS, "String"].contains(name);
    Some(match (one, other) {
        (one, other) if one == *other => one,
        (one, Shape::Unseen) | (one @ Shape::Optional(_), Shape::Null) => one,
        (Shape::Unseen, other) | (Shape::Null, other @ Shape::Optional(_)) => other.clone(),
        (Shape::Null, other) => Shape::Optional(Box::new(other.clone())),
        (one, Shape::Null) => Shape::Optional(Box::new(one)),
        (Shape::Optional(one), Shape::Optional(other)) => {
            Shape::Optional(Box::new(merge(*one, other)?))
        }
        (Shape::Optional(one), other) => Shape::Optional(Box::new(merge(*one, other)?)),
        (one, Shape::Optional(other)) => Shape::Optional(Box::new(merge(one, other)?)),
        (
            Shape::Integer { signed, bits },
            &Shape::Integer { signed: other_signed, bits: other_bits },
        ) => {
            // A signed type holds an unsigned one of half its width.
            let width = |is_signed: bool, bits: u8| {
                if signed != other_signed && !is_signed { bits * 2 } else { bits }
            };
            Shape::Integer {
                signed: signed || other_signed,
                bits: width(signed, bits).max(width(other_signed, other_bits)),
            }
        }
        (Shape::Named(one), Shape::Named(other)) if is_octets(&one) && is_octets(other) => {
            Shape::Named(OCTETS)
        }
        (Shape::Named(ANY), Shape::Integer { .. }) | (Shape::Integer { .. }, Shape::Named(ANY)) => {
            Shape::Named(ANY)
        }
        (Shape::List(one), Shape::List(other)) => Shape::List(Box::new(merge(*one, other)?)),
        (Shape::Struct(one), Shape::Struct(other)) if one.len() == other.len() => Shape::Struct(
            one.into_iter()
                .zip(other)
                .map(|(one, other)| merge(one, other))
                .collect::<Option<_>>()?,
        ),
        _ => return None,
    })
}

#[derive(Default)]
struct Writer {
    items: Vec<String>,
    names: HashMap<Shape, String>,
    uses_of_stem: HashMap<&'static str, usize>,
}

impl Writer {
    /// The Rust type of a shape, declaring a struct named after `stem` if it needs one.
    fn name(&mut self, shape: &Shape, stem: &'static str) -> String {
        match shape {
            // Nothing shows what it will hold another time.
            Shape::Unseen | Shape::Null => ANY.to_owned(),
            Shape::Named(name) => (*name).to_owned(),
            Shape::Integer { signed, bits } => format!("{}{bits}", if *signed { 'i' } else { 'u' }),
            Shape::Optional(inner) => format!("Option<{}>", self.name(inner, stem)),
            Shape::List(element) => format!("Vec<{}>", self.name(element, "Row")),
            Shape::Struct(fields) | Shape::Tuple(fields) => {
                self.names.get(shape).cloned().unwrap_or_else(|| self.declare(shape, fields, stem))
            }
        }
    }

    fn declare(&mut self, shape: &Shape, fields: &[Shape], stem: &'static str) -> String {
        let uses = self.uses_of_stem.entry(stem).and_modify(|uses| *uses += 1).or_insert(1);
        let name = if *uses == 1 { stem.to_owned() } else { format!("{stem}{uses}") };
        self.names.insert(shape.clone(), name.clone());
        let slot = self.items.len();
        self.items.push(String::new());

        let is_tuple = matches!(shape, Shape::Tuple(_));
        let mut item = format!(
            "\n#[derive(Debug, serde::Deserialize)]\npub struct {name}{}\n",
            if is_tuple { "(" } else { " {" }
        );
        let mut used = Vec::new();
        for (index, field) in fields.iter().enumerate() {
            let label = match field_stem(field) {
                _ if is_tuple => String::new(),
                Some(stem) if !used.contains(&stem) => {
                    used.push(stem);
                    format!("{stem}: ")
                }
                stem => format!("{}_{}: ", stem.unwrap_or("field"), index + 1),
            };
            let _ = writeln!(item, "    pub {label}{},", self.name(field, "Item"));
        }
        self.items[slot] = item + if is_tuple { ");\n" } else { "}\n" };
        name
    }
}

fn field_stem(shape: &Shape) -> Option<&'static str> {
    match shape {
        Shape::Optional(inner) => field_stem(inner),
        Shape::Named(OBIS) => Some("logical_name"),
        Shape::Named(DATE_TIME) => Some("time"),
        Shape::Named(SCALER_UNIT) => Some("scaler_unit"),
        _ => None,
    }
}
