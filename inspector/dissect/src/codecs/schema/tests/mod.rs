mod limits;
mod modules;
mod values;

use super::{Choice, Module, Rules};
use crate::model::hex::{self, Hex};

/// The type `T` of a module.
fn choice(module: &str) -> Choice {
    Choice::new(module, "T").unwrap()
}

fn encoded(choice: &Choice, json: &str, rules: Rules) -> String {
    Hex(&choice.read_json(json).unwrap().encode(rules).bytes).to_string()
}

/// The JSON, or else the first problem.
fn decoded(choice: &Choice, hex: &str) -> String {
    let decoded = choice.decode(&hex::parse(hex).unwrap());
    match decoded.instance {
        Some(instance) => instance.to_json(),
        None => format!("{}: {}", decoded.findings[0].offset, decoded.findings[0].message),
    }
}

/// Holds a value and its A-XDR to each other, in both directions.
#[track_caller]
fn both_ways(module: &str, json: &str, axdr: &str) {
    let choice = choice(module);
    assert_eq!(encoded(&choice, json, Rules::Axdr), axdr, "{module}");
    assert_eq!(decoded(&choice, axdr), json, "{module}");
}

fn refusal(module: &str) -> String {
    Module::parse(module).unwrap_err().to_string()
}
