//! The objects of a meter, and what an association has revealed about them.

use std::collections::{BTreeMap, HashMap};

use serde_axdr::Data;
use serde_axdr::cosem::{Obis, ScalerUnit, Unit};

use super::names;
use crate::model::cosem::{CLOCK, PROFILE, Reference, Target};
use crate::model::limits::{MAX_COLUMNS, MAX_OBJECTS};

/// The short name of the object list of the current association.
const OBJECT_LIST: u16 = 0xfa08;

/// Something that a request or a notification names.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Descriptor<'a> {
    pub reference: Reference,
    /// The selector and its parameters.
    pub selection: Option<(u8, &'a Data)>,
}

/// What a person calls an attribute or a method, without its code.
pub(crate) fn name(reference: Reference) -> String {
    let (obis, member) = match reference {
        Reference::ShortName(OBJECT_LIST) => return "object list".to_owned(),
        Reference::ShortName(_) => return String::new(),
        Reference::Element { obis, index } => (obis, Some(format!("element {index}"))),
        Reference::Attribute { class: 0..=4 | CLOCK, obis, attribute: 2 }
        | Reference::Attribute { class: 0, obis, .. } => (obis, None),
        Reference::Attribute { class, obis, attribute } => (
            obis,
            Some(
                names::attribute_name(class, attribute)
                    .map_or_else(|| format!("attribute {attribute}"), str::to_owned),
            ),
        ),
        Reference::Method { class, obis, method } => (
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

/// Its code, and its name if it has one.
pub(crate) fn describe(reference: Reference) -> String {
    let code = match reference {
        Reference::ShortName(name) => format!("0x{name:04X}"),
        Reference::Attribute { obis, .. }
        | Reference::Method { obis, .. }
        | Reference::Element { obis, .. } => Obis(obis).to_string(),
    };
    match name(reference) {
        name if name.is_empty() => code,
        name => format!("{code} {name}"),
    }
}

/// A structure of a scaler and a unit.
pub(crate) fn scaler_unit(value: &Data) -> Option<ScalerUnit> {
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
pub(crate) struct Objects {
    scalers: HashMap<[u8; 6], ScalerUnit>,
    columns: HashMap<[u8; 6], Vec<Reference>>,
    /// The class and logical name at each base name.
    short_names: BTreeMap<u16, (u16, [u8; 6])>,
    learnt: usize,
}

impl Objects {
    /// Remembers a value that describes other values.
    pub(crate) fn learn(&mut self, reference: Reference, value: &Data) {
        if self.learnt > MAX_OBJECTS {
            *self = Self::default();
        }
        match reference {
            Reference::Attribute { class: 3 | 4, obis, attribute: 3 }
            | Reference::Attribute { class: 5, obis, attribute: 4 } => {
                self.scalers.remove(&obis);
                self.scalers.extend(scaler_unit(value).map(|scaler| (obis, scaler)));
                self.learnt = self.learnt.max(self.scalers.len());
            }
            Reference::Attribute { class: PROFILE, obis, attribute: 3 } => {
                let columns = captured_list(value).unwrap_or_default();
                self.learnt += columns.len() + 1;
                self.learnt -= self.columns.insert(obis, columns).map_or(0, |old| old.len() + 1);
            }
            Reference::ShortName(OBJECT_LIST)
            | Reference::Attribute { class: 12, attribute: 2, .. } => {
                self.short_names
                    .extend(value.elements().unwrap_or_default().iter().filter_map(short_name));
            }
            _ => {}
        }
    }

    /// Forgets what a client has written over.
    pub(crate) fn forget(&mut self, reference: Reference) {
        self.learn(reference, &Data::Null);
    }

    /// The targets that a request names. Their scalers are added when the response comes.
    pub(crate) fn targets(&self, descriptors: &[Descriptor<'_>]) -> Vec<Target> {
        let mut columns = 0;
        let bounded = |mut target: Target| {
            columns += target.columns.len();
            if columns > 4 * MAX_COLUMNS {
                target.columns = Vec::new();
            }
            target
        };
        descriptors.iter().map(|descriptor| self.target(*descriptor)).map(bounded).collect()
    }

    pub(crate) fn target(&self, descriptor: Descriptor<'_>) -> Target {
        let reference = match descriptor.reference {
            Reference::ShortName(name) => self.logical(name).unwrap_or(descriptor.reference),
            other => other,
        };
        let mut target = Target::new(reference);
        if let Reference::Attribute { class: PROFILE, obis, attribute: 2 } = reference {
            let all = self.columns.get(&obis).map_or(&[][..], Vec::as_slice);
            target.columns = selected(all, descriptor.selection)
                .unwrap_or_default()
                .into_iter()
                .map(Target::new)
                .collect();
        }
        target
    }

    pub(crate) fn add_scalers(&self, target: &mut Target) {
        if let Reference::Attribute { obis, .. } = target.reference
            && target.reference.is_scaled()
        {
            target.scaler = self.scalers.get(&obis).copied();
        }
        target.columns.iter_mut().for_each(|column| self.add_scalers(column));
    }

    /// Attribute n of an object is 8 (n - 1) past its base name.
    fn logical(&self, name: u16) -> Option<Reference> {
        let (base, &(class, obis)) = self.short_names.range(..=name).next_back()?;
        let attribute =
            i8::try_from((name - base) / 8 + 1).ok().filter(|_| (name - base).is_multiple_of(8))?;
        names::attribute_name(class, attribute).map(|_| Reference::Attribute {
            class,
            obis,
            attribute,
        })
    }
}

/// A list in which every element is a capture object definition.
pub(crate) fn captured_list(value: &Data) -> Option<Vec<Reference>> {
    value
        .elements()
        .filter(|list| list.len() <= MAX_COLUMNS)?
        .iter()
        .map(Reference::captured)
        .collect()
}

fn short_name(entry: &Data) -> Option<(u16, (u16, [u8; 6]))> {
    let [base, Data::LongUnsigned(class), _, Data::OctetString(name)] = entry.elements()? else {
        return None;
    };
    Some((base.as_integer()? as u16, (*class, name[..].try_into().ok()?)))
}

/// The columns that a selection leaves; `None` when it cannot be told.
fn selected(all: &[Reference], selection: Option<(u8, &Data)>) -> Option<Vec<Reference>> {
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
