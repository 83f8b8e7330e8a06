//! The elements of clause 6 against octets worked out from its tables.

use iec_elements::*;

use crate::wire;

#[test]
fn commands_and_indications() {
    wire(Ui2DoubleCommand::new(DoubleCommand::Off), &[1]);
    wire(Ui2DoubleCommand::new(DoubleCommand::On), &[2]);
    wire(Ui2PersistRegCommand::new(Regulation::Lower), &[1]);
    wire(Ui2RegStepCommand::new(Regulation::Higher), &[2]);
    wire(Bs1Command::new(true), &[1]);
    wire(Bs1Info::new(false), &[0]);
    assert!(Ui2DoubleCommand::new(DoubleCommand::NotPermitted3).is_err());
    assert!(Ui2RegStepCommand::new(Regulation::NotPermitted0).is_err());
    use DoublePoint::*;
    for (octet, state) in (0..).zip([Intermediate, Off, On, Indeterminate]) {
        wire(Ui2DoublePointInf::new(state), &[octet]);
        assert_eq!(Ui2DoublePointInf::from_octets([0xf0 | octet]).value(), state);
    }
}

#[test]
fn status_bits() {
    wire(Bs8Status::new(Status::S1 | Status::S7), &[0x41]);
    wire(Bs8StatTrans::new(Status4::S1 | Status4::S4, Status4::S2), &[0b0100_1001]);
    wire(Bs16StatChange::new(Status::S2, Status::S8), &[0x02, 0x80]);
    let pairs = Bs8StatTrans::from_octets([0b1000_0110]);
    assert_eq!((pairs.status(), pairs.transient()), (Status4::S2, Status4::S1 | Status4::S4));
}

#[test]
fn integers() {
    for position in 1..=8 {
        wire(Ui8OneOf8Code::new(position), &[1 << (position - 1)]);
        assert_eq!(Ui8OneOf8Code::from_octets([1 << (position - 1)]).value(), Some(position));
    }
    assert_eq!([0, 3].map(|octet| Ui8OneOf8Code::from_octets([octet]).value()), [None, None]);
    wire(Ui8::new(255), &[0xff]);
    wire(Ui8Range250::new(250), &[0xfa]);
    wire(Ui24Bcd::new(123_456), &[0x56, 0x34, 0x12]);
    wire(I8::new(-128), &[0x80]);
    wire(I12Right::new(-2048), &[0x00, 0x08]);
    wire(I12Left::new(-2047), &[0x10, 0x80]);
    wire(I21Bcd::new(-98_765), &[0x65, 0x87, 0x19]);
    assert_eq!(I12Right::from_octets([0xff, 0xf7]).value(), 2047);
    assert_eq!(I12Left::from_octets([0xff, 0xff]).value(), -1);
    assert_eq!(I21Bcd::from_octets([0x65, 0x87, 0xf9]).value(), Some(-98_765));
    assert_eq!(Ui24Bcd::from_octets([0x5a, 0, 0]).value(), None);
}

#[test]
fn constructors_refuse_with_the_field_and_its_range() {
    for (error, text) in [
        (Ui8Range250::new(251).err(), "value is 251, outside 0..250"),
        (Ui8OneOf8Code::new(0).err(), "value is 0, outside 1..8"),
        (Ui24Bcd::new(1_000_000).err(), "value is 1000000, outside 0..999999"),
        (I12Left::new(2048).err(), "value is 2048, outside -2048..2047"),
        (I21Bcd::new(-100_000).err(), "value is -100000, outside -99999..99999"),
        (Uf8::new(1.0).err(), "value is 1.0, outside 0.0..0.99609375"),
        (Uf8::new(f64::NAN).err(), "value cannot be NaN"),
        (ValSign::new([0, -256]).err(), "values is -256, outside -255..255"),
        (CountRead1::<1>::new(0, 32, CounterFlags::CY).err(), "SQ is 32, outside 0..31"),
        (
            Ui24Bcd::from_octets([0x0a, 0, 0]).check().err(),
            "value is 0xa, which its code does not have",
        ),
        (F16::decode(&[0], Mode::One).err(), "expected 2 octets, found 1"),
    ] {
        assert_eq!(error.unwrap().to_string(), text);
    }
}

