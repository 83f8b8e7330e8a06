//! Follows references, and works out tags, named numbers and constraints.

use std::collections::HashMap;
use std::sync::Arc;

use num_bigint::BigInt;

use super::syntax::{self, Base, Bound, Braced, Constraint, Form, Item, Literal, Name, Syntax};
use super::{Fault, distinct};
use crate::codecs::schema::datum::{MAX_INTEGER_OCTETS, integer_too_long};
use crate::codecs::schema::model::{Enumeration, Kind, Member, Members, Names, Type, TypeId};
use crate::codecs::schema::quoted;
use crate::codecs::schema::ranges::{End, Ranges};
use crate::codecs::schema::strings::Alphabet;
use crate::codecs::schema::tag::Tag;
use crate::model::limits::{MAX_NESTING, MAX_RANGES, MAX_TAGS};

/// What each name stands for.
#[derive(Debug)]
pub(super) struct Scope<'a> {
    pub(super) types: HashMap<&'a str, TypeId>,
    values: HashMap<&'a str, (TypeId, &'a Literal)>,
}

impl<'a> Scope<'a> {
    pub(super) fn new(syntax: &'a Syntax) -> Result<Self, Fault> {
        let (types, values) = (&syntax.type_assignments, &syntax.value_assignments);
        distinct(types.iter().map(|(name, _)| name))?;
        distinct(values.iter().map(|(name, ..)| name))?;
        Ok(Self {
            types: types.iter().map(|(name, ty)| (&*name.text, *ty)).collect(),
            values: values.iter().map(|(name, ty, value)| (&*name.text, (*ty, value))).collect(),
        })
    }

    /// The value that a name refers to, `depth` references down.
    pub(super) fn value(
        &self,
        name: &str,
        at: usize,
        depth: usize,
    ) -> Result<(TypeId, &'a Literal), Fault> {
        let cause = match self.values.get(name) {
            Some(value) if depth < MAX_NESTING => return Ok(*value),
            Some(_) => format!("is part of a cycle, or of a chain over the limit of {MAX_NESTING}"),
            None => "is not defined".into(),
        };
        Err(Fault::new(at, format!("the value {} {cause}", quoted(name))))
    }
}

#[derive(Debug)]
struct Resolver<'a> {
    syntax: &'a Syntax,
    scope: &'a Scope<'a>,
    resolved: Vec<Option<Type>>,
    /// The references being followed.
    trail: Vec<&'a str>,
    ranges: usize,
    any_number: Arc<Ranges>,
    any_size: Arc<Ranges>,
}

/// Resolves every written type; each keeps its index.
pub(super) fn types(syntax: &Syntax, scope: &Scope<'_>) -> Result<Vec<Type>, Fault> {
    let mut resolver = Resolver {
        syntax,
        scope,
        resolved: vec![None; syntax.types.len()],
        trail: Vec::new(),
        ranges: 0,
        any_number: Arc::new(Ranges::at_least(End::Min)),
        any_size: Arc::new(Ranges::at_least(End::At(BigInt::ZERO))),
    };
    for id in 0..syntax.types.len() {
        resolver.ty(id, 0)?;
    }
    Ok(resolver.resolved.into_iter().flatten().collect())
}

impl<'a> Resolver<'a> {
    fn ty(&mut self, id: TypeId, depth: usize) -> Result<Type, Fault> {
        if let Some(ty) = &self.resolved[id] {
            return Ok(ty.clone());
        }
        let written = &self.syntax.types[id];
        let mut ty = self.base(written, depth)?;
        ty.name.clone_from(&written.name.text);
        for tag in written.tags.iter().rev() {
            // A CHOICE has no tag of its own that another could replace.
            let explicit = tag.explicit || ty.tags.is_empty() && matches!(ty.kind, Kind::Choice(_));
            let number = self.small(&tag.number, u32::MAX, "a tag number", depth)?;
            if ty.tags.len() == MAX_TAGS {
                let cause = format!("this type is over the limit of {MAX_TAGS} tags");
                return Err(Fault::new(tag.number.at, cause));
            }
            ty.tags.insert(0, Tag { class: tag.class, number, explicit });
        }
        for constraint in &written.constraints {
            ty.allowed = Arc::new(self.constrained(&ty, constraint, depth)?);
        }
        self.resolved[id] = Some(ty.clone());
        Ok(ty)
    }

