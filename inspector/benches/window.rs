//! The window's targets, measured on its own state and views with no display and no GPU.
//!
//! `cargo bench -p axdr-inspector --no-default-features --bench window -- [CAPTURE…]`

#[allow(dead_code, unused_imports, reason = "the program uses the rest")]
#[path = "../src/source/mod.rs"]
mod source;
#[allow(dead_code, unused_imports, reason = "the program uses the rest")]
#[path = "../src/store/mod.rs"]
mod store;
#[allow(dead_code, unused_imports, reason = "the program uses the rest")]
#[path = "../src/window"]
mod window {
    pub(crate) mod state;
    pub(crate) mod view;
}

use std::fmt::Write;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use axdr_dissect::decoder::Options;
use egui::{Context, Event, Pos2, RawInput, Rect, ViewportId, pos2, vec2};

use crate::store::Waker;
use window::state::{App, Page, Pickers, Scroll, SettingsFile, Tab, grouped};
use window::view;

const FRAMES: usize = 300;
const PROFILE_ROWS: u32 = 35_040;

struct Window {
    context: Context,
    app: App,
    frames: u32,
}

impl Window {
    fn new() -> Self {
        let pickers = Pickers { open: |_| Vec::new(), save: |_| None };
        let app = App::new(SettingsFile::load(None), Options::default(), pickers, Waker::default());
        let context = Context::default();
        view::install(&context, &app.settings.now);
        let mut window = Self { context, app, frames: 0 };
        window.frame(Vec::new());
        window
    }

    fn tab(&mut self) -> &mut Tab {
        self.app.tab_mut().expect("the capture did not open")
    }

    /// Lays out and tessellates one frame. Returns whether it asked for another.
    fn frame(&mut self, events: Vec<Event>) -> bool {
        self.frames += 1;
        let input = RawInput {
            screen_rect: Some(Rect::from_min_size(Pos2::ZERO, vec2(1920.0, 1080.0))),
            time: Some(f64::from(self.frames) / 60.0),
            events,
            ..RawInput::default()
        };
        let mut output = self.context.run_ui(input, |ui| view::show(ui, &mut self.app));
        let shapes = std::mem::take(&mut output.shapes);
        std::hint::black_box(self.context.tessellate(shapes, output.pixels_per_point));
        let repaints = output.viewport_output[&ViewportId::ROOT].repaint_delay < Duration::MAX;
        output.drop_without_applying_deltas();
        repaints
    }

    /// Draws frames as a busy window does, and returns how long it took for `done` to hold.
    fn until(&mut self, done: impl Fn(&App) -> bool) -> Duration {
        let start = Instant::now();
        loop {
            self.frame(Vec::new());
            if done(&self.app) || !self.app.is_busy() {
                return start.elapsed();
            }
            std::thread::sleep(Duration::from_millis(60));
        }
    }

    /// Turns the wheel over a pane, by a few new rows in each frame.
    fn scroll(&mut self, name: &str, over: Pos2, position: impl Fn(&Tab) -> Option<&Scroll>) {
        let wheel = Event::MouseWheel {
            unit: egui::MouseWheelUnit::Point,
            delta: vec2(0.0, -200.0),
            phase: egui::TouchPhase::Move,
            source: egui::MouseWheelSource::Trackpad,
            modifiers: egui::Modifiers::NONE,
        };
        let timed = |_| {
            let start = Instant::now();
            self.frame(vec![Event::PointerMoved(over), wheel.clone()]);
            start.elapsed()
        };
        let mut times: Vec<Duration> = (0..FRAMES).map(timed).collect();
        times.sort();
        let rows = position(self.tab()).map_or(0.0, |scroll| scroll.top);
        assert!(rows > 0.0, "{name} did not scroll");
        let [median, most, worst] = [FRAMES / 2, FRAMES * 99 / 100, FRAMES - 1].map(|at| times[at]);
        println!("  frame, {name}: median {median:.2?}, 99 % {most:.2?}, worst {worst:.2?}");
        self.frame(vec![Event::PointerGone]);
        let repaints = (0..240).map(|_| self.frame(Vec::new())).skip(120).filter(|asked| *asked);
        println!("    repaints asked for in 120 idle frames: {}", repaints.count());
    }
}

/// Linux only.
fn peak_memory() -> String {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
    let kibibytes = line.and_then(|number| number.trim().parse::<u64>().ok());
    kibibytes.map_or("unknown".into(), |size| format!("{} MiB", size >> 10))
}

fn capture(path: PathBuf) {
    println!("{}", path.display());
    let mut window = Window::new();
    let start = Instant::now();
    window.app.open_file(path);
    window.until(|app| app.tab().is_some_and(|tab| tab.selected.is_some()));
    println!("  first rows: {:.0?}", start.elapsed());
    window.until(|_| false);
    let messages = grouped(window.tab().capture.counts().messages);
    println!("  all {messages} messages: {:.2?}", start.elapsed());
    while window.tab().capture.is_collecting() {
        std::thread::sleep(Duration::from_millis(10));
    }
    println!("  all readings: {:.2?}, peak memory {}", start.elapsed(), peak_memory());
    window.scroll("message list", pos2(600.0, 200.0), |tab| Some(&tab.list.grid.scroll));

    window.tab().list.filter.text = "no such text".into();
    window.tab().apply_filter();
    println!("  filter by text: {:.2?}", window.until(|_| false));
    window.tab().page = Page::Readings;
    println!("  showing the series and a plot: {:.0?}", window.until(|_| false));
}

/// A year of quarter hours: a time, a status and four counters in each row.
fn profile() {
    println!("a profile of {} rows", grouped(PROFILE_ROWS));
    let mut hex = format!("c001c1 0007 0100630100ff 02 00\nc401c100 0182{PROFILE_ROWS:04x}");
    for row in 0..PROFILE_ROWS {
        let (day, hour, minute) = (row / 96, row / 4 % 24, row % 4 * 15);
        let (year, month, day) = (2024 + day / 336, day / 28 % 12 + 1, day % 28 + 1);
        let _ = write!(hex, "0206090c{year:04x}{month:02x}{day:02x}ff{hour:02x}{minute:02x}");
        hex.push_str("0000000000 1100");
        (1..=4).for_each(|column| hex.push_str(&format!("06{:08x}", row * column)));
    }
    let mut window = Window::new();
    window.app.open_pasted(hex.replace(' ', ""));
    window.tab().text = None;
    window.until(|_| false);
    let start = Instant::now();
    window.tab().select(2);
    window.until(|_| false);
    println!("  from selecting it to its tree: {:.0?}", start.elapsed());
    window.scroll("tree", pos2(400.0, 800.0), |tab| Some(&tab.inspection.as_ref()?.tree_scroll));
    window.scroll("bytes", pos2(1700.0, 800.0), |tab| Some(&tab.inspection.as_ref()?.bytes_scroll));
    window.tab().page = Page::Profile;
    window.until(|_| false);
    window.scroll("table and plot", pos2(400.0, 300.0), |tab| {
        Some(&tab.inspection.as_ref()?.profile_grid.scroll)
    });
}

fn main() {
    // `cargo test --all-targets` runs this too, but without the flag.
    if std::env::args_os().all(|argument| argument != "--bench") {
        return;
    }
    // Peak memory is that of the process, so the captures go first, and the smallest should.
    let paths = std::env::args_os().skip(1).filter(|argument| argument != "--bench");
    paths.for_each(|path| capture(path.into()));
    profile();
}
