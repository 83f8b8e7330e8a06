//! Normalized and scaled values, as integers and in engineering units.

use super::{Nva, Sva};
use crate::fixed::unscaled;
use crate::{Element, Error, Overflow, Scale};

/// The steps from zero to the end of the range, in both elements.
const STEPS: f64 = 32_768.0;

impl Nva {
    /// Makes one from its 16 bits as an integer, which counts steps of 2<sup>-15</sup>.
    #[inline]
    pub const fn from_raw(raw: i16) -> Self {
        Self::from_octets(raw.to_le_bytes())
    }

    /// Its 16 bits as an integer: -32 768 for -1.
    #[inline]
    pub const fn to_raw(self) -> i16 {
        i16::from_le_bytes(self.to_octets())
    }
}

impl Sva {
    /// The scale on which each step of the integer is worth `step` in the engineering unit.
    ///
    /// ```
    /// use iec_elements::{Overflow, companion::Sva};
    ///
    /// let tenths = Sva::scale(0.1);
    /// assert_eq!(Sva::from_engineering(10.3, tenths, Overflow::Refuse)?.value(), 103);
    /// assert_eq!(Sva::from(-7).to_engineering(tenths), -0.7);
    /// # Ok::<(), iec_elements::Error>(())
    /// ```
    pub const fn scale(step: f64) -> Scale {
        Scale::new(step * STEPS).with_factor(1.0)
    }

    /// Makes one from a value in the unit of `scale`, whose limit stands for 32 768 (6.2.1). It
    /// rounds and overflows as [`Nva`] does.
    ///
    /// # Errors
    /// As [`FixedPoint::from_engineering`](crate::FixedPoint::from_engineering).
    #[inline]
    pub fn from_engineering(value: f64, scale: Scale, overflow: Overflow) -> Result<Self, Error> {
        let field = const { &Self::LAYOUT.first_field() };
        let raw = field.encode_number(unscaled::<Nva>(value, scale)? * STEPS, overflow)?;
        Ok(Self::from(raw as i16))
    }

    /// Its value in the unit of `scale`.
    #[inline]
    pub fn to_engineering(self, scale: Scale) -> f64 {
        let (steps, step) = (f64::from(self.value()), scale.limit() / STEPS);
        // No float is 0.1, but one is 10: dividing gives 0.3 and not 0.30000000000000004.
        let per_unit = f64::from((1.0 / step + 0.5_f64.copysign(step)) as i32);
        if 1.0 / per_unit == step { steps / per_unit } else { steps / STEPS * scale.limit() }
    }
}
