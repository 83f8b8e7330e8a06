//! INTEGER, with a range and without (clause 6.1).

use core::fmt;
use core::marker::PhantomData;

use serde::de::{self, SeqAccess, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::big_integer::{BigInteger, extend};
use super::wire::{self, Delimited, Known};
use crate::marker;
use crate::untagged::{Form, readable};

/// INTEGER (MIN..MAX): the fewest octets that hold every value of the range (clause 6.1.1). `T` is
/// any primitive integer that holds the range, but for `u128`. In JSON it is a number.
///
/// ```
/// type Offset = serde_axdr::Ranged<i32, -50_000, 1>;
///
/// assert_eq!(serde_axdr::to_vec(&Offset::new(-45_783))?, [0x01, 0xFF, 0x4D, 0x29]);
/// assert_eq!(Offset::new(2), None);
/// assert!(serde_axdr::from_slice::<Offset>(&[0x00, 0x00, 0x02]).is_err());
/// # Ok::<(), serde_axdr::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Ranged<T, const MIN: i128, const MAX: i128>(T);

impl<T: Copy + Into<i128>, const MIN: i128, const MAX: i128> Ranged<T, MIN, MAX> {
    const OCTETS: usize = {
        assert!(MIN <= MAX, "the range is empty");
        let magnitude = if MIN < 0 { !MIN | if MAX < 0 { 0 } else { MAX } } else { MAX };
        let bits = i128::BITS - magnitude.leading_zeros() + (MIN < 0) as u32;
        if bits == 0 { 1 } else { bits.div_ceil(8) as usize }
    };
    const MARKER: &str = if MIN < 0 { marker::SIGNED } else { marker::UNSIGNED };

    /// The value, if it is in the range.
    pub fn new(value: T) -> Option<Self> {
        (MIN..=MAX).contains(&value.into()).then_some(Self(value))
    }

    /// The value.
    pub const fn get(self) -> T {
        self.0
    }
}

impl<T: fmt::Display, const MIN: i128, const MAX: i128> fmt::Display for Ranged<T, MIN, MAX> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<T: Copy + Into<i128> + Serialize, const MIN: i128, const MAX: i128> Serialize
    for Ranged<T, MIN, MAX>
{
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            return self.0.serialize(serializer);
        }
        serializer.serialize_newtype_struct(
            Self::MARKER,
            &Known(&self.0.into().to_be_bytes()[16 - Self::OCTETS..]),
        )
    }
}

