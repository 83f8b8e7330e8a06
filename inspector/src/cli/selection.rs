//! The messages that `--message` picks.

use std::ops::RangeInclusive;
use std::str::FromStr;

/// Message numbers, written as `7`, `3-9`, `100-` or a list of these with commas.
#[derive(Debug, Clone)]
pub(super) struct Selection(Vec<RangeInclusive<u64>>);

impl Selection {
    pub(super) fn all() -> Self {
        Self(vec![0..=u64::MAX])
    }

    pub(super) fn contains(&self, index: u64) -> bool {
        self.0.iter().any(|range| range.contains(&index))
    }

    /// Whether no later message is wanted.
    pub(super) fn ends_by(&self, index: u64) -> bool {
        self.0.iter().all(|range| *range.end() <= index)
    }
}

impl FromStr for Selection {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let range = |text: &str| {
            let (first, last) = text.split_once('-').unwrap_or((text, text));
            let first = first.trim().parse().ok()?;
            let last = if last.trim().is_empty() { u64::MAX } else { last.trim().parse().ok()? };
            (1..=last).contains(&first).then_some(first..=last)
        };
        let ranges: Option<Vec<_>> = text.split(',').map(range).collect();
        ranges.map(Self).ok_or("expected numbers from 1, such as 7, 3-9, 100- or 1,4-6")
    }
}
