//! The length field (clauses 5.2 and 6.4.2), which is also BER's definite form.

use crate::{Error, ErrorKind, Result};

/// The octets of a length, in the shortest form.
pub(crate) fn octets(length: usize) -> impl Iterator<Item = u8> + Clone {
    let long = length > 127;
    let count = if long { (usize::BITS - length.leading_zeros()).div_ceil(8) as usize } else { 0 };
    let first = if long { 0x80 | count as u8 } else { length as u8 };
    core::iter::once(first).chain(length.to_be_bytes().into_iter().skip(size_of::<usize>() - count))
}

/// How many octets a length or an unconstrained INTEGER takes, given its first.
#[inline]
pub(crate) fn width(first: u8) -> usize {
    if first < 0x80 { 1 } else { 1 + usize::from(first & 0x7f) }
}

/// Splits a length off the front. Padded forms are harmless, and accepted.
pub(crate) fn split(wire: &[u8]) -> Result<(usize, &[u8])> {
    let width = wire.first().map_or(1, |first| width(*first));
    let Some((field, rest)) = wire.split_at_checked(width) else {
        return Err(Error::truncated(width, wire.len()));
    };
    match field {
        [0x80] => Err(indefinite()),
        [short] => Ok((usize::from(*short), rest)),
        _ => field[1..]
            .iter()
            .try_fold(0_usize, |sum, octet| Some(sum.checked_mul(256)? | usize::from(*octet)))
            .map(|length| (length, rest))
            .ok_or_else(|| {
                Error::new(
                    ErrorKind::InvalidLength,
                    format_args!("a length of {} octets is too large for any input", width - 1),
                )
            }),
    }
}

/// Clause 5.2 has no indefinite form.
#[cold]
pub(crate) fn indefinite() -> Error {
    Error::new(ErrorKind::InvalidLength, format_args!("0x80 announces no length octets"))
        .with_value(0x80)
}
