//! Says which system library is missing when the window cannot start.
//!
//! The libraries are loaded at run time, and some loaders panic when one is not there.

use std::panic::{self, AssertUnwindSafe};

/// The start of each library's file name, and its package in Debian and Ubuntu.
const PACKAGES: [(&str, &str); 10] = [
    ("libxkbcommon-x11.so", "libxkbcommon-x11-0"),
    ("libxkbcommon.so", "libxkbcommon0"),
    ("libXcursor.so", "libxcursor1"),
    ("libXi.so", "libxi6"),
    ("libX11-xcb.so", "libx11-xcb1"),
    ("libX11.so", "libx11-6"),
    ("libxcb.so", "libxcb1"),
    ("libXrender.so", "libxrender1"),
    ("libwayland-client.so", "libwayland-client0"),
    ("libwayland-egl.so", "libwayland-egl1"),
];

/// Runs the window, and puts a failure to start in the user's terms.
pub(super) fn guard(run: impl FnOnce() -> eframe::Result) -> Result<(), String> {
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if panic.payload_as_str().and_then(missing_library).is_none() {
            report(panic);
        }
    }));
    match panic::catch_unwind(AssertUnwindSafe(run)) {
        Ok(result) => result.map_err(|error| explain(&error)),
        Err(payload) => {
            let text = payload.downcast_ref::<String>().map(String::as_str);
            match text.or_else(|| payload.downcast_ref().copied()).and_then(missing_library) {
                Some(reason) => Err(reason),
                None => panic::resume_unwind(payload),
            }
        }
    }
}

fn explain(error: &eframe::Error) -> String {
    use eframe::Error::{Glutin, NoGlutinConfigs, OpenGL};
    let cause: &dyn std::fmt::Display = match error {
        Glutin(cause) => cause,
        NoGlutinConfigs(_, cause) => cause,
        OpenGL(cause) => cause,
        _ => return explain_windowing(&error.to_string()),
    };
    let needs = "; it needs libGL.so.1 or libEGL.so.1 and a driver \
                 (in Debian and Ubuntu, install the packages libgl1 and libgl1-mesa-dri)";
    format!("OpenGL did not start ({cause}){}", if cfg!(target_os = "linux") { needs } else { "" })
}

fn explain_windowing(text: &str) -> String {
    // winit starts with a place in its own source.
    let cause = text.split_once(".rs:").and_then(|(_, rest)| rest.split_once(": "));
    let cause = cause.map_or(text, |(_, cause)| cause).trim_end_matches('.');
    let library = if cause.contains("xlib") { failed_xlib() } else { None };
    missing_library(library.as_deref().unwrap_or(cause))
        .unwrap_or_else(|| format!("there is no display ({cause})"))
}

/// winit says only that one of these failed to load.
#[cfg(target_os = "linux")]
fn failed_xlib() -> Option<String> {
    let failure = (x11_dl::xlib::Xlib::open().err())
        .or_else(|| x11_dl::xcursor::Xcursor::open().err())
        .or_else(|| x11_dl::xlib_xcb::Xlib_xcb::open().err())
        .or_else(|| x11_dl::xinput2::XInput2::open().err());
    failure.map(|failure| failure.to_string())
}

#[cfg(not(target_os = "linux"))]
fn failed_xlib() -> Option<String> {
    None
}

fn missing_library(text: &str) -> Option<String> {
    // winit's Wayland back end does not give the file's name.
    let text = text.replace("wayland library could not be loaded", "libwayland-client.so");
    let (library, package) = PACKAGES.iter().find(|(library, _)| text.contains(library))?;
    Some(format!(
        "the system library {library} could not be loaded \
         (in Debian and Ubuntu, install the package {package})"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_loader_that_panics_gives_a_message() {
        let reason = guard(|| panic!("Library libxkbcommon-x11.so could not be loaded."));
        let expected = "the system library libxkbcommon-x11.so could not be loaded \
                        (in Debian and Ubuntu, install the package libxkbcommon-x11-0)";
        assert_eq!(reason.unwrap_err(), expected);
        assert_eq!(missing_library("index out of bounds"), None);
    }

    #[test]
    fn no_path_of_the_build_is_shown() {
        let reason = explain_windowing("os error at /src/mod.rs:765: DISPLAY is not set.");
        assert_eq!(reason, "there is no display (DISPLAY is not set)");
    }
}
