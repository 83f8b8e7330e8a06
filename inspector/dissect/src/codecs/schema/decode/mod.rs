//! Bytes to a tree and a value, by a type.
//!
//! A value that breaks a constraint is reported and passed, since the next field is still where
//! it should be. Anything else stops the decoding and leaves the tree so far.

mod axdr;
mod ber;

use super::datum::{Budget, Datum, Path, Step, too_deep};
use super::model::{Kind, Member, Members, Type};
use super::{Choice, Module, outline, strings};
use crate::model::limits::{MAX_NESTING, MAX_VALUE_FINDINGS};
use crate::model::{Finding, Layer, Node, Part, Role};

#[derive(Debug)]
struct Decoder<'a> {
    module: &'a Module,
    /// The input, up to the end of the innermost BER length.
    bytes: &'a [u8],
    at: usize,
    depth: usize,
    path: Path<'a>,
    budget: Budget,
    findings: Vec<Finding>,
}

/// Reads a value of a type into a node: [`Decoder::axdr`] or [`Decoder::ber`].
type Read<'a> = fn(&mut Decoder<'a>, &'a Type, &mut Node) -> Result<Datum, Finding>;

pub(super) fn decode(choice: &Choice, bytes: &[u8]) -> (Layer, Vec<Finding>, Option<Datum>) {
    let mut decoder = Decoder {
        module: &choice.module,
        bytes,
        at: 0,
        depth: 0,
        path: Path(vec![Step::Name(&choice.name)]),
        budget: Budget::new(bytes.len()),
        findings: Vec::new(),
    };
    let mut root = Node::new(choice.name.clone(), 0..0);
    let read = decoder.axdr(&choice.module.types[choice.ty], &mut root);
    let read = read.and_then(|datum| decoder.expect_end().map(|()| datum));
    root.bytes.end = decoder.at;

    let mut nodes = vec![root];
    if decoder.at < bytes.len() {
        nodes.push(Node::new("not read", decoder.at..bytes.len()).value(&bytes[decoder.at..]));
    }
    let error = read.as_ref().err().map(|stop| (stop.offset, stop.message.clone()));
    let mut findings = decoder.findings;
    let datum = read.map_err(|stop| findings.push(stop)).ok().filter(|_| findings.is_empty());
    (Layer { name: "Value".into(), bytes: bytes.into(), nodes, error }, findings, datum)
}

fn octets(count: usize) -> String {
    format!("{count} octet{}", if count == 1 { "" } else { "s" })
}

impl<'a> Decoder<'a> {
    fn finding(&self, at: usize, cause: impl std::fmt::Display) -> Finding {
        Finding::error(at, format!("{}: {cause}", self.path))
    }

