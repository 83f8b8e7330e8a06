//! Clause 4: a user's own elements, layouts as data, and packing.

use iec_elements::layout::{Code, Field, Interval, Kind, Rule, Value};
use iec_elements::packing::{Packer, Unpacker};
use iec_elements::*;

use crate::wire;

element! {
    struct Coded(u32) = "Coded", SQ[1..=17] {
        gray, with_gray: u8 = Field::unsigned("gray", 1..=4).coded(Code::Gray);
        pair, with_pair: Option<u8> = Field::unsigned("pair", 1..=5).coded(Code::KOfN(2));
        digits, with_digits: [Option<u8>; 2] =
            Field::unsigned("digits", 1..=4).coded(Code::Bcd).repeated(2, 4);
    }

    struct Valve(u16) = "Valve", CP[1..=16] {
        opening, with_opening: f64 = Field::new("opening", Kind::UnsignedFixed(0), 1..=8)
            .within_interval(Interval::Number(0.1, 0.9));
        ends, with_ends: [bool; 2] = Field::bit("ends", 9).repeated(2, 1);
        jammed, with_jammed: bool = Field::bit("jammed", 16);
    }
    => rules [Rule::any("needs a visit", &[
        ("jammed", Interval::Whole(1, 1)),
        ("opening", Interval::Number(0.0, 0.1)),
    ])]
}

impl FixedPoint for Valve {}

#[test]
fn a_sequence_of_codes() {
    wire(Coded::new(15, 10, [7, 9]), &[0x88, 0x2f, 0x01]);
    assert_eq!(Coded::from_octets([0x88, 0x5f, 0x01]).digits(), [None, None]);
    assert!(Coded::from_octets([0; 3]).out_of_range().eq(["pair"]));
    let notation: Vec<_> = Coded::LAYOUT.fields().map(|field| field.to_string()).collect();
    assert_eq!(
        notation,
        ["UI4[1..4] <0..15 Gray>", "UI5[5..9] <1..10 2-of-5>", "2UI4[10..13] <0..9 BCD>"]
    );
}

#[test]
fn k_of_n_counts_the_patterns_in_ascending_order() {
    let field = Field::unsigned("code", 1..=8).coded(Code::KOfN(3));
    for (rank, pattern) in (1..).zip((0..=255_u8).filter(|bits| bits.count_ones() == 3)) {
        assert_eq!(field.read(&[pattern], 0), Some(Value::Whole(rank)));
        let mut octets = [0xff];
        field.write(&mut octets, 0, Value::Whole(rank), Overflow::Refuse).unwrap();
        assert_eq!(octets, [pattern]);
    }
    assert_eq!(field.allowed(), Interval::Whole(1, 56));
}

#[test]
fn a_range_holds_after_rounding_and_saturating() {
    wire(Valve::new(0.5, [false, true], true), &[0x80, 0x82]);
    wire(Valve::from_f64(0.0, Overflow::Saturate), &[26, 0]);
    wire(Valve::from_f64(1.0, Overflow::Saturate), &[230, 0]);
    wire(Valve::from_f64(0.1, Overflow::Refuse), &[26, 0]);
    wire(Valve::from_f64(0.9, Overflow::Refuse), &[230, 0]);
    assert!(Valve::from_f64(0.95, Overflow::Refuse).is_err());
}

#[test]
fn either_term_of_a_rule_is_enough() {
    let holds = |octets| Valve::from_octets(octets).combinations().count();
    assert_eq!([[0x80, 0x80], [0x01, 0x00], [0x80, 0x00]].map(holds), [1, 1, 0]);
}

#[test]
fn elements_can_be_constants() {
    const HALF: [u8; 2] = match F16::new(0.5) {
        Ok(half) => half.to_octets(),
        Err(_) => panic!(),
    };
    assert_eq!(HALF, [0x00, 0x40]);
}

#[test]
fn a_field_made_at_run_time_never_panics() {
    for field in [
        Field::unsigned("", 0..=3),
        Field::unsigned("", 1..=65),
        Field::unsigned("", 1..=usize::MAX),
        Field::unsigned("", 1..=4).within(0..=16),
        Field::unsigned("", 1..=64).within(0..=1 << 64),
        Field::unsigned("", 1..=4).repeated(2, 3),
        Field::unsigned("", 1..=4).repeated(usize::MAX, usize::MAX),
        Field::unsigned("", 1..=4).coded(Code::KOfN(5)),
        Field::unsigned("", 1..=4).sign_at(0),
        Field::signed("", 1..=4).coded(Code::Gray),
        Field::new("", Kind::Real(usize::MAX), 1..=32),
        Field::new("", Kind::Fixed(i32::MIN), 1..=8),
        Field::new("", Kind::Text, 1..=12),
    ] {
        assert!(matches!(field.verify(), Err(Error::Declaration(_))), "{field}");
        assert_eq!(field.read(&[0; 16], 0), None);
        assert!(field.write(&mut [0; 16], 0, Value::Whole(0), Overflow::Saturate).is_err());
    }
    let wide = Field::unsigned("", 2..=65);
    assert_eq!((wide.read(&[0; 8], 0), wide.read(&[0; 9], 1)), (None, None));
    assert!(wide.write(&mut [0; 9], 0, Value::Number(2_f64.powi(64)), Overflow::Refuse).is_err());
    let mut octets = [0; 9];
    wide.write(&mut octets, 0, Value::Number(1e30), Overflow::Saturate).unwrap();
    assert_eq!(wide.read(&octets, 0), Some(Value::Whole(u64::MAX.into())));
}

#[test]
fn packs_only_each_element_s_own_bits() {
    let (left, right) = (I12Left::new(0x123).unwrap(), I12Right::new(0x456).unwrap());
    let command = Ui2DoubleCommand::new(DoubleCommand::On).unwrap();
    for (mode, expected) in
        [(Mode::One, [0x23, 0x61, 0x45, 0x02]), (Mode::Two, [0x02, 0x45, 0x61, 0x23])]
    {
        let mut buffer = [0xff; 4];
        let mut packer = Packer::new(&mut buffer);
        packer.push(left).unwrap().push(right).unwrap();
        assert!(packer.push(left).is_err());
        packer.push(command).unwrap();
        assert_eq!(packer.finish(mode), expected);

        let mut unpacker = Unpacker::new(&expected, mode);
        assert_eq!((unpacker.take(), unpacker.take()), (Ok(left), Ok(right)));
        assert!(unpacker.take::<F16>().is_err());
        assert_eq!((unpacker.take(), unpacker.remaining_bits()), (Ok(command), 6));
    }
}

#[test]
fn takes_an_element_from_the_front() {
    assert_eq!(F16::take(&[0x40, 0, 7], Mode::Two), Ok((F16::new(0.5).unwrap(), &[7][..])));
    assert!(F16::take(&[0], Mode::One).is_err());
    assert!(F16::from_octets([0, 0]).encode(&mut [0], Mode::One).is_err());
}
