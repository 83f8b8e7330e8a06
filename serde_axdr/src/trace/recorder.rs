//! Builds the tree from what the deserializer observes.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::mem;

use super::{Name, Node, Part, Quirk, Role, Value, Variant};
use crate::de::SliceInput;
use crate::de::event::{Event, Leaf};
use crate::de::input::{Chunk, Input};
use crate::error::Step;
use crate::{BigInteger, BitString, Result, marker};

pub(super) struct Recorder<'de> {
    whole: &'de [u8],
    input: SliceInput<'de>,
    node: Node<'de>,
    /// The nodes around the current one; `None` for an alternative that shares its node.
    open: Vec<Option<Node<'de>>>,
    quirks: Vec<Quirk>,
    /// The offsets of the tags of each plain enum, whose names may turn out to hold aliases.
    plain_enums: BTreeMap<&'static [&'static str], Vec<usize>>,
}

impl<'de> Recorder<'de> {
    pub(super) fn new(whole: &'de [u8]) -> Self {
        Self {
            whole,
            input: SliceInput::new(whole),
            node: Node::default(),
            open: Vec::new(),
            quirks: Vec::new(),
            plain_enums: BTreeMap::new(),
        }
    }

    pub(super) fn finish(mut self, has_aliases: impl Fn(usize) -> bool) -> (Node<'de>, Vec<Quirk>) {
        while !self.open.is_empty() {
            self.leave();
        }
        self.close();
        let mut doubtful: Vec<usize> =
            self.plain_enums.into_values().filter(|tags| has_aliases(tags[0])).flatten().collect();
        if !doubtful.is_empty() {
            doubtful.sort_unstable();
            forget_names(&mut self.node, &doubtful);
        }
        (self.node, self.quirks)
    }

    fn enter(&mut self, name: Name, start: usize) {
        let child = Node { name, bytes: start..start, ..Node::default() };
        self.open.push(Some(mem::replace(&mut self.node, child)));
    }

    fn leave(&mut self) {
        if let Some(Some(parent)) = self.open.pop() {
            self.close();
            let child = mem::replace(&mut self.node, parent);
            self.node.children.push(child);
        }
    }

    /// Ends the current node. A list of `u8` reads better as one octet string.
    fn close(&mut self) {
        let node = &mut self.node;
        node.bytes.end = self.input.position();
        let is_octet = |child: &Node<'_>| {
            matches!(child.name, Name::Index(_))
                && child.type_name == "u8"
                && child.bytes.len() == 1
        };
        if let [first, .., last] = &node.children[..]
            && node.children.iter().all(is_octet)
            && !matches!(node.type_name, "array" | "structure")
        {
            node.value = Value::Bytes(&self.whole[first.bytes.start..last.bytes.end]);
            node.children = Vec::new();
        }
    }

    fn part(&mut self, role: Role, start: usize, end: usize) {
        self.node.parts.push(Part { role, bytes: start..end });
    }

    fn variant(&mut self, of: &'static str, step: Step, tag: u8, start: usize) {
        let node = &self.node;
        if node.variant.is_some() || node.bytes.start != start {
            self.enter(Name::None, start);
        } else {
            self.open.push(None);
        }
        let name = match step {
            Step::Name(name) => Some(name),
            Step::Variant { names, .. } => {
                if tag > 0 {
                    self.plain_enums.entry(names).or_default().push(start);
                }
                names.get(usize::from(tag)).copied()
            }
            Step::Index(_) | Step::Position(_) => None,
        };
        self.node.type_name = of.trim_start_matches(marker::PREFIX);
        self.node.variant = Some(Variant { tag, name });
        self.part(Role::Tag, start, start + 1);
    }
}

fn forget_names(node: &mut Node<'_>, tags: &[usize]) {
    if let Some(variant) = &mut node.variant
        && tags.binary_search(&node.bytes.start).is_ok()
    {
        variant.name = None;
    }
    node.children.iter_mut().for_each(|child| forget_names(child, tags));
}

fn value(kind: Leaf, octets: &[u8]) -> Option<Value<'_>> {
    Some(match kind {
        Leaf::Absent => Value::Absent,
        Leaf::Default => Value::Default,
        Leaf::Bool => Value::Bool(octets != [0]),
        Leaf::Float if octets.len() == 4 => Value::F32(f32::from_be_bytes(*octets.first_chunk()?)),
        Leaf::Float => Value::F64(f64::from_be_bytes(*octets.first_chunk()?)),
        Leaf::Unsigned => {
            let value = octets.iter().fold(0_u128, |sum, octet| sum << 8 | u128::from(*octet));
            value
                .try_into()
                .map_or_else(|_| Value::BigInteger(Box::new(value.into())), Value::Integer)
        }
        Leaf::Signed => match crate::types::big_integer::extend(octets) {
            Some(wide) => Value::Integer(i128::from_be_bytes(wide)),
            None => Value::BigInteger(Box::new(BigInteger::from_be_bytes(octets)?)),
        },
        Leaf::Latin1 if !octets.is_ascii() => {
            Value::Text(octets.iter().copied().map(char::from).collect::<String>().into())
        }
        Leaf::Utf8 | Leaf::Latin1 => {
            str::from_utf8(octets).map_or(Value::Bytes(octets), |text| Value::Text(text.into()))
        }
        Leaf::Bytes => Value::Bytes(octets),
        Leaf::Bits(length) => Value::Bits(BitString::new(octets, length)?),
    })
}

impl<'de> Input<'de> for Recorder<'de> {
    fn position(&self) -> usize {
        self.input.position()
    }

    fn remaining(&self) -> Option<usize> {
        self.input.remaining()
    }

    fn peek(&mut self, count: usize) -> Result<&[u8]> {
        self.input.peek(count)
    }

    fn take(&mut self, count: usize) -> Result<Chunk<'de, '_>> {
        self.input.take(count)
    }

    fn slice(&self) -> Option<SliceInput<'de>> {
        self.input.slice()
    }

    fn observe(&mut self, event: Event) {
        let position = self.position();
        match event {
            Event::Enter(Step::Name(name)) => self.enter(Name::Field(name), position),
            Event::Enter(Step::Index(index)) => self.enter(Name::Index(index), position),
            Event::Enter(Step::Position(index)) => self.enter(Name::Position(index), position),
            Event::Enter(Step::Variant { .. }) => self.enter(Name::None, position),
            Event::Leave => self.leave(),
            Event::Type(name) if self.node.type_name.is_empty() => {
                self.node.type_name = name.trim_start_matches(marker::PREFIX)
            }
            Event::Type(_) => {}
            Event::Variant { of, step, tag, start } => self.variant(of, step, tag, start),
            Event::Aliases => {
                for (index, child) in self.node.children.iter_mut().enumerate() {
                    child.name = Name::Position(index);
                }
            }
            Event::Tag { start, end } => self.part(Role::Tag, start, end),
            Event::Length { start, end } => self.part(Role::Length, start, end),
            Event::Flag => self.part(Role::Flag, position - 1, position),
            Event::Leaf { kind, start, end } => {
                self.node.value = value(kind, &self.whole[start..end]).unwrap_or_default()
            }
            Event::Quirk { what, offset } => self.quirks.push(Quirk { offset, description: what }),
        }
    }
}