#[test]
fn fixed_point_ranges() {
    wire(Uf8::new(1.0 - 1.0 / 256.0), &[0xff]);
    wire(Uf8Dot1::new(2.0 - 1.0 / 128.0), &[0xff]);
    wire(F16::new(-1.0), &[0x00, 0x80]);
    wire(F16::new(1.0 - 1.0 / 32768.0), &[0xff, 0x7f]);
    wire(F12Right::new(-1.0 / 2048.0), &[0xff, 0x0f]);
    wire(F12Left::new(0.5), &[0x00, 0x40]);
    wire(F8Dot1::new(-2.0), &[0x80]);
    wire(F8Dot1::new(2.0 - 1.0 / 64.0), &[0x7f]);
}

#[test]
fn the_table_of_6_5() {
    let power = |exponent| 2_f64.powi(exponent);
    for (bits, value) in [
        (0x8000_0000_u32, -0.0),
        (0x0000_0001, power(-149)),
        (0x0040_0000, power(-127)),
        (0x3fc0_0000, 1.5),
        (0xff7f_ffff, power(104) - power(128)),
        (0x7f80_0000, f64::INFINITY),
    ] {
        wire(R32::new(value as f32), &bits.to_le_bytes());
        wire(types::Real::<32, 23>::new(value), &bits.to_le_bytes());
        assert_eq!(types::Real::<32, 23>::from_octets(bits.to_le_bytes()).value(), value);
    }
    assert!(R32::from_octets([1, 0, 0x80, 0xff]).value().is_nan());
}

#[test]
fn the_table_of_the_14_bit_value() {
    let step = 1.0 / 8192.0;
    for (value, bits) in [
        (1.0 - step / 2.0, 0x7ffd_u16),
        (f64::INFINITY, 0x7ffd),
        (1.0 - step, 0x7ffc),
        (2.0 * step, 0x0008),
        (step, 0x0004),
        (0.0, 0x0000),
        (-step, 0xfffc),
        (-2.0 * step, 0xfff8),
        (-3.0 * step, 0xfff4),
        (-1.0, 0x8000),
        (-1.0 - step / 4.0, 0x8001),
    ] {
        wire(Cp16NormValErOv::from_f64(value, Overflow::Saturate), &bits.to_le_bytes());
        assert_eq!(Cp16NormValErOv::from_f64(value, Overflow::Refuse).is_err(), bits & 1 == 1);
    }
    assert!(Cp16NormValErOv::from_f64(f64::NAN, Overflow::Saturate).is_err());
    let beyond = Cp16NormValErOv::from_engineering(500.0, Scale::new(400.0), Overflow::Saturate);
    assert!(beyond.unwrap().combinations().eq(["above the range"]));
}

#[test]
fn compounds() {
    wire(Cp8ValueError::new(127, false), &[0x7f]);
    wire(Cp8ValRange120Er::new(120, true), &[0xf8]);
    wire(Cp8NormValEr::new(0.5, true), &[0xc0]);
    wire(Cp8NormValTrEr::new(5, StepFlags::TR), &[0x45]);
    wire(Cp16NormValErOv::new(0.5, MeasurementFlags::ER), &[0x02, 0x40]);
    wire(ValSign::new([1, -2, -255]), &[1, 2, 255, 0b110]);
    wire(Ok(InfoQual::new([1, 2], Quality::OV | Quality::NT)), &[1, 2, 0x41]);
    wire(Os8iAscii::<3>::new("Aé1"), b"A\xe91");
    assert_eq!(ValSign::<2>::from_octets([7, 9, 0xfd]).values(), [-7, 9]);
    assert!(Os8iAscii::<3>::new("ab").is_err() && Os8iAscii::<1>::new("€").is_err());
    assert_eq!(Os8iAscii::from_octets(*b"kV").as_str(), Some("kV"));
    assert_eq!(Os8iAscii::from_octets(*b"\xc3\xa9").as_str(), None);
}

