//! A progress bar for long files.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A file that is read sooner shows no bar.
const DELAY: Duration = Duration::from_millis(500);

/// Draws how far a file has been read on standard error, until it is dropped.
pub(super) struct Progress {
    /// The length of the file, when a bar is wanted.
    length: Option<u64>,
    started: Instant,
    bar: Option<ProgressBar>,
}

impl Progress {
    pub(super) fn new(length: Option<u64>) -> Self {
        // Output that scrolls by on the terminal shows progress itself, and would tear a bar.
        let length = length.filter(|_| io::stderr().is_terminal() && !io::stdout().is_terminal());
        Self { length, started: Instant::now(), bar: None }
    }

    pub(super) fn reach(&mut self, position: u64) {
        if let Some(length) = self.length.filter(|_| self.started.elapsed() >= DELAY) {
            self.bar.get_or_insert_with(|| bar(length, position)).set_position(position);
        }
    }
}

fn bar(length: u64, position: u64) -> ProgressBar {
    let template = "{wide_bar} {percent:>3}% of {decimal_total_bytes}, {eta} left";
    let style = ProgressStyle::with_template(template).unwrap_or(ProgressStyle::default_bar());
    let bar = ProgressBar::new(length).with_style(style).with_position(position);
    bar.reset_eta();
    bar.with_finish(ProgressFinish::AndClear)
}
