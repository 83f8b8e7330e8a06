//! From text to definitions and meanings. Names may hold spaces and signs, so there are no
//! tokens: each piece runs up to the next mark.

use std::collections::HashMap;

use super::At;
use super::leaf::{self, Type};
use crate::codecs::element::lookup::{self, key};
use crate::model::limits::{MAX_FIELDS, MAX_MEANINGS, MAX_NAME_LENGTH, MAX_NESTING};

/// A piece of the source.
#[derive(Debug, Clone)]
pub(super) struct Text {
    pub(super) text: String,
    pub(super) at: At,
}

/// `long name = NAME := body[position] <values> { members } := function`, all but the body optional.
#[derive(Debug)]
pub(super) struct Definition {
    /// The long name first.
    pub(super) names: Vec<String>,
    /// A type, or the name of another definition.
    pub(super) body: Text,
    pub(super) position: Option<Text>,
    pub(super) values: Option<Text>,
    pub(super) members: Option<Vec<usize>>,
    pub(super) function: String,
    nested: bool,
}

/// `A<1> and B<2> or C<3> := text`.
#[derive(Debug)]
pub(super) struct Meaning {
    /// Each term is a definition and the content of its angle brackets.
    pub(super) alternatives: Vec<Vec<(usize, Text)>>,
    pub(super) text: String,
}

#[derive(Debug, Default)]
pub(super) struct Document {
    pub(super) definitions: Vec<Definition>,
    pub(super) meanings: Vec<Meaning>,
    by_name: HashMap<String, Vec<usize>>,
}

impl Definition {
    /// Whether only a type can be meant by its body.
    pub(super) fn is_typed(&self) -> bool {
        self.position.is_some() || self.values.is_some() || self.members.is_some()
    }
}

impl Document {
    pub(super) fn parse(text: &str) -> Result<Self, String> {
        let mut parser = Parser {
            rest: text.trim_start_matches('\u{feff}'),
            at: At { line: 1, column: 1 },
            document: Self::default(),
            subjects: Vec::new(),
            latest: None,
        };
        parser.statements(0)?;
        if !parser.rest.is_empty() {
            return Err(parser.at.error("this } closes nothing"));
        }
        let Parser { mut document, subjects, .. } = parser;
        let mut found = Vec::new();
        for (subject, latest) in &subjects {
            let named = document.by_name.get(&key(&subject.text)).map_or(&[][..], Vec::as_slice);
            let before = named.iter().rfind(|index| Some(**index) <= *latest).or(named.first());
            found.push(match subject.text.as_str() {
                "" => latest.ok_or_else(|| subject.at.error("no field comes before this value"))?,
                name => *before.ok_or_else(|| subject.at.error(undeclared(name)))?,
            });
        }
        let terms = document.meanings.iter_mut().flat_map(|meaning| &mut meaning.alternatives);
        terms.flatten().zip(found).for_each(|(term, definition)| term.0 = definition);
        Ok(document)
    }

    /// What `name` means in the body of definition `user`. The standard declares the fields after
    /// each element, so the next definition is taken, or else the last.
    pub(super) fn resolve(&self, name: &str, user: usize) -> Option<usize> {
        let named = self.by_name.get(&key(name))?;
        let (before, after) = named.split_at(named.partition_point(|index| *index <= user));
        after.first().or(before.iter().rfind(|index| **index != user)).copied()
    }

    /// The element of this name, or else the first that is not part of another.
    pub(super) fn root(&self, name: Option<&str>) -> Result<usize, String> {
        let mut is_part: Vec<_> = self.definitions.iter().map(|part| part.nested).collect();
        for (index, definition) in self.definitions.iter().enumerate() {
            let body = &definition.body.text;
            let used =
                self.resolve(body, index).or(self.resolve(leaf::split_repeat(body).1, index));
            if let Some(used) = used.filter(|_| !definition.is_typed()) {
                is_part[used] = true;
            }
        }
        if is_part.is_empty() {
            return Err(At { line: 1, column: 1 }.error("nothing is declared"));
        }
        let Some(name) = name else {
            return Ok(is_part.iter().position(|part| !part).unwrap_or(0));
        };
        self.by_name.get(&key(name)).map(|named| named[0]).ok_or_else(|| {
            let known = self.definitions.iter().filter_map(|known| known.names.first());
            lookup::unknown(name, known.map(String::as_str).collect())
        })
    }
}

