//! What the user can tell the protocols.

use std::fmt;

use serde::{Deserialize, Serialize};

/// What sessions need to know and a capture does not tell.
#[derive(Debug, Clone, Default)]
pub struct Preferences {
    /// The keys that decipher DLMS.
    pub keys: Keys,
    /// The field widths of IEC 101; detected when `None`.
    pub sizes: Option<Sizes>,
}

/// The user's secrets. They cannot be serialized, and `Debug` hides them.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Keys {
    /// The block cipher key, 16 or 32 octets.
    pub encryption: Option<Vec<u8>>,
    /// The authentication key, 16 or 32 octets.
    pub authentication: Option<Vec<u8>>,
    /// The sender's system title, for a capture that lacks the association.
    pub system_title: Option<[u8; 8]>,
}

impl Keys {
    /// Reads one key from hex. The error never repeats the text.
    pub fn parse_key(text: &str) -> Result<Vec<u8>, String> {
        let key = crate::model::hex::parse(text).map_err(|error| error.to_string())?;
        match key.len() {
            16 | 32 => Ok(key),
            octets => Err(format!("a key has 32 or 64 hex digits, and this has {}", octets * 2)),
        }
    }
}

impl fmt::Debug for Keys {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Keys").finish_non_exhaustive()
    }
}

/// The widths, in octets, that an IEC 101 system agrees on and does not send.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Sizes {
    /// Link address: 0 to 2.
    pub link: u8,
    /// Cause of transmission: 1, or 2 with the originator address.
    pub cot: u8,
    /// Common address: 1 or 2.
    pub common_address: u8,
    /// Information object address: 1 to 3.
    pub ioa: u8,
}

impl Sizes {
    /// The widths that IEC 60870-5-104 fixes.
    pub const IEC_104: Self = Self { link: 0, cot: 2, common_address: 2, ioa: 3 };
}

impl fmt::Display for Sizes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{},{},{},{}", self.link, self.cot, self.common_address, self.ioa)
    }
}

impl std::str::FromStr for Sizes {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let widths: Result<Vec<u8>, _> =
            text.split(',').map(|width| width.trim().parse()).collect();
        match widths.as_deref() {
            Ok(&[link @ 0..=2, cot @ 1..=2, common_address @ 1..=2, ioa @ 1..=3]) => {
                Ok(Self { link, cot, common_address, ioa })
            }
            _ => Err("expected LINK,COT,CA,IOA in octets: 0 to 2, 1 or 2, 1 or 2, and 1 to 3"),
        }
    }
}
