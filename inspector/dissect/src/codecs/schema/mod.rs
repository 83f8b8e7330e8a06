//! ASN.1 modules read at run time, and values decoded and encoded by them.

mod bundled;
mod datum;
mod decode;
mod encode;
mod json;
mod model;
mod outline;
mod ranges;
mod read;
mod strings;
mod tag;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use crate::model::limits::MAX_MODULE_BYTES;
use crate::model::text::Escaped;
use crate::model::{Finding, Layer, Node, Reading};
pub use bundled::{ANNEX_C, BUNDLED, Bundled, DLMS};
use datum::Datum;
pub use encode::{Encoding, Rules, Span};
use model::{Type, TypeId};
pub(crate) use tag::length_octets;

/// A module whose types A-XDR can all encode.
#[derive(Debug)]
pub struct Module {
    types: Vec<Type>,
    /// In the order written.
    named: Vec<(String, TypeId)>,
    /// By the type of the component.
    defaults: HashMap<TypeId, Datum>,
}

impl Module {
    /// Reads and checks a module.
    pub fn parse(text: &str) -> Result<Self, Error> {
        read::module(text)
    }

    /// The names of its types, in the order written.
    pub fn type_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.named.iter().map(|(name, _)| name.as_str())
    }
}

/// Why a text is not a usable module.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error {
    /// Counted from 1.
    pub line: usize,
    /// In characters, counted from 1.
    pub column: usize,
    /// Safe for a terminal.
    pub cause: String,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}: {}", self.line, self.column, self.cause)
    }
}

impl std::error::Error for Error {}

/// A module and one of its types.
#[derive(Debug, Clone)]
pub struct Choice {
    module: Arc<Module>,
    name: String,
    ty: TypeId,
}

impl Choice {
    /// Reads a module and picks a type.
    pub fn new(module_text: &str, type_name: &str) -> Result<Self, String> {
        let module = Module::parse(module_text).map_err(|error| error.to_string())?;
        Self::of(Arc::new(module), type_name)
    }

    /// Picks a type of a module that is already read.
    pub fn of(module: Arc<Module>, type_name: &str) -> Result<Self, String> {
        let Some((name, ty)) = module.named.iter().find(|(name, _)| name == type_name).cloned()
        else {
            let alike = module.type_names().find(|name| name.eq_ignore_ascii_case(type_name));
            let hint = match alike {
                Some(name) => format!("did you mean {}?", quoted(name)),
                None => format!("it has {}", model::listed(module.type_names())),
            };
            return Err(format!("the module has no type {}; {hint}", quoted(type_name)));
        };
        Ok(Self { module, name, ty })
    }

    /// The name of the type.
    pub fn type_name(&self) -> &str {
        &self.name
    }

    /// Decodes one A-XDR value, which should fill `bytes`.
    pub fn decode(&self, bytes: &[u8]) -> Decoded<'_> {
        let (layer, findings, datum) = decode::decode(self, bytes);
        Decoded { layer, findings, instance: datum.map(|datum| Instance { of: self, datum }) }
    }

    /// Reads one value from JSON. The error gives the path and what is allowed there.
    pub fn read_json(&self, text: &str) -> Result<Instance<'_>, String> {
        Ok(Instance { of: self, datum: json::read(self, text)? })
    }
}

/// What some bytes say as a type.
#[derive(Debug)]
pub struct Decoded<'a> {
    /// The bytes and their tree, as far as they could be read.
    pub layer: Layer,
    /// Everything that is wrong, each with its path.
    pub findings: Vec<Finding>,
    /// The value, unless anything is wrong.
    pub instance: Option<Instance<'a>>,
}

impl Decoded<'_> {
    /// Every field that has a value, under its name; none if anything is wrong.
    pub(crate) fn readings(&self) -> Vec<Reading> {
        if self.instance.is_some() { outline::readings(&self.layer.nodes) } else { Vec::new() }
    }
}

/// A value that fits its type.
#[derive(Debug, Clone)]
pub struct Instance<'a> {
    of: &'a Choice,
    datum: Datum,
}

impl Instance<'_> {
    /// One line of JSON that is safe for a terminal, with every number exact.
    pub fn to_json(&self) -> String {
        json::Json::new(&self.of.module, self.of.ty, &self.datum).to_string()
    }

    /// The same over several lines, for editing.
    pub fn to_indented_json(&self) -> String {
        format!("{:#}", json::Json::new(&self.of.module, self.of.ty, &self.datum))
    }

    /// Its fields, without bytes. [`Span::field`] counts them in the order that they are shown.
    pub fn outline(&self) -> Node {
        let mut node = Node::new(self.of.name.clone(), 0..0);
        outline::fill(&self.of.module, self.of.ty, &self.datum, &mut node);
        node
    }

    /// Encodes it.
    pub fn encode(&self, rules: Rules) -> Encoding {
        encode::encode(&self.of.module, self.of.ty, &self.datum, rules)
    }
}

/// Why a module of more than [`MAX_MODULE_BYTES`] is refused.
pub fn too_large() -> String {
    format!("the module is over the limit of {} MiB", MAX_MODULE_BYTES >> 20)
}

pub(crate) fn shortened(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.into(),
    }
}

/// The user's text within a message: short, and safe for a terminal.
fn quoted(text: &str) -> String {
    format!("`{}`", Escaped(&shortened(text, 60)))
}
