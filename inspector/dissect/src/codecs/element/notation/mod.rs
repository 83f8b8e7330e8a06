//! Declarations typed in the notation of clause 4. `docs/elements.md` describes it.

mod build;
mod expression;
mod leaf;
mod syntax;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use super::declaration::Declaration;
use super::{lookup, wrong_length};
use crate::model::limits::MAX_DECLARATION_BYTES;
use crate::model::text::Escaped;
use syntax::Document;

/// A place in the text, counted from 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct At {
    line: usize,
    column: usize,
}

impl At {
    fn error(self, cause: impl AsRef<str>) -> String {
        format!("line {}, column {}: {}", self.line, self.column, Escaped(cause.as_ref()))
    }
}

/// One element of a text.
#[derive(Debug)]
pub(super) struct Element {
    /// With n = 1, if its size varies.
    smallest: Declaration,
    variable: Option<Variable>,
}

/// An element whose size depends on n or i (4.7).
#[derive(Debug)]
struct Variable {
    document: Document,
    root: usize,
    /// Its bits when n is 1, and what each step of n adds.
    bits: usize,
    growth: usize,
}

impl Element {
    pub(super) fn parse(text: &str, name: Option<&str>) -> Result<Self, String> {
        if text.len() > MAX_DECLARATION_BYTES {
            return Err(format!(
                "the declarations exceed the limit of {} MiB",
                MAX_DECLARATION_BYTES >> 20
            ));
        }
        let document = Document::parse(text)?;
        let root = document.root(name)?;
        let (smallest, bits) = build::element(&document, root, 1)?;
        let growth = match build::element(&document, root, 2) {
            Ok((_, next)) => next.saturating_sub(bits),
            Err(cause) => return Err(format!("{cause} (when n is 2)")),
        };
        let variable = (growth > 0).then_some(Variable { document, root, bits, growth });
        Ok(Self { smallest, variable })
    }

    /// A type of clause 5 in one size, such as `UI12` or `F8.2`.
    pub(super) fn of_type(name: &str) -> Option<Self> {
        let name = lookup::key(name).to_uppercase();
        leaf::Type::parse(&name)?;
        Self::parse(&format!("{name} := {name}"), None).ok()
    }

    pub(super) fn name(&self) -> &str {
        &self.smallest.name
    }

    /// Where several values of n give this many octets, the greatest is taken.
    pub(super) fn sized(&self, octets: usize) -> Result<Cow<'_, Declaration>, String> {
        let Some(Variable { document, root, bits, growth }) = &self.variable else {
            return match self.smallest.octets {
                expected if expected == octets => Ok(Cow::Borrowed(&self.smallest)),
                expected => Err(wrong_length(self.name(), expected, octets)),
            };
        };
        let none = format!("{} has no size of {octets} octets", Escaped(self.name()));
        let n = 1 + octets.saturating_mul(8).saturating_sub(*bits) / growth;
        match build::element(document, *root, n) {
            Ok((element, _)) if element.octets == octets => Ok(Cow::Owned(element)),
            Ok(_) => Err(none),
            Err(cause) => Err(format!("{none}: {cause}")),
        }
    }
}
