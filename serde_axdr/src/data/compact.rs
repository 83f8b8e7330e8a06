//! The compact-array: one type description, then rows with no tags.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;

use serde::de::{self, DeserializeSeed, SeqAccess, Visitor};
use serde::ser::{self, SerializeTuple};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::tag;
use super::value::Data;
use crate::marker;
use crate::types::octets::vec;
use crate::types::text::{read_unchecked, write_checked};

/// The content of [`Data::CompactArray`]. Encoding refuses a row that is not as described.
#[derive(Debug, Clone, PartialEq)]
pub struct CompactArray {
    /// The type of every row.
    pub description: TypeDescription,
    /// The rows.
    pub rows: Vec<Data>,
}

/// The type of a compact-array's rows. Each variant describes the [`Data`] variant of its name.
#[crate::choice]
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", rename_all_fields = "kebab-case")]
#[repr(u8)]
#[non_exhaustive]
pub enum TypeDescription {
    /// Describes [`Data::Null`].
    #[serde(rename = "null-data")]
    Null = 0,
    /// Describes [`Data::Array`].
    Array {
        /// How many elements it has.
        number_of_elements: u16,
        /// The type of each.
        type_description: Box<TypeDescription>,
    } = 1,
    /// Describes [`Data::Structure`].
    Structure(Vec<TypeDescription>) = 2,
    /// Describes [`Data::Boolean`].
    Boolean = 3,
    /// Describes [`Data::BitString`].
    BitString = 4,
    /// Describes [`Data::DoubleLong`].
    DoubleLong = 5,
    /// Describes [`Data::DoubleLongUnsigned`].
    DoubleLongUnsigned = 6,
    /// Describes [`Data::FloatingPoint`].
    FloatingPoint = 7,
    /// Describes [`Data::OctetString`].
    OctetString = 9,
    /// Describes [`Data::VisibleString`].
    VisibleString = 10,
    /// Describes [`Data::GeneralizedTime`].
    GeneralizedTime = 11,
    /// Describes [`Data::Utf8String`].
    Utf8String = 12,
    /// Describes [`Data::Bcd`].
    Bcd = 13,
    /// Describes [`Data::Integer`].
    Integer = 15,
    /// Describes [`Data::Long`].
    Long = 16,
    /// Describes [`Data::Unsigned`].
    Unsigned = 17,
    /// Describes [`Data::LongUnsigned`].
    LongUnsigned = 18,
    /// Describes [`Data::Long64`].
    Long64 = 20,
    /// Describes [`Data::Long64Unsigned`].
    Long64Unsigned = 21,
    /// Describes [`Data::Enum`].
    Enum = 22,
    /// Describes [`Data::Float32`].
    Float32 = 23,
    /// Describes [`Data::Float64`].
    Float64 = 24,
    /// Describes [`Data::DateTime`].
    DateTime = 25,
    /// Describes [`Data::Date`].
    Date = 26,
    /// Describes [`Data::Time`].
    Time = 27,
    /// Describes [`Data::DeltaInteger`].
    DeltaInteger = 28,
    /// Describes [`Data::DeltaLong`].
    DeltaLong = 29,
    /// Describes [`Data::DeltaDoubleLong`].
    DeltaDoubleLong = 30,
    /// Describes [`Data::DeltaUnsigned`].
    DeltaUnsigned = 31,
    /// Describes [`Data::DeltaLongUnsigned`].
    DeltaLongUnsigned = 32,
    /// Describes [`Data::DeltaDoubleLongUnsigned`].
    DeltaDoubleLongUnsigned = 33,
    /// Describes [`Data::DontCare`].
    DontCare = 255,
}

impl TypeDescription {
    fn tag(&self) -> u8 {
        crate::__private::HasTag::tag(self)
    }

    fn name(&self) -> &'static str {
        tag::name(self.tag()).unwrap_or_default()
    }

    /// The descriptions of an array's or a structure's elements, and how many there are.
    fn elements(&self) -> Option<(usize, impl Iterator<Item = &Self>)> {
        let (count, descriptions) = match self {
            Self::Array { number_of_elements, type_description } => {
                (usize::from(*number_of_elements), core::slice::from_ref(&**type_description))
            }
            Self::Structure(fields) => (fields.len(), &fields[..]),
            _ => return None,
        };
        Some((count, descriptions.iter().cycle().take(count)))
    }
}

/// The form that readable formats get, with every row tagged.
#[derive(Serialize, Deserialize)]
#[serde(remote = "CompactArray", rename = "CompactArray")]
struct Readable {
    description: TypeDescription,
    rows: Vec<Data>,
}

const FIELDS: &[&str] = &["contents-description", "array-contents"];

impl Serialize for CompactArray {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use ser::SerializeStruct;

        if serializer.is_human_readable() {
            return Readable::serialize(self, serializer);
        }
        let mut fields = serializer.serialize_struct("CompactArray", 2)?;
        fields.serialize_field(FIELDS[0], &self.description)?;
        fields.serialize_field(FIELDS[1], &Contents { array: self, marked: false })?;
        SerializeStruct::end(fields)
    }
}

struct Contents<'a> {
    array: &'a CompactArray,
    marked: bool,
}

impl Serialize for Contents<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if !self.marked {
            return serializer
                .serialize_newtype_struct(marker::ROWS, &Self { marked: true, ..*self });
        }
        let rows = self.array.rows.iter().map(|row| Bare(&self.array.description, row));
        if rows
            .clone()
            .next()
            .is_some_and(|row| crate::ser::measure(&row, false).is_ok_and(|size| size == 0))
        {
            return Err(ser::Error::custom(
                "a compact-array cannot count rows that take no octets",
            ));
        }
        serializer.collect_seq(rows)
    }
}

