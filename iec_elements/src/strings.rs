//! The elements that hold any number of octets, and so do not fit an integer.

use crate::layout::{Field, Kind, Layout};
use crate::{__element, Element, Error, Quality};

const OCTET_STRING: Layout =
    Layout::new("OS8i", 1..=8, &[Field::new("value", Kind::Octets, 1..=8)], &[]);
const ASCII: Layout =
    Layout::new("OS8iASCII", 1..=8, &[Field::new("text", Kind::Text, 1..=8)], &[]);
const INFO_QUAL: Layout = Layout::new(
    "Info+Qual",
    1..=16,
    &[Field::new("object", Kind::Octets, 1..=8), Field::flags(Quality::FIELDS, 9)],
    &[],
);

const fn sized(layout: Layout, octets: usize) -> Layout {
    assert!(octets > 0, "a string has at least one octet");
    layout.stretched(octets - 1)
}

macro_rules! string {
    ($(#[$meta:meta])* $name:ident: $layout:ident) => {
        $(#[$meta])*
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        pub struct $name<const N: usize>([u8; N]);

        impl<const N: usize> $name<N> {
            /// Reads its octets in mode 1.
            #[inline]
            pub const fn from_octets(octets: [u8; N]) -> Self {
                Self(octets)
            }

            /// Its octets in mode 1.
            #[inline]
            pub const fn to_octets(self) -> [u8; N] {
                self.0
            }
        }

        impl<const N: usize> Element for $name<N> {
            const LAYOUT: Layout = sized($layout, N);

            #[inline]
            fn from_fn(octet: impl FnMut(usize) -> u8) -> Self {
                Self(core::array::from_fn(octet))
            }

            #[inline]
            fn octet(&self, index: usize) -> u8 {
                self.0[index]
            }

            #[inline]
            fn set_octet(&mut self, index: usize, octet: u8) {
                self.0[index] = octet;
            }
        }

        __element!(@traits $name [N usize]);
        __element!(@display [] $name [N usize]);
    };
}

string! {
    /// OS8i: `N` octets (5.7).
    OctetString: OCTET_STRING
}

string! {
    /// `N` characters of 8 bits (6.7).
    ///
    /// The standard does not say which extension of ASCII gives the upper half; here it is
    /// ISO 8859-1. Mode 2 reverses the characters, as it does the octets of any element.
    Os8iAscii: ASCII
}

impl<const N: usize> Os8iAscii<N> {
    /// Makes one from exactly `N` characters: nothing is padded or cut.
    ///
    /// # Errors
    /// When the length is wrong or a character is beyond U+00FF.
    pub fn new(text: &str) -> Result<Self, Error> {
        let found = text.chars().count();
        if found != N {
            return Err(Error::Length { expected: N, found });
        }
        let mut octets = [0; N];
        for (octet, character) in octets.iter_mut().zip(text.chars()) {
            *octet = u8::try_from(character)
                .map_err(|_| Error::outside("text", u32::from(character).into(), 0, 255))?;
        }
        Ok(Self(octets))
    }

    /// Its characters.
    pub fn chars(self) -> impl ExactSizeIterator<Item = char> {
        self.0.into_iter().map(char::from)
    }

    /// Its text, when that is all 7-bit ASCII.
    pub fn as_str(&self) -> Option<&str> {
        str::from_utf8(&self.0).ok().filter(|text| text.is_ascii())
    }
}

/// CP8(i+1)Info+Qual: an information object of `N` octets, then a quality descriptor (6.8).
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct InfoQual<const N: usize> {
    object: [u8; N],
    descriptor: u8,
}

impl<const N: usize> InfoQual<N> {
    /// Makes one from its fields, with reserved bits 0.
    #[inline]
    pub const fn new(object: [u8; N], quality: Quality) -> Self {
        Self { object, descriptor: 0 }.with_quality(quality)
    }

    /// Reads its octets in mode 1, whatever they hold. A wrong number does not compile.
    #[inline]
    pub const fn from_octets<const OCTETS: usize>(octets: [u8; OCTETS]) -> Self {
        const { assert!(OCTETS == Self::OCTETS, "wrong number of octets") }
        Self { object: crate::__private::resize(octets), descriptor: octets[N] }
    }

    /// Its octets in mode 1. A wrong number does not compile.
    #[inline]
    pub const fn to_octets<const OCTETS: usize>(self) -> [u8; OCTETS] {
        const { assert!(OCTETS == Self::OCTETS, "wrong number of octets") }
        let mut octets = crate::__private::resize(self.object);
        octets[N] = self.descriptor;
        octets
    }

    /// The object's octets in mode 1.
    #[inline]
    pub const fn object(self) -> [u8; N] {
        self.object
    }

    /// With another [`object`](Self::object).
    #[inline]
    #[must_use]
    pub const fn with_object(self, object: [u8; N]) -> Self {
        Self { object, ..self }
    }

    /// OV, BL, SB, NT and IV.
    #[inline]
    pub const fn quality(self) -> Quality {
        Quality::from_bits_truncate(self.descriptor)
    }

    /// With another [`quality`](Self::quality).
    #[inline]
    #[must_use]
    pub const fn with_quality(self, quality: Quality) -> Self {
        let all = Quality::all().bits();
        Self { descriptor: self.descriptor & !all | quality.bits() & all, ..self }
    }
}

impl<const N: usize> Element for InfoQual<N> {
    const LAYOUT: Layout = sized(INFO_QUAL, N);

    #[inline]
    fn from_fn(mut octet: impl FnMut(usize) -> u8) -> Self {
        Self { object: core::array::from_fn(&mut octet), descriptor: octet(N) }
    }

    #[inline]
    fn octet(&self, index: usize) -> u8 {
        *self.object.get(index).unwrap_or(&self.descriptor)
    }

    #[inline]
    fn set_octet(&mut self, index: usize, octet: u8) {
        *self.object.get_mut(index).unwrap_or(&mut self.descriptor) = octet;
    }
}

__element!(@traits InfoQual [N usize]);
__element!(@display [] InfoQual [N usize]);
