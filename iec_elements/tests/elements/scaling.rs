//! Engineering values, above all at the ends of the range.

use std::fmt::Debug;

use iec_elements::companion::{Nva, Sva};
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

#[test]
fn a_normalized_value_as_an_integer() {
    for (raw, octets, value) in [
        (i16::MIN, [0x00, 0x80], -1.0),
        (-1, [0xff, 0xff], -1.0 / 32768.0),
        (0x4000, [0x00, 0x40], 0.5),
        (i16::MAX, [0xff, 0x7f], 32767.0 / 32768.0),
    ] {
        wire(Ok(Nva::from_raw(raw)), &octets);
        assert_eq!((Nva::from_octets(octets).to_raw(), Nva::from_raw(raw).value()), (raw, value));
    }
}

#[test]
fn scaled_values() {
    for (value, scale, octets) in [
        (103.0, Sva::scale(1.0), [103, 0]),
        (10.3, Sva::scale(0.1), [103, 0]),
        (0.3, Sva::scale(-0.1), [0xfd, 0xff]),
        (-500.0, Sva::scale(250.0), [0xfe, 0xff]),
        (240.0, Scale::new(400.0), [0x00, 0x40]),
    ] {
        wire(Sva::from_engineering(value, scale, Overflow::Refuse), &octets);
        assert_eq!(Sva::from_octets(octets).to_engineering(scale), value);
    }
    let rounded = |value| Sva::from_engineering(value, Sva::scale(2.0), Overflow::Refuse).unwrap();
    assert_eq!([0.9, 1.0, -5.0].map(|value| rounded(value).value()), [0, 1, -3]);
}

#[test]
fn a_scaled_value_overflows_as_a_normalized_one_does() {
    let scale = Sva::scale(0.5);
    for (value, cause, octets) in [
        (16_383.625, "value is 32767.25, outside -32768..32767", [0xff, 0x7f]),
        (-16_384.5, "value is -32769.0, outside -32768..32767", [0x00, 0x80]),
        (f64::INFINITY, "value is inf, outside -32768..32767", [0xff, 0x7f]),
    ] {
        let error = Sva::from_engineering(value, scale, Overflow::Refuse).unwrap_err();
        assert_eq!(error.to_string(), cause);
        wire(Sva::from_engineering(value, scale, Overflow::Saturate), &octets);
    }
    let nan = Sva::from_engineering(f64::NAN, scale, Overflow::Saturate);
    assert!(matches!(nan, Err(Error::NotANumber { .. })));
    for scale in [0.0, f64::NAN, f64::MAX].map(Sva::scale) {
        assert_eq!(Sva::from_engineering(1.0, scale, Overflow::Saturate), Err(Error::Scale));
    }
}

#[test]
fn every_scaled_value_survives_and_keeps_its_decimals() {
    for raw in i16::MIN..=i16::MAX {
        let element = Sva::from(raw);
        for places in [1, 2, 5] {
            let (value, scale) = (decimal(raw.into(), places), Sva::scale(decimal(1, places)));
            assert_eq!(element.to_engineering(scale), value);
            assert_eq!(Sva::from_engineering(value, scale, Overflow::Refuse), Ok(element));
        }
        for scale in [Sva::scale(0.3), Sva::scale(-7e-12), Scale::new(3.0)] {
            let value = element.to_engineering(scale);
            assert_eq!(Sva::from_engineering(value, scale, Overflow::Refuse), Ok(element));
        }
    }
}

#[test]
fn the_ends_of_a_scaled_value_are_in_range_for_every_step() {
    for thousandths in 1..=5000 {
        let scale = Sva::scale(decimal(thousandths, 3));
        for end in [i16::MIN, i16::MAX] {
            let written = decimal(thousandths * i128::from(end), 3);
            for value in [written, Sva::from(end).to_engineering(scale)] {
                wire(Sva::from_engineering(value, scale, Overflow::Refuse), &end.to_le_bytes());
            }
        }
    }
}

proptest! {
    #![proptest_config(crate::seeded(4096))]

    #[test]
    fn any_value_survives_on_any_scale(number in -1.0..1.0, nominal in -1e6..1e6, factor in 0.5..3.0) {
        survives_in_every_element(number, Scale::new(nominal).with_factor(factor));
    }
}
