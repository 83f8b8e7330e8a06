//! What every element can do.

use crate::Error;
use crate::layout::{Layout, Value};

/// The order in which an element's octets are sent (4.10).
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Mode {
    /// Octet 1, which holds the least significant bits, goes first. Parts 101 and 104 use this.
    #[default]
    One,
    /// Octet 1 goes last.
    Two,
}

impl Mode {
    /// Where octet `index` of `length` is sent. It is its own inverse.
    #[inline]
    pub(crate) const fn place(self, index: usize, length: usize) -> usize {
        match self {
            Self::One => index,
            Self::Two => length - 1 - index,
        }
    }
}

/// An information element. [`element!`](crate::element!) implements it.
pub trait Element: Copy {
    /// Its declaration.
    const LAYOUT: Layout;

    /// How many octets it takes on its own.
    const OCTETS: usize = Self::LAYOUT.octets();

    /// Builds it from its octets, asked for by index from 0, in the order of mode 1.
    #[doc(hidden)]
    fn from_fn(octet: impl FnMut(usize) -> u8) -> Self;

    /// `index` is less than `OCTETS`.
    #[doc(hidden)]
    fn octet(&self, index: usize) -> u8;

    /// `index` is less than `OCTETS`.
    #[doc(hidden)]
    fn set_octet(&mut self, index: usize, octet: u8);

    /// Reads an element that fills `octets`.
    ///
    /// # Errors
    /// [`Error::Length`] only: no value is refused.
    #[inline]
    fn decode(octets: &[u8], mode: Mode) -> Result<Self, Error> {
        if octets.len() != Self::OCTETS {
            return Err(Error::Length { expected: Self::OCTETS, found: octets.len() });
        }
        Ok(Self::from_fn(|index| octets[mode.place(index, Self::OCTETS)]))
    }

    /// Reads an element from the start of `octets`, and returns the rest with it.
    ///
    /// # Errors
    /// [`Error::Length`] when there are too few.
    #[inline]
    fn take(octets: &[u8], mode: Mode) -> Result<(Self, &[u8]), Error> {
        let (own, rest) = octets.split_at_checked(Self::OCTETS).unwrap_or((octets, &[]));
        Ok((Self::decode(own, mode)?, rest))
    }

    /// Writes it at the start of `buffer`, and returns the part that it filled.
    ///
    /// # Errors
    /// [`Error::Length`] when the buffer is too short.
    #[inline]
    fn encode(self, buffer: &mut [u8], mode: Mode) -> Result<&mut [u8], Error> {
        let short = Error::Length { expected: Self::OCTETS, found: buffer.len() };
        let own = buffer.get_mut(..Self::OCTETS).ok_or(short)?;
        own.iter_mut().zip(self.octets(mode)).for_each(|(place, octet)| *place = octet);
        Ok(own)
    }

    /// Its octets in the order they are sent.
    #[inline]
    fn octets(self, mode: Mode) -> impl ExactSizeIterator<Item = u8> {
        (0..Self::OCTETS).map(move |index| self.octet(mode.place(index, Self::OCTETS)))
    }

    /// The names of the fields that are outside their range or code.
    fn out_of_range(self) -> impl Iterator<Item = &'static str> {
        Self::LAYOUT
            .fields()
            .filter(move |field| field.check_in(&|index| self.octet(index)).is_err())
            .map(|field| field.name())
    }

    /// Passes it on if every field is in range.
    ///
    /// # Errors
    /// [`Error::OutOfRange`] for the first field that is not.
    fn check(self) -> Result<Self, Error> {
        Self::LAYOUT.fields().try_for_each(|field| field.check_in(&|index| self.octet(index)))?;
        Ok(self)
    }

    /// The value of the field of this name; the first item of a repeated one.
    fn field(self, name: &str) -> Option<Value> {
        Some(Self::LAYOUT.field(name)?.read_in(&|index| self.octet(index), 0))
    }

    /// What the declaration says that this field's value means.
    fn meaning(self, name: &str) -> Option<&'static str> {
        Self::LAYOUT.field(name)?.meaning(self.field(name)?)
    }

    /// The meanings of the combinations of fields (4.9) that hold.
    fn combinations(self) -> impl Iterator<Item = &'static str> {
        let rules = Self::LAYOUT.rules().iter();
        rules.filter(move |rule| rule.holds(|name| self.field(name))).map(|rule| rule.meaning())
    }
}

/// Sets one bit, counted from 0.
pub(crate) fn set_bit<E: Element>(element: &mut E, bit: usize, on: bool) {
    element.set_octet(bit / 8, with_bit(element.octet(bit / 8), bit, on));
}

pub(crate) fn with_bit(octet: u8, bit: usize, on: bool) -> u8 {
    octet & !(1 << (bit % 8)) | u8::from(on) << (bit % 8)
}
