//! IEC 60870-5-4 elements, built in or declared by the user.

mod declaration;
mod lookup;
mod notation;
#[cfg(test)]
mod tests;
mod time;
mod view;

use std::borrow::Cow;
use std::sync::Arc;

pub use iec_elements::Mode;
use iec_elements::catalog::{self, Entry};

use crate::message::{Report, Want};
use crate::model::text::Escaped;
use crate::model::{Address, Finding, Layer, Node, Quality, Reading, Value};
pub(crate) use declaration::Declaration;
pub(crate) use time::{CENTURY, civil};
pub(crate) use view::{Place, json};

/// An element and the mode it is sent in.
#[derive(Debug, Clone)]
pub struct Choice {
    source: Source,
    mode: Mode,
}

#[derive(Debug, Clone)]
enum Source {
    BuiltIn(&'static Entry),
    Declared(Arc<notation::Element>),
}

/// The names of the built-in elements: clause 6, the shortened times, then parts 101 and 104.
pub fn names() -> Vec<&'static str> {
    catalog::all().map(Entry::name).collect()
}

impl Choice {
    /// A built-in element, or a type of clause 5 such as `I24`, in any letter case. The error
    /// lists the nearest names.
    pub fn named(name: &str, mode: Mode) -> Result<Self, String> {
        let source = match (lookup::find(name), notation::Element::of_type(name)) {
            (Some(entry), _) => Source::BuiltIn(entry),
            (None, Some(element)) => Source::Declared(Arc::new(element)),
            (None, None) => return Err(lookup::unknown(name, names())),
        };
        Ok(Self { source, mode })
    }

    /// The element `name` of a text in the notation of clause 4, or else its first. The error
    /// gives the line, the column and the cause.
    pub fn declared(text: &str, name: Option<&str>, mode: Mode) -> Result<Self, String> {
        let element = notation::Element::parse(text, name)?;
        Ok(Self { source: Source::Declared(Arc::new(element)), mode })
    }

    /// The element's name.
    pub fn name(&self) -> &str {
        match &self.source {
            Source::BuiltIn(entry) => entry.name(),
            Source::Declared(element) => element.name(),
        }
    }

    /// The element in the size that has this many octets.
    fn sized(&self, octets: usize) -> Result<Cow<'_, Declaration>, String> {
        let entry = match &self.source {
            Source::BuiltIn(entry) => entry,
            Source::Declared(element) => return element.sized(octets),
        };
        let layout = entry.layout(octets).ok_or_else(|| match entry.octets().into_inner() {
            (least, most) if least == most => wrong_length(entry.name(), least, octets),
            (least, most) => format!("{} has {least} to {most} octets, not {octets}", entry.name()),
        })?;
        Ok(Cow::Owned(layout.into()))
    }

    pub(crate) fn examine(&self, bytes: &[u8], want: Want, report: &mut Report) {
        report.protocol = "IEC 5-4";
        report.kind = Escaped(self.name()).to_string().into();
        let mut layer = Layer { name: "Element".into(), ..Layer::default() };
        match self.sized(bytes.len()) {
            Ok(element) => {
                let mut octets = bytes.to_vec();
                if self.mode == Mode::Two {
                    octets.reverse();
                }
                let place = Place { offset: 0, mode: self.mode };
                describe(&element, &octets, place, want, report);
                layer.nodes.extend(want.tree.then(|| element.node(&octets, place)));
            }
            Err(cause) => {
                report.summary = cause.clone();
                report.findings.push(Finding::error(0, &cause));
                layer.nodes.push(Node::new("bytes", 0..bytes.len()).value(bytes));
                layer.error = Some((0, cause));
            }
        }
        if want.tree {
            report.layers.push(Layer { bytes: bytes.to_vec(), ..layer });
        }
    }
}

fn wrong_length(name: &str, expected: usize, found: usize) -> String {
    format!(
        "{} has {}, not {found}",
        Escaped(name),
        crate::model::text::count(expected as u64, "octet")
    )
}

fn describe(element: &Declaration, octets: &[u8], place: Place, want: Want, report: &mut Report) {
    report.summary = element.text(octets);
    let mut out_of_range = Vec::new();
    for (slot, fault) in element.faults(octets) {
        let bytes = place.bytes(*slot.field.bits(0).start(), slot.field.last(), octets.len());
        let message = format!("{} is {fault}", Escaped(&slot.name));
        report.findings.push(Finding::warning(bytes.start, message));
        out_of_range.push(slot.name.as_ref());
    }
    let time = time::read(element, octets);
    if out_of_range.is_empty() && time.as_ref().is_some_and(|time| !time.possible) {
        report.findings.push(Finding::warning(0, "the calendar has no such date"));
    }
    let date = time.and_then(|time| time.date);
    if want.json {
        report.json.insert("fields".into(), element.json(octets));
        report.json.insert("out_of_range".into(), out_of_range.as_slice().into());
        let meanings = element.combinations(octets);
        report.json.extend((!meanings.is_empty()).then(|| ("meanings".into(), meanings.into())));
        report.json.extend(date.map(|date| ("date_time".into(), date.to_string().into())));
    }
    if want.readings {
        report.readings.extend(readings(element, octets, date.map(civil)));
    }
}

/// A reading for each item of each field. The standard's quality bits go with all of them, and a
/// value out of range is marked invalid.
fn readings(
    element: &Declaration,
    octets: &[u8],
    time: Option<crate::model::Time>,
) -> Vec<Reading> {
    let set = element.slots.iter().filter(|slot| slot.value(octets) == Value::Bool(true));
    let quality: Quality = set
        .filter_map(|slot| Quality::from_name(if slot.name == "ER" { "IV" } else { &slot.name }))
        .collect();
    let values = element.slots.iter().flat_map(|slot| {
        let faulty = slot.values(octets).any(|value| slot.fault(value).is_some());
        let quality = if faulty { quality | Quality::IV } else { quality };
        slot.items(octets).into_iter().map(move |(name, value)| (name, value, quality))
    });
    (values.zip(1..))
        .map(|((name, value, quality), position)| Reading {
            time,
            address: Address::Position(position),
            name,
            value,
            unit: "",
            quality,
        })
        .collect()
}