    fn rest(&self) -> &'a [u8] {
        &self.bytes[self.at..]
    }

    fn expect_end(&self) -> Result<(), Finding> {
        match self.rest().len() {
            0 => Ok(()),
            left => Err(self.finding(self.at, format!("{} left after the value", octets(left)))),
        }
    }

    /// The next `count` octets, without moving past them.
    fn peek(&self, count: usize) -> Result<&'a [u8], Finding> {
        self.rest().get(..count).ok_or_else(|| {
            let left = self.rest().len();
            self.finding(self.at, format!("truncated: needs {}, has {left}", octets(count)))
        })
    }

    fn take(&mut self, count: usize) -> Result<&'a [u8], Finding> {
        let taken = self.peek(count)?;
        self.at += count;
        Ok(taken)
    }

    /// Takes octets that frame the node's value.
    fn part(&mut self, count: usize, role: Role, node: &mut Node) -> Result<&'a [u8], Finding> {
        let taken = self.take(count)?;
        node.parts.push(Part { role, bytes: self.at - count..self.at });
        Ok(taken)
    }

    /// A length is unsigned, and may be padded (5.2, 6.4.2).
    fn length(&mut self, node: &mut Node) -> Result<usize, Finding> {
        let start = self.at;
        let first = usize::from(self.peek(1)?[0]);
        if first == 0x80 {
            return Err(self.finding(start, "the indefinite length 80 is not allowed"));
        }
        let following = first.saturating_sub(0x80);
        let octets = self.part(1 + following, Role::Length, node)?;
        let append =
            |length: usize, octet: &u8| Some(length.checked_mul(256)? | usize::from(*octet));
        let length = octets[1..].iter().try_fold(if following == 0 { first } else { 0 }, append);
        length.ok_or_else(|| self.finding(start, "the length is larger than any input"))
    }

    /// Reads into a new node, which its parent keeps even if the reading stops.
    fn child<T>(
        &mut self,
        name: Step<'_>,
        parent: &mut Node,
        read: impl FnOnce(&mut Self, &mut Node) -> Result<T, Finding>,
    ) -> Result<T, Finding> {
        if self.depth == MAX_NESTING {
            return Err(self.finding(self.at, too_deep()));
        }
        let node = parent.children.push_mut(Node::new(name.to_string(), self.at..self.at));
        self.depth += 1;
        let read = read(self, node);
        self.depth -= 1;
        node.bytes.end = self.at;
        if read.is_ok() && node.bytes.is_empty() {
            self.budget.spend(1).map_err(|cause| self.finding(self.at, cause))?;
        }
        read
    }

    /// Reads a component or an item.
    fn field<T>(
        &mut self,
        step: Step<'a>,
        parent: &mut Node,
        read: impl FnOnce(&mut Self, &mut Node) -> Result<T, Finding>,
    ) -> Result<T, Finding> {
        self.path.0.push(step);
        let read = self.child(step, parent, read)?;
        self.path.0.pop();
        Ok(read)
    }

    /// A component that is not on the wire.
    fn unsent(&mut self, member: &Member, node: &mut Node) -> Result<Option<Datum>, Finding> {
        let default = self.module.unsent(member, &mut self.budget);
        let default = default.map_err(|cause| self.finding(self.at, cause))?;
        match &default {
            Some(default) => {
                outline::fill(self.module, member.ty, default, node);
                outline::mark_default(node);
            }
            None => node.note = outline::ABSENT.into(),
        }
        Ok(default)
    }

    fn alternative(
        &mut self,
        members: &'a Members,
        position: usize,
        node: &mut Node,
        read: Read<'a>,
    ) -> Result<Datum, Finding> {
        let member = &members.list[position];
        let (step, ty) = (Step::Name(&member.name), &self.module.types[member.ty]);
        node.type_name = member.name.clone().into();
        self.path.0.push(step);
        let chosen = match ty.kind {
            Kind::Choice(_) => self.child(step, node, |decoder, node| read(decoder, ty, node))?,
            _ => read(self, ty, node)?,
        };
        self.path.0.pop();
        Ok(Datum::Choice(position, Box::new(chosen)))
    }

    fn unknown_tag(&self) -> Finding {
        match self.peek(1) {
            Ok(tag) => {
                self.finding(self.at, format!("no alternative has the tag {0} (0x{0:02x})", tag[0]))
            }
            Err(truncated) => truncated,
        }
    }

    /// Takes the contents of a string, which are the same in both encodings.
    fn string(&mut self, ty: &Type, count: usize) -> Result<Datum, Finding> {
        let start = self.at;
        let octets = self.take(count)?;
        let (datum, read) = match ty.kind {
            Kind::Text(alphabet) => match alphabet.text(octets) {
                Ok(text) => return Ok(Datum::Text(text)),
                Err(cause) => (Datum::Octets(octets.into()), Err(cause)),
            },
            Kind::ObjectIdentifier => {
                (Datum::Octets(octets.into()), strings::identifier_text(octets).map(drop))
            }
            _ => return Ok(Datum::Octets(octets.into())),
        };
        read.unwrap_or_else(|cause| self.report(start, &cause));
        Ok(datum)
    }

    /// Shows the value that began at `start`, and holds it to its constraints.
    fn finish(&mut self, ty: &Type, datum: Datum, start: usize, node: &mut Node) -> Datum {
        outline::describe(ty, &datum, node);
        if let Err(cause) = datum.check(ty) {
            self.report(start, &cause);
            node.note = cause;
        }
        datum
    }

    fn report(&mut self, at: usize, cause: &str) {
        if self.findings.len() < MAX_VALUE_FINDINGS {
            self.findings.push(self.finding(at, cause));
        }
    }
}
