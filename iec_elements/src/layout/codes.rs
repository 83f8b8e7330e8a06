//! Between the bits of one item and its value. The field has been verified.
//!
//! The accessors call these with a constant field, so that only one arm of each match is compiled.

use super::real::{self, power_of_two};
use super::{Code, Field, Interval, Kind, Value};
use crate::{Error, Overflow};

#[inline(always)]
pub(super) const fn mask(bits: usize) -> u64 {
    u64::MAX >> (64 - bits)
}

impl Field {
    /// An item's bits, with a separate sign on top.
    #[inline(always)]
    pub(super) const fn width(&self) -> usize {
        self.size + self.sign.is_some() as usize
    }

    #[inline(always)]
    const fn is_sign_and_magnitude(&self) -> bool {
        self.sign.is_some() || matches!((self.kind, self.code), (Kind::Signed, Code::Bcd))
    }

    #[inline(always)]
    const fn is_twos_complement(&self) -> bool {
        matches!((self.kind, self.code), (Kind::Signed | Kind::Fixed(_), Code::Binary))
    }

    #[inline(always)]
    const fn magnitude_bits(&self) -> usize {
        self.width() - self.is_sign_and_magnitude() as usize
    }

    /// What the least significant bit of a fixed-point number is worth.
    #[inline(always)]
    pub(crate) const fn step(&self) -> Option<f64> {
        match self.kind {
            Kind::UnsignedFixed(j) => Some(power_of_two(j - self.size as i32)),
            Kind::Fixed(j) => Some(power_of_two(j + 1 - self.size as i32)),
            _ => None,
        }
    }

    /// The least and greatest integer, or number of steps, that the bits can hold.
    #[inline(always)]
    pub(super) const fn limits(&self) -> (i128, i128) {
        let bits = self.magnitude_bits();
        if self.is_twos_complement() {
            return (-(1 << (bits - 1)), (1 << (bits - 1)) - 1);
        }
        let (min, max) = match self.code {
            Code::Binary | Code::Gray => (0, mask(bits) as i128),
            Code::Bcd => (0, (10_i128.pow(bits as u32 / 4) << (bits % 4)) - 1),
            Code::KOfN(k) => (1, choose(bits as u32, k) as i128),
        };
        (if self.is_sign_and_magnitude() { -max } else { min }, max)
    }

    /// The values that the bits can hold; for a real, the finite ones.
    #[inline(always)]
    pub(super) const fn capacity(&self) -> Interval {
        let (min, max) = self.limits();
        match (self.kind, self.step()) {
            (Kind::Real(j), _) => {
                let max = real::decode(real::infinity(self.size, j) - 1, self.size, j);
                Interval::Number(-max, max)
            }
            (_, Some(step)) => Interval::Number(min as i64 as f64 * step, max as i64 as f64 * step),
            _ => Interval::Whole(min, max),
        }
    }

    /// The values it may have: its range, or else all that its bits can hold. A real without a
    /// range may also be infinite or NaN.
    pub const fn allowed(&self) -> Interval {
        match self.range {
            Some(range) => range,
            None if self.fault().is_some() => Interval::Whole(0, 0),
            None => self.capacity(),
        }
    }

    /// The integer, or the number of steps.
    #[inline(always)]
    pub(super) const fn decode_whole(&self, raw: u64) -> Option<i128> {
        let bits = self.magnitude_bits();
        if self.is_twos_complement() {
            return Some((((raw << (64 - bits)) as i64) >> (64 - bits)) as i128);
        }
        let coded = raw & mask(bits);
        let magnitude = match self.code {
            Code::Binary => Some(coded),
            Code::Bcd => from_bcd(coded, bits.div_ceil(4)),
            Code::Gray => Some(from_gray(coded)),
            Code::KOfN(k) => from_k_of_n(coded, k),
        };
        match magnitude {
            Some(magnitude) if self.is_sign_and_magnitude() && raw >> bits != 0 => {
                Some(-(magnitude as i128))
            }
            Some(magnitude) => Some(magnitude as i128),
            None => None,
        }
    }

