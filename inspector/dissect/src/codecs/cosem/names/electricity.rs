//! OBIS codes of electricity (A = 1): C is the quantity, D its processing, E a tariff or harmonic.

use super::{general, instance, with_tariff};

const PHASES: [&str; 4] = ["", " L1", " L2", " L3"];
const QUADRANTS: [&str; 4] = ["QI", "QII", "QIII", "QIV"];

pub(super) fn name(c: u8, d: u8, e: u8) -> Option<String> {
    match (c, d, e) {
        (0, ..) => parameter(d, e),
        (81, 7, _) => angle(e),
        (96, 1, 0..=9) => Some(format!("metering point ID {}", e + 1)),
        (96, 5, 0) | (97, 97, _) | (98 | 99, 1..=3, _) | (99, 98, _) => general::name(c, d, e),
        (99, 97, _) => instance("power failure log", e),
        (99, 99, _) => instance("certification log", e),
        _ => measurement(c, d, e),
    }
}

/// Whether F counts billing periods. For limits it counts thresholds instead.
pub(super) fn has_billing_periods(c: u8, d: u8) -> bool {
    match c {
        0 => d == 1,
        96 | 97 | 99 => false,
        _ => !is_limit(d),
    }
}

fn is_limit(d: u8) -> bool {
    matches!(d, 31..=45)
}

fn measurement(c: u8, d: u8, e: u8) -> Option<String> {
    let is_integral = matches!(d, 8..=10 | 17..=20 | 29 | 30 | 58);
    let name = quantity(c, is_integral)? + processing(d)?;
    let has_harmonics = matches!((c, c % 20), (1..=80, 11 | 12 | 15) | (90..=92 | 124..=126, _));
    match e {
        0 => Some(name),
        _ if has_harmonics && matches!(d, 7 | 24 | 56) => Some(format!("{name}, {}", harmonic(e)?)),
        _ if d == 7 || is_limit(d) => None,
        _ => with_tariff(name, e),
    }
}

fn quantity(c: u8, is_integral: bool) -> Option<String> {
    let index = usize::from(c);
    let name = match c {
        1..=80 => of_phase((index - 1) % 20 + 1, is_integral)? + PHASES[(index - 1) / 20],
        82 => "pulses".to_owned(),
        88 => "ampere-squared hours".to_owned(),
        89 => "volt-squared hours".to_owned(),
        _ if is_integral => return None,
        84..=87 => format!("power factor export{}", PHASES[index - 84]),
        90 => "current, sum of phases".to_owned(),
        91 => "current N".to_owned(),
        92 => "voltage N".to_owned(),
        124 => "voltage L1-L2".to_owned(),
        125 => "voltage L2-L3".to_owned(),
        126 => "voltage L3-L1".to_owned(),
        _ => return None,
    };
    Some(name)
}

/// The twenty quantities that repeat for the sum and for each phase.
fn of_phase(position: usize, is_integral: bool) -> Option<String> {
    let (kind, direction) = match position {
        1 => ("active", "import"),
        2 => ("active", "export"),
        3 => ("reactive", "import"),
        4 => ("reactive", "export"),
        5..=8 => ("reactive", QUADRANTS[position - 5]),
        9 => ("apparent", "import"),
        10 => ("apparent", "export"),
        15 => ("active", "import plus export"),
        16 => ("active", "net"),
        17..=20 => ("active", QUADRANTS[position - 17]),
        11..=14 if !is_integral => {
            return Some(["current", "voltage", "power factor", "frequency"][position - 11].into());
        }
        _ => return None,
    };
    Some(format!("{kind} {} {direction}", if is_integral { "energy" } else { "power" }))
}

fn processing(d: u8) -> Option<&'static str> {
    Some(match d {
        0 => ", billing period average",
        1 => ", cumulative minimum",
        2 => ", cumulative maximum",
        3 => ", minimum",
        4 => ", current average",
        5 => ", last average",
        6 => ", maximum",
        7 | 8 => "",
        9 => ", in billing period",
        10 => ", above threshold",
        11 => ", cumulative minimum 2",
        12 => ", cumulative maximum 2",
        13 => ", minimum 2",
        14 => ", current average 2",
        15 => ", last average 2",
        16 => ", maximum 2",
        21 => ", cumulative minimum 3",
        22 => ", cumulative maximum 3",
        23 => ", minimum 3",
        24 => ", current average 3",
        25 => ", last average 3",
        26 => ", maximum 3",
        27 => ", current average 5",
        28 => ", current average 6",
        29 => ", in recording interval 1",
        30 => ", in recording interval 2",
        31 => ", under-limit threshold",
        32 => ", under-limit count",
        33 => ", under-limit duration",
        34 => ", under-limit magnitude",
        35 => ", over-limit threshold",
        36 => ", over-limit count",
        37 => ", over-limit duration",
        38 => ", over-limit magnitude",
        39 => ", missing threshold",
        40 => ", missing count",
        41 => ", missing duration",
        42 => ", missing magnitude",
        43 => ", under-limit time threshold",
        44 => ", over-limit time threshold",
        45 => ", missing time threshold",
        46 => ", contracted",
        51 => ", minimum in recording interval 1",
        52 => ", minimum in recording interval 2",
        53 => ", maximum in recording interval 1",
        54 => ", maximum in recording interval 2",
        55 => ", test average",
        56 => ", current average 4",
        58 => ", in test",
        _ => return None,
    })
}

fn harmonic(e: u8) -> Option<String> {
    Some(match e {
        1..=120 => format!("harmonic {e}"),
        124 => "THD".to_owned(),
        125 => "TDD".to_owned(),
        126 => "all harmonics".to_owned(),
        127 => "all harmonics to nominal".to_owned(),
        _ => return None,
    })
}

/// Each decimal digit of E names one side of the angle.
fn angle(e: u8) -> Option<String> {
    let side = |digit: u8| match digit {
        0..=2 => Some(format!("voltage L{}", digit + 1)),
        4..=6 => Some(format!("current L{}", digit - 3)),
        7 => Some("current N".to_owned()),
        _ => None,
    };
    let (first, second) = (side(e / 10)?, side(e % 10)?);
    (first != second).then(|| format!("angle between {first} and {second}"))
}

fn parameter(d: u8, e: u8) -> Option<String> {
    let name = match (d, e) {
        (0, 0..=9) => return Some(format!("electricity ID {}", e + 1)),
        (2, 2) => "time switch program",
        (3, 0) => "meter constant, active energy",
        (3, 1) => "meter constant, reactive energy",
        (3, 2) => "meter constant, apparent energy",
        (4, 2) => "current transformer ratio, numerator",
        (4, 3) => "voltage transformer ratio, numerator",
        (4, 4) => "overall transformer ratio, numerator",
        (4, 5) => "current transformer ratio, denominator",
        (4, 6) => "voltage transformer ratio, denominator",
        (4, 7) => "overall transformer ratio, denominator",
        (6, 0) => "nominal voltage",
        (6, 1) => "nominal current",
        (6, 2) => "nominal frequency",
        (6, 3) => "maximum current",
        (8, 0..=2) => return Some(format!("measurement period {}", e + 1)),
        (8, 4) => "recording interval 1",
        (8, 5) => "recording interval 2",
        (8, 6) => "billing period length",
        (9, 11) => "clock shift limit",
        _ => return general::name(0, d, e),
    };
    Some(name.to_owned())
}
