//! Gives written values their meaning, by their types.

use std::collections::HashMap;

use super::Fault;
use super::resolve::Scope;
use super::syntax::{Form, Literal, Syntax};
use crate::codecs::schema::datum::{Budget, Datum, too_deep};
use crate::codecs::schema::model::{Kind, Members, Type, TypeId};
use crate::codecs::schema::quoted;
use crate::codecs::schema::strings::{identifier_octets, packed};
use crate::model::limits::MAX_NESTING;

#[derive(Debug)]
struct Reader<'a> {
    syntax: &'a Syntax,
    scope: &'a Scope<'a>,
    types: &'a [Type],
    budget: Budget,
}

/// Checks every value of a module, and returns the defaults by the type of their component.
pub(super) fn defaults(
    syntax: &Syntax,
    scope: &Scope<'_>,
    types: &[Type],
    text_bytes: usize,
) -> Result<HashMap<TypeId, Datum>, Fault> {
    let mut reader = Reader { syntax, scope, types, budget: Budget::new(text_bytes) };
    for (_, ty, literal) in &syntax.value_assignments {
        reader.value(*ty, literal, 0)?;
    }
    // In the order written, so that the fault reported is always the same one.
    (0..types.len())
        .filter_map(|ty| Some((ty, syntax.defaults.get(&ty)?)))
        .map(|(ty, literal)| Ok((ty, reader.value(ty, literal, 0)?)))
        .collect()
}

impl Reader<'_> {
    fn value(&mut self, id: TypeId, literal: &Literal, depth: usize) -> Result<Datum, Fault> {
        let ty = &self.types[id];
        let fault = |cause| Fault::new(literal.at, cause);
        if depth > MAX_NESTING {
            return Err(fault(format!("this value is a cycle, or {}", too_deep())));
        }
        let datum = match (&ty.kind, &literal.form) {
            (_, Form::Word(word)) => match named(ty, word) {
                Some(datum) => datum,
                None => self.referred(id, word, literal.at, depth)?,
            },
            (Kind::Sequence(members), Form::Braces(groups)) => {
                self.sequence(members, groups, literal.at, depth)?
            }
            (Kind::Choice(members), Form::Chosen(name, value)) => {
                let position = members.position(name);
                let position = position
                    .ok_or_else(|| fault(format!("{} is not one of {members}", quoted(name))))?;
                let value = self.value(members.list[position].ty, value, depth + 1)?;
                Datum::Choice(position, Box::new(value))
            }
            (Kind::List(item), Form::Braces(groups)) if groups.iter().all(|it| it.len() == 1) => {
                let items = groups.iter().map(|group| self.value(*item, &group[0], depth + 1));
                Datum::List(items.collect::<Result<_, _>>()?)
            }
            (_, form) => self.simple(ty, form).map_err(fault)?,
        };
        let is_leaf = !matches!(datum, Datum::Sequence(_) | Datum::Choice(..) | Datum::List(_));
        self.budget.spend(if is_leaf { datum.weight() } else { 1 }).map_err(fault)?;
        datum.check(ty).map_err(fault)?;
        Ok(datum)
    }

    fn referred(
        &mut self,
        id: TypeId,
        name: &str,
        at: usize,
        depth: usize,
    ) -> Result<Datum, Fault> {
        let (declared, literal) = self.scope.value(name, at, depth)?;
        // A named number belongs to the type that its value was declared with.
        let both_integers =
            [id, declared].iter().all(|ty| matches!(self.types[*ty].kind, Kind::Integer(_)));
        self.value(if both_integers { declared } else { id }, literal, depth + 1)
    }

    fn simple(&mut self, ty: &Type, form: &Form) -> Result<Datum, String> {
        let mismatch = || format!("this is not a value of {}", quoted(&ty.name));
        Ok(match (&ty.kind, form) {
            (Kind::Integer(_), Form::Number(number)) => Datum::Integer(number.clone()),
            (Kind::Enumerated(_), Form::Number(number)) => {
                Datum::Enumerated(number.try_into().map_err(|_| mismatch())?)
            }
            (Kind::Text(_), Form::Text(text)) => Datum::Text(text.clone()),
            (Kind::Bits(_), Form::Bits(bits)) => Datum::Bits(bits.clone()),
            (Kind::Bits(_), Form::Braces(groups)) => {
                let names = groups.iter().map(|group| match group.as_slice() {
                    [Literal { form: Form::Word(name), .. }] => Ok(name.as_str()),
                    _ => Err(mismatch()),
                });
                let names = names.collect::<Result<Vec<_>, _>>()?;
                Datum::named_bits(ty, names.into_iter(), &mut self.budget)?
            }
            (Kind::Octets, Form::Bits(bits)) => Datum::Octets(packed(bits)),
            // The standard's examples write octets as text (6.5).
            (Kind::Octets, Form::Text(text)) if text.is_ascii() => {
                Datum::Octets(text.clone().into())
            }
            (Kind::ObjectIdentifier, Form::Braces(groups)) if groups.len() == 1 => {
                let arcs = groups[0].iter().map(|arc| match &arc.form {
                    Form::Number(number) => Ok(number.to_string()),
                    _ => Err("each arc of an object identifier needs its number"),
                });
                Datum::Octets(identifier_octets(&arcs.collect::<Result<Vec<_>, _>>()?.join("."))?)
            }
            _ => return Err(mismatch()),
        })
    }

    fn sequence(
        &mut self,
        members: &Members,
        groups: &[Vec<Literal>],
        at: usize,
        depth: usize,
    ) -> Result<Datum, Fault> {
        self.budget.spend(members.list.len()).map_err(|cause| Fault::new(at, cause))?;
        let mut groups = groups.iter().peekable();
        let mut components = Vec::new();
        for member in &members.list {
            let given = groups.next_if(|group| {
                matches!(group.as_slice(),
                    [Literal { form: Form::Word(name), .. }, _] if *name == member.name)
            });
            let literal = given.map(|group| &group[1]).or(self.syntax.defaults.get(&member.ty));
            if literal.is_none() && !member.flagged {
                return Err(Fault::new(at, format!("{} is missing", quoted(&member.name))));
            }
            components.push(literal.map(|it| self.value(member.ty, it, depth + 1)).transpose()?);
        }
        match groups.next() {
            Some(group) => Err(Fault::new(group[0].at, format!("expected, in order: {members}"))),
            None => Ok(Datum::Sequence(components)),
        }
    }
}

/// The value that a word stands for in this type, without any reference.
fn named(ty: &Type, word: &str) -> Option<Datum> {
    match &ty.kind {
        Kind::Null if word == "NULL" => Some(Datum::Null),
        Kind::Boolean if word.eq_ignore_ascii_case("TRUE") => Some(Datum::Boolean(true)),
        Kind::Boolean if word.eq_ignore_ascii_case("FALSE") => Some(Datum::Boolean(false)),
        Kind::Integer(named) => named.numbers.get(word).cloned().map(Datum::Integer),
        Kind::Enumerated(items) => items.number(word).map(Datum::Enumerated),
        _ => None,
    }
}
