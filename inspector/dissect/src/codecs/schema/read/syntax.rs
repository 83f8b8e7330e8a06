//! A module as written. Each `at` is a byte offset in its text.

use std::collections::HashMap;

use num_bigint::BigInt;

use crate::codecs::schema::model::{Kind, TypeId};
use crate::codecs::schema::tag::Class;

#[derive(Debug, Default)]
pub(super) struct Syntax {
    /// Every type that is written anywhere, named or not.
    pub(super) types: Vec<Written>,
    pub(super) type_assignments: Vec<(Name, TypeId)>,
    pub(super) value_assignments: Vec<(Name, TypeId, Literal)>,
    /// By the type of the component.
    pub(super) defaults: HashMap<TypeId, Literal>,
}

#[derive(Debug)]
pub(super) struct Name {
    pub(super) text: String,
    pub(super) at: usize,
}

#[derive(Debug)]
pub(super) struct Written {
    /// Its keyword, or the name that it refers to.
    pub(super) name: Name,
    pub(super) tags: Vec<Tag>,
    pub(super) base: Base,
    pub(super) constraints: Vec<Constraint>,
}

#[derive(Debug)]
pub(super) enum Base {
    Reference,
    /// One with nothing to resolve.
    Plain(Kind),
    Integer(Vec<Item>),
    Bits(Vec<Item>),
    Enumerated(Braced<Item>),
    Sequence(Braced<Member>),
    Choice(Braced<Member>),
}

/// A list in braces.
#[derive(Debug)]
pub(super) struct Braced<T> {
    pub(super) list: Vec<T>,
    /// How many come before the extension marker, if there is one.
    pub(super) root: Option<usize>,
}

/// A named number, a named bit or an item of an enumeration.
#[derive(Debug)]
pub(super) struct Item {
    pub(super) name: Name,
    pub(super) number: Option<Literal>,
}

#[derive(Debug)]
pub(super) struct Member {
    pub(super) name: Name,
    pub(super) ty: TypeId,
    pub(super) flagged: bool,
}

#[derive(Debug)]
pub(super) struct Tag {
    pub(super) class: Class,
    pub(super) number: Literal,
    pub(super) explicit: bool,
}

/// A union of ranges, either of values or of sizes.
#[derive(Debug, Default)]
pub(super) struct Constraint {
    pub(super) at: usize,
    pub(super) of_size: bool,
    pub(super) ranges: Vec<(Bound, Bound)>,
    pub(super) extensible: bool,
}

#[derive(Debug, Clone)]
pub(super) struct Bound {
    pub(super) value: Literal,
    /// Written with `<`.
    pub(super) excluded: bool,
}

/// A value. What it means depends on its type.
#[derive(Debug, Clone)]
pub(super) struct Literal {
    pub(super) at: usize,
    pub(super) form: Form,
}

#[derive(Debug, Clone)]
pub(super) enum Form {
    Number(BigInt),
    Word(String),
    Text(String),
    /// `0` and `1`, whether written in binary or in hex.
    Bits(String),
    /// `name : value`.
    Chosen(String, Box<Literal>),
    /// What stands between each pair of commas.
    Braces(Vec<Vec<Literal>>),
}