    #[inline(always)]
    pub(crate) const fn decode(&self, raw: u64) -> Value {
        match (self.kind, self.decode_whole(raw), self.step()) {
            (Kind::Real(j), ..) => Value::Number(real::decode(raw, self.size, j)),
            (Kind::Bits, ..) if self.size == 1 => Value::Bool(raw != 0),
            (_, Some(steps), Some(step)) => Value::Number(steps as i64 as f64 * step),
            (_, Some(whole), None) => Value::Whole(whole),
            (_, None, _) => Value::Invalid(raw),
        }
    }

    /// Whether a value that was read from this field is in its range and its code.
    #[inline(always)]
    pub const fn admits(&self, value: Value) -> bool {
        match self.range {
            Some(range) => range.contains(value),
            None => !matches!(value, Value::Invalid(_)),
        }
    }

    #[inline(always)]
    pub(crate) const fn refusal(&self, value: Value) -> Error {
        let allowed = match self.range {
            Some(range) => range,
            None => self.capacity(),
        };
        Error::OutOfRange { field: self.name, value, allowed }
    }

    /// `whole` is within the limits.
    #[inline(always)]
    const fn code_whole(&self, whole: i128) -> u64 {
        let bits = self.magnitude_bits();
        if self.is_twos_complement() {
            return whole as u64 & mask(bits);
        }
        let magnitude = whole.unsigned_abs() as u64;
        let coded = match self.code {
            Code::Binary => magnitude,
            Code::Bcd => to_bcd(magnitude),
            Code::Gray => magnitude ^ (magnitude >> 1),
            Code::KOfN(k) => to_k_of_n(magnitude, k, bits as u32),
        };
        if whole < 0 { coded | 1 << bits } else { coded }
    }

    #[inline(always)]
    pub(super) const fn encode_whole(&self, whole: i128) -> Result<u64, Error> {
        let (min, max) = self.limits();
        let no_pattern = whole == 0 && matches!(self.code, Code::KOfN(_));
        if whole < min || whole > max || no_pattern || !self.admits(Value::Whole(whole)) {
            return Err(self.refusal(Value::Whole(whole)));
        }
        Ok(self.code_whole(whole))
    }

    /// Integers and fixed-point numbers round to the nearest step, a tie away from zero.
    #[inline(always)]
    pub(crate) const fn encode_number(&self, number: f64, beyond: Overflow) -> Result<u64, Error> {
        let saturate = matches!(beyond, Overflow::Saturate);
        if let Kind::Real(j) = self.kind {
            return self.encode_real(number, j, saturate);
        }
        if number.is_nan() {
            return Err(Error::NotANumber { field: self.name });
        }
        let step = match self.step() {
            Some(step) => step,
            None => 1.0,
        };
        let (min, max) = match (self.range, self.step()) {
            (None, _) => self.limits(),
            (Some(Interval::Whole(min, max)), None) => (min, max),
            (Some(range), _) => (-floor(-range.to_f64().0 / step), floor(range.to_f64().1 / step)),
        };
        let exact = number / step;
        // Up to 53 bits the limits are exact floats, and no arithmetic on `i128` is needed.
        let narrow = self.width() <= 53;
        let outside = match (self.range, self.step()) {
            // A declared limit is in range even when it lies between two steps.
            (Some(range), Some(_)) => !range.contains(Value::Number(number)),
            _ => exact < min as f64 || exact > max as f64 || !narrow && floor(exact) > max,
        };
        if min > max || outside && !saturate {
            return Err(self.refusal(Value::Number(number)));
        }
        let exact = exact.clamp(min as f64, max as f64);
        let steps = match narrow || exact.abs() < power_of_two(53) {
            true => round(exact) as i128,
            false if exact as i128 > max => max,
            false if (exact as i128) < min => min,
            false => exact as i128,
        };
        if steps == 0 && matches!(self.code, Code::KOfN(_)) {
            return Err(self.refusal(Value::Number(number)));
        }
        Ok(self.code_whole(steps))
    }

