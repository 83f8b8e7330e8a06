//! A progress bar for long files.

use std::io::{self, IsTerminal, Read};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A file that is read sooner shows no bar.
const DELAY: Duration = Duration::from_millis(500);

/// A reader that draws how far it has come on standard error, until it is dropped.
pub(super) struct Progress<R> {
    reader: R,
    /// The length of the file, when a bar is wanted.
    length: Option<u64>,
    position: u64,
    started: Instant,
    bar: Option<ProgressBar>,
}

impl<R> Progress<R> {
    pub(super) fn new(reader: R, length: Option<u64>) -> Self {
        // Output that scrolls by on the terminal shows progress itself, and would tear a bar.
        let length = length.filter(|_| io::stderr().is_terminal() && !io::stdout().is_terminal());
        Self { reader, length, position: 0, started: Instant::now(), bar: None }
    }
}

impl<R: Read> Read for Progress<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        self.position += count as u64;
        if let Some(length) = self.length.filter(|_| self.started.elapsed() >= DELAY) {
            self.bar.get_or_insert_with(|| bar(length, self.position)).set_position(self.position);
        }
        Ok(count)
    }
}

fn bar(length: u64, position: u64) -> ProgressBar {
    let template = "{wide_bar} {percent:>3}% of {decimal_total_bytes}, {eta} left";
    let style = ProgressStyle::with_template(template).unwrap_or(ProgressStyle::default_bar());
    let bar = ProgressBar::new(length).with_style(style).with_position(position);
    bar.reset_eta();
    bar.with_finish(ProgressFinish::AndClear)
}
