//! Grid lines at round times, for an axis in seconds.

use axdr_dissect::time::Time;
use egui_plot::{GridInput, GridMark};

const DAY: f64 = 86_400.0;
const STEPS: [f64; 21] = [
    0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 15.0, 30.0, 60.0, 300.0,
    900.0, 1800.0, 3600.0, 10_800.0, 21_600.0,
];

pub(super) fn marks(input: GridInput) -> Vec<GridMark> {
    // The base step is 8 points wide, and a label needs about 100.
    let least = input.base_step_size * 12.0;
    let days = || DAY * (least / DAY).log2().ceil().exp2();
    let step_size = STEPS.into_iter().find(|step| *step >= least).unwrap_or_else(days);
    let first = (input.bounds.0 / step_size).ceil();
    let values = (0..200).map(|count| (first + f64::from(count)) * step_size);
    let within = values.take_while(|value| *value <= input.bounds.1);
    within.map(|value| GridMark { value, step_size }).collect()
}

/// The time of day, or the date where a day begins.
pub(super) fn label(mark: GridMark, dated: bool) -> String {
    let milliseconds = (mark.value * 1000.0).round() as i64;
    let (seconds, nanos) =
        (milliseconds.div_euclid(1000), milliseconds.rem_euclid(1000) as u32 * 1_000_000);
    let text = Time { seconds, nanos, offset: None, has_date: dated }.to_string();
    match text.split_once('T').unwrap_or(("", &text)) {
        (date, "00:00:00") if dated => date.into(),
        (_, time) if mark.step_size >= 60.0 => time.strip_suffix(":00").unwrap_or(time).into(),
        (_, time) => time.into(),
    }
}
