//! The table of physical units.

use core::fmt;

/// A code from COSEM's table of physical units. Unknown codes are kept.
///
/// ```
/// use serde_axdr::cosem::Unit;
///
/// assert_eq!(Unit(30), Unit::WATT_HOUR);
/// assert_eq!(Unit::WATT_HOUR.symbol(), Some("Wh"));
/// assert_eq!(Unit(99).to_string(), "(unit 99)");
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Unit(pub u8);

impl Unit {
    /// A unit from an extended table.
    pub const EXTENDED: Self = Self(253);
    /// A unit that the table does not have.
    pub const OTHER: Self = Self(254);
    /// No unit: a count or a ratio.
    pub const COUNT: Self = Self(255);
}

/// The symbol; nothing for [`Unit::COUNT`]; otherwise the code, as in `(unit 99)`.
impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.symbol() {
            Some(symbol) => f.pad(symbol),
            None if *self == Self::COUNT => f.pad(""),
            None => super::text::padded(f, |out| write!(out, "(unit {})", self.0)),
        }
    }
}

macro_rules! units {
    ($($code:literal $name:ident $symbol:literal $($note:literal)?;)*) => {
        impl Unit {
            $(
                #[doc = concat!($($note, ": ",)? "`", $symbol, "`.")]
                pub const $name: Self = Self($code);
            )*

            /// The symbol, such as `Wh`. Codes 253 to 255 and reserved codes have none.
            ///
            /// Some codes share a symbol, such as volume and corrected volume: compare units, not
            /// symbols.
            pub const fn symbol(self) -> Option<&'static str> {
                match self.0 {
                    $($code => Some($symbol),)*
                    _ => None,
                }
            }
        }
    };
}

