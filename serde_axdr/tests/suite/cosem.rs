//! OBIS codes, units, scaling and selective access.

use proptest::prelude::*;
use serde_axdr::cosem::{
    CaptureObject, DateTime, Decimal, EntryDescriptor, Obis, RangeDescriptor, ScalerUnit, Unit,
};
use serde_axdr::data;

use crate::support::*;

const VOLTAGE: Obis = Obis::new(1, 0, 32, 7, 0, 255);

#[test]
fn obis_in_each_format() {
    both_ways(VOLTAGE, "01 00 20 07 00 FF");
    data_both_ways(VOLTAGE, "09 06 01 00 20 07 00 FF");
    json_both_ways(VOLTAGE, r#""1-0:32.7.0""#);
    json_both_ways(Obis::new(1, 0, 1, 8, 0, 101), r#""1-0:1.8.0*101""#);
    assert!(data::from_slice::<Obis>(&hex("09 05 01 00 20 07 00")).is_err());
    assert!(data::from_slice::<Obis>(&hex("09 07 01 00 20 07 00 FF 00")).is_err());
}

#[test]
fn obis_spellings() {
    assert_eq!("1-0:1.8.0&01".parse(), Ok(Obis::new(1, 0, 1, 8, 0, 1)));
    assert_eq!("0-0:F.F.0".parse(), Ok(Obis::new(0, 0, 97, 97, 0, 255)));
    assert_eq!("0100200700ff".parse(), Ok(VOLTAGE));
    for text in [
        "",
        "1.8.0",
        "1.0.1.8.0",
        "1-0:1.8",
        "1-0:1.8.256",
        "1-0:1.8.0*",
        "1-0:1.8.0.255.1",
        "1-0:+1.8.0",
        "1-0:1.8.0 ",
        "+100200700FF",
        "0100200700F",
        "01002007é00",
    ] {
        assert!(text.parse::<Obis>().is_err(), "{text}");
    }
}

#[test]
fn unit_table() {
    let with_symbol: Vec<u8> = (0..=255).filter(|&code| Unit(code).symbol().is_some()).collect();
    assert_eq!(
        with_symbol,
        Vec::from_iter((1..=57).chain(60..=67).chain(70..=72).chain(128..=174))
    );
    for (code, symbol) in [
        (13, "m³"),
        (27, "W"),
        (32, "varh"),
        (44, "Hz"),
        (70, "dBm"),
        (155, "ft³/h"),
        (174, "Btu/d"),
    ] {
        assert_eq!(Unit(code).symbol(), Some(symbol));
    }
}

#[test]
fn scaler_unit_in_each_format() {
    let volts = ScalerUnit { scaler: -1, unit: Unit::VOLT };
    both_ways(volts, "FF 23");
    data_both_ways(volts, "02 02 0F FF 16 23");
    data_both_ways(Unit(200), "16 C8");
    json_both_ways(volts, r#"{"scaler":-1,"unit":35}"#);
}

#[test]
fn scaling_is_exact() {
    let show = |raw: i128, scaler, unit| ScalerUnit { scaler, unit }.scale(raw).to_string();
    assert_eq!(show(2300, -1, Unit::VOLT), "230.0 V");
    assert_eq!(show(-5, -3, Unit::AMPERE), "-0.005 A");
    assert_eq!(show(593, 3, Unit::WATT_HOUR), "593000 Wh");
    assert_eq!(show(0, 3, Unit::COUNT), "0");
    assert_eq!(show(7, 0, Unit::OTHER), "7 (unit 254)");
    assert_eq!(show(u64::MAX.into(), -3, Unit::WATT_HOUR), "18446744073709551.615 Wh");
    assert_eq!(show(-1, -128, Unit::COUNT), format!("-0.{}1", "0".repeat(127)));

    let decimal = |mantissa, exponent| Decimal { mantissa, exponent };
    assert_eq!(decimal(2301, -1).to_f64(), 230.1);
    assert_eq!(decimal(2300, -1).to_integer(1), Some(23));
    assert_eq!(decimal(2301, -1).to_integer(0), None);
    assert_eq!(decimal(1, 127).to_integer(-128), None);
    assert_eq!(decimal(0, 127).to_integer(-128), Some(0));
}

#[test]
fn a_width_pads_and_a_precision_cuts_nothing() {
    let volts = ScalerUnit { scaler: -1, unit: Unit::VOLT }.scale(2301);
    assert_eq!(format!("{VOLTAGE:12}|{volts:>9.1}|"), "1-0:32.7.0  |  230.1 V|");
    let longest =
        ScalerUnit { scaler: 127, unit: Unit::IMPERIAL_GALLON_PER_MINUTE }.scale(i128::MIN);
    assert_eq!(format!("{longest:1}"), longest.to_string());
}

#[test]
fn selective_access() {
    let from = DateTime::from_bytes([7, 0xE8, 6, 15, 6, 0, 0, 0, 0, 0x80, 0, 0xFF]);
    let to = DateTime::from_bytes([7, 0xE8, 6, 16, 7, 0, 0, 0, 0, 0x80, 0, 0xFF]);
    let range = "02 04  02 04 12 0008 09 06 0000010000FF 0F 02 12 0000
                 09 0C 07E8060F06 00000000 8000 FF  09 0C 07E8061007 00000000 8000 FF";
    data_both_ways(RangeDescriptor::by_time(from, to), &format!("{range} 01 00"));

    let column = CaptureObject::new(3, VOLTAGE, 2);
    let with_column = format!("{range} 01 01 02 04 12 0003 09 06 0100200700FF 0F 02 12 0000");
    data_both_ways(RangeDescriptor::by_time(from, to).with_columns([column]), &with_column);
    data_both_ways(RangeDescriptor::by_time(from, to).with_columns(vec![column]), &with_column);

    data_both_ways(EntryDescriptor::new(1, 2), "02 04 06 00000001 06 00000002 12 0001 12 0000");
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn obis_parses_what_it_prints(groups: [u8; 6]) {
        prop_assert_eq!(Obis(groups).to_string().parse(), Ok(Obis(groups)));
    }

    #[test]
    fn a_decimal_prints_the_number_that_it_converts_to(mantissa: i128, exponent: i8) {
        let decimal = Decimal { mantissa, exponent };
        prop_assert_eq!(decimal.to_string().parse(), Ok(decimal.to_f64()));
    }
}