pub(super) fn undeclared(name: &str) -> String {
    format!("\"{name}\" is not declared")
}

struct Parser<'a> {
    rest: &'a str,
    at: At,
    document: Document,
    /// The name in each term of each meaning, with the definition that came last before it.
    subjects: Vec<(Text, Option<usize>)>,
    latest: Option<usize>,
}

fn starts_comment(text: &str) -> bool {
    ["--", "//", "#"].iter().any(|mark| text.starts_with(mark))
}

impl Parser<'_> {
    fn advance(&mut self, length: usize) {
        let (passed, rest) = self.rest.split_at(length);
        for (offset, character) in passed.char_indices() {
            let lone_return = character == '\r' && !self.rest[offset + 1..].starts_with('\n');
            self.at = match character == '\n' || lone_return {
                true => At { line: self.at.line + 1, column: 1 },
                false => At { column: self.at.column + 1, ..self.at },
            };
        }
        self.rest = rest;
    }

    fn length_until(&self, stop: impl Fn(&str) -> bool) -> usize {
        let mut offsets = self.rest.char_indices().map(|(offset, _)| offset);
        offsets.find(|offset| stop(&self.rest[*offset..])).unwrap_or(self.rest.len())
    }

    fn skip(&mut self, skipped: impl Fn(char) -> bool) {
        self.advance(self.length_until(|rest| !rest.starts_with(&skipped)));
    }

    /// Takes `mark` if it is next on this line.
    fn eat(&mut self, mark: &str) -> bool {
        self.skip(|next| next.is_whitespace() && !matches!(next, '\n' | '\r'));
        self.rest.starts_with(mark).then(|| self.advance(mark.len())).is_some()
    }

    fn take(&mut self, length: usize) -> Result<Text, String> {
        let text = Text { text: self.rest[..length].trim().to_owned(), at: self.at };
        if text.text.len() > MAX_NAME_LENGTH {
            return Err(text
                .at
                .error(format!("this exceeds the limit of {MAX_NAME_LENGTH} characters")));
        }
        self.advance(length);
        Ok(text)
    }

    /// A name or a type; it may be empty.
    fn label(&mut self) -> Result<Text, String> {
        self.eat("");
        self.take(self.length_until(|rest| {
            rest.starts_with(['[', ']', '{', '}', '<', '>', ',', ';', ':', '\n', '\r'])
                || starts_comment(rest)
        }))
    }

    fn bracket(&mut self, open: &str, close: char) -> Result<Option<Text>, String> {
        if !self.eat(open) {
            return Ok(None);
        }
        let at = At { column: self.at.column - 1, ..self.at };
        let end = |rest: &str| rest.starts_with([close, '[', '<', ':', '\n', '\r']);
        let text = self.take(self.length_until(end))?.text;
        if !self.eat(close.encode_utf8(&mut [0; 4])) {
            return Err(at.error(format!("this {open} has no {close}")));
        }
        Ok(Some(Text { text, at }))
    }

    /// A function or a meaning. The standard puts the next meaning on the same line, so it also
    /// ends before that one's name.
    fn prose(&mut self, depth: usize) -> Result<String, String> {
        let mut length = self.length_until(|rest| {
            rest.starts_with(['<', ';', '\n', '\r'])
                || depth > 0 && rest.starts_with([',', '}'])
                || rest.strip_prefix(' ').is_some_and(starts_comment)
        });
        if self.rest[length..].starts_with('<') {
            let text = self.rest[..length].trim_end();
            let word = text.trim_end_matches(|last: char| !last.is_whitespace() && last != ',');
            let is_name = self.document.by_name.contains_key(&key(&text[word.len()..]));
            length = if is_name { word.len() } else { length };
        }
        Ok(self.take(length)?.text.trim_end_matches(',').to_owned())
    }

    /// Reads up to a closing brace or the end, and returns the definitions.
    fn statements(&mut self, depth: usize) -> Result<Vec<usize>, String> {
        let mut definitions = Vec::new();
        loop {
            self.skip(|next| next.is_whitespace() || matches!(next, ',' | ';'));
            if starts_comment(self.rest) {
                self.skip(|next| !matches!(next, '\n' | '\r'));
                continue;
            }
            if self.rest.is_empty() || self.rest.starts_with('}') {
                return Ok(definitions);
            }
            let label = self.label()?;
            if self.rest.starts_with('<') {
                let values = self.bracket("<", '>')?;
                self.meaning(label, values, depth)?;
            } else if self.eat(":=") {
                self.skip(char::is_whitespace);
                let body = self.label()?;
                // With no name it restates the one before, as in 5.1.2.
                let (restates, latest) = (label.text.is_empty(), self.latest);
                let index = self.definition(&label.text, body, depth)?;
                if restates && latest.is_some() {
                    (self.document.definitions[index].nested, self.latest) = (true, latest);
                } else {
                    definitions.push(index);
                }
            } else if self.rest.starts_with(':') || label.text.is_empty() {
                return Err(self.at.error("expected a name, and then :="));
            } else if depth > 0 || self.rest.starts_with(['[', '{']) || self.is_type(&label) {
                definitions.push(self.definition("", label, depth)?);
            } else {
                return Err(self.at.error(format!("expected := after \"{}\"", label.text)));
            }
        }
    }

    fn is_type(&self, label: &Text) -> bool {
        Type::parse(&label.text).is_some()
    }

    fn definition(&mut self, name: &str, body: Text, depth: usize) -> Result<usize, String> {
        let (index, at) = (self.document.definitions.len(), body.at);
        if body.text.is_empty() {
            return Err(at.error("expected a type, such as UI8[1..8]"));
        } else if index == MAX_FIELDS {
            return Err(at.error(format!("this exceeds the limit of {MAX_FIELDS} fields")));
        }
        let is_group = Type::parse(&body.text).is_some_and(|of| of.is_group());
        let position = self.bracket("[", ']')?;
        let mut values = self.bracket("<", '>')?;
        // In `SC := BS1[1] <0> := OFF` the brackets start a meaning, and are not the range.
        self.eat("");
        let starts_meaning = !name.is_empty() && self.rest.starts_with(":=");
        let meaning =
            values.take_if(|values| starts_meaning && leaf::is_single_value(&values.text));
        self.document.definitions.push(Definition {
            names: Vec::new(),
            body,
            position,
            values,
            members: None,
            function: String::new(),
            nested: depth > 0,
        });
        self.name(index, name);
        self.latest = Some(index);
        if meaning.is_some() {
            self.meaning(Text { text: String::new(), at }, meaning, depth)?;
            return Ok(index);
        }
        if is_group && self.rest.trim_start().starts_with('{') {
            self.skip(char::is_whitespace);
        }
        let open = self.at;
        if self.eat("{") {
            if depth == MAX_NESTING {
                return Err(open.error(format!("this exceeds the limit of {MAX_NESTING} levels")));
            }
            self.document.definitions[index].members = Some(self.statements(depth + 1)?);
            if !self.eat("}") {
                return Err(open.error("this { has no }"));
            }
        }
        if self.eat(":=") {
            let function = self.prose(depth)?;
            match name {
                "" => self.name(index, &function),
                _ => self.document.definitions[index].function = function,
            }
        }
        Ok(index)
    }

    /// Records `long name = ACRONYM` (4.5).
    fn name(&mut self, index: usize, label: &str) {
        for name in label.split('=').map(str::trim).filter(|name| !name.is_empty()) {
            let named = self.document.by_name.entry(key(name)).or_default();
            if let Err(place) = named.binary_search(&index) {
                named.insert(place, index);
            }
            self.document.definitions[index].names.push(name.to_owned());
        }
    }

    fn meaning(
        &mut self,
        mut name: Text,
        mut values: Option<Text>,
        depth: usize,
    ) -> Result<(), String> {
        let mut alternatives = vec![Vec::new()];
        loop {
            let term = values.ok_or_else(|| self.at.error("expected a value in < and >"))?;
            if self.subjects.len() == MAX_MEANINGS {
                let cause =
                    format!("this exceeds the limit of {MAX_MEANINGS} values with a meaning");
                return Err(term.at.error(cause));
            }
            self.subjects.push((name, self.latest));
            alternatives.last_mut().into_iter().for_each(|terms| terms.push((0, term.clone())));
            if self.eat(":=") {
                let text = self.prose(depth)?;
                self.document.meanings.push(Meaning { alternatives, text });
                return Ok(());
            } else if self.eat("or ") || self.eat("OR ") {
                alternatives.push(Vec::new());
            } else if !(self.eat("and ") || self.eat("AND ")) {
                return Err(self.at.error("expected \"and\", \"or\", or := and a meaning"));
            }
            name = self.label()?;
            values = self.bracket("<", '>')?;
        }
    }
}
