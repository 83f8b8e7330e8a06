//! The window while a capture loads. A pipe stands for a file that takes long.

use std::io::{PipeReader, PipeWriter, Write};
use std::os::fd::AsRawFd;

use super::*;
use crate::window::state::{Dialog, ExportForm, Page};

impl Window {
    /// A window that is loading a pipe, which has given the first measurands.
    fn loading() -> (Self, (PipeReader, PipeWriter)) {
        let (mut window, mut pipe) = (Self::new(), std::io::pipe().unwrap());
        pipe.1.write_all(MEASURANDS.as_bytes()).unwrap();
        let path = format!("/proc/self/fd/{}", pipe.0.as_raw_fd());
        window.harness.state_mut().open_file(path.into());
        window.wait_for("4 messages");
        (window, pipe)
    }

    fn tab_mut(&mut self) -> &mut Tab {
        self.harness.state_mut().tab_mut().unwrap()
    }

    /// Draws frames until a text shows, while other work may go on.
    #[track_caller]
    fn wait_for(&mut self, text: &str) {
        let started = Instant::now();
        while !self.shows(text) {
            assert!(started.elapsed() < PATIENCE, "no {text:?} in {:#?}", self.texts());
            std::thread::sleep(Duration::from_millis(5));
            self.harness.step();
        }
    }
}

#[test]
fn the_series_and_their_plot_grow_with_the_capture() {
    let (mut window, (_open, mut pipe)) = Window::loading();
    window.tab_mut().page = Page::Readings;
    window.wait_for("2 series so far");
    window.wait_for("1/100 | M_ME_NC_1 | 2.5 |  |  | 3 | 1 | ");
    window.tab_mut().readings.chart.as_mut().unwrap().selected = Some(1);

    pipe.write_all(MEASURANDS.as_bytes()).unwrap();
    window.wait_for("1/100 | M_ME_NC_1 | 2.5 |  |  | 6 | 2 | ");
    drop(pipe);
    window.settle();
    window.expect("2 series in the whole capture");
    let chart = window.tab().readings.chart.as_ref().unwrap();
    assert_eq!((chart.trace().unwrap().dots.len(), chart.selected), (6, Some(1)));
}

#[test]
fn an_export_fails_and_keeps_the_old_file_when_its_load_stops() {
    let stops: [fn(&mut Tab); 2] = [|tab| tab.loading.task().unwrap().cancel(), Tab::reload];
    for stop in stops {
        let (mut window, _pipe) = Window::loading();
        let path = window.write("old.csv", "old");
        let app = window.harness.state_mut();
        app.dialog =
            Some(Dialog::Export(ExportForm { format: 0, path: path.display().to_string() }));
        app.start_export();
        app.dialog = None;
        stop(window.tab_mut());
        window.wait_for("old.csv: loading was cancelled or started again, so nothing was written");
        assert_eq!(std::fs::read_to_string(path).unwrap(), "old");
    }
}
