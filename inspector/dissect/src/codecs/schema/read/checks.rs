//! What only shows once every type is resolved: ambiguous choices and endless types.

use super::Fault;
use super::resolve::Scope;
use super::syntax::{Base, Member, Syntax};
use crate::codecs::schema::model::{Kind, Type, TypeId};
use crate::codecs::schema::quoted;
use crate::codecs::schema::tag::Class;
use crate::model::limits::MAX_ALTERNATIVES;

/// Each alternative needs a tag of its own that fits one octet (6.6).
pub(super) fn choices(syntax: &Syntax, types: &[Type]) -> Result<(), Fault> {
    for written in &syntax.types {
        let Base::Choice(alternatives) = &written.base else { continue };
        if alternatives.root.unwrap_or(alternatives.list.len()) == 0 {
            return Err(Fault::new(written.name.at, "a CHOICE needs at least one alternative"));
        }
        let mut earlier: Vec<(&Member, _, Vec<u8>)> = Vec::new();
        for member in &alternatives.list {
            let ty = &types[member.ty];
            let fault = |cause: &str| {
                let name = quoted(&member.name.text);
                Fault::new(member.name.at, format!("the alternative {name} {cause}"))
            };
            let Some(tag) = ty.tags.first().filter(|tag| tag.class != Class::Universal) else {
                return Err(fault("has no tag, and A-XDR cannot encode an untagged CHOICE"));
            };
            if tag.class == Class::Context && ty.choice_octet().is_none() {
                return Err(fault(&format!("has the tag {tag}, but in A-XDR it must be 0..255")));
            }
            let selector = ty.selector();
            let clash = earlier.iter().find(|(_, key, other)| {
                *key == tag.key() || other.starts_with(&selector) || selector.starts_with(other)
            });
            if let Some((other, ..)) = clash {
                let cause = format!("has the same tag as {}", quoted(&other.name.text));
                return Err(fault(&cause).clashing_with(other.name.at));
            }
            if earlier.len() == MAX_ALTERNATIVES {
                return Err(fault(&format!("is over the limit of {MAX_ALTERNATIVES} in a CHOICE")));
            }
            earlier.push((member, tag.key(), selector));
        }
    }
    Ok(())
}

/// Refuses a type whose every value would have to contain itself.
pub(super) fn cycles(syntax: &Syntax, scope: &Scope<'_>, types: &[Type]) -> Result<(), Fault> {
    let needs = |id: TypeId| -> Vec<TypeId> {
        let written = &syntax.types[id];
        match (&written.base, &types[id].kind) {
            (_, Kind::List(item)) if types[id].allowed.sizes().0 > 0 => vec![*item],
            (Base::Reference, _) => {
                scope.types.get(&*written.name.text).into_iter().copied().collect()
            }
            (Base::Sequence(members) | Base::Choice(members), _) => {
                members.list.iter().filter(|it| !it.flagged).map(|it| it.ty).collect()
            }
            _ => Vec::new(),
        }
    };
    // For each type, how many more of those it needs must be shown to have a value.
    let mut missing = Vec::new();
    let mut needed_by = vec![Vec::new(); types.len()];
    for (id, written) in syntax.types.iter().enumerate() {
        let needs = needs(id);
        missing.push(if matches!(written.base, Base::Choice(_)) { 1 } else { needs.len() });
        needs.into_iter().for_each(|needed| needed_by[needed].push(id));
    }
    let mut finite: Vec<_> = (0..types.len()).filter(|id| missing[*id] == 0).collect();
    while let Some(id) = finite.pop() {
        for &user in &needed_by[id] {
            if missing[user] == 1 {
                finite.push(user);
            }
            missing[user] = missing[user].saturating_sub(1);
        }
    }

    // An endless type needs another, so a walk from one comes round to a cycle.
    let mut next = (0..types.len()).find(|id| missing[*id] > 0);
    let (mut walk, mut visited_at) = (Vec::new(), vec![None; types.len()]);
    while let Some(id) = next {
        if let Some(start) = visited_at[id].replace(walk.len()) {
            let written = walk[start..].iter().map(|id: &TypeId| &syntax.types[*id]);
            let references: Vec<_> =
                written.filter(|it| matches!(it.base, Base::Reference)).collect();
            let names: Vec<_> = references.iter().map(|it| &*it.name.text).collect();
            let at = references.first().map_or(syntax.types[id].name.at, |first| first.name.at);
            return Err(cycle(at, &names));
        }
        walk.push(id);
        next = needs(id).into_iter().find(|needed| missing[*needed] > 0);
    }
    Ok(())
}

pub(super) fn cycle(at: usize, names: &[&str]) -> Fault {
    const SHOWN: usize = 8;
    let gap = (names.len() > SHOWN).then_some(&"…");
    let round: Vec<_> = names.iter().take(SHOWN).chain(gap).chain(names.first()).copied().collect();
    Fault::new(at, format!("a cycle that no value can end: {}", round.join(" -> ")))
}
