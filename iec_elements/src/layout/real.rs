//! Ri.j (5.5): `size` bits, of which `j` are the fraction. The standard gives values only for
//! R32.23 (6.5); other sizes follow the same rule of IEEE 754.

use super::codes::mask;

/// `exponent` is from -1022 to 1023.
#[inline(always)]
pub(crate) const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

#[inline(always)]
pub(super) const fn infinity(size: usize, j: usize) -> u64 {
    mask(size - 1 - j) << j
}

/// The exponent of the least normalized number.
#[inline(always)]
const fn least_exponent(size: usize, j: usize) -> i32 {
    2 - (1 << (size - 2 - j))
}

#[inline(always)]
pub(super) const fn decode(raw: u64, size: usize, j: usize) -> f64 {
    let unsigned = raw & mask(size - 1);
    let (exponent, fraction) = ((unsigned >> j) as i32, raw & mask(j));
    let least = least_exponent(size, j);
    let magnitude = if unsigned > infinity(size, j) {
        f64::NAN
    } else if unsigned == infinity(size, j) {
        f64::INFINITY
    } else if exponent == 0 {
        fraction as f64 * power_of_two(-(j as i32)) * power_of_two(least)
    } else {
        (fraction | 1 << j) as f64 * power_of_two(-(j as i32)) * power_of_two(least + exponent - 1)
    };
    if raw == unsigned { magnitude } else { -magnitude }
}

/// Rounds to the nearest, a tie to even. `None` when a finite number would become infinite.
pub(super) const fn encode(number: f64, size: usize, j: usize) -> Option<u64> {
    let sign = (number.is_sign_negative() as u64) << (size - 1);
    if number.is_nan() {
        return Some(infinity(size, j) | 1 << (j - 1));
    }
    if number.is_infinite() {
        return Some(sign | infinity(size, j));
    }
    let bits = number.abs().to_bits();
    let (exponent, significand) = match (bits >> 52) as i32 {
        0 => (-1022, bits),
        biased => (biased - 1023, bits & mask(52) | 1 << 52),
    };
    let least = least_exponent(size, j);
    let target = if exponent < least { least } else { exponent };
    let dropped = 52 - j as i32 + target - exponent;
    let kept = match dropped {
        0 => significand,
        1..=54 => {
            let odd = significand >> dropped & 1;
            (significand + (1 << (dropped - 1)) - 1 + odd) >> dropped
        }
        _ => 0,
    };
    // The leading 1 of a normalized number carries into the exponent.
    let unsigned = (((target - least) as u64) << j) + kept;
    if unsigned < infinity(size, j) { Some(sign | unsigned) } else { None }
}
