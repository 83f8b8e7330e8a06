//! Where modules come from: the program itself, or a file.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::MAX_MODULE_BYTES;
use crate::text;

/// A module that comes with the program.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Bundled {
    /// What the user calls it in place of a file.
    pub name: &'static str,
    /// The type of a whole message.
    pub pdu: &'static str,
    /// The ASN.1.
    pub text: &'static str,
}

/// Today's DLMS APDUs and COSEM `Data`.
pub const DLMS: Bundled =
    Bundled { name: "dlms", pdu: "Apdu", text: include_str!("../../assets/modules/dlms.asn") };

/// The PDUs in the examples of IEC 61334-6.
pub const ANNEX_C: Bundled = Bundled {
    name: "annex-c",
    pdu: "DLMSpdu",
    text: include_str!("../../assets/modules/annex-c.asn"),
};

/// Every module that comes with the program.
pub const BUNDLED: [Bundled; 2] = [DLMS, ANNEX_C];

/// The text of a file in any usual encoding or, where there is no such file, of the bundled
/// module of that name.
pub fn load(path: &Path) -> io::Result<String> {
    let bundled = BUNDLED.iter().find(|bundled| path == Path::new(bundled.name));
    if let Some(bundled) = bundled.filter(|_| !path.is_file()) {
        return Ok(bundled.text.into());
    }
    let mut bytes = Vec::new();
    File::open(path)?.take(MAX_MODULE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_MODULE_BYTES {
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, super::too_large()));
    }
    Ok(text::decode(&bytes).into_owned())
}
