//! Between floats, engineering values and fixed-point numbers.

use crate::layout::{Field, Kind, access};
use crate::{Element, Error};

/// What to do with a value outside an element's range.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Overflow {
    /// Return [`Error::OutOfRange`].
    #[default]
    Refuse,
    /// Use the nearest end of the range.
    Saturate,
}

/// Ties a fixed-point range to an engineering unit: the end of the range stands for the nominal
/// value times a factor (6.4.1).
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Scale {
    pub(crate) nominal: f64,
    pub(crate) factor: f64,
}

impl Scale {
    /// With the standard's default factor of 1.2.
    pub const fn new(nominal: f64) -> Self {
        Self { nominal, factor: 1.2 }
    }

    /// With a factor that both sides have agreed on.
    #[must_use]
    pub const fn with_factor(self, factor: f64) -> Self {
        Self { factor, ..self }
    }

    /// The engineering value at the end of the range.
    pub const fn limit(self) -> f64 {
        self.nominal * self.factor
    }

    pub(crate) fn check(self) -> Result<Self, Error> {
        if self.limit().is_normal() { Ok(self) } else { Err(Error::Scale) }
    }
}

/// An element whose first field is a fixed-point number.
///
/// A float is rounded to the nearest step, and a tie away from zero. The range is judged before
/// rounding, so 1.0 is outside it for `F16`. NaN is always refused.
///
/// For an element of your own, write `impl FixedPoint for Mine {}`.
///
/// ```
/// use iec_elements::{F16, FixedPoint, Overflow};
///
/// assert!(F16::from_f64(1.0, Overflow::Refuse).is_err());
/// assert_eq!(F16::from_f64(1.0, Overflow::Saturate)?.to_octets(), [0xff, 0x7f]);
/// # Ok::<(), iec_elements::Error>(())
/// ```
pub trait FixedPoint: Element {
    /// Makes one with this value, and its other fields 0.
    ///
    /// # Errors
    /// When `value` is NaN, or is out of range and `overflow` refuses.
    #[inline]
    fn from_f64(value: f64, overflow: Overflow) -> Result<Self, Error> {
        let field = const { &number::<Self>().0 };
        let octets = access::put(field, 0, 0, field.encode_number(value, overflow)?).to_le_bytes();
        Ok(Self::from_fn(|index| octets[index]))
    }

    /// Its value, exactly.
    #[inline]
    fn to_f64(self) -> f64 {
        let bits =
            (0..Self::OCTETS).rfold(0, |bits, index| bits << 8 | u128::from(self.octet(index)));
        access::number(const { &number::<Self>().0 }, bits, 0)
    }

    /// Makes one from a value in the unit of `scale`.
    ///
    /// A value that misses an end of the range only by the rounding of floats is that end, as
    /// -3.6 is on a nominal value of 3. Every value comes back from
    /// [`to_engineering`](Self::to_engineering) unchanged, except in UF53, whose steps are finer
    /// than those of the product.
    ///
    /// # Errors
    /// As [`from_f64`](Self::from_f64), and [`Error::Scale`].
    #[inline]
    fn from_engineering(value: f64, scale: Scale, overflow: Overflow) -> Result<Self, Error> {
        Self::from_f64(unscaled::<Self>(value, scale)?, overflow)
    }

    /// Its value in the unit of `scale`.
    #[inline]
    fn to_engineering(self, scale: Scale) -> f64 {
        self.to_f64() / const { number::<Self>().1 } * scale.limit()
    }
}

/// Reading the value, the nominal value and the factor from decimals, multiplying and dividing
/// each cost up to half an epsilon.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// The fixed-point number that an engineering value stands for. It may be out of range.
#[inline]
pub(crate) fn unscaled<E: Element>(value: f64, scale: Scale) -> Result<f64, Error> {
    let (min, max) = const { number::<E>().0.allowed().to_f64() };
    let step = const { number::<E>().0.step().expect("a fixed-point number has a step") };
    let (end, limit) = (const { number::<E>().1 }, scale.check()?.limit());
    let quotient = value / limit * end;
    // In the widest numbers, the quotient can round to the tie above the step that it came from.
    let truncated = (quotient / step) as i64 as f64 * step;
    let quotient = if truncated / end * limit == value { truncated } else { quotient };
    let nearest = quotient.clamp(min, max);
    let slack = (nearest.abs() * ROUNDING).min(step / 2.0);
    Ok(if (quotient - nearest).abs() <= slack { nearest } else { quotient })
}

/// The fixed-point field, and the end of its range.
const fn number<E: Element>() -> (Field, f64) {
    let field = E::LAYOUT.first_field();
    match field.kind {
        Kind::Fixed(j) | Kind::UnsignedFixed(j) => (field, crate::layout::power_of_two(j)),
        _ => panic!("the element's first field is not a fixed-point number"),
    }
}
