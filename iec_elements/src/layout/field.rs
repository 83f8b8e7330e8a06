//! The declaration of one field.

use core::fmt;
use core::ops::RangeInclusive;

use super::{Interval, Value};
use crate::Error;

/// A data type of table 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// UI.
    Unsigned,
    /// I: two's complement, or in BCD a magnitude under a sign bit.
    Signed,
    /// UFi.j with this j: from 0 to just under 2<sup>j</sup>.
    UnsignedFixed(i32),
    /// Fi.j with this j: from -2<sup>j</sup> to just under 2<sup>j</sup>.
    Fixed(i32),
    /// Ri.j with j bits of fraction. The exponent is biased as in IEEE 754.
    Real(usize),
    /// BS.
    Bits,
    /// OS, with each octet an item.
    Octets,
    /// OS in an 8-bit character code, read as ISO 8859-1, with each character an item.
    Text,
}

/// How an integer is coded (4.4).
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Code {
    /// Plain binary.
    #[default]
    Binary,
    /// Four bits to a digit, the units lowest. The top digit may have fewer.
    Bcd,
    /// Reflected binary.
    Gray,
    /// Exactly this many bits are set. The patterns count from 1 in ascending order, so in a
    /// 1-of-n code the value is the number of the set bit.
    KOfN(u32),
}

/// One field: its type, position, code, range and meanings.
///
/// ```
/// use iec_elements::layout::{Code, Field, Value};
///
/// const TAP: Field = Field::unsigned("tap", 1..=5).coded(Code::Gray).within(1..=27);
/// assert_eq!(TAP.read(&[0b110], 0), Some(Value::Whole(4)));
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Field {
    pub(crate) name: &'static str,
    pub(crate) kind: Kind,
    pub(crate) code: Code,
    /// The first bit, from 0.
    pub(crate) start: usize,
    pub(crate) size: usize,
    pub(crate) count: usize,
    pub(crate) stride: usize,
    pub(crate) repeated: bool,
    /// The first item's separate sign bit, from 0.
    pub(crate) sign: Option<usize>,
    pub(crate) range: Option<Interval>,
    pub(crate) function: &'static str,
    pub(crate) meanings: &'static [(RangeInclusive<i128>, &'static str)],
    /// The flags that it stands for.
    pub(crate) members: &'static [Field],
}

impl Field {
    /// A field of any type. A string takes whole octets.
    pub const fn new(name: &'static str, kind: Kind, bits: RangeInclusive<usize>) -> Self {
        let (first, last) = (*bits.start(), *bits.end());
        let size = if first == 0 || last < first { 0 } else { last - first + 1 };
        let string = matches!(kind, Kind::Octets | Kind::Text) && size % 8 == 0;
        Self {
            name,
            kind,
            code: Code::Binary,
            start: first.saturating_sub(1),
            size: if string { 8 } else { size },
            count: if string { size / 8 } else { 1 },
            stride: if string { 8 } else { size },
            repeated: false,
            sign: None,
            range: None,
            function: "",
            meanings: &[],
            members: &[],
        }
    }

    /// UI.
    pub const fn unsigned(name: &'static str, bits: RangeInclusive<usize>) -> Self {
        Self::new(name, Kind::Unsigned, bits)
    }

    /// I.
    pub const fn signed(name: &'static str, bits: RangeInclusive<usize>) -> Self {
        Self::new(name, Kind::Signed, bits)
    }

    /// BS1.
    pub const fn bit(name: &'static str, position: usize) -> Self {
        Self::new(name, Kind::Bits, position..=position)
    }

    /// The flags of a [`flags!`](crate::flags!) type, with its lowest bit at `first`.
    pub const fn flags(members: &'static [Field], first: usize) -> Self {
        let (mut size, mut index) = (0, 0);
        while index < members.len() {
            if members[index].last() > size {
                size = members[index].last();
            }
            index += 1;
        }
        Self { members, ..Self::new("", Kind::Bits, first..=first + size - 1) }
    }

