//! DLMS APDUs: joined, deciphered, paired and explained.
//!
//! [`Sessions`] sees every APDU once, in order, and stores with it whatever took earlier messages
//! to know. Examining an APDU later needs nothing else.

mod blocks;
mod cipher;
mod content;
mod examine;
mod explain;
mod facts;
mod general_blocks;
mod meaning;
mod names;
mod objects;
mod readings;
mod rust_type;
mod session;
mod summary;
#[cfg(test)]
mod tests;
mod tree;

pub(super) use examine::{examine, examine_data};
pub use rust_type::rust_type;
use serde::{Deserialize, Serialize};
use serde_axdr::{Data, ErrorKind};
pub use session::Sessions;

use content::Content;
use objects::Target;

/// Meters' known departures from the standard are read, and shown as warnings.
const LENIENT: serde_axdr::Options = serde_axdr::Options::new().quirks(true);

/// An APDU as a link delivered it, and what its session adds.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Apdu {
    /// The APDU, with link segments joined and with no LLC or PLC header.
    #[serde(with = "serde_bytes")]
    pub bytes: Vec<u8>,
    /// The link addresses of its sender and its receiver, where the link has them.
    pub addresses: Option<(u32, u32)>,
    /// The link's own numbering shows that frames are missing before it.
    follows_gap: bool,
    /// The general blocks that came before this one, when it completes or ends a transfer.
    earlier_blocks: Vec<serde_bytes::ByteBuf>,
    /// What was found inside, outermost first.
    stages: Vec<Stage>,
    /// The objects that its values belong to, in the order of the request.
    targets: Vec<Target>,
}

/// Bytes that were joined or deciphered.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Stage {
    kind: StageKind,
    #[serde(with = "serde_bytes")]
    bytes: Vec<u8>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
enum StageKind {
    /// An APDU from general blocks.
    Joined,
    /// An APDU from a ciphered one.
    Deciphered { verified: bool },
    /// An APDU from a signed one.
    Signed,
    /// The raw data of a service's blocks.
    Blocks(Content),
}

impl Apdu {
    /// An APDU that no session has seen yet.
    pub fn new(bytes: Vec<u8>, addresses: Option<(u32, u32)>) -> Self {
        Self { bytes, addresses, ..Self::default() }
    }

    /// Says whether frames are missing before it.
    #[must_use]
    pub fn after_gap(self, follows_gap: bool) -> Self {
        Self { follows_gap, ..self }
    }

    fn innermost(&self) -> &[u8] {
        self.stages.last().map_or(&self.bytes, |stage| &stage.bytes)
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
pub fn probe(bytes: &[u8]) -> Probe {
    probe_for::<serde_axdr::dlms::Apdu>(bytes)
}

/// Finds where the `Data` value at the start of `bytes` ends.
pub fn probe_data(bytes: &[u8]) -> Probe {
    probe_for::<Data>(bytes)
}

fn probe_for<'de, T: Deserialize<'de>>(bytes: &'de [u8]) -> Probe {
    match LENIENT.take::<T>(bytes) {
        Ok((_, rest)) => Probe::Complete(bytes.len() - rest.len()),
        Err(error) if error.kind() == ErrorKind::Truncated => Probe::Truncated,
        Err(_) => Probe::Invalid,
    }
}
