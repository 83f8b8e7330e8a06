//! A position in the tokens, and the values and constraints that can be read there.

use num_bigint::BigInt;

use super::Fault;
use super::lexer::{Class, Token};
use super::syntax::{Bound, Constraint, Form, Literal, Name};
use crate::codecs::schema::datum::{MAX_INTEGER_DIGITS, integer_too_long, too_deep};
use crate::codecs::schema::quoted;
use crate::model::limits::MAX_NESTING;

#[derive(Debug)]
pub(super) struct Cursor<'a> {
    /// Never empty: the last token, the end, is not consumed.
    pub(super) rest: &'a [Token<'a>],
}

impl<'a> Cursor<'a> {
    pub(super) fn peek(&self, ahead: usize) -> Token<'a> {
        self.rest[ahead.min(self.rest.len() - 1)]
    }

    pub(super) fn advance(&mut self) -> Token<'a> {
        let token = self.peek(0);
        if self.rest.len() > 1 {
            self.rest = &self.rest[1..];
        }
        token
    }

    pub(super) fn sees(&self, text: &str) -> bool {
        self.peek(0).text == text
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        self.sees(text) && self.advance().text == text
    }

    pub(super) fn expect(&mut self, text: &str) -> Result<(), Fault> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&quoted(text))) }
    }

    pub(super) fn expected(&self, what: &str) -> Fault {
        let token = self.peek(0);
        let found = match token.class {
            Class::End => "the end of the module".into(),
            _ => quoted(token.text),
        };
        Fault::new(token.at, format!("expected {what}, found {found}"))
    }

    pub(super) fn name(&mut self, what: &str) -> Result<Name, Fault> {
        if self.peek(0).class != Class::Word {
            return Err(self.expected(what));
        }
        let token = self.advance();
        Ok(Name { text: token.name(), at: token.at })
    }

    /// The depth of what lies one level further in.
    pub(super) fn deeper(&self, depth: usize) -> Result<usize, Fault> {
        if depth < MAX_NESTING {
            Ok(depth + 1)
        } else {
            Err(Fault::new(self.peek(0).at, too_deep()))
        }
    }

    /// Moves past the next `text`.
    pub(super) fn skip_past(&mut self, text: &str) -> Result<(), Fault> {
        while !self.sees(text) && self.peek(0).class != Class::End {
            self.advance();
        }
        self.expect(text)
    }

    pub(super) fn literal(&mut self, depth: usize) -> Result<Literal, Fault> {
        let token = self.peek(0);
        let form = match token.class {
            Class::Text => Form::Text(unquoted(self.advance().text)),
            Class::Digits => Form::Bits(bits(self.advance())?),
            Class::Word if self.peek(1).text == ":" => {
                let name = self.advance().name();
                self.advance();
                Form::Chosen(name, Box::new(self.literal(self.deeper(depth)?)?))
            }
            _ if self.eat("{") => Form::Braces(self.groups(self.deeper(depth)?)?),
            _ => return self.number_or_name("a value"),
        };
        Ok(Literal { at: token.at, form })
    }

    fn groups(&mut self, depth: usize) -> Result<Vec<Vec<Literal>>, Fault> {
        let mut groups = Vec::new();
        while !self.eat("}") {
            let mut group = Vec::with_capacity(1);
            while group.is_empty() || !(self.sees("}") || self.eat(",")) {
                let mut literal = self.literal(depth)?;
                // An arc of an object identifier, such as `country(16)`.
                if self.eat("(") {
                    literal = self.number_or_name("a number")?;
                    self.expect(")")?;
                }
                group.push(literal);
            }
            groups.push(group);
        }
        Ok(groups)
    }

    pub(super) fn number_or_name(&mut self, what: &str) -> Result<Literal, Fault> {
        let at = self.peek(0).at;
        let negative = self.eat("-");
        let token = self.peek(0);
        let form = match token.class {
            Class::Number => {
                let digits = Some(token.text).filter(|digits| digits.len() <= MAX_INTEGER_DIGITS);
                let number = digits.and_then(|digits| digits.parse::<BigInt>().ok());
                let number = number.ok_or_else(|| Fault::new(at, integer_too_long()))?;
                Form::Number(if negative { -number } else { number })
            }
            Class::Word if !negative => Form::Word(token.name()),
            _ => return Err(self.expected(what)),
        };
        self.advance();
        Ok(Literal { at, form })
    }

    /// Reads `(…)`, or a bare `SIZE (…)`.
    pub(super) fn constraint(&mut self) -> Result<Constraint, Fault> {
        let mut constraint = Constraint { at: self.peek(0).at, ..Constraint::default() };
        self.element(&mut constraint, false, 0)?;
        Ok(constraint)
    }

    fn element(&mut self, into: &mut Constraint, of_size: bool, depth: usize) -> Result<(), Fault> {
        let token = self.peek(0);
        if matches!(token.text, "FROM" | "WITH" | "CONTAINING" | "PATTERN" | "ALL" | "INCLUDES") {
            let cause =
                format!("a {} constraint is not supported; use ranges and SIZE", token.text);
            return Err(Fault::new(token.at, cause));
        }
        let of_size = self.eat("SIZE") || of_size;
        if token.text != "SIZE" && !self.sees("(") {
            if !into.ranges.is_empty() && into.of_size != of_size {
                return Err(Fault::new(token.at, "a constraint cannot mix values and sizes"));
            }
            into.of_size = of_size;
            into.ranges.push(self.range()?);
            return Ok(());
        }
        self.expect("(")?;
        loop {
            self.element(into, of_size, self.deeper(depth)?)?;
            if !(self.eat("|") || self.eat("UNION")) {
                break;
            }
        }
        if self.eat(",") {
            self.expect("...")?;
            into.extensible = true;
        }
        self.expect(")")
    }

    fn range(&mut self) -> Result<(Bound, Bound), Fault> {
        let low = Bound { value: self.number_or_name("a number")?, excluded: self.eat("<") };
        // Word processors turn the two dots into an ellipsis.
        if !(self.eat("..") || self.eat("...")) {
            return if low.excluded { Err(self.expected("`..`")) } else { Ok((low.clone(), low)) };
        }
        let excluded = self.eat("<");
        Ok((low, Bound { value: self.number_or_name("the end of the range")?, excluded }))
    }
}

fn unquoted(text: &str) -> String {
    let mut characters = text.chars();
    characters.next();
    characters.next_back();
    characters.as_str().replace("\"\"", "\"")
}

fn bits(token: Token<'_>) -> Result<String, Fault> {
    let (inner, letter) = token.text.split_at(token.text.len() - 1);
    let (radix, width) = if letter.eq_ignore_ascii_case("B") { (2, 1) } else { (16, 4) };
    let digit = |character: char| match character.to_digit(radix) {
        Some(digit) => Ok(format!("{digit:0width$b}")),
        None => Err(Fault::new(token.at, format!("{character:?} is not a digit in base {radix}"))),
    };
    unquoted(inner).chars().filter(|character| !character.is_whitespace()).map(digit).collect()
}
