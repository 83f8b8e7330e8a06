//! Everything that the window knows, and every change to it. Nothing here draws.

mod chart;
pub(crate) mod compare;
mod copy;
mod decoding;
mod export;
mod inspection;
mod job;
mod list;
mod module;
mod readings;
mod scroll;
mod settings;
mod tab;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use axdr_dissect::decoder::Options;
use axdr_dissect::model::Keys;
use axdr_dissect::model::text::Escaped;
use axdr_dissect::samples::Sample;

use crate::store::{Exported, Source, Task, Waker};
pub(crate) use chart::Chart;
use compare::{Compare, Comparison};
pub(crate) use copy::CopyAs;
pub(crate) use decoding::{Decoding, Kind};
pub(crate) use export::{ExportForm, FORMATS};
pub(crate) use inspection::Inspection;
pub(crate) use job::Job;
pub(crate) use module::ModuleForm;
pub(crate) use readings::SeriesList;
pub(crate) use scroll::{Grid, Scroll, Width};
pub(crate) use settings::{SMALLEST_WINDOW, Settings, SettingsFile, Theme};
pub(crate) use tab::{Page, Tab};

/// The system's file dialogs. They block, and give nothing when cancelled.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Pickers {
    /// Takes the dialog's title.
    pub(crate) open: fn(&str) -> Vec<PathBuf>,
    /// Takes the name to suggest.
    pub(crate) save: fn(&str) -> Option<PathBuf>,
}

/// What a file dialog is open for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Capture,
    Module,
    Export,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Screen {
    Welcome,
    Tab(usize),
    Compare,
}

#[derive(Debug)]
pub(crate) enum Dialog {
    OpenPath(String),
    GoTo(String),
    Export(ExportForm),
    Shortcuts,
}

/// The outcome of the user's last action.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Notice {
    Info(String),
    Error(String),
}

#[derive(Debug)]
pub(crate) struct App {
    pub(crate) tabs: Vec<Tab>,
    pub(crate) screen: Screen,
    pub(crate) compare: Compare,
    pub(crate) dialog: Option<Dialog>,
    pub(crate) notice: Option<Notice>,
    pub(crate) settings: SettingsFile,
    /// The path being typed on the empty screen.
    pub(crate) typed_path: String,
    pub(crate) export: Option<(PathBuf, Task<Exported>)>,
    /// What the command line said, which each new tab starts with.
    options: Options,
    pickers: Pickers,
    picking: Option<(Purpose, Instant, Task<Vec<PathBuf>>)>,
    waker: Waker,
    opened: u64,
}

impl App {
    pub(crate) fn new(
        settings: SettingsFile,
        options: Options,
        pickers: Pickers,
        waker: Waker,
    ) -> Self {
        Self {
            tabs: Vec::new(),
            screen: Screen::Welcome,
            compare: Compare::default(),
            dialog: None,
            notice: None,
            settings,
            typed_path: String::new(),
            export: None,
            options,
            pickers,
            picking: None,
            waker,
            opened: 0,
        }
    }

    pub(crate) fn tab(&self) -> Option<&Tab> {
        if let Screen::Tab(place) = self.screen { self.tabs.get(place) } else { None }
    }

    pub(crate) fn tab_mut(&mut self) -> Option<&mut Tab> {
        if let Screen::Tab(place) = self.screen { self.tabs.get_mut(place) } else { None }
    }

