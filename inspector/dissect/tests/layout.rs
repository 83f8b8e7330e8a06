//! Holds the source to the layout in docs/architecture.md: imports go one way, and nothing here
//! touches the operating system.
#![cfg(test)]

use std::fs;
use std::path::{Path, PathBuf};

/// A module may import those of earlier tiers, and no other of its own.
const TIERS: [&[&str]; 4] = [
    &["model"],
    &["api", "codecs"],
    &["input", "framer", "meaning", "export", "protocols", "samples"],
    &["decoder", "compare"],
];

/// The parts of `std` that belong to the program.
const SYSTEM: [&str; 14] = [
    "std::fs",
    "std::path",
    "std::thread",
    "std::time",
    "std::env",
    "std::process",
    "std::os",
    "TcpStream",
    "TcpListener",
    "UdpSocket",
    "stdin(",
    "stdout(",
    "println!",
    "::now(",
];

/// The path of each module, and its code without tests and comments.
fn modules(folder: &Path, above: &[String], found: &mut Vec<(Vec<String>, String)>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let own = Some(name.to_owned()).filter(|name| name != "mod");
        let module: Vec<_> = above.iter().cloned().chain(own).collect();
        if path.is_dir() && name != "tests" {
            modules(&path, &module, found);
        } else if !["lib", "tests", "testing"].contains(&name) {
            let text = fs::read_to_string(&path).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
            found.push((module, lines.collect::<Vec<_>>().join("\n")));
        }
    }
}

/// What is wrong with one module.
fn faults(module: &[String], code: &str) -> Vec<String> {
    let mut faults: Vec<_> =
        SYSTEM.into_iter().filter(|it| code.contains(it)).map(Into::into).collect();
    let is_path = |character: char| character.is_alphanumeric() || "_:{*".contains(character);
    for path in code.split(|character| !is_path(character)) {
        let mut target: Vec<&str> = match path.split("::").next() {
            Some("crate" | "super") if path.contains("::") => {
                module.iter().map(|it| &**it).collect()
            }
            // A group right after `std` would hide its members from the search above.
            _ if path.starts_with("std::{") => Vec::new(),
            _ => continue,
        };
        for part in path.split("::") {
            match part {
                "crate" => target.clear(),
                "super" => _ = target.pop(),
                part => target.push(part),
            }
        }
        if !may_import(module, &target) {
            faults.push(path.to_owned());
        }
    }
    faults
}

fn may_import(module: &[String], target: &[&str]) -> bool {
    let tier = |name: &str| TIERS.iter().position(|tier| tier.contains(&name));
    match (module, target) {
        ([from, protocol, ..], ["protocols", other, ..]) if from == "protocols" => {
            protocol == other || *other == "common"
        }
        ([from, ..], [to, ..]) => from == to || tier(to).is_some() && tier(to) < tier(from),
        _ => false,
    }
}

#[test]
fn imports_go_one_way() {
    let mut found = Vec::new();
    modules(&PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut found);
    assert!(found.len() > 100);
    let mut wrong = Vec::new();
    for (module, code) in found {
        assert!(TIERS.concat().contains(&&*module[0]), "{} is in no tier", module[0]);
        let name = module.join("::");
        wrong
            .extend(faults(&module, &code).into_iter().map(|fault| format!("{name} uses {fault}")));
    }
    assert_eq!(wrong, [""; 0]);
}

#[test]
fn each_kind_of_fault_is_seen() {
    for (module, code, is_allowed) in [
        ("input::log", "use crate::api::Sink; use super::lines::Line;", true),
        ("protocols::dlms::link", "use crate::protocols::common::ft12;", true),
        ("model::time", "use crate::api::Info;", false),
        ("input::log", "use crate::framer::Output;", false),
        ("input::log", "use super::super::framer::Output;", false),
        ("input::log", "use crate::{api, framer};", false),
        ("framer", "let list = crate::protocols::PROTOCOLS;", false),
        ("protocols::iec104", "use super::iec101::widths;", false),
        ("protocols::common::ft12", "use crate::protocols::dlms::probe;", false),
        ("decoder", "use std::time::Instant;", false),
        ("decoder", "use std::{fmt, fs};", false),
    ] {
        let module: Vec<_> = module.split("::").map(str::to_owned).collect();
        assert_eq!(faults(&module, code).is_empty(), is_allowed, "{code}");
    }
}