/// A value without the tags and counts that its description gives.
struct Bare<'a>(&'a TypeDescription, &'a Data);

impl Serialize for Bare<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(description, value) = *self;
        let (expected, found) = (description.name(), value.type_name());
        if description.tag() != value.tag() {
            return Err(ser::Error::custom(format_args!("expected {expected}, found {found}")));
        }
        let Some(((count, descriptions), elements)) = description.elements().zip(value.elements())
        else {
            return write_leaf(value, serializer);
        };
        if count != elements.len() {
            return Err(ser::Error::custom(format_args!(
                "the {found} has not as many elements as described"
            )));
        }
        let mut tuple = serializer.serialize_tuple(count)?;
        for (description, value) in descriptions.zip(elements) {
            tuple.serialize_element(&Bare(description, value))?;
        }
        tuple.end()
    }
}

macro_rules! leaves {
    ($($variant:ident)*) => {
        fn write_leaf<S: Serializer>(leaf: &Data, serializer: S) -> Result<S::Ok, S::Error> {
            match leaf {
                Data::OctetString(octets) => serializer.serialize_bytes(octets),
                Data::VisibleString(text) => write_checked(text, serializer),
                $(Data::$variant(value) => value.serialize(serializer),)*
                _ => serializer.serialize_unit(),
            }
        }

        fn read_leaf<'de, D: Deserializer<'de>>(
            description: &TypeDescription,
            input: D,
        ) -> Result<Data, D::Error> {
            match description {
                TypeDescription::OctetString => vec::deserialize(input).map(Data::OctetString),
                TypeDescription::VisibleString => read_unchecked(input).map(Data::VisibleString),
                $(TypeDescription::$variant => Deserialize::deserialize(input).map(Data::$variant),)*
                TypeDescription::DontCare => <()>::deserialize(input).map(|()| Data::DontCare),
                _ => <()>::deserialize(input).map(|()| Data::Null),
            }
        }
    };
}

leaves! {
    Boolean BitString DoubleLong DoubleLongUnsigned FloatingPoint GeneralizedTime Utf8String Bcd
    Integer Long Unsigned LongUnsigned Long64 Long64Unsigned Enum Float32 Float64 DateTime Date Time
    DeltaInteger DeltaLong DeltaDoubleLong DeltaUnsigned DeltaLongUnsigned DeltaDoubleLongUnsigned
}

impl<'de> Deserialize<'de> for CompactArray {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match deserializer.is_human_readable() {
            true => Readable::deserialize(deserializer),
            false => deserializer.deserialize_struct("CompactArray", FIELDS, ArrayVisitor),
        }
    }
}

struct ArrayVisitor;

impl<'de> Visitor<'de> for ArrayVisitor {
    type Value = CompactArray;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a description and contents")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<CompactArray, A::Error> {
        let description =
            fields.next_element()?.ok_or_else(|| de::Error::invalid_length(0, &self))?;
        let rows = fields
            .next_element_seed(RowsOf(&description))?
            .ok_or_else(|| de::Error::invalid_length(1, &self))?;
        Ok(CompactArray { description, rows })
    }
}

struct RowsOf<'a>(&'a TypeDescription);

impl<'de> DeserializeSeed<'de> for RowsOf<'_> {
    type Value = Vec<Data>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Vec<Data>, D::Error> {
        deserializer.deserialize_newtype_struct(marker::ROWS, self)
    }
}

impl<'de> Visitor<'de> for RowsOf<'_> {
    type Value = Vec<Data>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the rows of a compact-array")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut rows: A) -> Result<Vec<Data>, A::Error> {
        core::iter::from_fn(|| rows.next_element_seed(ValueOf(self.0)).transpose()).collect()
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(
        self,
        deserializer: D,
    ) -> Result<Vec<Data>, D::Error> {
        deserializer.deserialize_seq(self)
    }
}

struct ValueOf<'a>(&'a TypeDescription);

impl<'de> DeserializeSeed<'de> for ValueOf<'_> {
    type Value = Data;

    /// The names give a trace the types that the bytes leave out.
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Data, D::Error> {
        match (self.0, self.0.elements()) {
            (TypeDescription::Array { .. }, Some((count, _))) => {
                deserializer.deserialize_tuple_struct(marker::BARE_ARRAY, count, self)
            }
            (_, Some((count, _))) => {
                deserializer.deserialize_tuple_struct(marker::BARE_STRUCTURE, count, self)
            }
            (leaf, None) => deserializer.deserialize_newtype_struct(leaf.name(), self),
        }
    }
}

impl<'de> Visitor<'de> for ValueOf<'_> {
    type Value = Data;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.name())
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, deserializer: D) -> Result<Data, D::Error> {
        read_leaf(self.0, deserializer)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Data, A::Error> {
        let descriptions = self.0.elements().into_iter().flat_map(|(_, descriptions)| descriptions);
        let elements = descriptions
            .enumerate()
            .map(|(index, description)| {
                list.next_element_seed(ValueOf(description))?
                    .ok_or_else(|| de::Error::invalid_length(index, &self))
            })
            .collect::<Result<_, _>>()?;
        Ok(if self.0.tag() == tag::ARRAY {
            Data::Array(elements)
        } else {
            Data::Structure(elements)
        })
    }
}
