//! Runs a file through every stage.

use std::io::{self, Read};
use std::ops::ControlFlow;

use crate::message::Message;
use crate::options::Options;

/// What was learnt about a capture as a whole.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Overview {
    /// Such as `pcapng` or `text log`.
    pub container: &'static str,
    /// How many records were delivered.
    pub messages: u64,
    /// Sentences for the user: unrelated traffic that was passed over, detected widths, and what
    /// was tried on a file in which nothing was found.
    pub notes: Vec<String>,
}

/// Reads a capture as it arrives, and delivers its messages in order until `deliver` breaks.
///
/// Damage is reported as a message; only a failure to read is an error.
pub fn read(
    _input: &mut dyn Read,
    _options: &Options,
    _deliver: &mut dyn FnMut(Message) -> ControlFlow<()>,
) -> io::Result<Overview> {
    Ok(Overview::default())
}