impl<'de, T, const MIN: i128, const MAX: i128> Deserialize<'de> for Ranged<T, MIN, MAX>
where
    T: Copy + Into<i128> + TryFrom<i128> + Deserialize<'de>,
{
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let visitor = RangeVisitor::<T, MIN, MAX>(PhantomData);
        match deserializer.is_human_readable() {
            true => visitor.visit_i128(T::deserialize(deserializer)?.into()),
            false => deserializer.deserialize_tuple_struct(Self::MARKER, Self::OCTETS, visitor),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct RangeVisitor<T, const MIN: i128, const MAX: i128>(pub PhantomData<T>);

impl<'de, T: Copy + Into<i128> + TryFrom<i128>, const MIN: i128, const MAX: i128> Visitor<'de>
    for RangeVisitor<T, MIN, MAX>
{
    type Value = Ranged<T, MIN, MAX>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "an integer in {MIN}..{MAX}")
    }

    #[inline]
    fn visit_i128<E: de::Error>(self, value: i128) -> Result<Self::Value, E> {
        T::try_from(value)
            .ok()
            .and_then(Ranged::new)
            .ok_or_else(|| out_of_range(value.into(), &self))
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Self::Value, E> {
        self.visit_i128(value.into())
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<Self::Value, E> {
        self.visit_i128(value.into())
    }

    #[inline]
    fn visit_bytes<E: de::Error>(self, octets: &[u8]) -> Result<Self::Value, E> {
        let unsigned = || octets.iter().fold(0_u128, |sum, octet| sum << 8 | u128::from(*octet));
        match extend(octets) {
            Some(wide) if MIN < 0 => self.visit_i128(i128::from_be_bytes(wide)),
            Some(_) => match i128::try_from(unsigned()) {
                Ok(value) => self.visit_i128(value),
                Err(_) => Err(out_of_range(unsigned().into(), &self)),
            },
            None => Err(E::invalid_length(octets.len(), &self)),
        }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Self::Value, A::Error> {
        let octets = &mut [0; 16][..Self::Value::OCTETS];
        wire::fill(octets, list, &self)?;
        self.visit_bytes(octets)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(
        self,
        deserializer: D,
    ) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_tuple(Self::Value::OCTETS, self)
    }
}

#[cold]
pub(super) fn out_of_range<E: de::Error>(value: BigInteger, expected: &dyn de::Expected) -> E {
    match (u64::try_from(value), i64::try_from(value)) {
        (Ok(value), _) => E::invalid_value(Unexpected::Unsigned(value), expected),
        (_, Ok(value)) => E::invalid_value(Unexpected::Signed(value), expected),
        _ => E::invalid_value(Unexpected::Other("an integer beyond 64 bits"), expected),
    }
}

/// INTEGER with no range (clause 6.1.2): one octet from 0 to 127, and otherwise a length and
/// two's complement. `T` is a primitive integer, or [`BigInteger`] for all that the standard
/// allows. In JSON it is a number, or a string of digits beyond 64 bits.
///
/// ```
/// use serde_axdr::Integer;
///
/// assert_eq!(serde_axdr::to_vec(&Integer(123))?, [0x7B]);
/// assert_eq!(serde_axdr::to_vec(&Integer(128))?, [0x82, 0x00, 0x80]);
/// assert_eq!(serde_axdr::from_slice::<Integer>(&[0x81, 0xFF])?, Integer(-1));
/// # Ok::<(), serde_axdr::Error>(())
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Integer<T = i64>(pub T);

impl<T: fmt::Display> fmt::Display for Integer<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<T: Copy + Into<BigInteger>> Serialize for Integer<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let value: BigInteger = self.0.into();
        if serializer.is_human_readable() {
            return match (i64::try_from(value), u64::try_from(value)) {
                (Ok(value), _) => serializer.serialize_i64(value),
                (_, Ok(value)) => serializer.serialize_u64(value),
                _ => serializer.collect_str(&value),
            };
        }
        let octets = value.as_be_bytes();
        let length = (!matches!(octets, [..0x80])).then_some(0x80 | octets.len() as u8);
        serializer.serialize_newtype_struct(
            marker::INTEGER,
            &Delimited(length.into_iter().chain(octets.iter().copied())),
        )
    }
}

impl<'de, T: TryFrom<BigInteger>> Deserialize<'de> for Integer<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = match deserializer.is_human_readable() {
            true => readable(deserializer, Form::Number, IntegerVisitor { readable: true }),
            false => deserializer
                .deserialize_newtype_struct(marker::INTEGER, IntegerVisitor { readable: false }),
        };
        narrow(value?).map(Self)
    }
}

pub(super) fn narrow<T: TryFrom<BigInteger>, E: de::Error>(value: BigInteger) -> Result<T, E> {
    T::try_from(value).map_err(|_| out_of_range(value, &core::any::type_name::<T>()))
}

struct IntegerVisitor {
    readable: bool,
}

impl<'de> Visitor<'de> for IntegerVisitor {
    type Value = BigInteger;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an integer")
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<BigInteger, E> {
        Ok(value.into())
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<BigInteger, E> {
        Ok(value.into())
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<BigInteger, E> {
        text.parse().map_err(|_| E::invalid_value(Unexpected::Str(text), &self))
    }

    fn visit_bytes<E: de::Error>(self, wire: &[u8]) -> Result<BigInteger, E> {
        let content = match wire {
            _ if self.readable => None,
            [..0x80] => Some(wire),
            [first, content @ ..] => {
                Some(content).filter(|_| crate::length::width(*first) == wire.len())
            }
            [] => None,
        };
        content
            .and_then(BigInteger::from_be_bytes)
            .ok_or_else(|| E::invalid_type(Unexpected::Bytes(wire), &self))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<BigInteger, A::Error> {
        let mut wire = [0; 128];
        wire::fill(&mut wire[..1], &mut list, &self)?;
        let width = crate::length::width(wire[0]);
        wire::fill(&mut wire[1..width], list, &self)?;
        self.visit_bytes(&wire[..width])
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(
        self,
        deserializer: D,
    ) -> Result<BigInteger, D::Error> {
        deserializer.deserialize_seq(self)
    }
}
