//! Declarations as data (clause 4): what [`element!`](crate::element!) takes, and what a tool
//! reads to show any element.
//!
//! Bits are numbered as in the standard: bit 1 is the least significant bit of octet 1.
//!
//! ```
//! use iec_elements::layout::Value;
//! use iec_elements::{Cp8ValueError, Element};
//!
//! let fields = Cp8ValueError::LAYOUT.fields();
//! let read: Vec<_> = fields.map(|field| (field.name(), field.read(&[0x85], 0))).collect();
//! assert_eq!(read, [("value", Some(Value::Whole(5))), ("ER", Some(Value::Bool(true)))]);
//! ```

pub(crate) mod access;
mod codes;
mod field;
mod octets;
mod real;
mod value;

use core::ops::RangeInclusive;

pub use field::{Code, Field, Kind};
pub(crate) use real::power_of_two;
pub use value::{Interval, Value};

/// The declaration of one element.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Layout {
    name: &'static str,
    first: usize,
    last: usize,
    fields: &'static [Field],
    rules: &'static [Rule],
    /// Octets added to the leading string, which moves the other fields up.
    stretch: usize,
}

impl Layout {
    pub(crate) const fn new(
        name: &'static str,
        bits: RangeInclusive<usize>,
        fields: &'static [Field],
        rules: &'static [Rule],
    ) -> Self {
        Self { name, first: *bits.start(), last: *bits.end(), fields, rules, stretch: 0 }
    }

    pub(crate) const fn stretched(self, octets: usize) -> Self {
        Self { stretch: octets, last: self.last + 8 * octets, ..self }
    }

    pub(crate) const fn first_field(&self) -> Field {
        self.fields[0]
    }

    /// Its name in the standard.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The bits that are its own, and that condensed packing keeps.
    pub const fn bits(&self) -> RangeInclusive<usize> {
        self.first..=self.last
    }

    /// How many octets it takes on its own.
    pub const fn octets(&self) -> usize {
        self.last.div_ceil(8)
    }

    /// Its fields, each flag as one. Bits in none of them are reserved.
    pub fn fields(&self) -> impl Iterator<Item = Field> + Clone + use<> {
        let stretch = self.stretch;
        self.fields.iter().flat_map(move |field| {
            let (members, offset) = match field.members {
                [] => (core::slice::from_ref(field), 0),
                members => (members, field.start),
            };
            members.iter().map(move |member| match member.kind {
                Kind::Octets | Kind::Text => Field { count: member.count + stretch, ..*member },
                _ => member.shifted(offset + 8 * stretch),
            })
        })
    }

    /// The field of this name.
    pub fn field(&self, name: &str) -> Option<Field> {
        self.fields().find(|field| field.name == name)
    }

    /// The combinations of fields that have a meaning.
    pub const fn rules(&self) -> &'static [Rule] {
        self.rules
    }
}

/// A meaning that depends on several fields (4.9).
///
/// For "a and b, or c", give two rules the same meaning.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Rule {
    meaning: &'static str,
    terms: &'static [(&'static str, Interval)],
    needs_all: bool,
}

impl Rule {
    /// Holds when every named field is in its interval: the standard's "and".
    pub const fn all(meaning: &'static str, terms: &'static [(&'static str, Interval)]) -> Self {
        Self { meaning, terms, needs_all: true }
    }

    /// Holds when some named field is in its interval: the standard's "or".
    pub const fn any(meaning: &'static str, terms: &'static [(&'static str, Interval)]) -> Self {
        Self { meaning, terms, needs_all: false }
    }

    /// What it means when it holds.
    pub const fn meaning(&self) -> &'static str {
        self.meaning
    }

    /// Whether it holds, given each field's value by name.
    pub fn holds(&self, field: impl Fn(&str) -> Option<Value>) -> bool {
        let mut terms = (self.terms.iter())
            .map(|(name, interval)| field(name).is_some_and(|value| interval.contains(value)));
        if self.needs_all { terms.all(|holds| holds) } else { terms.any(|holds| holds) }
    }
}