    /// Sets the code of an integer.
    #[must_use]
    pub const fn coded(self, code: Code) -> Self {
        Self { code, ..self }
    }

    /// Narrows the range to whole limits.
    #[must_use]
    pub const fn within(self, range: RangeInclusive<i128>) -> Self {
        self.within_interval(Interval::Whole(*range.start(), *range.end()))
    }

    /// Narrows the range.
    #[must_use]
    pub const fn within_interval(self, range: Interval) -> Self {
        Self { range: Some(range), ..self }
    }

    /// Repeats it `count` times, each `stride` bits after the one before (4.8).
    #[must_use]
    pub const fn repeated(self, count: usize, stride: usize) -> Self {
        Self { count, stride, repeated: true, ..self }
    }

    /// Gives an unsigned integer a sign bit elsewhere, 1 for negative. The signs of repeated
    /// items follow one another.
    #[must_use]
    pub const fn sign_at(self, position: usize) -> Self {
        Self { sign: Some(position.wrapping_sub(1)), ..self }
    }

    /// Says what it is for (4.5), such as `invalid` for IV.
    #[must_use]
    pub const fn with_function(self, function: &'static str) -> Self {
        Self { function, ..self }
    }

    /// Names values, or ranges of them.
    #[must_use]
    pub const fn with_meanings(
        self,
        meanings: &'static [(RangeInclusive<i128>, &'static str)],
    ) -> Self {
        Self { meanings, ..self }
    }

    /// Moves it up by `bits`.
    #[must_use]
    pub const fn shifted(self, bits: usize) -> Self {
        let sign = match self.sign {
            Some(sign) => Some(sign.saturating_add(bits)),
            None => None,
        };
        Self { start: self.start.saturating_add(bits), sign, ..self }
    }

    /// Its name, as JSON has it.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// Its data type.
    pub const fn kind(&self) -> Kind {
        self.kind
    }

    /// Its code.
    pub const fn code(&self) -> Code {
        self.code
    }

    /// What it is for; may be empty.
    pub const fn function(&self) -> &'static str {
        self.function
    }

    /// How many items it has: 1, unless it is repeated or a string.
    pub const fn count(&self) -> usize {
        self.count
    }

    /// Whether it is declared as a list, even of one item.
    pub const fn is_repeated(&self) -> bool {
        self.repeated
    }

    /// The bits of one item, counted from 0.
    pub const fn bits(&self, item: usize) -> RangeInclusive<usize> {
        let start = self.start.saturating_add(item.saturating_mul(self.stride));
        start.saturating_add(1)..=start.saturating_add(self.size)
    }

    /// The separate sign bit of one item.
    pub const fn sign_bit(&self, item: usize) -> Option<usize> {
        match self.sign {
            Some(sign) => Some(sign.saturating_add(item).saturating_add(1)),
            None => None,
        }
    }

    /// The last bit that it uses.
    pub const fn last(&self) -> usize {
        let item = self.count.saturating_sub(1);
        match (*self.bits(item).end(), self.sign_bit(item)) {
            (last, Some(sign)) if sign > last => sign,
            (last, _) => last,
        }
    }

    /// What `value` means, where the declaration says.
    pub fn meaning(&self, value: Value) -> Option<&'static str> {
        let whole = value.whole()?;
        self.meanings.iter().find(|(range, _)| range.contains(&whole)).map(|(_, text)| *text)
    }

    /// Checks that the declaration makes sense. [`element!`](crate::element!) does so when it is
    /// compiled.
    ///
    /// # Errors
    /// [`Error::Declaration`], with the cause.
    pub const fn verify(&self) -> Result<(), Error> {
        match self.fault() {
            Some(cause) => Err(Error::Declaration(cause)),
            None => Ok(()),
        }
    }

    pub(super) const fn fault(&self) -> Option<&'static str> {
        let size = self.size;
        Some(match (self.kind, self.code) {
            _ if size == 0 || self.count == 0 => "a field needs a bit, and bits count from 1",
            _ if self.last() > u32::MAX as usize / 2 => "the field lies too far out",
            _ if self.count > 1 && self.stride < size => "the repeated items overlap",
            (Kind::Octets | Kind::Text, _) if size != 8 => "an octet string takes whole octets",
            _ if size + self.sign.is_some() as usize > 64 => "a field has at most 64 bits",
            (Kind::UnsignedFixed(_) | Kind::Fixed(_), _) if size > 53 => {
                "a fixed-point number has at most 53 bits"
            }
            (Kind::UnsignedFixed(j) | Kind::Fixed(j), _) if j.unsigned_abs() > 64 => {
                "the j of a fixed-point number is at most 64"
            }
            (Kind::Real(j), _) if j == 0 || j > 52 || size < j + 3 || size > j + 12 => {
                "a real has a sign, 2 to 11 bits of exponent and 1 to 52 of fraction"
            }
            (Kind::Signed, Code::Bcd) if size < 2 => "signed BCD needs a digit and a sign",
            (Kind::Unsigned, Code::KOfN(k)) if k == 0 || k as usize > size => {
                "the k of a k-of-n code is from 1 to n"
            }
            (Kind::Unsigned, _) | (Kind::Signed, Code::Bcd) | (_, Code::Binary) => {
                return self.range_fault();
            }
            _ => "only UI takes this code",
        })
    }

    const fn range_fault(&self) -> Option<&'static str> {
        if self.sign.is_some() && !matches!(self.kind, Kind::Unsigned) {
            return Some("only UI takes a separate sign");
        }
        let Some(range) = self.range else { return None };
        let ((min, max), (lowest, highest)) = (range.to_f64(), self.capacity().to_f64());
        let too_wide = match (range, self.capacity()) {
            (Interval::Whole(min, max), Interval::Whole(low, high)) => min < low || max > high,
            (Interval::Number(..), Interval::Whole(_, high)) => min < lowest || max as i128 > high,
            _ => min < lowest || max > highest,
        };
        if min > max || min.is_nan() || max.is_nan() {
            Some("the lower limit is above the upper one")
        } else if too_wide {
            Some("the range is more than the field can hold")
        } else {
            None
        }
    }
}

