//! The plain enums: the variant's name, or one octet.

use core::fmt;

use serde::de::{self, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{DoubleCommand, DoublePoint, Mode, Overflow, Regulation};

/// Each variant, with its name and its octet.
struct Variants<T: 'static>(&'static [(T, &'static str, u8)]);

impl<T: Copy> Variants<T> {
    fn read<'de, D: Deserializer<'de>>(self, from: D) -> Result<T, D::Error> {
        if from.is_human_readable() {
            return from.deserialize_str(self);
        }
        let octet = u8::deserialize(from)?;
        let found = self.0.iter().find(|(.., own)| *own == octet).map(|(variant, ..)| *variant);
        found.ok_or_else(|| de::Error::invalid_value(Unexpected::Unsigned(octet.into()), &self))
    }
}

impl<T: Copy> Visitor<'_> for Variants<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::one_of(self.0.iter().map(|(_, name, _)| *name), f)
    }

    fn visit_str<Failure: de::Error>(self, name: &str) -> Result<T, Failure> {
        let found = self.0.iter().find(|(_, own, _)| *own == name).map(|(variant, ..)| *variant);
        found.ok_or_else(|| Failure::invalid_value(Unexpected::Str(name), &self))
    }
}

macro_rules! variants {
    ($($name:ident { $($variant:ident = $octet:literal),+ })+) => {$(
        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
                let (name, octet) = match self {
                    $(Self::$variant => (stringify!($variant), $octet)),+
                };
                if to.is_human_readable() { to.serialize_str(name) } else { to.serialize_u8(octet) }
            }
        }

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                Variants(&[$((Self::$variant, stringify!($variant), $octet)),+]).read(from)
            }
        }
    )+};
}

variants! {
    DoublePoint { Intermediate = 0, Off = 1, On = 2, Indeterminate = 3 }
    DoubleCommand { NotPermitted0 = 0, Off = 1, On = 2, NotPermitted3 = 3 }
    Regulation { NotPermitted0 = 0, Lower = 1, Higher = 2, NotPermitted3 = 3 }
    Mode { One = 1, Two = 2 }
    Overflow { Refuse = 0, Saturate = 1 }
}
