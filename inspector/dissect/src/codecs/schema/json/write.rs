//! A value to JSON text.

use std::fmt::{self, Display, Formatter, Write};

use crate::codecs::schema::Module;
use crate::codecs::schema::datum::Datum;
use crate::codecs::schema::model::{Kind, TypeId};
use crate::codecs::schema::strings::identifier_text;
use crate::model::hex::Hex;
use crate::model::text::is_control;

/// Shows a value on one line; the alternate form (`{:#}`) indents it over several.
#[derive(Debug, Clone, Copy)]
pub(in crate::codecs::schema) struct Json<'a> {
    module: &'a Module,
    ty: TypeId,
    datum: &'a Datum,
    level: usize,
}

type Entry<'a> = (Option<&'a str>, TypeId, &'a Datum);

impl<'a> Json<'a> {
    pub(in crate::codecs::schema) fn new(module: &'a Module, ty: TypeId, datum: &'a Datum) -> Self {
        Self { module, ty, datum, level: 0 }
    }

    fn group(
        &self,
        f: &mut Formatter<'_>,
        [open, close]: [char; 2],
        entries: &mut dyn Iterator<Item = Entry<'a>>,
    ) -> fmt::Result {
        let break_line = |f: &mut Formatter<'_>, level: usize| match f.alternate() {
            true => write!(f, "\n{}", "  ".repeat(level)),
            false => Ok(()),
        };
        f.write_char(open)?;
        let mut empty = true;
        for (key, ty, datum) in entries {
            if !std::mem::take(&mut empty) {
                f.write_char(',')?;
            }
            break_line(f, self.level + 1)?;
            if let Some(key) = key {
                string(f, key)?;
                f.write_str(if f.alternate() { ": " } else { ":" })?;
            }
            Self { ty, datum, level: self.level + 1, ..*self }.fmt(f)?;
        }
        if !empty {
            break_line(f, self.level)?;
        }
        f.write_char(close)
    }
}

impl Display for Json<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match (self.datum, &self.module.types[self.ty].kind) {
            (Datum::Boolean(value), _) => write!(f, "{value}"),
            (Datum::Integer(number), _) => write!(f, "{number}"),
            (Datum::Enumerated(number), Kind::Enumerated(items)) => {
                string(f, items.name(*number).unwrap_or_default())
            }
            (Datum::Bits(text) | Datum::Text(text), _) => string(f, text),
            (Datum::Octets(octets), Kind::ObjectIdentifier) => {
                string(f, &identifier_text(octets).unwrap_or_default())
            }
            (Datum::Octets(octets), _) => write!(f, "\"{}\"", Hex(octets)),
            (Datum::Sequence(components), Kind::Sequence(members)) => {
                let mut present = members.list.iter().zip(components).filter_map(|(member, it)| {
                    Some((Some(member.name.as_str()), member.ty, it.as_ref()?))
                });
                self.group(f, ['{', '}'], &mut present)
            }
            (Datum::Choice(position, chosen), Kind::Choice(members)) => {
                let member = &members.list[*position];
                let entry = (Some(member.name.as_str()), member.ty, &**chosen);
                self.group(f, ['{', '}'], &mut std::iter::once(entry))
            }
            (Datum::List(items), Kind::List(ty)) => {
                self.group(f, ['[', ']'], &mut items.iter().map(|item| (None, *ty, item)))
            }
            _ => f.write_str("null"),
        }
    }
}

/// Escapes more than JSON asks for: everything that a terminal might obey.
fn string(f: &mut Formatter<'_>, text: &str) -> fmt::Result {
    f.write_char('"')?;
    text.chars().try_for_each(|character| match character {
        '"' | '\\' => write!(f, "\\{character}"),
        _ if is_control(character) => write!(f, "\\u{:04x}", u32::from(character)),
        _ => f.write_char(character),
    })?;
    f.write_char('"')
}
