//! The decoded tree that every protocol builds and every view shows.

use std::borrow::Cow;
use std::ops::Range;

use super::Value;

/// Text that is usually a constant.
pub type Label = Cow<'static, str>;

/// Some bytes and the trees that explain them: a frame, a joined message or deciphered text.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Layer {
    /// Such as `Frame 2`, `Joined` or `Deciphered`.
    pub name: Label,
    /// What the nodes' ranges point into.
    pub bytes: Vec<u8>,
    /// The trees, in wire order.
    pub nodes: Vec<Node>,
    /// The byte at which decoding stopped, and why.
    pub error: Option<(usize, String)>,
}

/// One field.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Node {
    /// The field's name, or `[3]` for an item of a list.
    pub name: Label,
    /// The type or the chosen alternative, such as `long-unsigned`; may be empty.
    pub type_name: Label,
    /// The value as it stands on the wire.
    pub value: Value,
    /// What it means to a person, such as `1-0:32.7.0 voltage L1`; may be empty.
    pub note: String,
    /// All its bytes in the layer, those of its children included.
    pub bytes: Range<usize>,
    /// Its own tags, lengths and usage flags. Its other bytes are content.
    pub parts: Vec<Part>,
    /// For an IEC 60870-5-4 element, where its fields lie.
    pub bit_grid: Option<BitGrid>,
    /// Its bytes are one whole tagged COSEM `Data` value.
    pub is_data: bool,
    /// Its fields or items.
    pub children: Vec<Node>,
}

impl Node {
    /// A node with no value yet.
    pub fn new(name: impl Into<Label>, bytes: Range<usize>) -> Self {
        Self { name: name.into(), bytes, ..Self::default() }
    }

    /// Sets the value.
    #[must_use]
    pub fn value(self, value: impl Into<Value>) -> Self {
        Self { value: value.into(), ..self }
    }

    /// Sets the type's name.
    #[must_use]
    pub fn of_type(self, type_name: impl Into<Label>) -> Self {
        Self { type_name: type_name.into(), ..self }
    }

    /// Sets the meaning.
    #[must_use]
    pub fn note(self, note: impl Into<String>) -> Self {
        Self { note: note.into(), ..self }
    }

    /// Marks all its bytes as having one role.
    #[must_use]
    pub fn role(mut self, role: Role) -> Self {
        self.parts.push(Part { role, bytes: self.bytes.clone() });
        self
    }

    /// Sets the children.
    #[must_use]
    pub fn children(self, children: Vec<Node>) -> Self {
        Self { children, ..self }
    }
}

/// Bytes that frame a value and are not its content.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Part {
    /// What they do.
    pub role: Role,
    /// Where they are in the layer.
    pub bytes: Range<usize>,
}

/// What a byte does.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    /// Says which type or alternative follows; also a frame's start and end.
    Tag,
    /// Says how much follows.
    Length,
    /// Says whether an OPTIONAL or DEFAULT component follows.
    Flag,
    /// The value itself.
    Content,
}

/// The layout of an element, with bits numbered as IEC 60870-5-4 does: bit 1 is the least
/// significant bit of octet 1.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct BitGrid {
    /// The element's octets, octet 1 first, whichever mode sent them.
    pub octets: Vec<u8>,
    /// Each field's name, first bit and last bit.
    pub fields: Vec<(Label, usize, usize)>,
}
