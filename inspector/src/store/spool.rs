//! An anonymous temporary file that one thread appends to while others read.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::sync::Mutex;

use postcard::ser_flavors::Flavor;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// The file has no name, and the system removes it when the program ends in any way.
#[derive(Debug)]
pub(super) struct Spool(Mutex<File>);

impl Spool {
    pub(super) fn new() -> io::Result<Self> {
        Ok(Self(Mutex::new(tempfile::tempfile().map_err(explain)?)))
    }

    /// Returns where the bytes now are.
    pub(super) fn append(&self, bytes: &[u8]) -> io::Result<Range<u64>> {
        let mut file = super::lock(&self.0);
        let start = file.seek(SeekFrom::End(0))?;
        file.write_all(bytes).map_err(explain)?;
        Ok(start..start + bytes.len() as u64)
    }

    pub(super) fn read(&self, range: Range<u64>) -> io::Result<Vec<u8>> {
        let length = usize::try_from(range.end - range.start).map_err(io::Error::other)?;
        let mut bytes = vec![0; length];
        let mut file = super::lock(&self.0);
        file.seek(SeekFrom::Start(range.start))?;
        file.read_exact(&mut bytes)?;
        Ok(bytes)
    }
}

fn explain(error: io::Error) -> io::Error {
    let folder = std::env::temp_dir();
    let reason = format!("cannot write a temporary file in {}: {error}", folder.display());
    io::Error::new(error.kind(), reason)
}

/// Adds one record to `bytes`.
pub(super) fn put(bytes: &mut Vec<u8>, record: &impl Serialize) -> io::Result<()> {
    postcard::serialize_with_flavor(record, Append(bytes)).map_err(io::Error::other)
}

/// postcard's own flavor for a `Vec` owns it, and that for a writer is slow on single bytes.
struct Append<'a>(&'a mut Vec<u8>);

impl Flavor for Append<'_> {
    type Output = ();

    #[inline]
    fn try_push(&mut self, byte: u8) -> postcard::Result<()> {
        self.0.push(byte);
        Ok(())
    }

    #[inline]
    fn try_extend(&mut self, bytes: &[u8]) -> postcard::Result<()> {
        self.0.extend_from_slice(bytes);
        Ok(())
    }

    fn finalize(self) -> postcard::Result<()> {
        Ok(())
    }
}

/// Reads one record, and returns what follows it.
pub(super) fn take<T: DeserializeOwned>(bytes: &[u8]) -> io::Result<(T, &[u8])> {
    postcard::take_from_bytes(bytes).map_err(io::Error::other)
}
