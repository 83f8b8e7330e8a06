//! The window. `state` knows nothing of drawing, `view` knows nothing of the operating system, and
//! this file joins them to it.

mod startup;
mod state;
#[cfg(test)]
mod tests;
mod view;

use std::path::PathBuf;

use axdr_dissect::decoder::Options;
use axdr_dissect::samples::Sample;

use crate::store::Waker;
use state::{App, Pickers, SettingsFile};

const APP_ID: &str = "axdr-inspector";
const ICON: &[u8] = include_bytes!("../../desktop/axdr-inspector.png");

/// Opens the window on these captures, and returns when it is closed.
pub(crate) fn run(
    files: Vec<PathBuf>,
    samples: Vec<Sample>,
    options: Options,
) -> Result<(), String> {
    let path = dirs::config_dir().map(|folder| folder.join(APP_ID).join("settings.json"));
    let settings = SettingsFile::load(path);
    let viewport = egui::ViewportBuilder::default()
        .with_app_id(APP_ID)
        .with_title(view::TITLE)
        .with_icon(eframe::icon_data::from_png_bytes(ICON).unwrap_or_default())
        .with_inner_size(settings.now.window)
        .with_min_inner_size(state::SMALLEST_WINDOW)
        .with_drag_and_drop(true);
    let native = eframe::NativeOptions { viewport, ..Default::default() };
    startup::guard(|| {
        let create = |creation: &eframe::CreationContext<'_>| {
            let context = creation.egui_ctx.clone();
            view::install(&context, &settings.now);
            let waker = Waker::new(move || context.request_repaint());
            let mut app = App::new(settings, options, PICKERS, waker);
            files.into_iter().for_each(|path| app.open_file(path));
            samples.iter().for_each(|sample| app.open_sample(sample));
            Ok(Box::new(Shell(app)) as Box<dyn eframe::App>)
        };
        eframe::run_native(APP_ID, native, Box::new(create))
    })
}

const PICKERS: Pickers = Pickers {
    open: |title| rfd::FileDialog::new().set_title(title).pick_files().unwrap_or_default(),
    save: |name| rfd::FileDialog::new().set_title("Export").set_file_name(name).save_file(),
};

struct Shell(App);

impl eframe::App for Shell {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        view::show(ui, &mut self.0);
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        self.0.shut_down();
    }
}
