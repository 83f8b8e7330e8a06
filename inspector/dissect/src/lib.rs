//! From files to messages to trees: the decoding behind `axdr-inspector`.
//!
//! This crate is internal to that program, and its interface may change in any release.
//! It knows no window and no terminal.
#![doc(hidden)]

pub mod capture;
pub mod compare;
mod container;
pub mod element;
pub mod export;
pub mod hex;
pub mod link;
pub mod message;
pub mod options;
pub mod pipeline;
pub mod reading;
pub mod samples;
pub mod schema;
mod stream;
pub mod text;
pub mod time;
pub mod tree;
