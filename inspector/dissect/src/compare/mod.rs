//! The three comparisons.

pub mod encodings;
pub mod messages;

pub mod number;
#[cfg(test)]
mod tests;
