//! `decode --rust-type`: the structs that read a message's COSEM Data.

use axdr_dissect::decoder::Options;
use axdr_dissect::export::rust_type;
use axdr_dissect::model::{Layer, Node};

use super::failure::{Failure, Outcome, note, print};
use super::selection::Selection;
use crate::source::{Input, Reader};

pub(super) fn run(
    input: Input,
    options: &Options,
    selection: &Selection,
) -> Result<Outcome, Failure> {
    let name = input.name.clone();
    let unreadable = |error| Failure::about(&name, error);
    let (mut reader, mut found) = (Reader::new(input, options).map_err(unreadable)?, None);
    for record in &mut reader {
        if selection.contains(record.index) {
            let layers = options.dissect(&record).tree();
            let types = layers.iter().rev().map(types).find(|types| !types.is_empty());
            found = types.map(|types| (record.index, types));
        }
        if found.is_some() || selection.ends_by(record.index) {
            break;
        }
    }
    reader.finish().map_err(unreadable)?;

    let Some((index, types)) = found else {
        note(format_args!("{name}: found no COSEM Data; --summary shows what is there"));
        return Ok(Outcome::Partial);
    };
    let mut outcome = Outcome::Complete;
    for (number, source) in (1..).zip(&types) {
        match source {
            Ok(source) if types.len() == 1 => print(source)?,
            Ok(source) => print(in_module(number, source))?,
            Err(why) => {
                note(format_args!("{name}: message {index}, value {number}: {why}"));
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
            Some(data) if node.is_data => types.push(rust_type(data)),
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
