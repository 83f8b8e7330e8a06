//! What the user can say about a capture.

use crate::codecs::{element, schema};
use crate::model::{Keys, Sizes};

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
