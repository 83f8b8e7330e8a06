//! IEC 60870-5-4 elements, built in or declared by the user.

use crate::message::{Report, Want};

/// An element and the mode it is sent in.
#[derive(Debug, Clone)]
pub struct Choice {}

impl Choice {
    pub(crate) fn examine(&self, _bytes: &[u8], _want: Want, _report: &mut Report) {}
}
