//! A value of a module's type, apart from any encoding.

use std::fmt;

use num_bigint::BigInt;

use super::Module;
use super::model::{Kind, Member, Type};
use crate::model::limits::MAX_NESTING;

/// The longest INTEGER that A-XDR can carry (6.1.2).
pub(super) const MAX_INTEGER_OCTETS: usize = 127;
/// No INTEGER of that length has more decimal digits.
pub(super) const MAX_INTEGER_DIGITS: usize = 306;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Datum {
    Null,
    Boolean(bool),
    Integer(BigInt),
    Enumerated(u8),
    /// `0` and `1`, the first sent first.
    Bits(String),
    /// Also the contents octets of an object identifier.
    Octets(Vec<u8>),
    Text(String),
    /// One entry for each component. Defaults are filled in, so `None` is an absent OPTIONAL.
    Sequence(Vec<Option<Datum>>),
    /// The position of the alternative, and its value.
    Choice(usize, Box<Datum>),
    List(Vec<Datum>),
}

impl Datum {
    /// Says why it breaks the constraints of its type. It does not look at the values within.
    pub(super) fn check(&self, ty: &Type) -> Result<(), String> {
        let allowed = &ty.allowed;
        let size = match (self, &ty.kind) {
            (Self::Integer(number), _) if !allowed.contains(number.clone()) => {
                return Err(format!("{number} is outside {allowed}"));
            }
            (Self::Integer(number), _)
                if allowed.width().is_none()
                    && number.to_signed_bytes_be().len() > MAX_INTEGER_OCTETS =>
            {
                return Err(integer_too_long());
            }
            (Self::Enumerated(number), Kind::Enumerated(items))
                if items.name(*number).is_none() =>
            {
                return Err(format!("{number} is not one of {items}"));
            }
            (Self::Text(text), Kind::Text(alphabet)) => {
                alphabet.check(text)?;
                text.chars().count()
            }
            (Self::Bits(bits), _) => bits.len(),
            (Self::Octets(octets), _) => octets.len(),
            (Self::List(items), _) => items.len(),
            _ => return Ok(()),
        };
        match allowed.contains(size) {
            true => Ok(()),
            false => Err(format!("the size {size} is outside SIZE ({allowed})")),
        }
    }

    /// The bit string in which just these named bits are set, as short as the type allows.
    pub(super) fn named_bits<'a>(
        ty: &Type,
        names: impl Iterator<Item = &'a str>,
        budget: &mut Budget,
    ) -> Result<Self, String> {
        let Kind::Bits(known) = &ty.kind else { return Err("not a BIT STRING".into()) };
        let position = |name| {
            let position = known.numbers.get(name).and_then(|bit| usize::try_from(bit).ok());
            position.ok_or_else(|| {
                let known = super::model::listed(known.names.values());
                format!("no bit is named {}; the names are {known}", super::quoted(name))
            })
        };
        let positions = names.map(position).collect::<Result<Vec<_>, _>>()?;
        let needed = positions.iter().max().map_or(0, |last| last + 1);
        let size = needed.max(ty.allowed.sizes().0);
        budget.spend(size / Budget::OCTETS_PER_VALUE)?;
        let mut bits = vec!['0'; size];
        positions.into_iter().for_each(|position| bits[position] = '1');
        Ok(Self::Bits(bits.into_iter().collect()))
    }

    /// Roughly its memory, counted in values.
    pub(super) fn weight(&self) -> usize {
        1 + match self {
            Self::Bits(text) | Self::Text(text) => text.len() / Budget::OCTETS_PER_VALUE,
            Self::Octets(octets) => octets.len() / Budget::OCTETS_PER_VALUE,
            Self::Sequence(components) => {
                components.iter().map(|it| it.as_ref().map_or(1, Self::weight)).sum()
            }
            Self::Choice(_, chosen) => chosen.weight(),
            Self::List(items) => items.iter().map(Self::weight).sum(),
            _ => 0,
        }
    }
}

pub(super) fn integer_too_long() -> String {
    format!("the number is over the limit of {MAX_INTEGER_OCTETS} octets")
}

pub(super) fn too_deep() -> String {
    format!("nested deeper than the limit of {MAX_NESTING} levels")
}

impl Module {
    /// The value that a component goes on the wire with: none if it is absent or the default.
    pub(super) fn sent<'a>(&self, member: &Member, value: &'a Option<Datum>) -> Option<&'a Datum> {
        let is_default = |value: &Datum| {
            match (self.defaults.get(&member.ty), value, &self.types[member.ty].kind) {
                // Where bits have names, trailing zeros mean nothing.
                (Some(Datum::Bits(default)), Datum::Bits(bits), Kind::Bits(named))
                    if !named.names.is_empty() =>
                {
                    default.trim_end_matches('0') == bits.trim_end_matches('0')
                }
                (default, ..) => default == Some(value),
            }
        };
        value.as_ref().filter(|value| !is_default(value))
    }

    /// The value of a component that was left out.
    pub(super) fn unsent(
        &self,
        member: &Member,
        budget: &mut Budget,
    ) -> Result<Option<Datum>, String> {
        let default = self.defaults.get(&member.ty);
        budget.spend(default.map_or(1, Datum::weight))?;
        Ok(default.cloned())
    }
}

/// Bounds the values that no input pays for: NULLs, defaults and repeated references.
#[derive(Debug)]
pub(super) struct Budget {
    limit: usize,
    spent: usize,
}

impl Budget {
    const OCTETS_PER_VALUE: usize = 32;

    /// The budget for an input of this many bytes.
    pub(super) fn new(input: usize) -> Self {
        Self { limit: input.saturating_mul(4).saturating_add(1 << 16), spent: 0 }
    }

    pub(super) fn spend(&mut self, values: usize) -> Result<(), String> {
        self.spent = self.spent.saturating_add(values);
        match self.spent <= self.limit {
            true => Ok(()),
            false => Err(format!("over the limit of {} values that take no input", self.limit)),
        }
    }
}

/// The way from the outermost value to the one at hand, such as `Pdu.readRequest[0]`.
#[derive(Debug)]
pub(super) struct Path<'a>(pub(super) Vec<Step<'a>>);

#[derive(Debug, Clone, Copy)]
pub(super) enum Step<'a> {
    Name(&'a str),
    Item(usize),
}

impl fmt::Display for Step<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name) => f.write_str(name),
            Self::Item(index) => write!(f, "[{index}]"),
        }
    }
}

impl fmt::Display for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// How many steps are shown at each end of a long path.
        const KEPT: usize = 12;
        for (position, step) in self.0.iter().enumerate() {
            let hidden = position >= KEPT && position + KEPT < self.0.len();
            match step {
                _ if hidden && position == KEPT => f.write_str(".…")?,
                _ if hidden => {}
                Step::Name(_) if position > 0 => write!(f, ".{step}")?,
                _ => step.fmt(f)?,
            }
        }
        Ok(())
    }
}
