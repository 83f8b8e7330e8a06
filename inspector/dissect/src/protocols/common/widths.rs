//! The sets of field widths that an ASDU in an FT1.2 frame can have.

use super::asdu::{Fit, fit};
use super::ft12;
use crate::model::Sizes;

/// How many there are.
pub(crate) const SETS: usize = 36;

/// Every set of widths. Of sets that nothing else tells apart, the usual one comes first.
pub(crate) fn all() -> impl Iterator<Item = Sizes> {
    [1, 2, 0].into_iter().flat_map(|link| {
        [2, 3, 1].into_iter().flat_map(move |ioa| {
            [(1, 2), (1, 1), (2, 2), (2, 1)].map(|(cot, common_address)| Sizes {
                link,
                cot,
                common_address,
                ioa,
            })
        })
    })
}

/// How well the ASDU of a frame agrees with these widths.
pub(crate) fn fit_frame(frame: &[u8], sizes: Sizes) -> Fit {
    ft12::asdu(frame, sizes.link).map_or(Fit::No, |asdu| fit(asdu, sizes))
}

/// Whether some set of widths makes a standard ASDU of this frame.
pub(crate) fn any_fits(frame: &[u8]) -> bool {
    all().any(|sizes| matches!(fit_frame(frame, sizes), Fit::Exact { .. }))
}
