//! Numbers that vary, and are the same on every machine and with every dependency.

/// A 64-bit linear congruential generator.
pub(super) struct Random(pub(super) u64);

impl Random {
    pub(super) fn next(&mut self) -> u32 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 32) as u32
    }

    pub(super) fn below(&mut self, limit: u32) -> u32 {
        self.next() % limit
    }

    /// A number no further than `spread` from `middle`.
    pub(super) fn near(&mut self, middle: i32, spread: u32) -> i32 {
        middle + self.below(2 * spread + 1).cast_signed() - spread.cast_signed()
    }
}
