//! Drives the whole window as a user would, through what a screen reader sees of it.

mod comparing;
mod getting_in;
mod getting_out;
mod inspecting;
mod list;
#[cfg(target_os = "linux")]
mod loading;
mod manners;
mod readings;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use axdr_dissect::decoder::Options;
use egui::{Event, Key, Modifiers, OutputCommand, PointerButton, Pos2, Role};
use egui_kittest::kittest::{NodeT, Queryable};
use egui_kittest::{Harness, Node};
use tempfile::TempDir;

use super::state::{App, Pickers, Purpose, SettingsFile, Tab};
use super::view;
use crate::store::Waker;

/// Two registers are read, and then a response is cut short.
const SESSION: &str = "\
TX: c0 01 c1 0003 0100010800ff 02 00
RX: c4 01 c1 00 06 000004d2
TX: c0 01 c2 0003 0100200700ff 02 00
RX: c4 01 c2 00 12 08fd
TX: c0 01 c3 0001 0000600100ff 02 00
RX: c4 01 c3 00 02 02 11 07 12 00
";

/// Object 100 of station 1 as a short float: 1.5, then 9.0 marked invalid, then 2.5. Then object 1001.
const MEASURANDS: &str = "\
68 12 0000 0000 0d 01 0300 0100 640000 0000c03f 00
68 12 0200 0000 0d 01 0300 0100 640000 00001041 80
68 12 0400 0000 0d 01 0300 0100 640000 00002040 00
68 12 0600 0000 0d 01 0300 0100 e90300 00004842 00
";

/// Only a task that is stuck takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

const NO_DIALOGS: Pickers = Pickers { open: |_| Vec::new(), save: |_| None };

struct Window {
    harness: Harness<'static, App>,
    folder: TempDir,
    clipboard: String,
}

impl Window {
    fn new() -> Self {
        Self::start(tempfile::tempdir().unwrap(), NO_DIALOGS)
    }

    /// Starts at the smallest size that the layout must hold, with its settings in `folder`.
    fn start(folder: TempDir, pickers: Pickers) -> Self {
        let file = SettingsFile::load(Some(folder.path().join("settings.json")));
        let settings = file.now.clone();
        let harness = Harness::builder()
            .with_size([1024.0, 640.0])
            .with_step_dt(0.05)
            .with_context_setup(move |context| view::install(context, &settings))
            .build_ui_state(show, App::new(file, Options::default(), pickers, Waker::default()));
        Self { harness, folder, clipboard: String::new() }
    }

    /// A window with this text open as a file.
    fn with(text: &str) -> Self {
        let mut window = Self::new();
        let path = window.write("capture.log", text);
        window.harness.state_mut().open_file(path);
        window.settle();
        window
    }

    fn write(&self, name: &str, text: &str) -> PathBuf {
        let path = self.folder.path().join(name);
        std::fs::write(&path, text).unwrap();
        path
    }

    fn app(&self) -> &App {
        self.harness.state()
    }

    fn tab(&self) -> &Tab {
        self.app().tab().unwrap()
    }

    /// Runs until the worker threads are done and nothing asks for another frame.
    fn settle(&mut self) {
        self.settle_within(PATIENCE);
    }

    fn settle_within(&mut self, patience: Duration) {
        let (started, mut frames) = (Instant::now(), 0);
        while frames < 3 || self.harness.ctx.has_requested_repaint() {
            self.harness.step();
            for command in &self.harness.output().platform_output.commands {
                if let OutputCommand::CopyText(text) = command {
                    self.clipboard.clone_from(text);
                }
            }
            frames += 1;
            assert!(frames < 200, "it keeps repainting: {:?}", self.harness.ctx.repaint_causes());
            if self.app().is_busy() {
                assert!(started.elapsed() < patience, "a task is stuck: {:#?}", self.texts());
                frames = 0;
                std::thread::sleep(Duration::from_millis(5));
            }
        }
        self.harness.check_accessibility();
    }

    fn send(&mut self, events: impl IntoIterator<Item = Event>) {
        self.harness.input_mut().events.extend(events);
        self.settle();
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        let event =
            |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
        self.send([event(true), event(false)]);
    }

    fn key(&mut self, key: Key) {
        self.press(Modifiers::NONE, key);
    }

    fn ctrl(&mut self, key: Key) {
        self.press(Modifiers::COMMAND, key);
    }

