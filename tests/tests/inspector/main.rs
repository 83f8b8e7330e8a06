//! The inspector's library against the generator and the other crates.
#![cfg(test)]

mod damage;
mod rust_type;
mod samples;

use std::ops::ControlFlow;

use axdr_dissect::message::Message;
use axdr_dissect::options::Options;
use axdr_dissect::pipeline;
use axdr_dissect::samples::{SAMPLES, Sample};

fn sample(name: &str) -> &'static Sample {
    SAMPLES.iter().find(|sample| sample.name == name).unwrap()
}

fn options(sample: &Sample) -> Options {
    let mut options = Options::default();
    sample.lend_keys(&mut options.keys);
    options
}

fn messages(mut capture: &[u8], options: &Options) -> Vec<Message> {
    let mut messages = Vec::new();
    pipeline::read(&mut capture, options, &mut |message| {
        messages.push(message);
        ControlFlow::Continue(())
    })
    .unwrap();
    messages
}
