//! The protocols: a folder each, and one list. No protocol imports another.

mod common;
mod declared;
mod dlms;
mod iec101;
mod iec104;

use std::sync::LazyLock;

use crate::api::{Protocol, Registry};
pub(crate) use declared::{load_element, load_value};

/// The list. Its order is that of `--help` and of the window's menu.
pub const PROTOCOLS: &[Protocol] = &[dlms::PROTOCOL, iec104::PROTOCOL, iec101::PROTOCOL];

/// The list, with its framings in order.
pub static REGISTRY: LazyLock<Registry> = LazyLock::new(|| Registry::new(PROTOCOLS));
