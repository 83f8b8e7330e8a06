//! `decode --rust-type`: the structs that read a message's COSEM Data.

use std::ops::ControlFlow;

use axdr_dissect::message::{Want, dlms};
use axdr_dissect::model::{Layer, Node};
use axdr_dissect::options::Options;
use axdr_dissect::pipeline;

use super::failure::{Failure, Outcome, note, print};
use super::input::Input;
use super::selection::Selection;

pub(super) fn run(
    mut input: Input,
    options: &Options,
    selection: &Selection,
) -> Result<Outcome, Failure> {
    let mut found = None;
    pipeline::read(&mut input.reader, options, &mut |message| {
        if found.is_none() && selection.contains(message.index) {
            let report = message.examine(options, Want { tree: true, ..Want::default() });
            let types = report.layers.iter().rev().map(types).find(|types| !types.is_empty());
            found = types.map(|types| (message.index, types));
        }
        match found.is_some() || selection.ends_by(message.index) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    })
    .map_err(|error| Failure::about(&input.name, error))?;

    let Some((index, types)) = found else {
        note(format_args!("{}: found no COSEM Data; --summary shows what is there", input.name));
        return Ok(Outcome::Partial);
    };
    let mut outcome = Outcome::Complete;
    for (number, source) in (1..).zip(&types) {
        match source {
            Ok(source) if types.len() == 1 => print(source)?,
            Ok(source) => print(in_module(number, source))?,
            Err(why) => {
                note(format_args!("{}: message {index}, value {number}: {why}", input.name));
                outcome = Outcome::Partial;
                continue;
            }
        };
    }
    Ok(outcome)
}

/// The Rust source for each outermost Data value of a layer.
fn types(layer: &Layer) -> Vec<Result<String, String>> {
    let mut types = Vec::new();
    let mut pending: Vec<&Node> = layer.nodes.iter().rev().collect();
    while let Some(node) = pending.pop() {
        match layer.bytes.get(node.bytes.clone()) {
            Some(data) if node.is_data => types.push(dlms::rust_type(data)),
            _ => pending.extend(node.children.iter().rev()),
        }
    }
    types
}

/// The values of one message each get a module, for their structs have the same names.
fn in_module(number: u32, source: &str) -> String {
    let indented = |line: &str| format!("    {line}").trim_end().to_owned() + "\n";
    let body: String = source.lines().map(indented).collect();
    format!("{}pub mod value_{number} {{\n{body}}}\n", if number > 1 { "\n" } else { "" })
}
