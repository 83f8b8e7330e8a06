//! DLMS APDUs: joined, deciphered, paired and explained.

pub mod names;

use serde::{Deserialize, Serialize};

use super::{Message, Report, Want};
use crate::options::Options;

/// An APDU as a link delivered it, and what its session adds.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Apdu {
    /// The APDU, with link segments joined and with no LLC or PLC header.
    #[serde(with = "serde_bytes")]
    pub bytes: Vec<u8>,
    /// The link addresses of its sender and its receiver, where the link has them.
    pub addresses: Option<(u32, u32)>,
}

impl Apdu {
    /// An APDU that no session has seen yet.
    pub fn new(bytes: Vec<u8>, addresses: Option<(u32, u32)>) -> Self {
        Self { bytes, addresses }
    }
}

/// Whether some bytes begin with an APDU.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Probe {
    /// They do, and it has this length.
    Complete(usize),
    /// They might, given more.
    Truncated,
    /// They do not.
    Invalid,
}

/// Finds where the APDU at the start of `bytes` ends.
pub fn probe(_bytes: &[u8]) -> Probe {
    Probe::Invalid
}

/// Finds where the `Data` value at the start of `bytes` ends.
pub fn probe_data(_bytes: &[u8]) -> Probe {
    Probe::Invalid
}

/// What the DLMS conversations of a capture have said so far.
#[derive(Debug, Default)]
pub struct Sessions {}

impl Sessions {
    /// Starts with the user's keys.
    pub fn new(_options: &Options) -> Self {
        Self {}
    }

    /// Takes a message whose body is an APDU. `emit` numbers each finished message.
    pub fn accept(&mut self, message: Message, emit: &mut dyn FnMut(Message) -> u64) {
        emit(message);
    }

    /// Reports what is left unfinished at the end of the capture.
    pub fn finish(&mut self, _emit: &mut dyn FnMut(Message) -> u64) {}
}

pub(super) fn examine(_apdu: &Apdu, _options: &Options, _want: Want, _report: &mut Report) {}

pub(super) fn examine_data(_bytes: &[u8], _options: &Options, _want: Want, _report: &mut Report) {}

/// Writes the structs that read one tagged `Data` value with `serde_axdr::data`.
pub fn rust_type(_data: &[u8]) -> Result<String, String> {
    Err(String::new())
}
