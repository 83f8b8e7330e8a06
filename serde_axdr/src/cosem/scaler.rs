//! A register's scaler and unit, and the exact values that they give.

use core::fmt::{self, Write};

use serde::{Deserialize, Serialize};

use super::Unit;
use super::text::{Buffer, padded};

/// A register's `scaler_unit` attribute: its value counts `10^scaler` units.
///
/// ```
/// use serde_axdr::cosem::{ScalerUnit, Unit};
///
/// let energy = ScalerUnit { scaler: -1, unit: Unit::WATT_HOUR }.scale(123_456_u32);
/// assert_eq!(energy.to_string(), "12345.6 Wh");
/// assert_eq!(energy.value.to_integer(-3), Some(12_345_600)); // in mWh
/// assert_eq!(energy.value.to_integer(0), None); // not a whole number of Wh
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct ScalerUnit {
    /// The power of ten.
    pub scaler: i8,
    /// The unit.
    pub unit: Unit,
}

impl ScalerUnit {
    /// What a register's raw integer stands for. Nothing is rounded.
    pub fn scale(self, raw: impl Into<i128>) -> Quantity {
        Quantity { value: Decimal { mantissa: raw.into(), exponent: self.scaler }, unit: self.unit }
    }
}

/// An exact value and its unit, shown as `230.1 V`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Quantity {
    /// The number.
    pub value: Decimal,
    /// The unit.
    pub unit: Unit,
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        padded(f, |out| match self.unit {
            Unit::COUNT => write!(out, "{}", self.value),
            unit => write!(out, "{} {unit}", self.value),
        })
    }
}

/// Exactly `mantissa × 10^exponent`.
///
/// It keeps the meter's resolution: `230.0` is shown with its zero, and is not equal to `230`.
/// To compare or add values, bring them to one exponent with [`to_integer`](Self::to_integer).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Decimal {
    /// The digits.
    pub mantissa: i128,
    /// The power of ten.
    pub exponent: i8,
}

impl Decimal {
    /// The value as a count of `10^exponent`, unless that would round or overflow.
    pub fn to_integer(self, exponent: i8) -> Option<i128> {
        if self.mantissa == 0 {
            return Some(0);
        }
        let factor = 10_i128.checked_pow(self.exponent.abs_diff(exponent).into())?;
        if self.exponent >= exponent {
            self.mantissa.checked_mul(factor)
        } else {
            (self.mantissa % factor == 0).then(|| self.mantissa / factor)
        }
    }

    /// The nearest `f64`.
    pub fn to_f64(self) -> f64 {
        // Both numbers are exact here, so there is only the one rounding.
        let places = u32::from(self.exponent.unsigned_abs());
        if self.mantissa.unsigned_abs() < 1 << f64::MANTISSA_DIGITS && places <= 18 {
            let (digits, power) = (self.mantissa as i64 as f64, 10_i64.pow(places) as f64);
            return if self.exponent < 0 { digits / power } else { digits * power };
        }
        // Multiplying would round twice.
        let mut text = Buffer::new();
        let written = write!(text, "{}e{}", self.mantissa, self.exponent);
        written.ok().and_then(|()| text.as_str().parse().ok()).unwrap_or(f64::NAN)
    }

    fn write(self, out: &mut dyn Write) -> fmt::Result {
        let places = self.exponent.unsigned_abs();
        let width = usize::from(places);
        if self.exponent >= 0 {
            let zeros = if self.mantissa == 0 { 0 } else { width };
            return write!(out, "{}{:0<zeros$}", self.mantissa, "");
        }
        let sign = if self.mantissa < 0 { "-" } else { "" };
        let digits = self.mantissa.unsigned_abs();
        let (whole, fraction) = match 10_u128.checked_pow(places.into()) {
            Some(one) => (digits / one, digits % one),
            None => (0, digits),
        };
        write!(out, "{sign}{whole}.{fraction:0width$}")
    }
}

/// Every digit, with no exponent. A precision such as `{:.1}` is ignored.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        padded(f, |out| self.write(out))
    }
}
