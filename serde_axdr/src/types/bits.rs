//! BIT STRING (clause 6.4). Bit 0 is the most significant bit of the first octet.

use core::fmt::{self, Write};
use core::marker::PhantomData;

use serde::de::{self, SeqAccess, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::octets::FixedVisitor;
use super::wire::{ChunkVisitor, Delimited, FromChunk, Known, Storage};
use crate::de::input::Chunk;
use crate::untagged::{Form, readable};
use crate::{length, marker};

/// BIT STRING of any length: the number of bits, then the bits from the most significant of the
/// first octet. In JSON it is a string such as `"0101"`.
///
/// `B` is `Vec<u8>`, `&[u8]`, `Cow<[u8]>` or, with the `heapless` feature, `heapless::Vec<u8, N>`.
///
/// ```
/// use serde_axdr::BitString;
///
/// let bits: BitString = [false, true, true].into_iter().collect();
/// assert_eq!(serde_axdr::to_vec(&bits)?, [0x03, 0x60]);
/// assert_eq!(bits.to_string(), "011");
/// # Ok::<(), serde_axdr::Error>(())
/// ```
#[derive(Clone, Copy, Default)]
pub struct BitString<
    #[cfg(feature = "alloc")] B = alloc::vec::Vec<u8>,
    #[cfg(not(feature = "alloc"))] B,
> {
    octets: B,
    length: usize,
}

impl<B: AsRef<[u8]>> BitString<B> {
    /// The first `length` bits of `octets`; `None` unless they end in the last octet.
    pub fn new(octets: B, length: usize) -> Option<Self> {
        (octets.as_ref().len() == length.div_ceil(8)).then_some(Self { octets, length })
    }

    /// The number of bits.
    pub fn len(&self) -> usize {
        self.length
    }

    /// Whether there are no bits.
    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    /// One bit, or `None` past the end.
    pub fn get(&self, index: usize) -> Option<bool> {
        (index < self.length).then(|| self.as_bytes()[index / 8] & 0x80 >> (index % 8) != 0)
    }

    /// The bits in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = bool> + Clone {
        (0..self.length).map(|index| self.get(index) == Some(true))
    }

    /// The octets. The unused bits of the last are as they were given.
    pub fn as_bytes(&self) -> &[u8] {
        self.octets.as_ref()
    }

    pub(super) fn borrowed(&self) -> BitString<&[u8]> {
        BitString { octets: self.as_bytes(), length: self.length }
    }

    /// The octets, with the unused bits cleared.
    pub(super) fn clean_octets(&self) -> impl Iterator<Item = u8> + Clone {
        let left = (0..self.length).step_by(8).map(|start| (self.length - start).min(8));
        self.as_bytes().iter().zip(left).map(|(octet, bits)| octet & 0xff << (8 - bits))
    }
}

impl<B: AsRef<[u8]>, C: AsRef<[u8]>> PartialEq<BitString<C>> for BitString<B> {
    fn eq(&self, other: &BitString<C>) -> bool {
        self.length == other.length && self.clean_octets().eq(other.clean_octets())
    }
}

impl<B: AsRef<[u8]>> Eq for BitString<B> {}

impl<B: AsRef<[u8]>> core::hash::Hash for BitString<B> {
    fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
        state.write_usize(self.length);
        self.clean_octets().for_each(|octet| state.write_u8(octet));
    }
}

impl<B: AsRef<[u8]>> fmt::Display for BitString<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|bit| f.write_char(if bit { '1' } else { '0' }))
    }
}

impl<B: AsRef<[u8]>> fmt::Debug for BitString<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "'{self}'B")
    }
}

#[cfg(feature = "alloc")]
impl FromIterator<bool> for BitString {
    fn from_iter<I: IntoIterator<Item = bool>>(bits: I) -> Self {
        let mut this = Self::default();
        for bit in bits {
            this.octets.resize(this.length / 8 + 1, 0);
            this.octets[this.length / 8] |= u8::from(bit) << (7 - this.length % 8);
            this.length += 1;
        }
        this
    }
}

impl<B: AsRef<[u8]>> Serialize for BitString<B> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            return serializer.collect_str(self);
        }
        serializer.serialize_newtype_struct(
            marker::BITS,
            &Delimited(length::octets(self.length).chain(self.clean_octets())),
        )
    }
}

impl<'de, B: Storage<'de>> FromChunk<'de> for BitString<B> {
    const EXPECTED: &'static str = "a bit string";

    fn from_chunk<E: de::Error>(wire: Chunk<'de, '_>) -> Result<Self, E> {
        let (length, octets) = length::split(&wire).map_err(|error| E::custom(error.message()))?;
        Self::new(B::store(wire.skip(wire.len() - octets.len()))?, length)
            .ok_or_else(|| E::invalid_length(length, &"as many bits as the octets hold"))
    }
}

impl<'de, B: Storage<'de>> Deserialize<'de> for BitString<B> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match deserializer.is_human_readable() {
            true => readable(deserializer, Form::Bits, Stored(PhantomData)),
            false => deserializer.deserialize_newtype_struct(marker::BITS, ChunkVisitor::NEW),
        }
    }
}

