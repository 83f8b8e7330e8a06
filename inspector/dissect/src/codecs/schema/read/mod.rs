//! From the text of a module to its types.

mod checks;
mod cursor;
mod lexer;
mod literals;
mod parser;
mod resolve;
mod syntax;

use std::collections::HashMap;

use super::{Error, Module, quoted};
use crate::model::limits::MAX_MODULE_BYTES;
use syntax::Name;

/// What is wrong, and at which byte of the text.
#[derive(Debug)]
struct Fault {
    at: usize,
    cause: String,
    /// The byte of an earlier definition that it clashes with.
    earlier: Option<usize>,
}

impl Fault {
    fn new(at: usize, cause: impl Into<String>) -> Self {
        Self { at, cause: cause.into(), earlier: None }
    }

    fn clashing_with(self, earlier: usize) -> Self {
        Self { earlier: Some(earlier), ..self }
    }
}

pub(super) fn module(text: &str) -> Result<Module, Error> {
    read(text).map_err(|Fault { at, mut cause, earlier }| {
        if let Some(earlier) = earlier {
            cause += &format!(" (first on line {})", lexer::position(text, earlier).0);
        }
        let (line, column) = lexer::position(text, at);
        Error { line, column, cause }
    })
}

fn read(text: &str) -> Result<Module, Fault> {
    if text.len() > MAX_MODULE_BYTES {
        return Err(Fault::new(0, super::too_large()));
    }
    let syntax = parser::parse(&lexer::tokens(text)?)?;
    if syntax.type_assignments.is_empty() {
        return Err(Fault::new(0, "no type is defined; expected such as `Name ::= INTEGER`"));
    }
    let names = resolve::Scope::new(&syntax)?;
    let types = resolve::types(&syntax, &names)?;
    checks::choices(&syntax, &types)?;
    checks::cycles(&syntax, &names, &types)?;
    let defaults = literals::defaults(&syntax, &names, &types, text.len())?;
    let named = syntax.type_assignments.iter().map(|(name, ty)| (name.text.clone(), *ty)).collect();
    Ok(Module { types, named, defaults })
}

/// Refuses a name that is given twice.
fn distinct<'a>(names: impl Iterator<Item = &'a Name>) -> Result<(), Fault> {
    let mut seen = HashMap::new();
    for name in names {
        if let Some(earlier) = seen.insert(&name.text, name.at) {
            let cause = format!("{} is defined twice", quoted(&name.text));
            return Err(Fault::new(name.at, cause).clashing_with(earlier));
        }
    }
    Ok(())
}
