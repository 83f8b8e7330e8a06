//! Grid lines at round numbers and round times, and their labels.

use axdr_dissect::model::Time;
use egui_plot::{GridInput, GridMark};

const DAY: f64 = 86_400.0;
const STEPS: [f64; 21] = [
    0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 15.0, 30.0, 60.0, 300.0,
    900.0, 1800.0, 3600.0, 10_800.0, 21_600.0,
];

pub(super) fn time_marks(input: GridInput) -> Vec<GridMark> {
    // The base step is 8 points wide, and a label needs about 100.
    let least = input.base_step_size * 12.0;
    let days = || DAY * (least / DAY).log2().ceil().exp2();
    every(STEPS.into_iter().find(|step| *step >= least).unwrap_or_else(days), input.bounds)
}

/// Steps of 1, 2 or 5 times a power of ten, and none smaller than `least`.
pub(super) fn number_marks(least: f64, bounds: (f64, f64)) -> Vec<GridMark> {
    let power = 10_f64.powf(least.log10().floor());
    let step = [1.0, 2.0, 5.0].into_iter().map(|times| times * power).find(|step| *step >= least);
    every(step.unwrap_or(10.0 * power), bounds)
}

fn every(step_size: f64, (low, high): (f64, f64)) -> Vec<GridMark> {
    let first = (low / step_size).ceil();
    let values = (0..200).map(|count| (first + f64::from(count)) * step_size);
    values.take_while(|value| *value <= high).map(|value| GridMark { value, step_size }).collect()
}

/// With as many digits as tell a mark from the next.
pub(super) fn number_label(GridMark { value, step_size }: GridMark) -> String {
    let power = |number: f64| (number.abs().log10() + 1e-9).floor();
    if value == 0.0 {
        "0".into()
    } else if value.abs() >= 1e12 || step_size < 1e-9 {
        format!("{value:.*e}", (power(value) - power(step_size)).min(16.0) as usize)
    } else {
        format!("{value:.*}", -power(step_size) as usize)
    }
}

fn iso(at: f64, has_date: bool) -> String {
    let milliseconds = (at * 1000.0).round() as i64;
    let nanos = milliseconds.rem_euclid(1000) as u32 * 1_000_000;
    Time { seconds: milliseconds.div_euclid(1000), nanos, offset: None, has_date }.to_string()
}

pub(super) fn date(at: f64) -> String {
    iso(at, true).split('T').next().unwrap_or_default().into()
}

/// The time of day, or the date where a day begins.
pub(super) fn time_label(mark: GridMark, dated: bool) -> String {
    match &*iso(mark.value, false) {
        "00:00:00" if dated => date(mark.value),
        time if mark.step_size >= 60.0 => time.strip_suffix(":00").unwrap_or(time).into(),
        time => time.into(),
    }
}
