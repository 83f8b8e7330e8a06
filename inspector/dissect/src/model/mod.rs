//! The types that every stage shares. This module imports no other.

mod finding;
pub mod hex;
pub mod limits;
mod origin;
mod preferences;
mod reading;
pub mod text;
mod time;
mod tree;
mod value;

pub use finding::{Finding, Status};
pub use origin::{Direction, Origin, Place};
pub use preferences::{Keys, Sizes};
pub use reading::{Address, Quality, Reading};
pub use time::Time;
pub use tree::{BitGrid, Label, Layer, Node, Part, Role};
pub use value::Value;
