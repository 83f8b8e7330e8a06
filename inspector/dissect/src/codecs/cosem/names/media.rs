//! OBIS codes of heat, gas and water: the present values that nearly every such meter has.

use super::with_tariff;

pub(super) fn name(medium: u8, c: u8, d: u8, e: u8) -> Option<String> {
    let (medium, quantity) = match medium {
        4 => ("heat cost", ((c, d) == (1, 0)).then_some("units")),
        5 => ("cooling", thermal(c, d)),
        6 => ("heat", thermal(c, d)),
        7 => ("gas", gas(c, d)),
        8 => ("cold water", water(c, d)),
        9 => ("hot water", water(c, d)),
        _ => return None,
    };
    with_tariff(format!("{medium} {}", quantity?), e).filter(|_| e <= 9 || e == 255)
}

fn thermal(c: u8, d: u8) -> Option<&'static str> {
    Some(match (c, d) {
        (1, 0) => "energy",
        (2, 0) => "volume",
        (8, 0) => "power",
        (9, 0) => "flow rate",
        (10, 0) => "flow temperature",
        (11, 0) => "return temperature",
        (12, 0) => "temperature difference",
        _ => return None,
    })
}

fn gas(c: u8, d: u8) -> Option<&'static str> {
    Some(match (c, d) {
        (3, 0) => "volume",
        (3, 1) => "volume, corrected",
        (3, 2) => "volume, at base conditions",
        (13, 0) => "converter volume",
        (13, 2) => "converter volume, at base conditions",
        (41, 0) => "temperature",
        (42, 0) => "pressure",
        (43, 0) => "flow rate",
        _ => return None,
    })
}

fn water(c: u8, d: u8) -> Option<&'static str> {
    Some(match (c, d) {
        (1, 0) => "volume",
        (2, 0) => "flow rate",
        (3, 0) => "temperature",
        _ => return None,
    })
}