    fn base(&mut self, written: &'a syntax::Written, depth: usize) -> Result<Type, Fault> {
        let kind = match &written.base {
            Base::Reference => match self.scope.types.get(&*written.name.text) {
                Some(&target) => return self.follow(&written.name, target, depth),
                // Looked up last, for modules define these for themselves too (6.12).
                None => Kind::Text(Alphabet::named(&written.name.text).ok_or_else(|| {
                    let cause = format!("the type {} is not defined", quoted(&written.name.text));
                    Fault::new(written.name.at, cause)
                })?),
            },
            Base::Plain(kind) => kind.clone(),
            Base::Integer(items) => Kind::Integer(self.names(items, false, depth)?),
            Base::Bits(items) => Kind::Bits(self.names(items, true, depth)?),
            Base::Enumerated(items) if items.root.unwrap_or(items.list.len()) == 0 => {
                return Err(Fault::new(written.name.at, "an ENUMERATED needs at least one item"));
            }
            Base::Enumerated(items) => Kind::Enumerated(self.enumeration(items, depth)?),
            Base::Sequence(list) => Kind::Sequence(members(list)?),
            Base::Choice(list) => Kind::Choice(members(list)?),
        };
        let is_integer = matches!(kind, Kind::Integer(_));
        let allowed = Arc::clone(if is_integer { &self.any_number } else { &self.any_size });
        Ok(Type { name: String::new(), tags: Vec::new(), kind, allowed })
    }

    fn follow(&mut self, name: &'a Name, target: TypeId, depth: usize) -> Result<Type, Fault> {
        if let Some(start) = self.trail.iter().position(|earlier| *earlier == name.text) {
            return Err(super::checks::cycle(name.at, &self.trail[start..]));
        }
        if depth >= MAX_NESTING {
            let cause = format!("this chain of references is over the limit of {MAX_NESTING}");
            return Err(Fault::new(name.at, cause));
        }
        self.trail.push(&name.text);
        let ty = self.ty(target, depth + 1)?;
        self.trail.pop();
        Ok(ty)
    }

    /// A number, a named number of `within`, or a reference to either.
    fn number(
        &mut self,
        literal: &Literal,
        within: Option<&Kind>,
        depth: usize,
    ) -> Result<BigInt, Fault> {
        let name = match &literal.form {
            Form::Number(number) => return Ok(number.clone()),
            Form::Word(name) => name,
            _ => return Err(Fault::new(literal.at, "expected a number")),
        };
        if let Some(Kind::Integer(named)) = within
            && let Some(number) = named.numbers.get(name)
        {
            return Ok(number.clone());
        }
        let (ty, value) = self.scope.value(name, literal.at, depth)?;
        let kind = match &value.form {
            Form::Word(word) if !self.scope.values.contains_key(&**word) => {
                Some(self.ty(ty, depth + 1)?.kind)
            }
            _ => None,
        };
        self.number(value, kind.as_ref(), depth + 1)
    }

    fn small(
        &mut self,
        value: &Literal,
        most: u32,
        what: &str,
        depth: usize,
    ) -> Result<u32, Fault> {
        let number = self.number(value, None, depth)?;
        let small = u32::try_from(&number).ok().filter(|small| *small <= most);
        small.ok_or_else(|| Fault::new(value.at, format!("{what} is 0..{most}, not {number}")))
    }

    fn names(&mut self, items: &[Item], of_bits: bool, depth: usize) -> Result<Arc<Names>, Fault> {
        distinct(items.iter().map(|item| &item.name))?;
        let mut named = Names::default();
        for Item { name, number } in items {
            let number = match number {
                Some(bit) if of_bits => {
                    self.small(bit, u16::MAX.into(), "a named bit", depth)?.into()
                }
                Some(number) => self.number(number, None, depth)?,
                None => {
                    let cause = format!("{} needs its number in parentheses", quoted(&name.text));
                    return Err(Fault::new(name.at, cause));
                }
            };
            if let Some(other) = named.names.insert(number.clone(), name.text.clone()) {
                return Err(same_number(name, &other));
            }
            named.numbers.insert(name.text.clone(), number);
        }
        Ok(Arc::new(named))
    }

