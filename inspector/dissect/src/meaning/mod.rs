//! From values to readings: which object each belongs to, its scale and its time.

mod cosem;

use serde_axdr::Data;
use serde_axdr::cosem::{DateTime, DeviationSign};

use crate::api::Resolver;
use crate::model::cosem::{Resolved, Slot, Target};

/// What the user has said about the meaning of values. It changes no record, only what is shown.
#[derive(Debug, Clone, Default)]
pub struct Meaning {
    /// The meter sends a deviation of +120, not -120, for UTC+02:00.
    pub deviation_is_utc_offset: bool,
}

impl Resolver for Meaning {
    fn cosem(
        &self,
        values: &mut dyn Iterator<Item = (Slot, &Data)>,
        targets: &[Target],
        time: Option<DateTime>,
    ) -> Resolved {
        let mut finder = cosem::Finder::new(self.deviation_sign(), time);
        values.for_each(|(slot, value)| finder.add(slot, value, targets));
        finder.resolved
    }

    fn deviation_sign(&self) -> DeviationSign {
        if self.deviation_is_utc_offset { DeviationSign::Reversed } else { DeviationSign::Standard }
    }
}
