//! A capture while it loads. A pipe stands for a file that takes long, since it ends only when the
//! test says so.
#![cfg(target_os = "linux")]

use std::io::{PipeReader, PipeWriter, Write};
use std::os::fd::AsRawFd;
use std::time::{Duration, Instant};

use axdr_dissect::export::Format;

use super::*;

/// Object 100 of station 1 is 1.5.
const MEASURAND: &[u8] = b"68 12 0000 0000 0d 01 0300 0100 640000 0000c03f 00\n";

struct Loading {
    capture: Capture,
    task: Task<Overview>,
    pipe: (PipeReader, PipeWriter),
}

impl Loading {
    /// It has one message so far.
    fn new() -> Self {
        let pipe = io::pipe().unwrap();
        let source = Source::File(format!("/proc/self/fd/{}", pipe.0.as_raw_fd()).into());
        let (capture, task) = Capture::open(source, Options::default(), &Waker::default()).unwrap();
        let mut loading = Self { capture, task, pipe };
        loading.send(1);
        loading
    }

    /// Sends one more measurand, and waits until the series has `count` points.
    fn send(&mut self, count: usize) {
        self.pipe.1.write_all(MEASURAND).unwrap();
        let started = Instant::now();
        let points = || self.capture.readings().wait().unwrap().series.first().map(|it| it.count);
        while points() != Some(count) {
            assert!(started.elapsed() < Duration::from_secs(60), "the series does not grow");
            std::thread::sleep(Duration::from_millis(5));
        }
    }
}

/// Starts an export over a file that holds `old`.
fn export(capture: &Capture) -> (Task<Exported>, tempfile::TempPath) {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(b"old").unwrap();
    (capture.export(Filter::default(), Format::Summary, file.path().into()), file.into_temp_path())
}

#[test]
fn series_grow_and_an_export_waits_while_the_capture_loads() {
    let mut loading = Loading::new();
    let (export, path) = export(&loading.capture);
    loading.send(2);
    assert_eq!(loading.capture.ending(), None);
    drop(loading.pipe);
    assert_eq!(export.wait(), Ok(Exported { messages: 2, is_partial: false }));
    assert_eq!(std::fs::read_to_string(path).unwrap().lines().count(), 2);
    assert_eq!(loading.capture.ending(), Some(Ok(())));
}

#[test]
fn an_export_leaves_the_old_file_when_its_load_is_cancelled_or_started_again() {
    for restart in [false, true] {
        let Loading { capture, task, pipe: _open } = Loading::new();
        let (export, path) = export(&capture);
        // A tab that loads again drops the task of its last load.
        if restart {
            drop(task)
        } else {
            task.cancel()
        }
        let why = "loading was cancelled or started again, so nothing was written";
        assert_eq!(export.wait(), Err(Failure::Error(why.into())));
        assert_eq!(std::fs::read(path).unwrap(), b"old");
        assert_eq!(capture.ending(), Some(Err(Failure::Cancelled)));
    }
}

#[test]
fn an_export_after_a_cancel_says_that_it_is_partial() {
    let Loading { capture, task, pipe: _open } = Loading::new();
    task.cancel();
    assert_eq!(task.wait(), Err(Failure::Cancelled));
    assert_eq!(export(&capture).0.wait(), Ok(Exported { messages: 1, is_partial: true }));
}

#[test]
fn a_file_that_cannot_be_read_ends_the_load_with_the_reason() {
    let source = Source::File("/".into());
    let (capture, task) = Capture::open(source, Options::default(), &Waker::default()).unwrap();
    let failure = task.wait().unwrap_err();
    assert_eq!(failure.to_string(), "is a directory");
    assert_eq!(capture.ending(), Some(Err(failure)));
}