/// Reads what [`ReadableBits`] reads into a wrapper's storage.
struct Stored<B>(PhantomData<B>);

impl<'de, B: Storage<'de>> Visitor<'de> for Stored<B> {
    type Value = BitString<B>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(DIGITS)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Self::Value, E> {
        ReadableBits(drop).visit_str::<E>(text)?;
        let octet = |digits: &[u8]| {
            digits.iter().zip((0..8).rev()).map(|(digit, place)| (digit - b'0') << place).sum()
        };
        Ok(BitString {
            octets: B::collect(text.as_bytes().chunks(8).map(octet))?,
            length: text.len(),
        })
    }

    #[cfg(feature = "alloc")]
    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Self::Value, A::Error> {
        let mut digits = alloc::string::String::new();
        ReadableBits(|bit| digits.push(if bit { '1' } else { '0' })).visit_seq(list)?;
        self.visit_str(&digits)
    }
}

const DIGITS: &str = "a string of 0 and 1";

/// Reads `"0101"`, or the list of booleans that COSEM `Data` gives to `deserialize_any`.
struct ReadableBits<F>(F);

impl<'de, F: FnMut(bool)> Visitor<'de> for ReadableBits<F> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(DIGITS)
    }

    fn visit_str<E: de::Error>(mut self, text: &str) -> Result<(), E> {
        if !text.bytes().all(|digit| matches!(digit, b'0' | b'1')) {
            return Err(E::invalid_value(Unexpected::Str(text), &self));
        }
        text.bytes().for_each(|digit| self.0(digit == b'1'));
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut list: A) -> Result<(), A::Error> {
        while let Some(bit) = list.next_element()? {
            self.0(bit);
        }
        Ok(())
    }
}

/// BIT STRING (SIZE(BITS)): the bits, with no length. In JSON it is a string such as `"0101"`.
///
/// `OCTETS` is `BITS` divided by 8 and rounded up, which Rust cannot yet work out in a type; a
/// wrong one does not compile.
///
/// ```
/// let bits = serde_axdr::FixedBits::<13, 2>::new([0x67, 0x50]);
/// assert_eq!(serde_axdr::to_vec(&bits)?, [0x67, 0x50]);
/// assert_eq!(bits.to_string(), "0110011101010");
/// # Ok::<(), serde_axdr::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct FixedBits<const BITS: usize, const OCTETS: usize>([u8; OCTETS]);

impl<const BITS: usize, const OCTETS: usize> FixedBits<BITS, OCTETS> {
    const UNUSED: usize = {
        assert!(OCTETS == BITS.div_ceil(8), "OCTETS must be BITS divided by 8, rounded up");
        OCTETS * 8 - BITS
    };

    /// The first `BITS` bits of `octets`.
    pub const fn new(mut octets: [u8; OCTETS]) -> Self {
        if let Some(last) = octets.last_mut() {
            *last &= 0xff << Self::UNUSED;
        }
        Self(octets)
    }

    /// The octets, with the unused bits clear.
    pub const fn to_bytes(self) -> [u8; OCTETS] {
        self.0
    }

    /// A view that gives single bits.
    pub fn as_bits(&self) -> BitString<&[u8]> {
        BitString { octets: &self.0, length: BITS }
    }
}

impl<const BITS: usize, const OCTETS: usize> Default for FixedBits<BITS, OCTETS> {
    fn default() -> Self {
        Self::new([0; OCTETS])
    }
}

impl<const BITS: usize, const OCTETS: usize> fmt::Display for FixedBits<BITS, OCTETS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_bits().fmt(f)
    }
}

impl<const BITS: usize, const OCTETS: usize> Serialize for FixedBits<BITS, OCTETS> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match serializer.is_human_readable() {
            true => serializer.collect_str(self),
            false => serializer
                .serialize_newtype_struct(marker::FIXED_BITS[Self::UNUSED], &Known(&self.0)),
        }
    }
}

impl<'de, const BITS: usize, const OCTETS: usize> Deserialize<'de> for FixedBits<BITS, OCTETS> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if !deserializer.is_human_readable() {
            return deserializer
                .deserialize_tuple_struct(marker::FIXED_BITS[Self::UNUSED], OCTETS, FixedVisitor)
                .map(Self::new);
        }
        let (mut octets, mut length) = ([0; OCTETS], 0);
        readable(
            deserializer,
            Form::Bits,
            ReadableBits(|bit| {
                if let Some(octet) = octets.get_mut(length / 8) {
                    *octet |= u8::from(bit) << (7 - length % 8);
                }
                length += 1;
            }),
        )?;
        check_size(length, BITS).map(|()| Self::new(octets))
    }
}

pub(crate) fn check_size<E: de::Error>(found: usize, size: usize) -> Result<(), E> {
    struct Bits(usize);
    impl de::Expected for Bits {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            write!(f, "{} bits", self.0)
        }
    }
    if found == size { Ok(()) } else { Err(E::invalid_length(found, &Bits(size))) }
}
