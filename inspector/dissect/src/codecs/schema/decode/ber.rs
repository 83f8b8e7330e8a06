//! BER with definite lengths, which A-XDR uses under a tag that names its class (6.7).

use num_bigint::BigInt;

use super::Decoder;
use crate::codecs::schema::datum::{Datum, MAX_INTEGER_OCTETS, Step, integer_too_long};
use crate::codecs::schema::model::{Kind, Members, Type};
use crate::codecs::schema::{outline, strings};
use crate::model::hex::Hex;
use crate::model::{Finding, Node, Role};

impl<'a> Decoder<'a> {
    fn ber(&mut self, ty: &'a Type, node: &mut Node) -> Result<Datum, Finding> {
        self.ber_from(0, ty, node)
    }

    /// Leaves out the first `from` tags of the type.
    pub(super) fn ber_from(
        &mut self,
        from: usize,
        ty: &'a Type,
        node: &mut Node,
    ) -> Result<Datum, Finding> {
        outline::name_type(ty, node);
        let start = self.at;
        let mut outer = Vec::new();
        for (tag, constructed) in ty.identifiers(from) {
            let identifier = tag.identifier(constructed);
            let found = self.peek(identifier.len())?;
            if found != identifier {
                let (wanted, found) = (Hex(&identifier), Hex(found));
                let cause = format!("expected the tag {tag} ({wanted}), found {found}");
                return Err(self.finding(self.at, cause));
            }
            self.part(identifier.len(), Role::Tag, node)?;
            let length = self.length(node)?;
            self.peek(length)?;
            outer.push(self.bytes);
            self.bytes = &self.bytes[..self.at + length];
        }
        let datum = match &ty.kind {
            Kind::Sequence(members) => self.ber_sequence(members, node)?,
            Kind::Choice(members) => {
                let types = &self.module.types;
                let position = members.list.iter().position(|it| self.starts(&types[it.ty]));
                let position = position.ok_or_else(|| self.unknown_tag())?;
                self.alternative(members, position, node, Self::ber)?
            }
            Kind::List(item) => self.ber_list(&self.module.types[*item], node)?,
            _ => self.ber_simple(ty, node)?,
        };
        for bytes in outer.into_iter().rev() {
            self.expect_end()?;
            self.bytes = bytes;
        }
        Ok(self.finish(ty, datum, start, node))
    }

    /// Whether the next identifier is of this type. The alternatives of a CHOICE all have tags,
    /// so this looks one level down at most.
    fn starts(&self, ty: &Type) -> bool {
        match (ty.identifiers(0).first(), &ty.kind) {
            (Some((tag, constructed)), _) => self.rest().starts_with(&tag.identifier(*constructed)),
            (None, Kind::Choice(members)) => {
                members.list.iter().any(|member| self.starts(&self.module.types[member.ty]))
            }
            (None, _) => false,
        }
    }

    fn ber_simple(&mut self, ty: &Type, node: &mut Node) -> Result<Datum, Finding> {
        let (start, contents) = (self.at, self.rest());
        let datum = match (&ty.kind, contents) {
            (Kind::Null, []) => Datum::Null,
            (Kind::Boolean, [octet]) => Datum::Boolean(*octet != 0),
            (Kind::Integer(_) | Kind::Enumerated(_), _) if contents.len() > MAX_INTEGER_OCTETS => {
                return Err(self.finding(start, integer_too_long()));
            }
            (Kind::Integer(_), [_, ..]) => Datum::Integer(BigInt::from_signed_bytes_be(contents)),
            (Kind::Enumerated(items), [_, ..]) => {
                let number = BigInt::from_signed_bytes_be(contents);
                let unknown = |_| self.finding(start, format!("{number} is not one of {items}"));
                Datum::Enumerated(u8::try_from(&number).map_err(unknown)?)
            }
            (Kind::Bits(_), [unused @ 0] | [unused @ ..8, _, ..]) => {
                self.part(1, Role::Length, node)?;
                let count = self.rest().len() * 8 - usize::from(*unused);
                Datum::Bits(strings::unpacked(self.rest(), count))
            }
            (Kind::Octets | Kind::Text(_) | Kind::ObjectIdentifier, _) => {
                self.string(ty, contents.len())?
            }
            _ => {
                let cause = format!("these contents are not BER for the type {}", ty.name);
                return Err(self.finding(start, cause));
            }
        };
        self.at = self.bytes.len();
        Ok(datum)
    }

    fn ber_sequence(&mut self, members: &'a Members, node: &mut Node) -> Result<Datum, Finding> {
        let mut components = Vec::new();
        for member in &members.list {
            let ty = &self.module.types[member.ty];
            components.push(self.field(Step::Name(&member.name), node, |decoder, node| {
                if member.flagged && !decoder.starts(ty) {
                    return decoder.unsent(member, node);
                }
                decoder.ber(ty, node).map(Some)
            })?);
        }
        Ok(Datum::Sequence(components))
    }

    fn ber_list(&mut self, item: &'a Type, node: &mut Node) -> Result<Datum, Finding> {
        let mut items = Vec::new();
        while !self.rest().is_empty() {
            items.push(self.field(Step::Item(items.len()), node, |it, node| it.ber(item, node))?);
        }
        Ok(Datum::List(items))
    }
}
