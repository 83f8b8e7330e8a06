//! A-XDR, by clause 6 of IEC 61334-6.

use num_bigint::{BigInt, Sign};

use super::Decoder;
use crate::codecs::schema::datum::{Datum, Step};
use crate::codecs::schema::model::{Kind, Members, Type};
use crate::codecs::schema::{outline, strings};
use crate::model::{Finding, Node, Role};

impl<'a> Decoder<'a> {
    pub(super) fn axdr(&mut self, ty: &'a Type, node: &mut Node) -> Result<Datum, Finding> {
        if let Some(from) = ty.ber_from() {
            return self.ber_from(from, ty, node);
        }
        outline::name_type(ty, node);
        let start = self.at;
        let datum = match &ty.kind {
            Kind::Sequence(members) => return self.sequence(members, node),
            Kind::Choice(members) => return self.choice(members, node),
            Kind::List(item) => self.list(ty, &self.module.types[*item], node)?,
            _ => self.simple(ty, node)?,
        };
        Ok(self.finish(ty, datum, start, node))
    }

    fn simple(&mut self, ty: &Type, node: &mut Node) -> Result<Datum, Finding> {
        Ok(match &ty.kind {
            Kind::Null => Datum::Null,
            Kind::Boolean => Datum::Boolean(self.take(1)?[0] != 0),
            Kind::Enumerated(_) => Datum::Enumerated(self.take(1)?[0]),
            Kind::Integer(_) => Datum::Integer(self.integer(ty, node)?),
            Kind::Bits(_) => {
                let bits = self.size(ty, node)?;
                Datum::Bits(strings::unpacked(self.take(bits.div_ceil(8))?, bits))
            }
            _ => {
                let count = self.size(ty, node)?;
                self.string(ty, count)?
            }
        })
    }

    fn size(&mut self, ty: &Type, node: &mut Node) -> Result<usize, Finding> {
        ty.fixed_size().map_or_else(|| self.length(node), Ok)
    }

    fn integer(&mut self, ty: &Type, node: &mut Node) -> Result<BigInt, Finding> {
        let (count, signed) = match ty.allowed.width() {
            Some(fixed) => fixed,
            None => match self.peek(1)?[0] {
                ..0x80 => (1, false),
                0x80 => return Err(self.finding(self.at, "80 announces an INTEGER of no octets")),
                _ => (usize::from(self.part(1, Role::Length, node)?[0] & 0x7f), true),
            },
        };
        let octets = self.take(count)?;
        Ok(match signed {
            true => BigInt::from_signed_bytes_be(octets),
            false => BigInt::from_bytes_be(Sign::Plus, octets),
        })
    }

    fn sequence(&mut self, members: &'a Members, node: &mut Node) -> Result<Datum, Finding> {
        let mut components = Vec::new();
        for member in &members.list {
            components.push(self.field(Step::Name(&member.name), node, |decoder, node| {
                if member.flagged && decoder.part(1, Role::Flag, node)?[0] == 0 {
                    return decoder.unsent(member, node);
                }
                decoder.axdr(&decoder.module.types[member.ty], node).map(Some)
            })?);
        }
        Ok(Datum::Sequence(components))
    }

    fn choice(&mut self, members: &'a Members, node: &mut Node) -> Result<Datum, Finding> {
        let (types, rest) = (&self.module.types, self.rest());
        let position =
            members.list.iter().position(|member| match types[member.ty].choice_octet() {
                Some(octet) => rest.first() == Some(&octet),
                None => rest.starts_with(&types[member.ty].selector()),
            });
        let position = position.ok_or_else(|| self.unknown_tag())?;
        if types[members.list[position].ty].choice_octet().is_some() {
            self.part(1, Role::Tag, node)?;
        }
        self.alternative(members, position, node, Self::axdr)
    }

    /// Nothing is reserved for the count: each item takes input or budget before the next.
    fn list(&mut self, ty: &Type, item: &'a Type, node: &mut Node) -> Result<Datum, Finding> {
        let mut items = Vec::new();
        for index in 0..self.size(ty, node)? {
            items.push(self.field(Step::Item(index), node, |it, node| it.axdr(item, node))?);
        }
        Ok(Datum::List(items))
    }
}
