//! Exporting the filtered messages of a tab.

use std::path::{Path, PathBuf};
use std::time::Duration;

use axdr_dissect::export::Format;

use super::{App, Dialog, Tab, counted, typed_path};
use crate::store::{Exported, Failure, Source};

/// Each format with its name and its file extension.
pub(crate) const FORMATS: [(Format, &str, &str); 4] = [
    (Format::Csv, "CSV, a row for each reading", "csv"),
    (Format::Json { tree: false }, "JSON Lines, a record for each message", "jsonl"),
    (Format::Json { tree: true }, "JSON Lines with trees", "jsonl"),
    (Format::Text, "Trees as text", "txt"),
];

#[derive(Debug)]
pub(crate) struct ExportForm {
    /// A place in `FORMATS`.
    pub(crate) format: usize,
    pub(crate) path: String,
}

impl ExportForm {
    pub(crate) fn new(tab: &Tab) -> Self {
        let beside = match tab.capture.source() {
            Source::File(path) => path.clone(),
            Source::Bytes(_) => std::env::home_dir().unwrap_or_default().join(&tab.title),
        };
        let name = format!("{}-export.csv", beside.file_stem().unwrap_or_default().display());
        Self { format: 0, path: beside.with_file_name(name).display().to_string() }
    }

    /// Changes the extension too, unless the user chose another.
    pub(crate) fn set_format(&mut self, format: usize) {
        if let Some(stem) = self.path.strip_suffix(&format!(".{}", FORMATS[self.format].2)) {
            self.path = format!("{stem}.{}", FORMATS[format].2);
        }
        self.format = format;
    }

    pub(crate) fn target(&self) -> PathBuf {
        typed_path(&self.path)
    }

    pub(super) fn file_name(&self) -> String {
        Path::new(&self.path).file_name().unwrap_or_default().display().to_string()
    }
}

impl App {
    /// Starts what the export dialog describes.
    pub(crate) fn start_export(&mut self) {
        let (Some(Dialog::Export(form)), Some(tab)) = (&self.dialog, self.tab()) else {
            return;
        };
        let task =
            tab.capture.export(tab.list.filter.clone(), FORMATS[form.format].0, form.target());
        self.export = Some((form.target(), task));
        self.notice = None;
    }

    pub(super) fn poll_export(&mut self) {
        let Some((path, task)) = &self.export else { return };
        let Some(outcome) = task.poll(Duration::ZERO) else { return };
        let path = path.display().to_string();
        self.export = None;
        match outcome {
            Ok(Exported { messages, is_partial }) => {
                let part = if is_partial { ", only the start of the capture," } else { "" };
                self.inform(format!("Exported {}{part} to {path}", counted(messages, "message")));
            }
            Err(Failure::Cancelled) => self.inform("Export cancelled. Nothing was written."),
            Err(Failure::Error(reason)) => self.complain(format!("Cannot write {path}: {reason}")),
        }
    }
}
