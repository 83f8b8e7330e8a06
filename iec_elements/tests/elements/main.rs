//! The crate through its public interface.

#[cfg(feature = "chrono")]
mod chrono_zones;
mod companion;
mod completing;
mod declaring;
mod defaults;
#[cfg(feature = "jiff")]
mod jiff_zones;
mod numbers;
mod patterns;
mod scaling;
mod serde_forms;
mod serde_values;
mod standard;
#[cfg(feature = "std")]
mod system_times;
mod times;

use iec_elements::{Element, Mode};
use proptest::test_runner::{Config, RngSeed};

/// Checks an element against its literal octets of mode 1, in both directions and both modes.
#[track_caller]
fn wire<E: Element + PartialEq + std::fmt::Debug>(
    element: Result<E, iec_elements::Error>,
    octets: &[u8],
) {
    let element = element.expect("the value is in range");
    let reversed: Vec<_> = octets.iter().rev().copied().collect();
    for (mode, octets) in [(Mode::One, octets), (Mode::Two, &reversed)] {
        assert_eq!(element.encode(&mut [0xee; 16], mode).as_deref(), Ok(octets));
        assert_eq!(E::decode(octets, mode), Ok(element));
    }
    assert_eq!(element.check(), Ok(element));
}

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(870), failure_persistence: None, ..Config::default() }
}
