//! Integers as large as clause 6.1.2 allows.

use core::fmt;
use core::str::FromStr;

const OCTETS: usize = 127;

/// An integer of up to 127 octets, for [`Integer`](crate::Integer). It is for carrying and
/// showing such numbers; give [`as_be_bytes`](Self::as_be_bytes) to a big-number crate for more.
///
/// ```
/// use serde_axdr::BigInteger;
///
/// let large: BigInteger = "-340282366920938463463374607431768211456".parse()?;
/// assert_eq!(large.as_be_bytes().len(), 17);
/// assert!(i128::try_from(large).is_err());
/// # Ok::<(), serde_axdr::IntegerError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct BigInteger([u8; OCTETS]);

/// A number does not fit its type, or a text is not a number.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct IntegerError(());

impl fmt::Display for IntegerError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("not an integer that fits the type")
    }
}

impl core::error::Error for IntegerError {}

/// Two's complement octets without those that only repeat the sign.
pub(crate) fn shortest(mut octets: &[u8]) -> &[u8] {
    while let [0x00, 0x00..=0x7f, ..] | [0xff, 0x80..=0xff, ..] = octets {
        octets = &octets[1..];
    }
    octets
}

/// Two's complement octets, widened to `N`.
pub(crate) fn extend<const N: usize>(octets: &[u8]) -> Option<[u8; N]> {
    let octets = shortest(octets);
    let mut wide = [if *octets.first()? < 0x80 { 0x00 } else { 0xff }; N];
    wide[N.checked_sub(octets.len())?..].copy_from_slice(octets);
    Some(wide)
}

impl BigInteger {
    /// From big-endian two's complement; `None` when there are no octets, or too many.
    pub fn from_be_bytes(octets: &[u8]) -> Option<Self> {
        extend(octets).map(Self)
    }

    /// Big-endian two's complement, in the fewest octets.
    pub fn as_be_bytes(&self) -> &[u8] {
        shortest(&self.0)
    }
}

/// Computes `octets * factor + carry`, and gives what overflowed.
fn multiply_add(octets: &mut [u8], factor: u16, mut carry: u16) -> u16 {
    for octet in octets.iter_mut().rev() {
        let sum = u16::from(*octet) * factor + carry;
        (*octet, carry) = (sum as u8, sum >> 8);
    }
    carry
}

fn negate(octets: &mut [u8]) {
    octets.iter_mut().for_each(|octet| *octet = !*octet);
    multiply_add(octets, 1, 1);
}

impl Default for BigInteger {
    fn default() -> Self {
        Self([0; OCTETS])
    }
}

impl FromStr for BigInteger {
    type Err = IntegerError;

    fn from_str(text: &str) -> Result<Self, IntegerError> {
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        // One more octet, so that the magnitude cannot run into the sign.
        let mut octets = [0; OCTETS + 1];
        let mut add = |digit: u8| {
            digit.is_ascii_digit() && multiply_add(&mut octets[1..], 10, (digit - b'0').into()) == 0
        };
        if digits.is_empty() || !digits.bytes().all(&mut add) {
            return Err(IntegerError(()));
        }
        if text.starts_with('-') {
            negate(&mut octets);
        }
        Self::from_be_bytes(&octets).ok_or(IntegerError(()))
    }
}

impl fmt::Display for BigInteger {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut magnitude, negative) = (self.0, self.0[0] >= 0x80);
        if negative {
            negate(&mut magnitude);
        }
        let mut digits = [b'0'; OCTETS * 5 / 2];
        let mut start = digits.len();
        while start == digits.len() || magnitude != [0; OCTETS] {
            let mut remainder = 0;
            for octet in &mut magnitude {
                let part = remainder << 8 | u16::from(*octet);
                (*octet, remainder) = ((part / 10) as u8, part % 10);
            }
            start -= 1;
            digits[start] += remainder as u8;
        }
        f.pad_integral(!negative, "", str::from_utf8(&digits[start..]).map_err(|_| fmt::Error)?)
    }
}

impl fmt::Debug for BigInteger {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

macro_rules! conversions {
    ($($type:ty)*) => {$(
        impl From<$type> for BigInteger {
            fn from(value: $type) -> Self {
                let negative = i128::try_from(value).is_ok_and(i128::is_negative);
                let mut octets = [if negative { 0xff } else { 0x00 }; OCTETS];
                octets[OCTETS - size_of::<$type>()..].copy_from_slice(&value.to_be_bytes());
                Self(octets)
            }
        }

        impl TryFrom<BigInteger> for $type {
            type Error = IntegerError;

            fn try_from(value: BigInteger) -> Result<Self, IntegerError> {
                let low = value.0.last_chunk().map(|octets| Self::from_be_bytes(*octets));
                low.filter(|low| BigInteger::from(*low) == value).ok_or(IntegerError(()))
            }
        }
    )*};
}

#[allow(
    clippy::unnecessary_fallible_conversions,
    clippy::useless_conversion,
    reason = "one macro serves every width"
)]
const _: () = {
    conversions!(u8 u16 u32 u64 u128 i8 i16 i32 i64 i128);
};
