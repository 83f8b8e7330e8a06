//! VisibleString and GeneralizedTime (clauses 6.11 and 6.12).

use core::fmt;
use core::marker::PhantomData;

use serde::de::value::{BorrowedStrDeserializer, StrDeserializer};
use serde::de::{self, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::marker;

/// Whether VisibleString has this character: ASCII from the space to the tilde.
#[inline]
pub(crate) fn is_visible(octet: u8) -> bool {
    matches!(octet, b' '..=b'~')
}

macro_rules! checked_text {
    ($(#[$doc:meta])* $name:ident, $check:expr, $expected:literal) => {
        $(#[$doc])*
        ///
        /// `S` is `String`, `&str` or any other type that serde reads from a string.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name<#[cfg(feature = "alloc")] S = alloc::string::String, #[cfg(not(feature = "alloc"))] S>(S);

        impl<S: AsRef<str>> $name<S> {
            /// The text, if the type allows it.
            pub fn new(text: S) -> Option<Self> {
                $check(text.as_ref().as_bytes()).then_some(Self(text))
            }

            /// The text.
            pub fn as_str(&self) -> &str {
                self.0.as_ref()
            }

            /// The text, as it is stored.
            pub fn into_inner(self) -> S {
                self.0
            }

            pub(super) fn checked<E: de::Error>(text: S) -> Result<Self, E> {
                match $check(text.as_ref().as_bytes()) {
                    true => Ok(Self(text)),
                    false => Err(E::invalid_value(Unexpected::Str(text.as_ref()), &$expected)),
                }
            }
        }

        impl<S: AsRef<str>> AsRef<str> for $name<S> {
            fn as_ref(&self) -> &str {
                self.as_str()
            }
        }

        impl<S: AsRef<str>> fmt::Display for $name<S> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.as_str())
            }
        }

        impl<S: AsRef<str>> Serialize for $name<S> {
            fn serialize<Z: Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
                write(self.as_str(), serializer)
            }
        }

        impl<'de, S: AsRef<str> + Deserialize<'de>> Deserialize<'de> for $name<S> {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                read_unchecked(deserializer).and_then(Self::checked)
            }
        }
    };
}

checked_text! {
    /// VisibleString: a length, then printable ASCII.
    ///
    /// ```
    /// use serde_axdr::VisibleString;
    ///
    /// let text: VisibleString<&str> = serde_axdr::from_slice(b"\x03IEC")?;
    /// assert_eq!(text.as_str(), "IEC");
    /// assert_eq!(VisibleString::new("naïve"), None);
    /// # Ok::<(), serde_axdr::Error>(())
    /// ```
    VisibleString, |text: &[u8]| text.iter().copied().all(is_visible), "printable ASCII"
}

checked_text! {
    /// GeneralizedTime: a VisibleString of the form `YYYYMMDDhh[mm[ss]][.f][Z|±hh[mm]]` that names
    /// a day and a time that exist.
    ///
    /// ```
    /// use serde_axdr::GeneralizedTime;
    ///
    /// assert!(GeneralizedTime::new("20000615123000Z").is_some());
    /// assert!(GeneralizedTime::new("20010229123000Z").is_none());
    /// ```
    GeneralizedTime, |text| parse_time(text).is_some(), "a time such as 20000615123000Z"
}

fn parse_time(mut text: &[u8]) -> Option<()> {
    fn pair(text: &mut &[u8], max: u8) -> Option<u8> {
        let [tens @ b'0'..=b'9', ones @ b'0'..=b'9', rest @ ..] = *text else { return None };
        let value = Some((tens - b'0') * 10 + (ones - b'0')).filter(|value| *value <= max)?;
        *text = rest;
        Some(value)
    }
    let (century, year) = (pair(&mut text, 99)?, pair(&mut text, 99)?);
    let days = match pair(&mut text, 12)? {
        0 => return None,
        2 => 28 + u8::from(if year == 0 { century } else { year }.is_multiple_of(4)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    pair(&mut text, days).filter(|day| *day > 0)?;
    pair(&mut text, 23)?;
    // A leap second is second 60.
    let _ = pair(&mut text, 59).and_then(|_| pair(&mut text, 60));
    if let [b'.' | b',', b'0'..=b'9', rest @ ..] = text {
        text = &rest[rest.iter().take_while(|digit| digit.is_ascii_digit()).count()..];
    }
    if let [b'+' | b'-', rest @ ..] = text {
        text = rest;
        pair(&mut text, 23)?;
        let _ = pair(&mut text, 59);
        return text.is_empty().then_some(());
    }
    matches!(text, [] | [b'Z']).then_some(())
}

fn write<S: Serializer>(text: &str, serializer: S) -> Result<S::Ok, S::Error> {
    match serializer.is_human_readable() {
        true => serializer.serialize_str(text),
        false => serializer.serialize_newtype_struct(marker::VISIBLE, text),
    }
}

/// Reads the string inside the marker's newtype, and leaves its check to the format.
struct Unchecked<S>(PhantomData<S>);

impl<'de, S: Deserialize<'de>> Visitor<'de> for Unchecked<S> {
    type Value = S;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a visible string")
    }

    fn visit_borrowed_str<E: de::Error>(self, text: &'de str) -> Result<S, E> {
        S::deserialize(BorrowedStrDeserializer::new(text))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<S, E> {
        S::deserialize(StrDeserializer::new(text))
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, deserializer: D) -> Result<S, D::Error> {
        S::deserialize(deserializer)
    }
}

pub(crate) fn read_unchecked<'de, S: Deserialize<'de>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<S, D::Error> {
    match deserializer.is_human_readable() {
        true => S::deserialize(deserializer),
        false => deserializer.deserialize_newtype_struct(marker::VISIBLE, Unchecked(PhantomData)),
    }
}

/// Writes a `String` as a VisibleString. Readable formats take one that was read as a quirk.
#[cfg(all(feature = "data", feature = "alloc"))]
pub(crate) fn write_checked<S: Serializer>(text: &str, serializer: S) -> Result<S::Ok, S::Error> {
    if !serializer.is_human_readable() && VisibleString::new(text).is_none() {
        return Err(serde::ser::Error::custom(format_args!(
            "expected printable ASCII, found {text:?}"
        )));
    }
    write(text, serializer)
}
