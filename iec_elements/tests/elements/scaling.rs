//! Engineering values, above all at the ends of the range.

use std::fmt::Debug;

use iec_elements::companion::Nva;
use iec_elements::layout::{Field, Interval, Kind};
use iec_elements::types::{Fixed, UnsignedFixed};
use iec_elements::*;
use proptest::prelude::*;

use crate::wire;

element! {
    /// Its range ends between two steps.
    struct Between(u8) = "Between", CP[1..=8] {
        value, with_value: f64 = Field::new("value", Kind::UnsignedFixed(0), 1..=8)
            .within_interval(Interval::Number(0.1, 0.9));
    }

    /// Its range ends on a step.
    struct OnStep(u8) = "OnStep", CP[1..=8] {
        value, with_value: f64 = Field::new("value", Kind::Fixed(3), 1..=8).within(3..=7);
    }
}

impl FixedPoint for Between {}
impl FixedPoint for OnStep {}

/// Factors in hundredths.
const FACTORS: [u32; 6] = [100, 110, 115, 120, 150, 240];

/// Each scale, with its limit in hundredths.
fn scales() -> impl Iterator<Item = (Scale, u32)> {
    (1..=1000).flat_map(|nominal| {
        FACTORS.map(|factor| {
            (Scale::new(nominal.into()).with_factor(f64::from(factor) / 100.0), nominal * factor)
        })
    })
}

/// The float that a parser gives for `digits` × 10^-`places`.
fn decimal(digits: i128, places: u32) -> f64 {
    format!("{digits}e-{places}").parse().expect("it is a number")
}

#[track_caller]
fn survives<E: FixedPoint + PartialEq + Debug>(number: f64, scale: Scale) {
    let element = E::from_f64(number, Overflow::Saturate).expect("it is a number");
    let element = E::from_f64(element.to_f64(), Overflow::Refuse).expect("it is in range");
    for overflow in [Overflow::Refuse, Overflow::Saturate] {
        let back = E::from_engineering(element.to_engineering(scale), scale, overflow);
        assert_eq!(back, Ok(element), "{scale:?}");
    }
}

fn survives_in_every_element(number: f64, scale: Scale) {
    macro_rules! each {
        ($($element:ty),+) => { $(survives::<$element>(number, scale);)+ };
    }
    each!(Nva, F16, F12Right, F12Left, F8Dot1, Uf8, Uf8Dot1, Cp8NormValEr, Cp16NormValErOv);
    each!(Fixed<2>, Fixed<32, 4>, Fixed<24, -3>, Fixed<53>, UnsignedFixed<1>, UnsignedFixed<52>);
    each!(Between, OnStep);
}

#[test]
fn both_ends_survive_on_every_scale() {
    for (scale, _) in scales() {
        survives_in_every_element(f64::NEG_INFINITY, scale);
        survives_in_every_element(f64::INFINITY, scale);
    }
}

#[test]
fn every_normalized_value_survives() {
    for nominal in [3.0, 0.4, -110.0, 1e-307, 1e308] {
        for raw in i16::MIN..=i16::MAX {
            survives::<Nva>(f64::from(raw) / 32768.0, Scale::new(nominal));
        }
    }
}

#[test]
fn full_scale_in_decimal_is_in_range() {
    wire(Nva::from_engineering(-3.6, Scale::new(3.0), Overflow::Refuse), &[0x00, 0x80]);
    for (scale, limit) in scales() {
        let limit = i128::from(limit);
        let least = decimal(-limit, 2);
        wire(Nva::from_engineering(least, scale, Overflow::Refuse), &[0x00, 0x80]);
        wire(F8Dot1::from_engineering(least, scale, Overflow::Refuse), &[0x80]);
        wire(Cp16NormValErOv::from_engineering(least, scale, Overflow::Saturate), &[0x00, 0x80]);

        // 1 - 2^-n has n decimal places.
        let top = |n: u32| decimal(limit * ((1 << n) - 1) * 5_i128.pow(n), 2 + n);
        wire(Nva::from_engineering(top(15), scale, Overflow::Refuse), &[0xff, 0x7f]);
        wire(Uf8::from_engineering(top(8), scale, Overflow::Refuse), &[0xff]);
        wire(Cp16NormValErOv::from_engineering(top(13), scale, Overflow::Saturate), &[0xfc, 0x7f]);

        wire(Between::from_engineering(decimal(limit, 3), scale, Overflow::Refuse), &[26]);
        wire(Between::from_engineering(decimal(limit * 9, 3), scale, Overflow::Refuse), &[230]);
    }
}

#[test]
fn a_value_just_beyond_the_range_still_overflows() {
    for (scale, _) in scales() {
        let top = scale.limit() * 8191.0 / 8192.0;
        for (value, octets) in [
            (-scale.limit() * (1.0 + 1e-14), [0x01, 0x80]),
            (top * (1.0 + 1e-14), [0xfd, 0x7f]),
            (scale.limit(), [0xfd, 0x7f]),
            (f64::INFINITY, [0xfd, 0x7f]),
        ] {
            let refused = Cp16NormValErOv::from_engineering(value, scale, Overflow::Refuse);
            assert!(matches!(refused, Err(Error::OutOfRange { .. })), "{value} {scale:?}");
            wire(Cp16NormValErOv::from_engineering(value, scale, Overflow::Saturate), &octets);
        }
        assert!(Fixed::<53>::from_engineering(scale.limit(), scale, Overflow::Refuse).is_err());
        assert!(Uf8::from_engineering(-1e-300, scale, Overflow::Refuse).is_err());
        assert!(
            Between::from_engineering(scale.limit() * 0.9001, scale, Overflow::Refuse).is_err()
        );
    }
    let nan = Nva::from_engineering(f64::NAN, Scale::new(3.0), Overflow::Saturate);
    assert!(matches!(nan, Err(Error::NotANumber { .. })));
}

proptest! {
    #![proptest_config(crate::seeded(4096))]

    #[test]
    fn any_value_survives_on_any_scale(number in -1.0..1.0, nominal in -1e6..1e6, factor in 0.5..3.0) {
        survives_in_every_element(number, Scale::new(nominal).with_factor(factor));
    }
}
