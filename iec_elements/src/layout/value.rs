//! The value of a field, and sets of values.

use core::fmt;

/// What a field holds, whatever its type.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A single bit.
    Bool(bool),
    /// An integer, a longer bit string, or one octet of a string.
    Whole(i128),
    /// A fixed-point or real number, exactly.
    Number(f64),
    /// Bits that the code does not have, such as a BCD digit above 9.
    Invalid(u64),
}

impl Value {
    pub(crate) const fn whole(self) -> Option<i128> {
        match self {
            Self::Bool(bit) => Some(bit as i128),
            Self::Whole(whole) => Some(whole),
            Self::Number(number) if number as i128 as f64 == number => Some(number as i128),
            Self::Number(_) | Self::Invalid(_) => None,
        }
    }

    /// The nearest float; `None` for invalid bits.
    pub const fn to_f64(self) -> Option<f64> {
        match self {
            Self::Bool(bit) => Some(bit as u8 as f64),
            Self::Whole(whole) => Some(whole as f64),
            Self::Number(number) => Some(number),
            Self::Invalid(_) => None,
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(bit) => u8::from(*bit).fmt(f),
            Self::Whole(whole) => whole.fmt(f),
            Self::Number(number) => fmt::Debug::fmt(number, f),
            Self::Invalid(bits) => write!(f, "{bits:#x}"),
        }
    }
}

/// The values from a lower to an upper limit, both included (4.4).
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Interval {
    /// With whole limits. A bit counts as 0 or 1.
    Whole(i128, i128),
    /// With any limits.
    Number(f64, f64),
}

impl Interval {
    /// Whether `value` is in it. NaN and invalid bits never are.
    #[inline]
    pub const fn contains(self, value: Value) -> bool {
        if let (Self::Whole(min, max), Value::Whole(whole)) = (self, value) {
            return min <= whole && whole <= max;
        }
        let (min, max) = self.to_f64();
        matches!(value.to_f64(), Some(number) if min <= number && number <= max)
    }

    #[inline]
    pub(crate) const fn to_f64(self) -> (f64, f64) {
        match self {
            Self::Whole(min, max) => (min as f64, max as f64),
            Self::Number(min, max) => (min, max),
        }
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Whole(min, max) => write!(f, "{min}..{max}"),
            Self::Number(min, max) => write!(f, "{min:?}..{max:?}"),
        }
    }
}
