//! Bytes to and from hex, for values and arguments. Logs are read by the text container.

use std::fmt;

/// Shows bytes as lower-case hex; the alternate form (`{:#}`) puts a space between them.
#[derive(Debug, Clone, Copy)]
pub struct Hex<'a>(pub &'a [u8]);

impl fmt::Display for Hex<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const DIGITS: &[u8; 16] = b"0123456789abcdef";
        let mut text = String::with_capacity(self.0.len() * 3);
        for (position, byte) in self.0.iter().enumerate() {
            if position > 0 && f.alternate() {
                text.push(' ');
            }
            text.push(DIGITS[usize::from(byte >> 4)].into());
            text.push(DIGITS[usize::from(byte & 15)].into());
        }
        f.write_str(&text)
    }
}

/// Why a text is not hex. It never repeats the text, which may be a key.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum HexError {
    /// The character in this column, counted from 1, is neither a digit nor a separator.
    NotADigit(usize),
    /// The group of digits that ends in this column has an odd length.
    HalfAByte(usize),
}

impl fmt::Display for HexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotADigit(column) => write!(f, "column {column} is not a hex digit"),
            Self::HalfAByte(column) => write!(f, "the digit in column {column} is half a byte"),
        }
    }
}

impl std::error::Error for HexError {}

/// Reads hex, with or without `0x` and with white space, `:`, `-` or `,` between bytes.
pub fn parse(text: &str) -> Result<Vec<u8>, HexError> {
    let mut bytes = Vec::with_capacity(text.len() / 2);
    let mut high = None;
    let mut column = 0;
    for character in text.chars() {
        column += 1;
        match (character.to_digit(16), high.take()) {
            (Some(digit), None) => high = Some(digit as u8),
            (Some(digit), Some(high)) => bytes.push(high << 4 | digit as u8),
            (None, Some(0)) if matches!(character, 'x' | 'X') => {}
            (None, _) if !is_separator(character) => return Err(HexError::NotADigit(column)),
            (None, Some(_)) => return Err(HexError::HalfAByte(column - 1)),
            (None, None) => {}
        }
    }
    high.map_or(Ok(bytes), |_| Err(HexError::HalfAByte(column)))
}

fn is_separator(character: char) -> bool {
    character.is_whitespace() || matches!(character, ':' | '-' | ',' | '\u{feff}')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_the_usual_spellings() {
        for text in ["7ea0", "7E A0", "7e:a0", "0x7E, 0XA0", " 7e-a0\r\n"] {
            assert_eq!(parse(text), Ok(vec![0x7e, 0xa0]), "{text}");
        }
        assert_eq!(format!("{0} {0:#}", Hex(&[0x7e, 0xa0])), "7ea0 7e a0");
    }

    #[test]
    fn names_the_column() {
        assert_eq!(parse("7e g0"), Err(HexError::NotADigit(4)));
        assert_eq!(parse("7 e"), Err(HexError::HalfAByte(1)));
        assert_eq!(parse("7ea"), Err(HexError::HalfAByte(3)));
    }
}
