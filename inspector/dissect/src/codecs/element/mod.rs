//! IEC 60870-5-4 elements, built in or declared by the user.

mod declaration;
mod decoded;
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

use crate::model::text::Escaped;
pub(crate) use declaration::Declaration;
pub(crate) use decoded::Decoded;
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
}

fn wrong_length(name: &str, expected: usize, found: usize) -> String {
    format!(
        "{} has {}, not {found}",
        Escaped(name),
        crate::model::text::count(expected as u64, "octet")
    )
}
