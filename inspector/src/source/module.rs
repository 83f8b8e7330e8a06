//! ASN.1 modules from files.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use axdr_dissect::codecs::schema::{self, BUNDLED};
use axdr_dissect::model::limits::MAX_MODULE_BYTES;
use axdr_dissect::model::text;

/// The text of a file in any usual encoding or, where there is no such file, of the bundled
/// module of that name.
pub(crate) fn load_module(path: &Path) -> io::Result<String> {
    let bundled = BUNDLED.iter().find(|bundled| path == Path::new(bundled.name));
    if let Some(bundled) = bundled.filter(|_| !path.is_file()) {
        return Ok(bundled.text.into());
    }
    let mut bytes = Vec::new();
    File::open(path)?.take(MAX_MODULE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_MODULE_BYTES {
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, schema::too_large()));
    }
    Ok(text::decode(&bytes).into_owned())
}