    fn click_at(&mut self, pos: Pos2, button: PointerButton) {
        // Long enough after the last click not to make a double one.
        self.harness.run_steps(8);
        let event =
            |pressed| Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE };
        self.send([Event::PointerMoved(pos)]);
        self.send([event(true), event(false)]);
    }

    /// The last widget whose name starts so, which is the one in a menu or dialog if there is one.
    #[track_caller]
    fn find(&self, start: &str) -> Node<'_> {
        let named = |exactly: bool| {
            let fits = |name: String| if exactly { name == start } else { name.starts_with(start) };
            self.nodes().filter(|node| fits(name(node))).last()
        };
        named(true)
            .or_else(|| named(false))
            .unwrap_or_else(|| panic!("no {start:?} in {:#?}", self.texts()))
    }

    #[track_caller]
    fn click(&mut self, start: &str) {
        self.click_at(self.find(start).rect().center(), PointerButton::Primary);
    }

    #[track_caller]
    fn right_click(&mut self, start: &str) {
        self.click_at(self.find(start).rect().center(), PointerButton::Secondary);
    }

    /// Replaces the text of a field.
    #[track_caller]
    fn fill(&mut self, field: &str, text: &str) {
        self.find(field).focus();
        self.settle();
        self.ctrl(Key::A);
        self.key(Key::Backspace);
        self.send([Event::Paste(text.into())]);
    }

    #[track_caller]
    fn choose(&mut self, list: &str, item: &str) {
        self.click(list);
        self.find(item).scroll_to_me();
        self.settle();
        self.click(item);
    }

    fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        self.harness.query_all_by(|node| node.role() != Role::TextRun)
    }

    fn texts(&self) -> Vec<String> {
        self.nodes().map(|node| name(&node)).filter(|name| !name.is_empty()).collect()
    }

    fn shows(&self, text: &str) -> bool {
        self.texts().iter().any(|name| name.contains(text))
    }

    #[track_caller]
    fn expect(&self, text: &str) {
        assert!(self.shows(text), "no {text:?} in {:#?}", self.texts());
    }

    /// The names of the rows, tree items or cells that are selected.
    fn selected(&self, role: Role) -> Vec<String> {
        let is_selected = |node: &Node<'_>| {
            let node = node.accesskit_node();
            node.role() == role && node.toggled() == Some(egui::accesskit::Toggled::True)
        };
        self.nodes().filter(is_selected).map(|node| name(&node)).collect()
    }

    /// The numbers of the messages that the list draws.
    fn listed(&self) -> Vec<u64> {
        let rows = self.nodes().filter(|node| node.accesskit_node().role() == Role::Row);
        let number = |name: String| name.trim_start_matches("↔ ").split_once(" | ")?.0.parse().ok();
        rows.filter_map(|row| number(name(&row))).collect()
    }
}

#[test]
#[should_panic(expected = "a task is stuck")]
fn a_stuck_task_fails_its_test() {
    let never = |_: &str| loop {
        std::thread::park();
    };
    let pickers = Pickers { open: never, ..NO_DIALOGS };
    let mut window = Window::start(tempfile::tempdir().unwrap(), pickers);
    window.harness.state_mut().pick(Purpose::Capture);
    window.settle_within(Duration::from_millis(50));
}

/// Gives the views the whole window, without the margin that the harness adds.
fn show(ui: &mut egui::Ui, app: &mut App) {
    let whole = ui.ctx().content_rect();
    let mut ui = ui.new_child(egui::UiBuilder::new().max_rect(whole));
    ui.set_clip_rect(whole);
    view::show(&mut ui, app);
}

fn name(node: &Node<'_>) -> String {
    let node = node.accesskit_node();
    node.label().or_else(|| node.value().filter(|_| node.role() == Role::Label)).unwrap_or_default()
}

/// A request for a load profile, and its response: a time and two counters each quarter of an hour.
fn profile(rows: u32) -> String {
    let row = |row: u32| {
        let (day, hour, minute) = (row / 96, row / 4 % 24, row % 4 * 15);
        let (year, month, day) = (2024 + day / 336, day / 28 % 12 + 1, day % 28 + 1);
        let time = format!("{year:04x}{month:02x}{day:02x}ff{hour:02x}{minute:02x}0000000000");
        format!("0203090c{time}06{:08x}12{:04x}", 1000 + row * 10, 7 + row % 2)
    };
    let buffer: String = (0..rows).map(row).collect();
    format!("TX: c001c100070100630100ff0200\nRX: c401c1000182{rows:04x}{buffer}\n")
}