units! {
    1 YEAR "a";
    2 MONTH "mo";
    3 WEEK "wk";
    4 DAY "d";
    5 HOUR "h";
    6 MINUTE "min";
    7 SECOND "s";
    8 DEGREE "°" "Phase angle";
    9 DEGREE_CELSIUS "°C";
    10 CURRENCY "currency" "The local currency";
    11 METRE "m";
    12 METRE_PER_SECOND "m/s";
    13 CUBIC_METRE "m³";
    14 CORRECTED_CUBIC_METRE "m³" "Volume at base conditions";
    15 CUBIC_METRE_PER_HOUR "m³/h";
    16 CORRECTED_CUBIC_METRE_PER_HOUR "m³/h" "Flow at base conditions";
    17 CUBIC_METRE_PER_DAY "m³/d";
    18 CORRECTED_CUBIC_METRE_PER_DAY "m³/d" "Flow at base conditions";
    19 LITRE "l";
    20 KILOGRAM "kg";
    21 NEWTON "N";
    22 NEWTON_METRE "Nm";
    23 PASCAL "Pa";
    24 BAR "bar";
    25 JOULE "J";
    26 JOULE_PER_HOUR "J/h";
    27 WATT "W" "Active power";
    28 VOLT_AMPERE "VA" "Apparent power";
    29 VAR "var" "Reactive power";
    30 WATT_HOUR "Wh" "Active energy";
    31 VOLT_AMPERE_HOUR "VAh" "Apparent energy";
    32 VAR_HOUR "varh" "Reactive energy";
    33 AMPERE "A";
    34 COULOMB "C";
    35 VOLT "V";
    36 VOLT_PER_METRE "V/m";
    37 FARAD "F";
    38 OHM "Ω";
    39 OHM_SQUARE_METRE_PER_METRE "Ωm²/m" "Resistivity";
    40 WEBER "Wb";
    41 TESLA "T";
    42 AMPERE_PER_METRE "A/m";
    43 HENRY "H";
    44 HERTZ "Hz";
    45 PER_WATT_HOUR "1/(Wh)" "Meter constant";
    46 PER_VAR_HOUR "1/(varh)" "Meter constant";
    47 PER_VOLT_AMPERE_HOUR "1/(VAh)" "Meter constant";
    48 VOLT_SQUARED_HOUR "V²h";
    49 AMPERE_SQUARED_HOUR "A²h";
    50 KILOGRAM_PER_SECOND "kg/s";
    51 SIEMENS "S";
    52 KELVIN "K";
    53 PER_VOLT_SQUARED_HOUR "1/(V²h)" "Meter constant";
    54 PER_AMPERE_SQUARED_HOUR "1/(A²h)" "Meter constant";
    55 PER_CUBIC_METRE "1/m³" "Meter constant";
    56 PERCENT "%";
    57 AMPERE_HOUR "Ah";
    60 WATT_HOUR_PER_CUBIC_METRE "Wh/m³";
    61 JOULE_PER_CUBIC_METRE "J/m³";
    62 MOLE_PERCENT "mol %";
    63 GRAM_PER_CUBIC_METRE "g/m³";
    64 PASCAL_SECOND "Pa s";
    65 JOULE_PER_KILOGRAM "J/kg";
    66 GRAM_PER_SQUARE_CENTIMETRE "g/cm²";
    67 ATMOSPHERE "atm";
    70 DECIBEL_MILLIWATT "dBm";
    71 DECIBEL_MICROVOLT "dBµV";
    72 DECIBEL "dB";
    128 INCH "in";
    129 FOOT "ft";
    130 POUND "lb";
    131 DEGREE_FAHRENHEIT "°F";
    132 DEGREE_RANKINE "°R";
    133 SQUARE_INCH "in²";
    134 SQUARE_FOOT "ft²";
    135 ACRE "ac";
    136 CUBIC_INCH "in³";
    137 CUBIC_FOOT "ft³";
    138 ACRE_FOOT "ac ft";
    139 IMPERIAL_GALLON "gal (imp)";
    140 US_GALLON "gal (US)";
    141 POUND_FORCE "lbf";
    142 POUND_FORCE_PER_SQUARE_INCH "psi";
    143 POUND_PER_CUBIC_FOOT "lb/ft³";
    144 POUND_PER_FOOT_SECOND "lb/(ft s)";
    145 SQUARE_FOOT_PER_SECOND "ft²/s";
    146 BTU "Btu";
    147 EC_THERM "thm (EC)";
    148 US_THERM "thm (US)";
    149 BTU_PER_POUND "Btu/lb";
    150 BTU_PER_CUBIC_FOOT "Btu/ft³";
    151 PULSE_CUBIC_FOOT "ft³" "Meter constant or pulse value";
    152 FOOT_PER_SECOND "ft/s";
    153 CUBIC_FOOT_PER_SECOND "ft³/s";
    154 CUBIC_FOOT_PER_MINUTE "ft³/min";
    155 CUBIC_FOOT_PER_HOUR "ft³/h";
    156 CUBIC_FOOT_PER_DAY "ft³/d";
    157 ACRE_FOOT_PER_SECOND "ac ft/s";
    158 ACRE_FOOT_PER_MINUTE "ac ft/min";
    159 ACRE_FOOT_PER_HOUR "ac ft/h";
    160 ACRE_FOOT_PER_DAY "ac ft/d";
    161 PULSE_IMPERIAL_GALLON "gal (imp)" "Meter constant or pulse value";
    162 IMPERIAL_GALLON_PER_SECOND "gal (imp)/s";
    163 IMPERIAL_GALLON_PER_MINUTE "gal (imp)/min";
    164 IMPERIAL_GALLON_PER_HOUR "gal (imp)/h";
    165 IMPERIAL_GALLON_PER_DAY "gal (imp)/d";
    166 PULSE_US_GALLON "gal (US)" "Meter constant or pulse value";
    167 US_GALLON_PER_SECOND "gal (US)/s";
    168 US_GALLON_PER_MINUTE "gal (US)/min";
    169 US_GALLON_PER_HOUR "gal (US)/h";
    170 US_GALLON_PER_DAY "gal (US)/d";
    171 BTU_PER_SECOND "Btu/s";
    172 BTU_PER_MINUTE "Btu/min";
    173 BTU_PER_HOUR "Btu/h";
    174 BTU_PER_DAY "Btu/d";
}
