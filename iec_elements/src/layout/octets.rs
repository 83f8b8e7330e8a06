//! Reading and writing a field that is known only at run time.

use super::{Field, Value};
use crate::element::with_bit;
use crate::{Error, Overflow};

/// An element's octet by its index from 0.
type Source<'a> = &'a dyn Fn(usize) -> u8;

impl Field {
    /// Reads one item, counted from 0, from an element's octets in mode 1.
    ///
    /// `None` when there is no such item, the octets are too few, or the field does not
    /// [`verify`](Self::verify).
    pub fn read(&self, octets: &[u8], item: usize) -> Option<Value> {
        self.reaches(octets.len(), item).ok()?;
        Some(self.read_in(&|index| octets[index], item))
    }

    /// Writes one item into an element's octets in mode 1, and leaves the other bits alone.
    ///
    /// A number is rounded as [`FixedPoint`](crate::FixedPoint) describes, for integers too.
    ///
    /// # Errors
    /// When the value is out of range and `overflow` refuses, or is NaN; otherwise as
    /// [`read`](Self::read).
    pub fn write(
        &self,
        octets: &mut [u8],
        item: usize,
        value: Value,
        overflow: Overflow,
    ) -> Result<(), Error> {
        self.reaches(octets.len(), item)?;
        let raw = self.encode(value, overflow)?;
        self.place(item, raw, &mut |bit, on| octets[bit / 8] = with_bit(octets[bit / 8], bit, on));
        Ok(())
    }

    fn reaches(&self, octets: usize, item: usize) -> Result<(), Error> {
        self.verify()?;
        if item >= self.count {
            return Err(Error::outside("item", item as i128, 0, self.count as i128 - 1));
        }
        match self.last().div_ceil(8) {
            expected if expected > octets => Err(Error::Length { expected, found: octets }),
            _ => Ok(()),
        }
    }

    pub(crate) fn raw_in(&self, octet: Source<'_>, item: usize) -> u64 {
        let start = self.start + item * self.stride;
        let span = (start / 8..(start + self.size).div_ceil(8))
            .rfold(0_u128, |bits, index| bits << 8 | u128::from(octet(index)));
        let raw = (span >> (start % 8)) as u64 & super::codes::mask(self.size);
        match self.sign.map(|sign| sign + item) {
            Some(sign) => raw | u64::from(octet(sign / 8) >> (sign % 8) & 1) << self.size,
            None => raw,
        }
    }

    pub(crate) fn read_in(&self, octet: Source<'_>, item: usize) -> Value {
        self.decode(self.raw_in(octet, item))
    }

    pub(crate) fn check_in(&self, octet: Source<'_>) -> Result<(), Error> {
        let mut values = (0..self.count).map(|item| self.read_in(octet, item));
        values.find(|value| !self.admits(*value)).map_or(Ok(()), |value| Err(self.refusal(value)))
    }

    /// Hands each bit of an item to `set`, by its position from 0.
    pub(crate) fn place(&self, item: usize, raw: u64, set: &mut dyn FnMut(usize, bool)) {
        for bit in 0..self.size {
            set(self.start + item * self.stride + bit, raw >> bit & 1 == 1);
        }
        if let Some(sign) = self.sign {
            set(sign + item, raw >> self.size & 1 == 1);
        }
    }
}
