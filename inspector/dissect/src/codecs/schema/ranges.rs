//! The whole numbers that a constraint allows.

use std::fmt;

use num_bigint::{BigInt, Sign};

/// One end of a range.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum End {
    Min,
    At(BigInt),
    Max,
}

/// Closed ranges that are sorted and do not overlap.
#[derive(Debug, Clone)]
pub(super) struct Ranges {
    ranges: Vec<(End, End)>,
    /// The constraint has an extension marker, which costs a bit in PER.
    pub(super) extensible: bool,
}

impl Ranges {
    /// Every number from `least` up.
    pub(super) fn at_least(least: End) -> Self {
        Self { ranges: vec![(least, End::Max)], extensible: false }
    }

    pub(super) fn union(mut parts: Vec<(End, End)>, extensible: bool) -> Self {
        parts.sort();
        let mut ranges: Vec<(End, End)> = Vec::new();
        for (low, high) in parts {
            match ranges.last_mut() {
                Some(last) if low <= last.1 => last.1 = high.max(last.1.clone()),
                _ => ranges.push((low, high)),
            }
        }
        Self { ranges, extensible }
    }

    /// Applies a further constraint. The last one decides on extensibility.
    pub(super) fn narrowed(&self, by: &Self) -> Self {
        let mut ranges = Vec::new();
        let (mut ours, mut theirs) = (self.ranges.iter().peekable(), by.ranges.iter().peekable());
        while let (Some(&a), Some(&b)) = (ours.peek(), theirs.peek()) {
            let (low, high) = ((&a.0).max(&b.0), (&a.1).min(&b.1));
            if low <= high {
                ranges.push((low.clone(), high.clone()));
            }
            if a.1 < b.1 {
                ours.next()
            } else {
                theirs.next()
            };
        }
        Self { ranges, extensible: by.extensible }
    }

    /// The number of separate ranges.
    pub(super) fn count(&self) -> usize {
        self.ranges.len()
    }

    pub(super) fn contains(&self, number: impl Into<BigInt>) -> bool {
        let number = End::At(number.into());
        let next = self.ranges.partition_point(|range| range.1 < number);
        self.ranges.get(next).is_some_and(|range| range.0 <= number)
    }

    /// The least and the greatest number, where there is one.
    pub(super) fn bounds(&self) -> (Option<&BigInt>, Option<&BigInt>) {
        let least = self.ranges.first().and_then(|range| range.0.number());
        (least, self.ranges.last().and_then(|range| range.1.number()))
    }

    /// The bounds as sizes.
    pub(super) fn sizes(&self) -> (usize, Option<usize>) {
        let size = |bound: &BigInt| usize::try_from(bound).unwrap_or(usize::MAX);
        let (least, most) = self.bounds();
        (least.map_or(0, size), most.map(size))
    }

    /// The octets of a fixed-length integer, and whether it is signed (6.1.1).
    pub(super) fn width(&self) -> Option<(usize, bool)> {
        let (Some(least), Some(most)) = self.bounds() else { return None };
        Some(match least.sign() {
            Sign::Minus => {
                (least.to_signed_bytes_be().len().max(most.to_signed_bytes_be().len()), true)
            }
            _ => (most.to_bytes_be().1.len(), false),
        })
    }
}

impl End {
    fn number(&self) -> Option<&BigInt> {
        match self {
            Self::At(number) => Some(number),
            Self::Min | Self::Max => None,
        }
    }
}

impl fmt::Display for End {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Min => f.write_str("MIN"),
            Self::At(number) => number.fmt(f),
            Self::Max => f.write_str("MAX"),
        }
    }
}

impl fmt::Display for Ranges {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let range = |(low, high): &(End, End)| match low == high {
            true => low.to_string(),
            false => format!("{low}..{high}"),
        };
        f.write_str(&super::model::listed(self.ranges.iter().map(range)))
    }
}