#[test]
fn the_table_of_counter_ranges() {
    fn size<const N: usize>(unsigned: u32, signed: i32, decimal: u32) {
        let none = CounterFlags::empty();
        let octets = |fill, top, last| [vec![fill; N - 1], vec![top, last]].concat();
        wire(CountRead1::<N>::new(unsigned, 31, none), &octets(0xff, 0xff, 0x1f));
        wire(BipolCountRead1::<N>::new(signed, 0, CounterFlags::CY), &octets(0xff, 0x7f, 0x20));
        wire(BipolCountRead1::<N>::new(-signed - 1, 0, CounterFlags::CA), &octets(0, 0x80, 0x40));
        wire(BcdCountRead1::<N>::new(decimal, 1, CounterFlags::IV), &octets(0x99, 0x99, 0x81));
        assert!(unsigned.checked_add(1).is_none_or(|v| CountRead1::<N>::new(v, 0, none).is_err()));
        assert!(
            signed.checked_add(1).is_none_or(|v| BipolCountRead1::<N>::new(v, 0, none).is_err())
        );
        assert!(BcdCountRead1::<N>::new(decimal + 1, 0, none).is_err());
    }
    size::<1>(255, 127, 99);
    size::<2>(65_535, 32_767, 9999);
    size::<3>(16_777_215, 8_388_607, 999_999);
    size::<4>(4_294_967_295, 2_147_483_647, 99_999_999);
}

#[test]
fn setters_keep_the_other_bits() {
    assert_eq!(I12Right::from_octets([0xff, 0xff]).with_value(0).unwrap().to_octets(), [0, 0xf0]);
    let object = InfoQual::<1>::from_octets([9, 0xff]).with_quality(Quality::empty());
    assert_eq!(object.to_octets(), [9, 0x0e]);
    let step = Cp8NormValTrEr::from_octets([0x85]).with_flags(StepFlags::from_bits_retain(0x7f));
    assert_eq!(step.to_octets(), [0x45]);
}

#[test]
fn text_for_an_engineer() {
    for (element, text) in [
        (&Ui2DoubleCommand::from_octets([2]) as &dyn ToString, "ON"),
        (&Ui2DoubleCommand::from_octets([3]), "3 (not permitted)"),
        (&Ui8Range250::from_octets([251]), "251 (reserved for special use)"),
        (&Ui24Bcd::from_octets([0x0a, 0, 0]), "0xa (out of range)"),
        (&R32::from(230.1), "230.1"),
        (&Bs8StatTrans::from_octets([0x09]), "ST=[1, 0, 0, 0] TR=[0, 1, 0, 0]"),
        (&CountRead1::<2>::from_octets([0x10, 0x27, 0xa3]), "10000 SQ=3 CY IV"),
        (&InfoQual::new([0xab, 1], Quality::SB), "ab01 SB"),
        (&Os8iAscii::from_octets(*b"a\x1b"), r#""a\u{1b}""#),
        (&(Quality::OV | Quality::IV), "OV IV"),
    ] {
        assert_eq!(element.to_string(), text);
    }
    let debug = format!("{:?}", Cp8ValueError::from_octets([0x85]));
    assert_eq!(debug, "Cp8ValueError { value: 5, ER: 1, octets: 85 }");
}

#[test]
fn the_catalog_has_every_size() {
    assert_eq!(catalog::STANDARD.len(), 40);
    let layout = |name, octets| catalog::find(name).unwrap().layout(octets);
    assert_eq!(layout("val+sign", 9), Some(ValSign::<8>::LAYOUT));
    assert_eq!(layout("Info+Qual", 301), Some(InfoQual::<300>::LAYOUT));
    assert_eq!([layout("Val+Sign", 10), layout("Info+Qual", 1), layout("F16", 3)], [None; 3]);
    for entry in catalog::all() {
        assert_eq!(catalog::find(entry.name()).unwrap().rust_name(), entry.rust_name());
    }
}
