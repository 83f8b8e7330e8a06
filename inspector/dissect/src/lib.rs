//! From bytes to records to trees: the decoding behind `axdr-inspector`.
//!
//! This crate is internal to that program, and its interface may change in any release. It has no
//! file, socket, thread or clock. Start at [`decoder::Decoder`]; docs/architecture.md has the layout.
#![doc(hidden)]

pub mod api;
pub mod codecs;
pub mod compare;
pub mod decoder;
pub mod export;
mod framer;
mod input;
pub mod meaning;
pub mod model;
pub mod protocols;
pub mod samples;
#[cfg(test)]
mod testing;
