//! The tree of a trace.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use crate::types::wire::Counted;
use crate::{BigInteger, BitString};

/// A value, a field or an item. It prints as one line, without its children.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Node<'de> {
    /// What its parent calls it.
    pub name: Name,
    /// The name of its Rust or ASN.1 type; empty where serde gives none.
    pub type_name: &'static str,
    /// For a CHOICE or an ENUMERATED, the alternative. The node is then that alternative's content
    /// too, unless the content is a CHOICE itself, which becomes its only child.
    pub variant: Option<Variant>,
    /// Its value, if it has no parts.
    pub value: Value<'de>,
    /// All its bytes in the input.
    pub bytes: Range<usize>,
    /// Its own tags, lengths and usage flags.
    pub parts: Vec<Part>,
    /// Its fields or items.
    pub children: Vec<Node<'de>>,
}

/// What a parent calls a [`Node`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Name {
    /// Nothing: it is the whole value, or the content of an alternative.
    #[default]
    None,
    /// A field.
    Field(&'static str),
    /// An item of a list or a tuple.
    Index(usize),
    /// A field with no name, or one whose name aliases make uncertain.
    Position(usize),
}

/// The alternative that a [`Node`] took.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Variant {
    /// Its tag.
    pub tag: u8,
    /// Its name, unless it has none or aliases make it uncertain.
    pub name: Option<&'static str>,
}

/// The value of a [`Node`].
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub enum Value<'de> {
    /// It has none of its own: it has children, is NULL, or was cut short.
    #[default]
    None,
    /// An OPTIONAL component that is left out.
    Absent,
    /// A DEFAULT component that has its default.
    Default,
    /// A BOOLEAN.
    Bool(bool),
    /// An INTEGER.
    Integer(i128),
    /// An INTEGER beyond `i128`.
    BigInteger(Box<BigInteger>),
    /// A 32-bit float.
    F32(f32),
    /// A 64-bit float.
    F64(f64),
    /// An octet string, a list of `u8`, or the contents of a value in BER.
    Bytes(&'de [u8]),
    /// A string.
    Text(Cow<'de, str>),
    /// A bit string.
    Bits(BitString<&'de [u8]>),
}

/// Bytes of a [`Node`] that are not content.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// What they do.
    pub role: Role,
    /// Where they are in the input.
    pub bytes: Range<usize>,
}

/// What a [`Part`] does.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// It names an alternative or a type.
    Tag,
    /// It counts what follows.
    Length,
    /// It says whether an OPTIONAL or DEFAULT component follows.
    Flag,
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::None => Ok(()),
            Self::Field(name) => f.write_str(name),
            Self::Index(index) => write!(f, "[{index}]"),
            Self::Position(position) => write!(f, "{position}"),
        }
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::None => Ok(()),
            Self::Absent => f.write_str("absent"),
            Self::Default => f.write_str("default"),
            Self::Bool(value) => write!(f, "{value}"),
            Self::Integer(value) => write!(f, "{value}"),
            Self::BigInteger(value) => write!(f, "{value}"),
            Self::F32(value) => write!(f, "{value:?}"),
            Self::F64(value) => write!(f, "{value:?}"),
            Self::Bytes(octets) => write!(f, "'{}'H", Counted(octets)),
            Self::Text(text) => write!(f, "{text:?}"),
            Self::Bits(bits) => write!(f, "{bits:?}"),
        }
    }
}

impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.name)?;
        let colon = if self.name == Name::None { "" } else { ": " };
        match self.variant {
            Some(Variant { name: Some(name), .. }) => write!(f, "{colon}{name}")?,
            Some(Variant { tag, name: None }) => write!(f, "{colon}{} {tag}", self.type_name)?,
            None if self.type_name.is_empty() => {}
            None => write!(f, "{colon}{}", self.type_name)?,
        }
        if self.value == Value::None { Ok(()) } else { write!(f, " = {}", self.value) }
    }
}
