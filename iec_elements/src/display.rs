//! `Display` and `Debug`, from an element's layout.

use core::fmt::{self, Formatter, Write};

use crate::Element;
use crate::layout::{Field, Kind, Layout, Value};

/// A field of one element.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub(crate) field: Field,
    pub(crate) octet: &'a dyn Fn(usize) -> u8,
}

impl View<'_> {
    pub(crate) fn values(&self) -> impl Iterator<Item = Value> {
        (0..self.field.count).map(|item| self.field.read_in(self.octet, item))
    }

    /// The items of a string.
    pub(crate) fn octets(&self) -> impl Iterator<Item = u8> {
        (0..self.field.count).map(|item| self.field.raw_in(self.octet, item) as u8)
    }

    pub(crate) fn is_single_precision(&self) -> bool {
        self.field.kind == Kind::Real(23) && self.field.size == 32
    }

    fn item(&self, value: Value, f: &mut Formatter<'_>) -> fmt::Result {
        match value {
            Value::Number(number) if self.is_single_precision() => {
                fmt::Debug::fmt(&(number as f32), f)
            }
            Value::Whole(bits) if self.field.kind == Kind::Bits => {
                write!(f, "{bits:#0width$x}", width = 2 + self.field.size.div_ceil(4))
            }
            _ => fmt::Display::fmt(&value, f),
        }
    }
}

impl fmt::Debug for View<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.field.kind {
            Kind::Octets => self.octets().try_for_each(|octet| write!(f, "{octet:02x}")),
            Kind::Text => {
                f.write_char('"')?;
                (self.octets())
                    .try_for_each(|octet| write!(f, "{}", char::from(octet).escape_debug()))?;
                f.write_char('"')
            }
            _ if self.field.repeated => {
                for (index, value) in self.values().enumerate() {
                    f.write_str(if index == 0 { "[" } else { ", " })?;
                    self.item(value, f)?;
                }
                f.write_char(']')
            }
            _ => self.values().try_for_each(|value| self.item(value, f)),
        }
    }
}

/// Shows the value bare, the other fields by name or by meaning, and a flag only when it is set.
pub fn display<E: Element>(element: &E, f: &mut Formatter<'_>) -> fmt::Result {
    fields(&E::LAYOUT, &|index| element.octet(index), f)?;
    element.combinations().try_for_each(|meaning| write!(f, " ({meaning})"))
}

pub(crate) fn fields(
    layout: &Layout,
    octet: &dyn Fn(usize) -> u8,
    f: &mut Formatter<'_>,
) -> fmt::Result {
    let mut gap = "";
    for field in layout.fields() {
        let (view, value) = (View { field, octet }, field.read_in(octet, 0));
        let meaning = field.meaning(value).filter(|_| !field.repeated);
        let in_range = field.check_in(octet).is_ok();
        let is_flag = matches!(value, Value::Bool(_)) && !field.repeated && in_range;
        if is_flag && meaning.is_none() && value == Value::Bool(false) {
            continue;
        }
        f.write_str(core::mem::replace(&mut gap, " "))?;
        if is_flag {
            f.write_str(meaning.unwrap_or(field.name))?;
            continue;
        }
        if let Some(meaning) = meaning.filter(|_| in_range && field.names_alone(value)) {
            f.write_str(meaning)?;
            continue;
        }
        if !matches!(field.name, "value" | "values" | "text" | "object") {
            write!(f, "{}=", field.name)?;
        }
        fmt::Debug::fmt(&view, f)?;
        if let Some(note) = meaning.or((!in_range).then_some("out of range")) {
            write!(f, " ({note})")?;
        }
    }
    if gap.is_empty() { f.write_str("none") } else { Ok(()) }
}

impl Field {
    /// A whole element as one string.
    pub(crate) const fn octets_of<E: Element>() -> Self {
        Self::new(crate::serial::OCTETS, Kind::Octets, 1..=8 * E::OCTETS)
    }

    /// Whether the meaning of `value` stands for no other value, and so can replace it.
    fn names_alone(&self, value: Value) -> bool {
        let meaning = self.meaning(value);
        let mut same = self.meanings.iter().filter(|(_, text)| Some(*text) == meaning);
        same.next().is_some_and(|(range, _)| range.start() == range.end()) && same.next().is_none()
    }
}

/// Shows every field, then the octets, since `==` compares reserved bits too.
pub fn debug<E: Element>(element: &E, name: &str, f: &mut Formatter<'_>) -> fmt::Result {
    let octet = &|index| element.octet(index);
    let mut list = f.debug_struct(name);
    for field in E::LAYOUT.fields().chain([Field::octets_of::<E>()]) {
        list.field(field.name, &View { field, octet });
    }
    list.finish()
}

/// Shows the names of the set flags.
pub fn display_flags(flags: &impl bitflags::Flags, f: &mut Formatter<'_>) -> fmt::Result {
    let mut gap = "";
    (flags.iter_names())
        .try_for_each(|(name, _)| write!(f, "{}{name}", core::mem::replace(&mut gap, " ")))
}
