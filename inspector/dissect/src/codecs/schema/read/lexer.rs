//! Text to tokens, forgiving what typesetting does to ASN.1.

use winnow::ascii::digit1;
use winnow::combinator::{alt, repeat};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{one_of, take_till, take_while};

use super::Fault;
use crate::model::limits::MAX_NAME_LENGTH;

const QUOTES: [char; 4] = ['"', '“', '”', '„'];
const APOSTROPHES: [char; 4] = ['\'', '‘', '’', '′'];
const LINE_ENDS: [char; 5] = ['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Class {
    Word,
    Number,
    /// `"text"`.
    Text,
    /// `'0101'B` or `'A5'H`.
    Digits,
    Symbol,
    End,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Token<'a> {
    pub(super) class: Class,
    /// As written; for a symbol, its plain spelling.
    pub(super) text: &'a str,
    pub(super) at: usize,
}

impl Token<'_> {
    /// A word with plain hyphens and no ligatures.
    pub(super) fn name(&self) -> String {
        let mut name = String::new();
        for character in self.text.chars() {
            match character {
                'ﬀ' => name += "ff",
                'ﬁ' => name += "fi",
                'ﬂ' => name += "fl",
                'ﬃ' => name += "ffi",
                'ﬄ' => name += "ffl",
                _ if is_dash(character) => name.push('-'),
                _ => name.push(character),
            }
        }
        name
    }
}

/// The tokens of a text. The last is always [`Class::End`].
pub(super) fn tokens(text: &str) -> Result<Vec<Token<'_>>, Fault> {
    let mut tokens: Vec<Token<'_>> = Vec::new();
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(is_blank);
        let at = text.len() - rest.len();
        let Some(first) = rest.chars().next() else {
            tokens.push(Token { class: Class::End, text: "", at: text.trim_end().len() });
            return Ok(tokens);
        };
        if rest.starts_with("/*") {
            rest = after_block_comment(rest)
                .ok_or_else(|| Fault::new(at, "this comment has no closing */"))?;
        } else if is_dash(first) && !is_minus(&rest[first.len_utf8()..], tokens.last()) {
            rest = after_line_comment(rest, first);
        } else {
            let (class, text) = token(&mut rest).map_err(|EmptyError| unreadable(at, first))?;
            if class == Class::Word && text.len() > MAX_NAME_LENGTH {
                let cause = format!("this name is over the limit of {MAX_NAME_LENGTH} characters");
                return Err(Fault::new(at, cause));
            }
            tokens.push(Token { class, text, at });
        }
    }
}

fn unreadable(at: usize, first: char) -> Fault {
    if QUOTES.contains(&first) {
        Fault::new(at, "this string has no closing quote")
    } else if APOSTROPHES.contains(&first) {
        Fault::new(at, "expected bits such as '0101'B or octets such as 'A5'H")
    } else {
        Fault::new(at, format!("the character {first:?} has no meaning here"))
    }
}

fn token<'a>(input: &mut &'a str) -> Result<(Class, &'a str), EmptyError> {
    let letters = || take_while(1.., |c: char| c.is_alphanumeric() || c == '_');
    let word = (
        one_of(char::is_alphabetic),
        repeat::<_, _, (), _, _>(0.., alt((letters(), (one_of(is_dash), letters()).take()))),
    );
    // A doubled quote stands for a quote.
    let text = repeat::<_, _, (), _, _>(1.., ('"', take_till(0.., '"'), '"'));
    let curly_text = (one_of(QUOTES), take_till(0.., QUOTES), one_of(QUOTES));
    let digits = (
        one_of(APOSTROPHES),
        take_till(0.., APOSTROPHES),
        one_of(APOSTROPHES),
        one_of(['B', 'H', 'b', 'h']),
    );
    alt((
        word.take().map(|text| (Class::Word, text)),
        digit1.map(|text| (Class::Number, text)),
        alt((text.take(), curly_text.take())).map(|text| (Class::Text, text)),
        digits.take().map(|text| (Class::Digits, text)),
        symbol.map(|text| (Class::Symbol, text)),
    ))
    .parse_next(input)
}

fn symbol<'a>(input: &mut &'a str) -> Result<&'a str, EmptyError> {
    let gap = || take_while(0..=2, [' ', '\u{a0}']);
    alt((
        (':', gap(), ':', gap(), '=').value("::="),
        alt(("∷=", "⩴")).value("::="),
        ('.', gap(), '.', gap(), '.').value("..."),
        '…'.value("..."),
        ('.', gap(), '.').value(".."),
        '‥'.value(".."),
        one_of(is_dash).value("-"),
        one_of(|c| "{}()[],;:|<^.".contains(c)).take(),
    ))
    .parse_next(input)
}

fn is_dash(character: char) -> bool {
    matches!(character, '-' | '\u{ad}' | '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{ff0d}')
}

fn is_blank(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, '\u{1a}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

/// A dash is a sign before a digit, and across a space where only a number can follow.
fn is_minus(after: &str, previous: Option<&Token<'_>>) -> bool {
    let wants_number =
        previous.is_some_and(|token| matches!(token.text, "(" | ".." | "|" | "::=" | "DEFAULT"));
    let after = if wants_number { after.trim_start_matches([' ', '\u{a0}']) } else { after };
    after.starts_with(|character: char| character.is_ascii_digit())
}

/// A comment runs to the next pair of dashes or the end of the line. Word processors turn the
/// pair into one long dash, so one dash opens a comment too.
fn after_line_comment(comment: &str, dash: char) -> &str {
    let body = comment.trim_start_matches(is_dash);
    let opened_by_one = comment.len() - body.len() == dash.len_utf8();
    for (at, character) in body.char_indices() {
        let after = &body[at + character.len_utf8()..];
        if LINE_ENDS.contains(&character) {
            return after;
        }
        let closes = match opened_by_one {
            true => character == dash && dash != '-' && is_notation(after),
            false => character == dash && after.starts_with(dash),
        };
        if closes {
            return after.trim_start_matches(dash);
        }
    }
    ""
}

/// Whether the rest of a line is ASN.1 and not prose, in which a long dash is punctuation.
fn is_notation(rest: &str) -> bool {
    let line: String =
        rest.chars().take(MAX_NAME_LENGTH).take_while(|c| !LINE_ENDS.contains(c)).collect();
    let is_type = |word: &str| word.starts_with(char::is_uppercase) || word.starts_with(['[', '(']);
    let is_member = line.split_whitespace().nth(1).is_some_and(is_type);
    line.contains("::=")
        || line.trim_start().starts_with([',', '{', '}'])
        || line.trim_start().starts_with("OPTIONAL")
        || line.trim_start().starts_with("DEFAULT")
        || (is_member && line.trim_end().ends_with([',', '{', '}']))
}

fn after_block_comment(mut rest: &str) -> Option<&str> {
    let mut open = 0_usize;
    loop {
        rest = &rest[rest.find(['/', '*'])?..];
        match rest.get(..2) {
            Some("/*") => open += 1,
            Some("*/") => open -= 1,
            _ => {
                rest = &rest[1..];
                continue;
            }
        }
        rest = &rest[2..];
        if open == 0 {
            return Some(rest);
        }
    }
}

/// The line and the column of a byte, both counted from 1.
pub(super) fn position(text: &str, at: usize) -> (usize, usize) {
    let before = text[..at].trim_start_matches('\u{feff}');
    let line = before.matches(LINE_ENDS).count() - before.matches("\r\n").count();
    let column = before.chars().rev().take_while(|c| !LINE_ENDS.contains(c)).count();
    (line + 1, column + 1)
}
