//! A scale: its nominal value and its factor.
//!
//! `Scale::new` cannot fail, so a scale that no value can be made from is refused here, where the
//! error can still point at the configuration.

use core::fmt;

use serde::de::{self, Error as _, MapAccess, Visitor};
use serde::ser::{Error as _, SerializeStruct};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::Scale;

const FIELDS: &[&str; 2] = &["nominal", "factor"];

impl Serialize for Scale {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let Self { nominal, factor } = self.check().map_err(S::Error::custom)?;
        if !to.is_human_readable() {
            return (nominal, factor).serialize(to);
        }
        let mut fields = to.serialize_struct("Scale", FIELDS.len())?;
        fields.serialize_field(FIELDS[0], &nominal)?;
        fields.serialize_field(FIELDS[1], &factor)?;
        fields.end()
    }
}

impl<'de> Deserialize<'de> for Scale {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        if from.is_human_readable() {
            return from.deserialize_struct("Scale", FIELDS, Fields);
        }
        let (nominal, factor) = Deserialize::deserialize(from)?;
        Self { nominal, factor }.check().map_err(D::Error::custom)
    }
}

struct Fields;

impl<'de> Visitor<'de> for Fields {
    type Value = Scale;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the fields of a scale: nominal, and optionally factor")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Scale, A::Error> {
        let mut values = [None; FIELDS.len()];
        while let Some(Key(index)) = map.next_key()? {
            if values[index].replace(map.next_value()?).is_some() {
                return Err(A::Error::duplicate_field(FIELDS[index]));
            }
        }
        let [nominal, factor] = values;
        let scale = Scale::new(nominal.ok_or_else(|| A::Error::missing_field(FIELDS[0]))?);
        factor.map_or(scale, |factor| scale.with_factor(factor)).check().map_err(A::Error::custom)
    }
}

/// An index into `FIELDS`. Any other key is refused, lest a misspelt factor become 1.2.
struct Key(usize);

impl<'de> Deserialize<'de> for Key {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_identifier(KeyName)
    }
}

struct KeyName;

impl Visitor<'_> for KeyName {
    type Value = Key;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::one_of(*FIELDS, f)
    }

    fn visit_str<Failure: de::Error>(self, name: &str) -> Result<Key, Failure> {
        let index = FIELDS.iter().position(|field| *field == name);
        index.map(Key).ok_or_else(|| Failure::unknown_field(name, FIELDS))
    }
}
