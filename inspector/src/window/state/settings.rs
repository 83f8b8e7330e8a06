//! What is remembered between runs. Keys and pasted text have no place in it.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::store::write_atomically;

pub(crate) const SMALLEST_WINDOW: [f32; 2] = [800.0, 500.0];
const VERSION: u64 = 1;
const RECENT_FILES: usize = 10;
const MAX_BYTES: u64 = 1 << 20;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Theme {
    #[default]
    System,
    Light,
    Dark,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Settings {
    version: u64,
    pub(crate) theme: Theme,
    pub(crate) zoom: f32,
    pub(crate) window: [f32; 2],
    /// The latest first.
    pub(crate) recent: Vec<PathBuf>,
}

impl Default for Settings {
    fn default() -> Self {
        let (theme, recent) = Default::default();
        Self { version: VERSION, theme, zoom: 1.0, window: [1280.0, 800.0], recent }
    }
}

impl Settings {
    pub(crate) fn remember(&mut self, path: &Path) {
        // JSON cannot hold a path that is not Unicode.
        if path.to_str().is_some() {
            self.recent.retain(|recent| recent != path);
            self.recent.insert(0, path.into());
            self.recent.truncate(RECENT_FILES);
        }
    }

    fn made_usable(mut self) -> Self {
        self.zoom = self.zoom.clamp(0.5, 3.0);
        self.window = [0, 1].map(|axis| self.window[axis].clamp(SMALLEST_WINDOW[axis], 8192.0));
        self.recent.truncate(RECENT_FILES);
        self
    }
}

/// The settings, and where they are kept.
#[derive(Debug)]
pub(crate) struct SettingsFile {
    pub(crate) now: Settings,
    saved: Settings,
    path: Option<PathBuf>,
}

impl SettingsFile {
    /// A damaged file is ignored. So is one from a later version, which is also left as it is.
    pub(crate) fn load(path: Option<PathBuf>) -> Self {
        let json = path.as_deref().and_then(read_json).unwrap_or_default();
        let is_later = json["version"].as_u64().is_some_and(|version| version > VERSION);
        let read = Settings::deserialize(json).ok().filter(|read| read.version == VERSION);
        let now = read.unwrap_or_default().made_usable();
        Self { saved: now.clone(), now, path: path.filter(|_| !is_later) }
    }

    /// Writes a change at once, unless it is only the window's size, which changes in a stream.
    pub(crate) fn save_choices(&mut self) -> io::Result<()> {
        let (now, saved) = (&self.now, &self.saved);
        match (now.theme, now.zoom, &now.recent) == (saved.theme, saved.zoom, &saved.recent) {
            true => Ok(()),
            false => self.save(),
        }
    }

    pub(crate) fn save(&mut self) -> io::Result<()> {
        let changed = std::mem::replace(&mut self.saved, self.now.clone()) != self.now;
        let Some(path) = self.path.as_deref().filter(|_| changed) else { return Ok(()) };
        path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
        let json = serde_json::to_string_pretty(&self.now)?;
        write_atomically(path, |file| writeln!(file, "{json}"))
    }
}

fn read_json(path: &Path) -> Option<serde_json::Value> {
    let file = std::fs::File::open(path).ok()?;
    serde_json::from_reader(io::BufReader::new(file.take(MAX_BYTES))).ok()
}
