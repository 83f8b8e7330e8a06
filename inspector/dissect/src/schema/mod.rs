//! ASN.1 modules read at run time.

use crate::message::{Report, Want};

/// A module and one of its types.
#[derive(Debug, Clone)]
pub struct Choice {}

impl Choice {
    pub(crate) fn examine(&self, _bytes: &[u8], _want: Want, _report: &mut Report) {}
}
