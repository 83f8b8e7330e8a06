//! Condensed packing (4.10): elements that do not fill their octets follow one another bit by
//! bit, from bit 1 upwards.
//!
//! The standard gives the modes for single elements only. Here the packed run counts as one, so
//! mode 2 reverses all its octets.
//!
//! ```
//! use iec_elements::packing::{Packer, Unpacker};
//! use iec_elements::{Bs1Info, I12Right, Mode};
//!
//! let mut buffer = [0; 8];
//! let mut packer = Packer::new(&mut buffer);
//! packer.push(I12Right::new(-1)?)?.push(Bs1Info::new(false)?)?.push(Bs1Info::new(true)?)?;
//! let octets = packer.finish(Mode::One);
//! assert_eq!(octets, [0xff, 0x2f]);
//!
//! let mut unpacker = Unpacker::new(octets, Mode::One);
//! assert_eq!(unpacker.take::<I12Right>()?.value(), -1);
//! assert!(!unpacker.take::<Bs1Info>()?.on());
//! # Ok::<(), iec_elements::Error>(())
//! ```

use crate::element::{set_bit, with_bit};
use crate::{Element, Error, Mode};

/// Packs elements into a buffer.
#[derive(Debug)]
pub struct Packer<'a> {
    buffer: &'a mut [u8],
    position: usize,
}

impl<'a> Packer<'a> {
    /// Starts at bit 1 of `buffer`.
    pub fn new(buffer: &'a mut [u8]) -> Self {
        Self { buffer, position: 0 }
    }

    /// Adds the element's own bits, [`Layout::bits`](crate::layout::Layout::bits).
    ///
    /// # Errors
    /// [`Error::Length`] when the buffer is full; nothing is written then.
    pub fn push<E: Element>(&mut self, element: E) -> Result<&mut Self, Error> {
        room::<E>(self.position, self.buffer.len())?;
        for bit in E::LAYOUT.bits().map(|bit| bit - 1) {
            let on = element.octet(bit / 8) >> (bit % 8) & 1 == 1;
            let octet = &mut self.buffer[self.position / 8];
            let so_far = if self.position.is_multiple_of(8) { 0 } else { *octet };
            *octet = with_bit(so_far, self.position, on);
            self.position += 1;
        }
        Ok(self)
    }

    /// The octets that were filled, the last one padded with zeros.
    pub fn finish(self, mode: Mode) -> &'a mut [u8] {
        let filled = &mut self.buffer[..self.position.div_ceil(8)];
        if mode == Mode::Two {
            filled.reverse();
        }
        filled
    }
}

/// Reads packed elements.
#[derive(Debug, Clone)]
pub struct Unpacker<'a> {
    octets: &'a [u8],
    mode: Mode,
    position: usize,
}

impl<'a> Unpacker<'a> {
    /// Starts at bit 1 of a whole packed run.
    pub fn new(octets: &'a [u8], mode: Mode) -> Self {
        Self { octets, mode, position: 0 }
    }

    /// Reads the next element.
    ///
    /// # Errors
    /// [`Error::Length`] when too few bits are left; nothing is consumed then.
    pub fn take<E: Element>(&mut self) -> Result<E, Error> {
        room::<E>(self.position, self.octets.len())?;
        let mut element = E::from_fn(|_| 0);
        for bit in E::LAYOUT.bits() {
            let octet = self.octets[self.mode.place(self.position / 8, self.octets.len())];
            set_bit(&mut element, bit - 1, octet >> (self.position % 8) & 1 == 1);
            self.position += 1;
        }
        Ok(element)
    }

    /// How many bits are left, padding included.
    pub fn remaining_bits(&self) -> usize {
        self.octets.len().saturating_mul(8) - self.position
    }
}

fn room<E: Element>(position: usize, found: usize) -> Result<(), Error> {
    match (position + E::LAYOUT.bits().count()).div_ceil(8) {
        expected if expected > found => Err(Error::Length { expected, found }),
        _ => Ok(()),
    }
}
