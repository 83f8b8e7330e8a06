//! The built-in sets of flags: a list of the names that are set, or their octets in mode 1.
//!
//! `flags!` leaves serde to whoever declares a set.

use core::fmt;
use core::marker::PhantomData;

use bitflags::Flags;
use serde::de::{self, DeserializeSeed, SeqAccess, Unexpected, Visitor};
use serde::ser::{self, SerializeSeq};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::companion::*;
use crate::*;

fn write_names<F: Flags, S: Serializer>(flags: &F, to: S) -> Result<S::Ok, S::Error> {
    let mut list = to.serialize_seq(Some(flags.iter_names().count()))?;
    flags.iter_names().try_for_each(|(name, _)| list.serialize_element(name))?;
    list.end()
}

struct Names<F>(PhantomData<F>);

impl<'de, F: Flags> Visitor<'de> for Names<F> {
    type Value = F;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of flags, each ")?;
        Name::<F>(PhantomData).expecting(f)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<F, A::Error> {
        let mut flags = F::empty();
        while let Some(flag) = list.next_element_seed(Name(PhantomData))? {
            flags.insert(flag);
        }
        Ok(flags)
    }
}

struct Name<F>(PhantomData<F>);

impl<'de, F: Flags> DeserializeSeed<'de> for Name<F> {
    type Value = F;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<F, D::Error> {
        from.deserialize_str(self)
    }
}

impl<F: Flags> Visitor<'_> for Name<F> {
    type Value = F;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::one_of(F::FLAGS.iter().map(|flag| flag.name()), f)
    }

    fn visit_str<Failure: de::Error>(self, name: &str) -> Result<F, Failure> {
        F::from_name(name).ok_or_else(|| Failure::invalid_value(Unexpected::Str(name), &self))
    }
}

/// Refuses bits that have no name.
fn known<F: Flags<Bits: fmt::LowerHex>>(set: &str, bits: F::Bits) -> Result<F, impl fmt::Display> {
    let unknown = bits & !F::all().bits();
    F::from_bits(bits)
        .ok_or(fmt::from_fn(move |f| write!(f, "{set} has no flag for the bits {unknown:#04x}")))
}

macro_rules! flag_sets {
    ($bits:ident: $($name:ident),+) => {$(
        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
                known::<Self>(stringify!($name), self.bits()).map_err(ser::Error::custom)?;
                if to.is_human_readable() {
                    return write_names(self, to);
                }
                self.bits().to_le_bytes().serialize(to)
            }
        }

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                if from.is_human_readable() {
                    return from.deserialize_seq(Names(PhantomData));
                }
                let bits = $bits::from_le_bytes(Deserialize::deserialize(from)?);
                known(stringify!($name), bits).map_err(de::Error::custom)
            }
        }
    )+};
}

flag_sets!(u8: Quality, PointQuality, EventQuality, CounterFlags, StepFlags, MeasurementFlags);
flag_sets!(u8: Status, Status4, StartEvents, OutputCircuits, FileFlags);
flag_sets!(u16: Status16);
