//! Tests that cross the crates of this workspace.

pub mod generate;

#[cfg(doctest)]
#[doc = include_str!("../../docs/client-guide.md")]
struct ClientGuide;

#[cfg(doctest)]
#[doc = include_str!("../../docs/data.md")]
struct CosemData;

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;
