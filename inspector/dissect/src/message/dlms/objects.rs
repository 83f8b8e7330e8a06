//! The objects of a meter, and what an association has revealed about them.

use std::collections::{BTreeMap, HashMap};
use std::fmt;

use serde::{Deserialize, Serialize};
use serde_axdr::Data;
use serde_axdr::cosem::{Obis, ScalerUnit, Unit};

use super::facts::Ask;
use super::names;
use crate::model::limits::{MAX_COLUMNS, MAX_OBJECTS};

pub(super) const PROFILE: u16 = 7;
const CLOCK: u16 = 8;
/// The short name of the object list of the current association.
const OBJECT_LIST: u16 = 0xfa08;

/// What a request names.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Subject {
    Attribute {
        class: u16,
        obis: [u8; 6],
        attribute: i8,
    },
    Method {
        class: u16,
        obis: [u8; 6],
        method: i8,
    },
    ShortName(u16),
    /// One element of an attribute, which the attribute's name and scaler do not describe.
    Element {
        obis: [u8; 6],
        index: u16,
    },
}

/// A subject, with what is needed to read its value.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Target {
    pub subject: Subject,
    pub scaler: Option<ScalerUnit>,
    /// The columns of a profile's buffer.
    pub columns: Vec<Target>,
}

impl Target {
    pub(super) fn new(subject: Subject) -> Self {
        Self { subject, scaler: None, columns: Vec::new() }
    }
}

impl Subject {
    /// Whether this is a value of a register, which has a scaler.
    pub(super) fn is_scaled(self) -> bool {
        matches!(
            self,
            Self::Attribute { class: 3..=5, attribute: 2, .. }
                | Self::Attribute { class: 5, attribute: 3, .. }
        )
    }

    pub(super) fn is_clock(self) -> bool {
        matches!(self, Self::Attribute { class: CLOCK, attribute: 2, .. })
    }

    /// A capture object definition: class, logical name, attribute and data index.
    pub(super) fn captured(definition: &Data) -> Option<Self> {
        let [
            Data::LongUnsigned(class),
            Data::OctetString(name),
            Data::Integer(attribute),
            Data::LongUnsigned(index),
            ..,
        ] = definition.elements()?
        else {
            return None;
        };
        let obis = name[..].try_into().ok()?;
        Some(match *index {
            0 => Self::Attribute { class: *class, obis, attribute: *attribute },
            index => Self::Element { obis, index },
        })
    }

    /// What a person calls it, without its code.
    pub(super) fn name(self) -> String {
        let (obis, member) = match self {
            Self::ShortName(OBJECT_LIST) => return "object list".to_owned(),
            Self::ShortName(_) => return String::new(),
            Self::Element { obis, index } => (obis, Some(format!("element {index}"))),
            Self::Attribute { class: 0..=4 | CLOCK, obis, attribute: 2 }
            | Self::Attribute { class: 0, obis, .. } => (obis, None),
            Self::Attribute { class, obis, attribute } => (
                obis,
                Some(
                    names::attribute_name(class, attribute)
                        .map_or_else(|| format!("attribute {attribute}"), str::to_owned),
                ),
            ),
            Self::Method { class, obis, method } => (
                obis,
                Some(
                    names::method_name(class, method)
                        .map_or_else(|| format!("method {method}"), str::to_owned),
                ),
            ),
        };
        match (names::obis_name(obis), member) {
            (Some(object), Some(member)) => format!("{object} ({member})"),
            (None, Some(member)) => format!("({member})"),
            (object, None) => object.unwrap_or_default(),
        }
    }
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::ShortName(name) => write!(f, "0x{name:04X}")?,
            Self::Attribute { obis, .. }
            | Self::Method { obis, .. }
            | Self::Element { obis, .. } => write!(f, "{}", Obis(obis))?,
        }
        match self.name() {
            name if name.is_empty() => Ok(()),
            name => write!(f, " {name}"),
        }
    }
}

/// A structure of a scaler and a unit.
pub(super) fn scaler_unit(value: &Data) -> Option<ScalerUnit> {
    match value {
        Data::Structure(fields) => match fields[..] {
            [Data::Integer(scaler), Data::Enum(unit)] => {
                Some(ScalerUnit { scaler, unit: Unit(unit) })
            }
            _ => None,
        },
        _ => None,
    }
}

/// What one association has read about its server.
#[derive(Debug, Default)]
pub(super) struct Objects {
    scalers: HashMap<[u8; 6], ScalerUnit>,
    columns: HashMap<[u8; 6], Vec<Subject>>,
    /// The class and logical name at each base name.
    short_names: BTreeMap<u16, (u16, [u8; 6])>,
    learnt: usize,
}

