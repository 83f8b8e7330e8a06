//! `From` between the kinds of quality.
//!
//! Flags carry over by name, never by position: CY of a counter lies where SB does. The types
//! that have ER in place of IV take no part, since a bad value would come out as a good one.

use super::{EventQuality, PointQuality};
use crate::{CounterFlags, Quality};

macro_rules! shared {
    ($($one:ident, $other:ident: $flags:tt;)+) => {$(
        shared!(@from $one $other $flags);
        shared!(@from $other $one $flags);
    )+};
    (@from $source:ident $target:ident [$first:ident $($flag:ident)*]) => {
        #[doc = concat!(
            "Keeps ", stringify!($first), $(", ", stringify!($flag),)* " and drops any other flag."
        )]
        impl From<$source> for $target {
            #[inline]
            fn from(source: $source) -> Self {
                let mut target = Self::empty();
                target.set(Self::$first, source.contains($source::$first));
                $(target.set(Self::$flag, source.contains($source::$flag));)*
                target
            }
        }
    };
}

shared! {
    Quality, PointQuality: [BL SB NT IV];
    Quality, EventQuality: [BL SB NT IV];
    PointQuality, EventQuality: [BL SB NT IV];
    CounterFlags, Quality: [IV];
    CounterFlags, PointQuality: [IV];
    CounterFlags, EventQuality: [IV];
}
