//! The pieces of BER that the association APDUs are made of.
//!
//! Every tag there is one octet, so a tag is a CHOICE and a length is a wrapper, and the A-XDR
//! inside user-information is read by the same deserializer.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use serde::de::value::SeqAccessDeserializer;
use serde::de::{SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{OctetString, marker};

/// The contents octets of an OBJECT IDENTIFIER. It prints in dotted form.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct ObjectIdentifier(#[serde(with = "crate::types::octets::vec")] pub Vec<u8>);

impl ObjectIdentifier {
    /// 2.16.756.5.8, the arc of the DLMS User Association.
    const DLMS: [u8; 5] = [0x60, 0x85, 0x74, 0x05, 0x08];

    pub(super) fn dlms(kind: u8, id: u8) -> Self {
        let high = (id >= 0x80).then_some(0x81);
        Self(Self::DLMS.into_iter().chain([kind]).chain(high).chain([id & 0x7f]).collect())
    }

    pub(super) fn dlms_id(&self, kind: u8) -> Option<u8> {
        match *self.0.strip_prefix(&Self::DLMS)?.strip_prefix(&[kind])? {
            [id @ ..0x80] => Some(id),
            [0x81, low @ ..0x80] => Some(0x80 | low),
            _ => None,
        }
    }
}

impl fmt::Display for ObjectIdentifier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, octets) in self.0.split_inclusive(|octet| *octet < 0x80).enumerate() {
            let arc = octets.iter().fold(0_u128, |arc, octet| arc << 7 | u128::from(octet & 0x7f));
            match index {
                _ if octets.len() > 18 || octets.last() >= Some(&0x80) => f.write_str(".?")?,
                // The first number holds two arcs.
                0 => write!(f, "{}.{}", (arc / 40).min(2), arc - 40 * (arc / 40).min(2))?,
                _ => write!(f, ".{arc}")?,
            }
        }
        Ok(())
    }
}

/// A length in octets, then a value.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Containing<T>(pub T);

impl<T: Serialize> Serialize for Containing<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(marker::CONTAINING, &self.0)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Containing<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(marker::CONTAINING, Contents(PhantomData)).map(Self)
    }
}

/// Reads what is inside a length.
pub(super) struct Contents<T>(pub PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Contents<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the contents of a value in BER")
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        T::deserialize(deserializer)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, components: A) -> Result<T, A::Error> {
        T::deserialize(SeqAccessDeserializer::new(components))
    }
}

/// A field's type, and the form that follows its tag.
pub(super) trait Form<T> {
    fn wrap(value: T) -> Self;
    fn unwrap(self) -> T;
}

impl<T> Form<T> for T {
    fn wrap(value: T) -> T {
        value
    }

    fn unwrap(self) -> T {
        self
    }
}

impl<T> Form<T> for Containing<T> {
    fn wrap(value: T) -> Self {
        Self(value)
    }

    fn unwrap(self) -> T {
        self.0
    }
}

/// Declares the form of a universal type under an explicit tag.
macro_rules! explicit {
    ($($name:ident $(<$generic:ident>)? : $type:ty as $variant:ident($inner:ty) = $tag:literal;)*) => {$(
        pdu! {
            pub(super) enum $name $(<$generic>)? { $variant($inner) = $tag }
        }

        impl $(<$generic>)? Form<$type> for Containing<$name $(<$generic>)?> {
            fn wrap(value: $type) -> Self {
                Self($name::$variant(<$inner as Form<$type>>::wrap(value)))
            }

            fn unwrap(self) -> $type {
                let $name::$variant(inner) = self.0;
                <$inner as Form<$type>>::unwrap(inner)
            }
        }
    )*};
}

explicit! {
    Oid: ObjectIdentifier as ObjectIdentifier(ObjectIdentifier) = 0x06;
    Octets: OctetString as OctetString(OctetString) = 0x04;
    Number: OctetString as Integer(OctetString) = 0x02;
    Code<T>: T as Integer(Containing<T>) = 0x02;
    Encoded<T>: T as OctetString(Containing<T>) = 0x04;
}

/// Declares a SEQUENCE of tagged components, each `field: type = tag as Variant(form)`.
macro_rules! sequence {
    ($(#[$doc:meta])* $name:ident, $component:ident {
        $($(#[$field_doc:meta])* $field:ident: $type:ty = $tag:literal as $variant:ident($form:ty),)*
    }) => {
        $(#[$doc])*
        ///
        /// Every component is an `Option`, and is sent when it is `Some`.
        #[derive(Debug, Clone, Default, PartialEq)]
        pub struct $name {
            $($(#[$field_doc])* pub $field: Option<$type>,)*
        }

        pdu! {
            enum $component { $($variant($form) = $tag,)* }
        }

        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let components = [$(self.$field.clone().map(|value| $component::$variant(<$form as Form<$type>>::wrap(value))),)*];
                let present: alloc::vec::Vec<_> = components.into_iter().flatten().collect();
                serializer.serialize_newtype_struct(crate::marker::COMPONENTS, &present)
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let contents = super::ber::Contents::<alloc::vec::Vec<$component>>(core::marker::PhantomData);
                let mut this = Self::default();
                for component in deserializer.deserialize_newtype_struct(crate::marker::COMPONENTS, contents)? {
                    match component {
                        $($component::$variant(form) => {
                            if this.$field.replace(<$form as Form<$type>>::unwrap(form)).is_some() {
                                return Err(serde::de::Error::duplicate_field(stringify!($field)));
                            }
                        })*
                    }
                }
                Ok(this)
            }
        }
    };
}

pub(super) use sequence;
