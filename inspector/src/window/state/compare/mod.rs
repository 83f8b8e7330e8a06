//! The three comparisons.

mod encodings;
mod messages;
mod number;

pub(crate) use encodings::{Encoded, Encodings};
pub(crate) use messages::{Compared, Messages, Side};
pub(crate) use number::{Answer, Number};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Comparison {
    #[default]
    Encodings,
    Messages,
    Number,
}

impl Comparison {
    pub(crate) const ALL: [Self; 3] = [Self::Encodings, Self::Messages, Self::Number];
}

#[derive(Debug, Default)]
pub(crate) struct Compare {
    pub(crate) shown: Comparison,
    pub(crate) encodings: Encodings,
    pub(crate) messages: Messages,
    pub(crate) number: Number,
}

impl Compare {
    pub(super) fn is_busy(&self) -> bool {
        match self.shown {
            Comparison::Encodings => self.encodings.job.is_running(),
            Comparison::Messages => self.messages.job.is_running(),
            Comparison::Number => false,
        }
    }
}