/// The notation of clause 4, such as `UI7[1..7] <0..120>`.
impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let string = matches!(self.kind, Kind::Octets | Kind::Text);
        let first = *self.bits(0).start();
        let last = if string { self.last() } else { *self.bits(0).end() };
        let size = last.saturating_add(1).saturating_sub(first);
        if self.repeated {
            write!(f, "{}", self.count)?;
        }
        match self.kind {
            Kind::Unsigned => write!(f, "UI{size}"),
            Kind::Signed => write!(f, "I{size}"),
            Kind::UnsignedFixed(0) => write!(f, "UF{size}"),
            Kind::UnsignedFixed(j) => write!(f, "UF{size}.{j}"),
            Kind::Fixed(0) => write!(f, "F{size}"),
            Kind::Fixed(j) => write!(f, "F{size}.{j}"),
            Kind::Real(j) => write!(f, "R{size}.{j}"),
            Kind::Bits => write!(f, "BS{size}"),
            Kind::Octets | Kind::Text => write!(f, "OS{size}"),
        }?;
        if size == 1 { write!(f, "[{first}]") } else { write!(f, "[{first}..{last}]") }?;
        match (self.code, self.range) {
            _ if self.kind == Kind::Text => f.write_str(" <ASCII>"),
            (Code::Binary, None) => Ok(()),
            (Code::Binary, Some(range)) => write!(f, " <{range}>"),
            (Code::Bcd, _) => write!(f, " <{} BCD>", self.allowed()),
            (Code::Gray, _) => write!(f, " <{} Gray>", self.allowed()),
            (Code::KOfN(k), _) => write!(f, " <{} {k}-of-{size}>", self.allowed()),
        }
    }
}
