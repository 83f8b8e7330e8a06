//! The types of clause 5, and rounding.

use iec_elements::types::*;
use iec_elements::{Element, Error, F8Dot1, F16, FixedPoint, Mode, Overflow, Scale, Uf8};
use proptest::prelude::*;

use crate::wire;

#[test]
fn the_ends_of_each_type() {
    wire(Unsigned::<64>::new(u64::MAX), &[0xff; 8]);
    wire(Unsigned::<9>::new(511), &[0xff, 0x01]);
    wire(Signed::<64>::new(i64::MIN), &[0, 0, 0, 0, 0, 0, 0, 0x80]);
    wire(Signed::<1>::new(-1), &[0x01]);
    wire(UnsignedBcd::<16>::new(9_999_999_999_999_999), &[0x99; 8]);
    wire(SignedBcd::<2>::new(-42), &[0x42, 0x01]);
    wire(UnsignedFixed::<4, 2>::new(3.75), &[0x0f]);
    wire(Fixed::<4, 2>::new(-4.0), &[0x08]);
    wire(Fixed::<4, 2>::new(3.5), &[0x07]);
    wire(Real::<16, 10>::new(65_504.0), &[0xff, 0x7b]);
    wire(Real::<16, 10>::new(-(2_f64.powi(-24))), &[0x01, 0x80]);
    wire(BitString::<10>::new(0x201), &[0x01, 0x02]);
    wire(Ok(OctetString::from_octets([1, 2, 3])), &[1, 2, 3]);
    assert!(Unsigned::<9>::new(512).is_err() && Signed::<1>::new(1).is_err());
    assert!(Real::<16, 10>::new(65_520.0).is_err());
    let bits = BitString::<10>::from_octets([0x01, 0x06]);
    assert_eq!(
        [0, 1, 2, 10, 11].map(|n| bits.bit(n)),
        [None, Some(true), Some(false), Some(true), None]
    );
}

#[test]
fn rounds_to_the_nearest_step_and_ties_away_from_zero() {
    let steps = |steps: f64| F16::new(steps / 32768.0).unwrap().value() * 32768.0;
    assert_eq!([0.499_999_999_999_999_94, 0.5, 2.5, -0.5, -1.4].map(steps), [0., 1., 3., -1., -1.]);
}

#[test]
fn refuses_or_saturates_as_asked() {
    for (value, octet) in [(-1e-9, 0), (f64::NEG_INFINITY, 0), (0.997, 0xff), (1e300, 0xff)] {
        assert!(matches!(Uf8::from_f64(value, Overflow::Refuse), Err(Error::OutOfRange { .. })));
        wire(Uf8::from_f64(value, Overflow::Saturate), &[octet]);
    }
    assert!(matches!(Uf8::from_f64(f64::NAN, Overflow::Saturate), Err(Error::NotANumber { .. })));
}

#[test]
fn engineering_values() {
    assert_eq!(F16::from_octets([0x00, 0x80]).to_engineering(Scale::new(100.0)), -120.0);
    wire(F16::from_engineering(60.0, Scale::new(100.0), Overflow::Refuse), &[0x00, 0x40]);
    let double = Scale::new(50.0).with_factor(2.0);
    wire(F8Dot1::from_engineering(50.0, double, Overflow::Refuse), &[0x40]);
    assert_eq!(F8Dot1::from_octets([0x40]).to_engineering(double), 50.0);
    for nominal in [0.0, f64::NAN, f64::INFINITY] {
        let scale = Scale::new(nominal);
        assert_eq!(F16::from_engineering(1.0, scale, Overflow::Saturate), Err(Error::Scale));
    }
}

#[test]
fn every_value_of_two_octets_is_rebuilt() {
    for octets in (0..=u16::MAX).map(u16::to_le_bytes) {
        let fixed = F16::from_octets(octets);
        assert_eq!(fixed.value(), f64::from(i16::from_le_bytes(octets)) / 32768.0);
        assert_eq!(F16::new(fixed.value()), Ok(fixed));
        let real = Real::<16, 10>::from_octets(octets);
        assert!(real.value().is_nan() || Real::new(real.value()) == Ok(real));
        let bcd = UnsignedBcd::<4>::from_octets(octets);
        assert_eq!(bcd.value(), format!("{:x}", u16::from_le_bytes(octets)).parse().ok());
        assert!(bcd.value().is_none_or(|value| UnsignedBcd::new(value) == Ok(bcd)));
    }
}

proptest! {
    #![proptest_config(crate::seeded(4096))]

    #[test]
    fn reals_round_as_the_processor_does(fraction in -2.0..2.0, exponent in -160..135, bits: u32) {
        let between = f64::from(f32::from_bits(bits)).midpoint(f32::from_bits(bits ^ 1).into());
        for value in [fraction * 2_f64.powi(exponent), between].into_iter().filter(|v| v.is_finite()) {
            let expected = Some(value as f32).filter(|single| single.is_finite());
            let real = Real::<32, 23>::new(value).ok();
            prop_assert_eq!(real.map(Real::to_octets), expected.map(f32::to_le_bytes));
            prop_assert_eq!(real.map(Real::value), expected.map(f64::from));
        }
    }

    #[test]
    fn the_longest_real_is_a_double(value in prop::num::f64::ANY) {
        let real = Real::<64, 52>::new(value).unwrap();
        prop_assert!(value.is_nan() || real.octets(Mode::One).eq(value.to_le_bytes()));
        prop_assert!(real.value() == value || real.value().is_nan() && value.is_nan());
    }
}
