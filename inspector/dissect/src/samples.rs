//! The captures that come with the program.

use crate::options::Keys;

/// A generated capture that comes with the program.
#[derive(Debug, Clone, Copy)]
pub struct Sample {
    /// What the user types to open it.
    pub name: &'static str,
    /// One line on what it shows.
    pub about: &'static str,
    /// The file.
    pub bytes: &'static [u8],
    /// The public test keys that decipher it, as hex: encryption, then authentication.
    pub keys: Option<(&'static str, &'static str)>,
}

impl Sample {
    /// Fills in the sample's keys, unless the user gave one: half of each pair would fit nothing.
    pub fn lend_keys(&self, keys: &mut Keys) {
        if let (Some((encryption, authentication)), None, None) =
            (self.keys, &keys.encryption, &keys.authentication)
        {
            keys.encryption = Keys::parse_key(encryption).ok();
            keys.authentication = Keys::parse_key(authentication).ok();
        }
    }
}

/// Every bundled sample.
pub const SAMPLES: &[Sample] = &[];