    pub(crate) fn inform(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice::Info(text.into()));
    }

    pub(crate) fn complain(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice::Error(Escaped(&text.into()).to_string()));
    }

    /// Opens a file, or turns to its tab.
    pub(crate) fn open_file(&mut self, path: PathBuf) {
        let path = std::path::absolute(&path).unwrap_or(path);
        let refusal = match path.metadata() {
            Ok(found) => found.is_dir().then(|| "it is a folder".to_owned()),
            Err(error) => Some(error.to_string()),
        };
        if let Some(reason) = refusal {
            return self.complain(format!("Cannot open {}: {reason}", path.display()));
        }
        self.settings.now.remember(&path);
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let source = Source::File(path);
        match self.tabs.iter().position(|tab| *tab.capture.source() == source) {
            Some(place) => self.screen = Screen::Tab(place),
            None => self.open(&name, source, self.options.clone(), None),
        }
    }

    pub(crate) fn open_sample(&mut self, sample: &Sample) {
        let mut options = self.options.clone();
        if let Some((encryption, authentication)) = sample.keys {
            options.preferences.keys.encryption = Keys::parse_key(encryption).ok();
            options.preferences.keys.authentication = Keys::parse_key(authentication).ok();
        }
        self.open(sample.name, Source::Bytes(sample.bytes.into()), options, None);
    }

    /// Opens pasted text as a capture, or the file that it names.
    pub(crate) fn open_pasted(&mut self, text: String) {
        let path = typed_path(&text);
        if path.is_absolute() && path.is_file() {
            return self.open_file(path);
        }
        let (title, source) = (format!("Pasted {}", self.opened + 1), text.as_bytes().into());
        self.open(&title, Source::Bytes(source), self.options.clone(), Some(text));
    }

    fn open(&mut self, title: &str, source: Source, options: Options, pasted: Option<String>) {
        self.opened += 1;
        match Tab::open(self.opened, title, source, options, &self.waker) {
            Ok(tab) => {
                self.screen = Screen::Tab(self.tabs.len());
                self.tabs.push(tab.with_text(pasted));
                self.notice = None;
            }
            Err(error) => self.complain(format!("Cannot open {title}: {error}")),
        }
    }

    pub(crate) fn close_tab(&mut self, place: usize) {
        self.tabs.remove(place);
        if let Screen::Tab(shown) = self.screen {
            let shown = shown - usize::from(shown > place);
            let last = self.tabs.len().checked_sub(1);
            self.screen = last.map_or(Screen::Welcome, |last| Screen::Tab(shown.min(last)));
        }
    }

    /// Turns to the next or the previous tab, round the end.
    pub(crate) fn turn_tab(&mut self, forward: bool) {
        let count = self.tabs.len();
        self.screen = match self.screen {
            screen if count == 0 => screen,
            Screen::Tab(place) => {
                Screen::Tab((place + if forward { 1 } else { count - 1 }) % count)
            }
            _ => Screen::Tab(0),
        };
    }

    /// Gives a module to the screen in view.
    fn load_module(&mut self, path: &Path) {
        if let Some(tab) = self.tab_mut() {
            tab.decoding.form.module.load(path);
        } else {
            self.compare.encodings.module.load(path);
            self.compare.encodings.edited();
        }
    }

    pub(crate) fn show_comparison(&mut self, comparison: Comparison) {
        (self.screen, self.compare.shown) = (Screen::Compare, comparison);
    }

    /// Compares the encodings of the selected message, or of the Data value selected in it.
    pub(crate) fn compare_encodings(&mut self, whole: bool) {
        let Screen::Tab(place) = self.screen else { return };
        match self.compare.encodings.take(&self.tabs[place], whole, &self.waker) {
            Ok(()) => self.show_comparison(Comparison::Encodings),
            Err(reason) => self.complain(format!("Cannot compare: {reason}")),
        }
    }

    /// Puts the selected message on one side, and shows both once the other side has one too.
    pub(crate) fn compare_as(&mut self, side: usize) {
        let Some((id, Some(number))) = self.tab().map(|tab| (tab.id, tab.selected)) else { return };
        let sides = &mut self.compare.messages.sides;
        (sides[side].tab, sides[side].number) = (Some(id), number);
        match sides[1 - side].tab.is_some() || !sides[1 - side].text.is_empty() {
            true => self.show_comparison(Comparison::Messages),
            false => self.inform(format!("Message {number} is chosen. Now choose the other side.")),
        }
    }

    /// Opens a file dialog, on a thread so that the window goes on.
    pub(crate) fn pick(&mut self, purpose: Purpose) {
        if self.picking.is_some() {
            return;
        }
        let pickers = self.pickers;
        let name = match &self.dialog {
            Some(Dialog::Export(form)) => form.file_name(),
            _ => String::new(),
        };
        let task = Task::spawn(&self.waker, move |_| {
            Ok(match purpose {
                Purpose::Capture => (pickers.open)("Open captures"),
                Purpose::Module => (pickers.open)("Open an ASN.1 module"),
                Purpose::Export => (pickers.save)(&name).into_iter().collect(),
            })
        });
        self.picking = Some((purpose, Instant::now(), task));
    }

    fn take_picked(&mut self) {
        let Some((purpose, since, task)) = &self.picking else { return };
        let Some(paths) = task.poll(Duration::ZERO) else { return };
        // With no portal and no zenity, the dialog answers as if cancelled, faster than anyone can.
        let (purpose, never_shown) = (*purpose, since.elapsed() < Duration::from_millis(700));
        self.picking = None;
        let paths = paths.unwrap_or_default();
        if paths.is_empty() && never_shown {
            self.inform("This system shows no file dialog. Type the path, or drop the file here.");
            if purpose == Purpose::Capture {
                self.dialog = Some(Dialog::OpenPath(String::new()));
            }
        }
        for path in paths {
            match (purpose, &mut self.dialog) {
                (Purpose::Capture, _) => self.open_file(path),
                (Purpose::Module, _) => self.load_module(&path),
                (Purpose::Export, Some(Dialog::Export(form))) => {
                    form.path = path.display().to_string();
                }
                (Purpose::Export, _) => {}
            }
        }
    }

    /// Takes in what the worker threads have finished. Called once for each frame.
    pub(crate) fn poll(&mut self) {
        self.take_picked();
        self.poll_export();
        self.tabs.iter_mut().for_each(Tab::poll);
        let compare = &mut self.compare;
        match compare.shown {
            _ if self.screen != Screen::Compare => {}
            Comparison::Encodings => compare.encodings.poll(&self.waker),
            Comparison::Messages => compare.messages.poll(&self.tabs, &self.options, &self.waker),
            Comparison::Number => compare.number.poll(),
        }
        if let Err(error) = self.settings.save_choices() {
            self.complain(format!("Cannot save the settings: {error}"));
        }
    }

    /// Whether there is progress to show.
    pub(crate) fn is_busy(&self) -> bool {
        self.export.is_some()
            || self.picking.is_some()
            || self.tab().is_some_and(Tab::is_busy)
            || (self.screen == Screen::Compare && self.compare.is_busy())
    }

    pub(crate) fn shut_down(&mut self) {
        if let Err(error) = self.settings.save() {
            eprintln!("cannot save the settings: {error}");
        }
        // Waiting lets the export remove its unfinished file.
        if let Some((_, task)) = self.export.take() {
            task.cancel();
            task.poll(Duration::from_secs(2));
        }
    }
}

/// A path as people type or paste it: in quotes, or from their home folder.
pub(crate) fn typed_path(text: &str) -> PathBuf {
    let text = text.trim().trim_matches(['"', '\'']);
    let text = text.strip_prefix("file://").unwrap_or(text);
    match (text.strip_prefix("~/"), std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => text.into(),
    }
}

/// A count with its thousands set apart.
pub(crate) fn grouped(count: impl ToString) -> String {
    let mut digits = count.to_string();
    for place in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(place, ',');
    }
    digits
}

/// Such as `1 message` or `35,040 rows`.
pub(crate) fn counted(count: impl ToString, noun: &str) -> String {
    let count = grouped(count);
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}
