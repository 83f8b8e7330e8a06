//! What several protocols share: the FT1.2 frame and the ASDU of IEC 60870-5.

pub(super) mod asdu;
pub(super) mod ft12;
pub(super) mod widths;
