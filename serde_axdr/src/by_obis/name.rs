//! What a field names, and what the interface classes say about it.

use core::fmt;

use crate::cosem::{CaptureObject, Obis};
use crate::{Error, ErrorKind, Result};

/// The attribute that holds the value, in every class that has one.
const VALUE: i8 = 2;
const REGISTER: u16 = 3;
const EXTENDED_REGISTER: u16 = 4;
const DEMAND_REGISTER: u16 = 5;

/// An attribute of an object, or one element of it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Name {
    pub code: Obis,
    pub attribute: i8,
    /// From 1; 0 for the whole attribute.
    pub element: u16,
}

impl Name {
    pub(super) const fn value(code: Obis) -> Self {
        Self { code, attribute: VALUE, element: 0 }
    }

    pub(super) fn parse(text: &str) -> Result<Self> {
        let parse = || {
            let mut parts = text.splitn(3, '/');
            let code = parts.next()?.parse().ok()?;
            let attribute = parts.next().map_or(Ok(VALUE), str::parse).ok()?;
            Some(Self { code, attribute, element: parts.next().map_or(Ok(0), str::parse).ok()? })
        };
        parse().ok_or_else(|| {
            let what =
                format_args!("the field `{text}` needs a name such as 1-0:1.8.0 or 1-0:1.6.1/5");
            Error::new(ErrorKind::Unsupported, what)
        })
    }

    /// Whether its object's scaler applies. A demand register has two values.
    pub(super) fn is_scaled(self, class: Option<u16>) -> bool {
        self.attribute == VALUE || (class, self.attribute) == (Some(DEMAND_REGISTER), 3)
    }

    /// The `scaler_unit` attribute of its object.
    pub(super) fn scaler(self, class: Option<u16>) -> Option<Self> {
        let attribute = match class? {
            REGISTER | EXTENDED_REGISTER => 3,
            DEMAND_REGISTER => 4,
            _ => return None,
        };
        Some(Self { attribute, element: 0, ..self })
    }

    /// Whether it only repeats what a map has anyway: the code in a key, the scaler in a value, or
    /// all the attributes.
    #[cfg(feature = "alloc")]
    pub(super) fn is_redundant(self, class: Option<u16>, has: impl Fn(Self) -> bool) -> bool {
        let other = |attribute| Self { attribute, ..self };
        let scales = |attribute| other(attribute).is_scaled(class) && has(other(attribute));
        match self.attribute {
            0 => has(other(1)),
            1 => true,
            _ => self.scaler(class) == Some(self) && (scales(VALUE) || scales(3)),
        }
    }

    #[cold]
    pub(super) fn sent_twice(self) -> Error {
        Error::new(ErrorKind::Ambiguous, format_args!("{self}: it is sent more than once"))
    }
}

impl From<CaptureObject> for Name {
    fn from(object: CaptureObject) -> Self {
        let CaptureObject { logical_name, attribute_index, data_index, .. } = object;
        Self { code: logical_name, attribute: attribute_index, element: data_index }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.attribute, self.element) {
            (VALUE, 0) => write!(f, "{}", self.code),
            (attribute, 0) => write!(f, "{}/{attribute}", self.code),
            (attribute, element) => write!(f, "{}/{attribute}/{element}", self.code),
        }
    }
}