    /// An item with no number takes the lowest that is free; after `...`, the next that is.
    fn enumeration(
        &mut self,
        written: &Braced<Item>,
        depth: usize,
    ) -> Result<Arc<Enumeration>, Fault> {
        distinct(written.list.iter().map(|item| &item.name))?;
        let (root, additions) = written.list.split_at(written.root.unwrap_or(written.list.len()));
        let mut taken: [Option<&str>; 256] = [None; 256];
        let mut assign = |item: &'_ Item, from: usize, taken: &[Option<&str>; 256]| {
            let number = match &item.number {
                Some(number) => self.small(number, 255, "an ENUMERATED value in A-XDR", depth)?,
                None => {
                    (from as u32..256).find(|free| taken[*free as usize].is_none()).ok_or_else(
                        || Fault::new(item.name.at, "no number in 0..255 is left for this item"),
                    )?
                }
            };
            match taken[number as usize] {
                Some(other) => Err(same_number(&item.name, other)),
                None => Ok(number as usize),
            }
        };
        let (numbered, unnumbered): (Vec<_>, _) = root.iter().partition(|it| it.number.is_some());
        let mut numbers = HashMap::new();
        let mut from = 0;
        for (position, item) in numbered.into_iter().chain(unnumbered).chain(additions).enumerate()
        {
            let number = assign(item, from, &taken)?;
            taken[number] = Some(&item.name.text);
            numbers.insert(&item.name.text, number as u8);
            from = if position < root.len() { 0 } else { number };
        }
        let items = written.list.iter().map(|it| (it.name.text.clone(), numbers[&it.name.text]));
        Ok(Arc::new(Enumeration { items: items.collect(), root: written.root }))
    }

    fn constrained(&mut self, ty: &Type, by: &Constraint, depth: usize) -> Result<Ranges, Fault> {
        let fault = |cause: String| Err(Fault::new(by.at, cause));
        match (&ty.kind, by.of_size) {
            (Kind::Integer(_), false) => {}
            (Kind::Bits(_) | Kind::Octets | Kind::Text(_) | Kind::List(_), true) => {}
            (_, true) => return fault(format!("{} cannot have a SIZE", quoted(&ty.name))),
            (_, false) => return fault(format!("{} cannot have a range", quoted(&ty.name))),
        }
        let mut parts = Vec::new();
        for (low, high) in &by.ranges {
            let (low, high) = (self.end(low, 1, ty, depth)?, self.end(high, -1, ty, depth)?);
            if low > high || low == End::Max || high == End::Min {
                return fault(format!("the range {low}..{high} is empty"));
            }
            if by.of_size && low != End::Min && low < End::At(BigInt::ZERO) {
                return fault(format!("a size cannot be {low}"));
            }
            parts.push((low, high));
        }
        self.ranges += ty.allowed.count() + parts.len();
        if self.ranges > MAX_RANGES {
            return fault(format!("the module is over the limit of {MAX_RANGES} ranges"));
        }
        let allowed = ty.allowed.narrowed(&Ranges::union(parts, by.extensible));
        match allowed.width() {
            _ if allowed.count() == 0 => fault(format!("nothing of {} is left", ty.allowed)),
            Some((octets, _)) if octets > MAX_INTEGER_OCTETS => fault(integer_too_long()),
            _ => Ok(allowed),
        }
    }

    /// `inward` is the step from an excluded end to the first number that is included.
    fn end(&mut self, bound: &Bound, inward: i8, ty: &Type, depth: usize) -> Result<End, Fault> {
        Ok(match &bound.value.form {
            Form::Word(word) if word == "MIN" => End::Min,
            Form::Word(word) if word == "MAX" => End::Max,
            _ => {
                let number = self.number(&bound.value, Some(&ty.kind), depth)?;
                End::At(if bound.excluded { number + inward } else { number })
            }
        })
    }
}

fn members(written: &Braced<syntax::Member>) -> Result<Arc<Members>, Fault> {
    distinct(written.list.iter().map(|member| &member.name))?;
    let member = |member: &syntax::Member| Member {
        name: member.name.text.clone(),
        ty: member.ty,
        flagged: member.flagged,
    };
    Ok(Arc::new(Members { list: written.list.iter().map(member).collect(), root: written.root }))
}

fn same_number(name: &Name, other: &str) -> Fault {
    Fault::new(name.at, format!("{} has the same number as {}", quoted(&name.text), quoted(other)))
}
