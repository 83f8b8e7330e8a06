//! The inspector's library against the generator and the other crates.
#![cfg(test)]

mod damage;
mod rust_type;
mod samples;

use axdr_dissect::decoder::Options;
use axdr_dissect::model::Record;
use axdr_dissect::samples::{SAMPLES, Sample};

fn sample(name: &str) -> &'static Sample {
    SAMPLES.iter().find(|sample| sample.name == name).unwrap()
}

fn options(sample: &Sample) -> Options {
    let mut options = Options::default();
    sample.lend_keys(&mut options.preferences.keys);
    options
}

fn records(capture: &[u8], options: &Options) -> Vec<Record> {
    axdr_dissect::decoder::records(capture, options).collect()
}
