//! OBIS codes and their spellings.

use core::fmt;
use core::str::FromStr;

/// The logical name of a COSEM object: the value groups A to F of an OBIS code.
///
/// It prints as `A-B:C.D.E`, followed by `*F` unless F is 255. It parses from these spellings:
///
/// ```
/// use serde_axdr::cosem::Obis;
///
/// const ENERGY: Obis = Obis::new(1, 0, 1, 8, 0, 255);
/// for text in ["1-0:1.8.0", "1-0:1.8.0*255", "1-0:1.8.0.255", "1.0.1.8.0.255", "0100010800FF"] {
///     assert_eq!(text.parse(), Ok(ENERGY));
/// }
/// assert_eq!("0-0:C.1.0".parse(), Ok(Obis::new(0, 0, 96, 1, 0, 255)));
/// // A display's short form leaves out the medium and the channel, which are not guessed.
/// assert!("1.8.0".parse::<Obis>().is_err());
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Obis(pub [u8; 6]);

impl Obis {
    /// The code with these six value groups.
    pub const fn new(a: u8, b: u8, c: u8, d: u8, e: u8, f: u8) -> Self {
        Self([a, b, c, d, e, f])
    }
}

impl From<[u8; 6]> for Obis {
    fn from(groups: [u8; 6]) -> Self {
        Self(groups)
    }
}

impl From<Obis> for [u8; 6] {
    fn from(code: Obis) -> Self {
        code.0
    }
}

impl fmt::Display for Obis {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [a, b, c, d, e, f] = self.0;
        super::text::padded(out, |out| {
            write!(out, "{a}-{b}:{c}.{d}.{e}")?;
            if f == 255 { Ok(()) } else { write!(out, "*{f}") }
        })
    }
}

impl fmt::Debug for Obis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Obis({self})")
    }
}

impl FromStr for Obis {
    type Err = ParseObisError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        from_hex(text).or_else(|| from_groups(text)).map(Self).ok_or(ParseObisError(()))
    }
}

fn from_hex(text: &str) -> Option<[u8; 6]> {
    if text.len() != 12 || !text.bytes().all(|digit| digit.is_ascii_hexdigit()) {
        return None;
    }
    let [_, _, groups @ ..] = u64::from_str_radix(text, 16).ok()?.to_be_bytes();
    Some(groups)
}

fn from_groups(text: &str) -> Option<[u8; 6]> {
    let has_medium = text.contains('-');
    let (a, rest) = text.split_once(if has_medium { '-' } else { '.' })?;
    let (b, rest) = rest.split_once(if has_medium { ':' } else { '.' })?;
    let (c, rest) = rest.split_once('.')?;
    let (d, rest) = rest.split_once('.')?;
    let (e, f) = match rest.split_once(['.', '*', '&']) {
        Some((e, f)) => (e, number(f)?),
        None if has_medium => (rest, 255),
        // Five dotted numbers could lack either A or F.
        None => return None,
    };
    Some([number(a)?, number(b)?, number_or_letter(c)?, number_or_letter(d)?, number(e)?, f])
}

fn number(text: &str) -> Option<u8> {
    if text.starts_with('+') { None } else { text.parse().ok() }
}

/// Meter displays show the service groups 96 to 99 as letters.
fn number_or_letter(text: &str) -> Option<u8> {
    match text {
        "C" => Some(96),
        "F" => Some(97),
        "L" => Some(98),
        "P" => Some(99),
        _ => number(text),
    }
}

/// Text that is not an OBIS code.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ParseObisError(());

pub(super) const SPELLINGS: &str =
    "an OBIS code such as 1-0:1.8.0, 1-0:1.8.0*255, 1.0.1.8.0.255 or 0100010800FF";

impl fmt::Display for ParseObisError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "expected {SPELLINGS}")
    }
}

impl core::error::Error for ParseObisError {}
