//! Character strings, times, bit strings and object identifiers.

use super::tag::base_128;

/// A character string type. A-XDR names only the first two, and lets the others follow them (6.11).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Alphabet {
    Visible,
    GeneralizedTime,
    Ia5,
    Printable,
    Numeric,
    Graphic,
    Utf8,
}

impl Alphabet {
    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "VisibleString" | "ISO646String" => Self::Visible,
            "GeneralizedTime" => Self::GeneralizedTime,
            "IA5String" => Self::Ia5,
            "PrintableString" => Self::Printable,
            "NumericString" => Self::Numeric,
            "GraphicString" => Self::Graphic,
            "UTF8String" => Self::Utf8,
            _ => return None,
        })
    }

    pub(super) fn universal(self) -> u32 {
        match self {
            Self::Utf8 => 12,
            Self::Numeric => 18,
            Self::Printable => 19,
            Self::Ia5 => 22,
            Self::GeneralizedTime => 24,
            Self::Graphic => 25,
            Self::Visible => 26,
        }
    }

    /// Says why the text is not of this type.
    pub(super) fn check(self, text: &str) -> Result<(), String> {
        let (allows, allowed): (fn(char) -> bool, _) = match self {
            Self::Utf8 => return Ok(()),
            Self::GeneralizedTime => {
                return generalized_time(text).ok_or_else(|| {
                    "not a GeneralizedTime, which is YYYYMMDDhh[mm[ss]][.f][Z|+hh[mm]|-hh[mm]]"
                        .into()
                });
            }
            Self::Visible => (|c| matches!(c, ' '..='~'), "U+0020..U+007E"),
            Self::Ia5 => (|c| c.is_ascii(), "U+0000..U+007F"),
            Self::Graphic => (|c| c <= '\u{ff}', "U+0000..U+00FF"),
            Self::Numeric => (|c| matches!(c, ' ' | '0'..='9'), "digits and space"),
            Self::Printable => (
                |c| c.is_ascii_alphanumeric() || " '()+,-./:=?".contains(c),
                "letters, digits, space and '()+,-./:=?",
            ),
        };
        match text.chars().zip(1_usize..).find(|(character, _)| !allows(*character)) {
            Some((character, position)) => Err(format!(
                "character {position}, U+{:04X}, is outside {allowed}",
                u32::from(character)
            )),
            None => Ok(()),
        }
    }

    /// The octets of a text that passed [`Self::check`].
    pub(super) fn octets(self, text: &str) -> Vec<u8> {
        match self {
            Self::Utf8 => text.into(),
            _ => text.chars().map(|character| character as u8).collect(),
        }
    }

    pub(super) fn text(self, octets: &[u8]) -> Result<String, String> {
        match self {
            Self::Utf8 => String::from_utf8(octets.into()).map_err(|error| {
                format!("octet {} is not UTF-8", error.utf8_error().valid_up_to() + 1)
            }),
            _ => Ok(octets.iter().copied().map(char::from).collect()),
        }
    }
}

fn generalized_time(text: &str) -> Option<()> {
    let (local, zone) = text.split_at(text.find(['Z', '+', '-']).unwrap_or(text.len()));
    let (whole, fraction) = local.split_once(['.', ',']).unwrap_or((local, "0"));
    let digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let pair = |text: &str, at: usize| text.get(at..at + 2).map_or(Some(0), |it| it.parse().ok());
    (digits(whole) && digits(fraction) && matches!(whole.len(), 10 | 12 | 14)).then_some(())?;
    jiff::civil::Date::new(whole[..4].parse().ok()?, pair(whole, 4)?, pair(whole, 6)?).ok()?;
    let zone_fits = match zone.strip_prefix(['+', '-']) {
        Some(offset) => {
            let is_offset = digits(offset) && matches!(offset.len(), 2 | 4);
            is_offset && pair(offset, 0)? < 24 && pair(offset, 2)? < 60
        }
        None => matches!(zone, "" | "Z"),
    };
    // A leap second is 60.
    (zone_fits && pair(whole, 8)? < 24 && pair(whole, 10)? < 60 && pair(whole, 12)? <= 60)
        .then_some(())
}

/// The contents octets of an object identifier written as `2.16.756`.
pub(super) fn identifier_octets(text: &str) -> Result<Vec<u8>, String> {
    let arcs: Result<Vec<u128>, _> = text.split('.').map(str::parse).collect();
    let joined = match arcs.as_deref() {
        Ok([first @ ..2, second @ ..40, rest @ ..] | [first @ 2, second, rest @ ..]) => {
            second.checked_add(first * 40).map(|joined| (joined, rest))
        }
        _ => None,
    };
    let (joined, rest) = joined.ok_or("not an object identifier such as 2.16.756.5.8.1.1")?;
    Ok([joined].iter().chain(rest).flat_map(|arc| base_128(*arc)).collect())
}

/// The reverse of [`identifier_octets`].
pub(super) fn identifier_text(octets: &[u8]) -> Result<String, String> {
    if octets.last().is_none_or(|last| *last >= 0x80) {
        return Err("the object identifier ends within an arc".into());
    }
    let mut text = String::new();
    for groups in octets.split_inclusive(|octet| *octet < 0x80) {
        let arc = groups
            .iter()
            .try_fold(0_u128, |arc, octet| Some(arc.checked_mul(128)? | u128::from(octet & 0x7f)))
            .ok_or("an arc of the object identifier has more than 128 bits")?;
        let first = (arc / 40).min(2);
        text += &match text.is_empty() {
            true => format!("{first}.{}", arc - first * 40),
            false => format!(".{arc}"),
        };
    }
    Ok(text)
}

/// Puts `0` and `1` into octets from bit 8 down, and fills the last with zeros (6.4.1).
pub(super) fn packed(bits: &str) -> Vec<u8> {
    let octet = |bits: &[u8]| bits.iter().zip((0..8).rev()).map(|(bit, at)| (bit & 1) << at).sum();
    bits.as_bytes().chunks(8).map(octet).collect()
}

/// The first `count` bits of some octets, as `0` and `1`.
pub(super) fn unpacked(octets: &[u8], count: usize) -> String {
    let bits = |&octet: &u8| (0..8).rev().map(move |at| char::from(b'0' + (octet >> at & 1)));
    octets.iter().flat_map(bits).take(count).collect()
}
