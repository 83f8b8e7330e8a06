//! What the deserializer tells its input as it goes. With no listener all of it compiles away.

use crate::error::Step;

/// Something that was found.
#[derive(Debug, Clone, Copy)]
pub enum Event {
    /// A field or an item begins.
    Enter(Step),
    /// It ends, whole or not.
    Leave,
    /// The current value has this Rust or ASN.1 type.
    Type(&'static str),
    /// The tag of an alternative has been read. A matching `Leave` follows.
    Variant { of: &'static str, step: Step, tag: u8, start: usize },
    /// The names given for the current struct's fields cannot be trusted.
    Aliases,
    /// These octets are a tag.
    Tag { start: usize, end: usize },
    /// These octets are a length.
    Length { start: usize, end: usize },
    /// The octet just read is a usage flag.
    Flag,
    /// The current value is in these octets.
    Leaf { kind: Leaf, start: usize, end: usize },
    /// A known departure from the standard was accepted.
    Quirk { what: &'static str, offset: usize },
}

/// How to show a value with no parts.
#[derive(Debug, Clone, Copy)]
pub enum Leaf {
    Absent,
    Default,
    Bool,
    Float,
    Unsigned,
    Signed,
    Bytes,
    Utf8,
    Latin1,
    Bits(usize),
}
