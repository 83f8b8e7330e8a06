//! Files, standard input and bytes in memory.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

/// Something open for reading.
pub(crate) struct Input {
    /// What to call it in a message.
    pub(crate) name: String,
    /// Its size. A pipe or a device has none, and reading it may block.
    pub(crate) length: Option<u64>,
    pub(crate) reader: Box<dyn Read + Send>,
}

impl Input {
    pub(crate) fn file(path: &Path) -> io::Result<Self> {
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        if metadata.is_dir() {
            return Err(io::Error::new(io::ErrorKind::IsADirectory, "is a directory"));
        }
        let length = metadata.is_file().then_some(metadata.len());
        Ok(Self { name: path.display().to_string(), length, reader: Box::new(file) })
    }

    pub(crate) fn stdin() -> Self {
        Self { name: "standard input".into(), length: None, reader: Box::new(io::stdin()) }
    }

    pub(crate) fn bytes(name: &str, bytes: impl AsRef<[u8]> + Send + 'static) -> Self {
        let length = Some(bytes.as_ref().len() as u64);
        Self { name: name.into(), length, reader: Box::new(Cursor::new(bytes)) }
    }
}
