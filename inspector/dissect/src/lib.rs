//! From files to messages to trees: the decoding behind `axdr-inspector`.
//!
//! This crate is internal to that program, and its interface may change in any release.
//! It knows no window and no terminal.
#![doc(hidden)]

pub mod codecs;
pub mod compare;
mod container;
pub mod export;
pub mod link;
pub mod message;
pub mod model;
pub mod options;
pub mod pipeline;
pub mod samples;
mod stream;