impl Objects {
    /// Remembers a value that describes other values.
    pub(super) fn learn(&mut self, subject: Subject, value: &Data) {
        if self.learnt > MAX_OBJECTS {
            *self = Self::default();
        }
        match subject {
            Subject::Attribute { class: 3 | 4, obis, attribute: 3 }
            | Subject::Attribute { class: 5, obis, attribute: 4 } => {
                self.scalers.remove(&obis);
                self.scalers.extend(scaler_unit(value).map(|scaler| (obis, scaler)));
                self.learnt = self.learnt.max(self.scalers.len());
            }
            Subject::Attribute { class: PROFILE, obis, attribute: 3 } => {
                let columns = captured_list(value).unwrap_or_default();
                self.learnt += columns.len() + 1;
                self.learnt -= self.columns.insert(obis, columns).map_or(0, |old| old.len() + 1);
            }
            Subject::ShortName(OBJECT_LIST)
            | Subject::Attribute { class: 12, attribute: 2, .. } => {
                self.short_names
                    .extend(value.elements().unwrap_or_default().iter().filter_map(short_name));
            }
            _ => {}
        }
    }

    /// Forgets what a client has written over.
    pub(super) fn forget(&mut self, subject: Subject) {
        self.learn(subject, &Data::Null);
    }

    /// The targets that a request names. Their scalers are added when the response comes.
    pub(super) fn targets(&self, asks: &[Ask<'_>]) -> Vec<Target> {
        let mut columns = 0;
        let bounded = |mut target: Target| {
            columns += target.columns.len();
            if columns > 4 * MAX_COLUMNS {
                target.columns = Vec::new();
            }
            target
        };
        asks.iter().map(|ask| self.target(*ask)).map(bounded).collect()
    }

    pub(super) fn target(&self, ask: Ask<'_>) -> Target {
        let subject = match ask.subject {
            Subject::ShortName(name) => self.logical(name).unwrap_or(ask.subject),
            other => other,
        };
        let mut target = Target::new(subject);
        if let Subject::Attribute { class: PROFILE, obis, attribute: 2 } = subject {
            let all = self.columns.get(&obis).map_or(&[][..], Vec::as_slice);
            target.columns = selected(all, ask.selection)
                .unwrap_or_default()
                .into_iter()
                .map(Target::new)
                .collect();
        }
        target
    }

    pub(super) fn add_scalers(&self, target: &mut Target) {
        if let Subject::Attribute { obis, .. } = target.subject
            && target.subject.is_scaled()
        {
            target.scaler = self.scalers.get(&obis).copied();
        }
        target.columns.iter_mut().for_each(|column| self.add_scalers(column));
    }

    /// Attribute n of an object is 8 (n - 1) past its base name.
    fn logical(&self, name: u16) -> Option<Subject> {
        let (base, &(class, obis)) = self.short_names.range(..=name).next_back()?;
        let attribute =
            i8::try_from((name - base) / 8 + 1).ok().filter(|_| (name - base).is_multiple_of(8))?;
        names::attribute_name(class, attribute).map(|_| Subject::Attribute {
            class,
            obis,
            attribute,
        })
    }
}

/// A list in which every element is a capture object definition.
pub(super) fn captured_list(value: &Data) -> Option<Vec<Subject>> {
    value
        .elements()
        .filter(|list| list.len() <= MAX_COLUMNS)?
        .iter()
        .map(Subject::captured)
        .collect()
}

fn short_name(entry: &Data) -> Option<(u16, (u16, [u8; 6]))> {
    let [base, Data::LongUnsigned(class), _, Data::OctetString(name)] = entry.elements()? else {
        return None;
    };
    Some((base.as_integer()? as u16, (*class, name[..].try_into().ok()?)))
}

/// The columns that a selection leaves; `None` when it cannot be told.
fn selected(all: &[Subject], selection: Option<(u8, &Data)>) -> Option<Vec<Subject>> {
    let Some((selector, parameters)) = selection else { return Some(all.to_vec()) };
    match (selector, parameters.elements()?) {
        (1, [_, _, _, columns]) => captured_list(columns)
            .map(|columns| if columns.is_empty() { all.to_vec() } else { columns }),
        (2, [_, _, from, to]) => {
            let (from, to) = (
                usize::try_from(from.as_integer()?).ok()?,
                usize::try_from(to.as_integer()?).ok()?,
            );
            all.get(from.saturating_sub(1)..if to == 0 { all.len() } else { to }).map(<[_]>::to_vec)
        }
        _ => None,
    }
}
