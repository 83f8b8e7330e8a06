//! The ASDUs of IEC 60870-5-101 and -104.

use super::{Report, Want};
use crate::options::Sizes;

/// How well an ASDU agrees with a set of field widths.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    /// Its objects fill it exactly, and its cause of transmission exists.
    Exact {
        /// Its originator address is absent or 0.
        plain_originator: bool,
    },
    /// Its type is private, so its length says nothing.
    Unknown,
    /// It cannot have these widths.
    No,
}

/// Judges whether `bytes` is an ASDU with these widths.
pub fn fit(_bytes: &[u8], _sizes: Sizes) -> Fit {
    Fit::Unknown
}

pub(super) fn examine(_bytes: &[u8], _sizes: Sizes, _want: Want, _report: &mut Report) {}
