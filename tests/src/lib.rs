//! Tests that cross the crates of this workspace.

pub mod generate;
