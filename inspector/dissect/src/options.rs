//! What the user can say about a capture.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{element, schema};

/// How to read a capture. The default finds everything out from the content.
#[derive(Debug, Clone, Default)]
pub struct Options {
    /// What the bytes are.
    pub decode_as: DecodeAs,
    /// The keys that decipher DLMS.
    pub keys: Keys,
    /// The field widths of IEC 101; detected when `None`.
    pub sizes: Option<Sizes>,
    /// The meter sends a deviation of +120, not -120, for UTC+02:00.
    pub deviation_is_utc_offset: bool,
}

/// What the bytes of a capture are.
#[derive(Debug, Clone, Default)]
pub enum DecodeAs {
    /// Found by content.
    #[default]
    Auto,
    /// DLMS APDUs with no link layer.
    Apdu,
    /// COSEM `Data` values.
    Data,
    /// HDLC frames.
    Hdlc,
    /// The DLMS wrapper of TCP and UDP.
    Wrapper,
    /// M-Bus long frames.
    Mbus,
    /// IEC 60870-5-104.
    Iec104,
    /// IEC 60870-5-101 in FT1.2 frames.
    Iec101,
    /// One IEC 60870-5-4 element on each line.
    Element(element::Choice),
    /// One A-XDR value of an ASN.1 type on each line.
    Schema(schema::Choice),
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
        let key = crate::hex::parse(text).map_err(|error| error.to_string())?;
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
