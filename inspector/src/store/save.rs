//! Writes files whole or not at all.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use axdr_dissect::export::{Format, Writer};

use super::{Capture, Failure, Filter, Source, Task};

/// What an export wrote.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Exported {
    pub(crate) messages: u64,
    /// Loading had stopped early when the export was asked for.
    pub(crate) is_partial: bool,
}

impl Capture {
    /// Writes the messages that pass `filter`, and waits for those that are still being loaded. If
    /// loading then stops early, the file is left as it was.
    pub(crate) fn export(&self, filter: Filter, format: Format, path: PathBuf) -> Task<Exported> {
        let is_partial = matches!(self.ending(), Some(Err(_)));
        self.spawn(move |capture, progress| {
            if let (Source::File(source), Ok(target)) = (capture.source(), path.canonicalize())
                && source.canonicalize().is_ok_and(|source| source == target)
            {
                return Err(Failure::Error("that file is the capture itself".into()));
            }
            write_atomically(&path, |file| {
                let (mut writer, mut count) = (Writer::new(file, format), 0);
                capture.scan_matching(&filter, progress, |entry| {
                    writer.write(&entry.record()?, capture.options())?;
                    count += 1;
                    Ok(())
                })?;
                if let Some(Err(failure)) = capture.ending().filter(|_| !is_partial) {
                    let why = match failure {
                        Failure::Cancelled => "loading was cancelled or started again".into(),
                        Failure::Error(why) => format!("loading stopped ({why})"),
                    };
                    return Err(Failure::Error(format!("{why}, so nothing was written")));
                }
                writer.finish()?;
                Ok(Exported { messages: count, is_partial })
            })
        })
    }
}

/// Writes a new file beside `path`, and puts it in that place only when `write` has succeeded.
pub(crate) fn write_atomically<T, E: From<io::Error>>(
    path: &Path,
    write: impl FnOnce(&mut File) -> Result<T, E>,
) -> Result<T, E> {
    // Through a link, the file that it points to is replaced, and the link stays.
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let old = fs::metadata(&path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file() || old.permissions().readonly()) {
        return Err(io::Error::other("that is not a file that can be replaced").into());
    }
    // Opened in the ordinary way: a temporary file is otherwise for its owner's eyes only.
    let folder = path.parent().unwrap_or(&path);
    let mut new = tempfile::Builder::new().make_in(folder, |name| File::create_new(name))?;
    if let Some(old) = old {
        new.as_file().set_permissions(old.permissions())?;
    }
    let value = write(new.as_file_mut())?;
    new.as_file().sync_all()?;
    new.persist(&path).map_err(|refused| refused.error)?;
    Ok(value)
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn a_write_that_stops_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out.csv");
        write_atomically(&path, |file| file.write_all(b"old")).unwrap();
        let stopped = write_atomically::<(), _>(&path, |file| {
            file.write_all(b"half")?;
            Err(Failure::Cancelled)
        });
        assert_eq!(stopped, Err(Failure::Cancelled));
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
        assert!(write_atomically(folder.path(), |file| file.write_all(b"new")).is_err());
    }
}