    const fn encode_real(&self, number: f64, j: usize, saturate: bool) -> Result<u64, Error> {
        let (min, max) = match self.range {
            Some(range) => range.to_f64(),
            None => self.capacity().to_f64(),
        };
        let clamps = saturate && (number.is_finite() || self.range.is_some());
        match real::encode(if clamps { number.clamp(min, max) } else { number }, self.size, j) {
            Some(raw) if self.admits(self.decode(raw)) => Ok(raw),
            _ if number.is_nan() => Err(Error::NotANumber { field: self.name }),
            _ => Err(self.refusal(Value::Number(number))),
        }
    }

    pub(crate) const fn encode(&self, value: Value, beyond: Overflow) -> Result<u64, Error> {
        let is_whole = self.step().is_none() && !matches!(self.kind, Kind::Real(_));
        match (value, value.to_f64()) {
            (Value::Bool(bit), _) if is_whole => self.encode_whole(bit as i128),
            (Value::Whole(whole), Some(number)) if is_whole => match self.encode_whole(whole) {
                Err(_) if matches!(beyond, Overflow::Saturate) => {
                    self.encode_number(number, beyond)
                }
                result => result,
            },
            (_, Some(number)) => self.encode_number(number, beyond),
            (_, None) => Err(self.refusal(value)),
        }
    }
}

#[inline(always)]
const fn floor(number: f64) -> i128 {
    let whole = number as i128;
    if whole as f64 > number { whole.saturating_sub(1) } else { whole }
}

#[inline(always)]
const fn round(number: f64) -> i64 {
    let whole = number as i64;
    match number - whole as f64 {
        0.5.. => whole + 1,
        ..=-0.5 => whole - 1,
        _ => whole,
    }
}

#[inline(always)]
const fn from_bcd(coded: u64, mut digits: usize) -> Option<u64> {
    let mut value = 0;
    while digits > 0 {
        digits -= 1;
        let digit = coded >> (4 * digits) & 15;
        if digit > 9 {
            return None;
        }
        value = value * 10 + digit;
    }
    Some(value)
}

#[inline]
const fn to_bcd(mut value: u64) -> u64 {
    let (mut coded, mut shift) = (0, 0);
    while value > 0 {
        coded |= (value % 10) << shift;
        (value, shift) = (value / 10, shift + 4);
    }
    coded
}

#[inline(always)]
const fn from_gray(mut coded: u64) -> u64 {
    let mut shift = 32;
    while shift > 0 {
        coded ^= coded >> shift;
        shift /= 2;
    }
    coded
}

#[inline]
const fn choose(n: u32, k: u32) -> u64 {
    let (mut ways, mut taken) = (1_u128, 0);
    while taken < k {
        ways = ways * n.saturating_sub(taken) as u128 / (taken as u128 + 1);
        taken += 1;
    }
    ways as u64
}

/// The rank of a pattern is a sum of binomials, one for each set bit.
#[inline(always)]
const fn from_k_of_n(mut coded: u64, k: u32) -> Option<u64> {
    if coded.count_ones() != k {
        return None;
    }
    let (mut rank, mut taken) = (1, 0);
    while taken < k {
        taken += 1;
        rank += choose(coded.trailing_zeros(), taken);
        coded &= coded - 1;
    }
    Some(rank)
}

#[inline]
const fn to_k_of_n(rank: u64, mut k: u32, mut position: u32) -> u64 {
    let (mut coded, mut below) = (0, rank - 1);
    while k > 0 {
        position -= 1;
        if choose(position, k) <= below {
            below -= choose(position, k);
            coded |= 1 << position;
            k -= 1;
        }
    }
    coded
}
