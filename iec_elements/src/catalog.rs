//! Every built-in element by name, for tools that choose one at run time.
//!
//! ```
//! let counter = iec_elements::catalog::find("countread1").unwrap();
//! assert_eq!(counter.octets(), 2..=5);
//! assert_eq!(counter.layout(3).unwrap().bits(), 1..=24);
//! ```

use core::ops::RangeInclusive;

use crate::companion::*;
use crate::layout::Layout;
use crate::*;

/// The most octets that [`Entry::layout`] gives a string.
const LONGEST: usize = 65_535;

/// An element in all its sizes.
#[derive(Debug, Clone, Copy)]
pub struct Entry {
    rust_name: &'static str,
    title: &'static str,
    /// By size, one octet apart.
    layouts: &'static [Layout],
    stretches: bool,
}

impl Entry {
    /// Its name in the standard.
    pub const fn name(&self) -> &'static str {
        self.layouts[0].name()
    }

    /// The name of its type in this crate.
    pub const fn rust_name(&self) -> &'static str {
        self.rust_name
    }

    /// What it is, in a few words.
    pub const fn title(&self) -> &'static str {
        self.title
    }

    /// The lengths it comes in. Strings end at 65 535 octets.
    pub const fn octets(&self) -> RangeInclusive<usize> {
        let least = self.layouts[0].octets();
        least..=if self.stretches { LONGEST } else { least + self.layouts.len() - 1 }
    }

    /// Its layout at one of those lengths.
    pub fn layout(&self, octets: usize) -> Option<Layout> {
        let extra = self.octets().contains(&octets).then(|| octets - self.octets().start())?;
        Some(if self.stretches { self.layouts[0].stretched(extra) } else { self.layouts[extra] })
    }
}

/// The element of this name, in any letter case.
pub fn find(name: &str) -> Option<&'static Entry> {
    all().find(|entry| entry.name().eq_ignore_ascii_case(name))
}

/// [`STANDARD`], [`SHORT_TIMES`] and [`COMPANION`], in that order.
pub fn all() -> impl Iterator<Item = &'static Entry> + Clone {
    STANDARD.iter().chain(SHORT_TIMES).chain(COMPANION)
}

macro_rules! entries {
    ($($name:ident $([$($size:tt)+])? $title:literal,)+) => {
        &[$(entries!(@one $name [$($($size)+)?] $title)),+]
    };
    (@one $name:ident [] $title:literal) => { entries!(@with $name, $title, &[$name::LAYOUT], false) };
    (@one $name:ident [..] $title:literal) => { entries!(@with $name, $title, &[$name::<1>::LAYOUT], true) };
    (@one $name:ident [$($size:literal)+] $title:literal) => {
        entries!(@with $name, $title, &[$($name::<$size>::LAYOUT),+], false)
    };
    (@with $name:ident, $title:literal, $layouts:expr, $stretches:literal) => {
        Entry { rust_name: stringify!($name), title: $title, layouts: $layouts, stretches: $stretches }
    };
}

/// The 40 elements of clause 6, in its order.
pub static STANDARD: &[Entry] = entries![
    Ui2DoubleCommand "double command",
    Ui2PersistRegCommand "persistent regulating command",
    Ui2RegStepCommand "regulating step command",
    Ui2DoublePointInf "double-point information",
    Ui8OneOf8Code "1-of-8 code",
    Ui8 "unsigned integer",
    Ui8Range250 "integer from 0 to 250",
    Ui24Bcd "six BCD digits",
    I8 "signed integer",
    I12Right "signed integer in the low 12 bits",
    I12Left "signed integer in the high 12 bits",
    I21Bcd "five BCD digits and a sign",
    Uf8 "unsigned fixed point",
    Uf8Dot1 "unsigned fixed point to 200 %",
    F16 "signed fixed point",
    F12Right "signed fixed point in the low 12 bits",
    F12Left "signed fixed point in the high 12 bits",
    F8Dot1 "signed fixed point to ±200 %",
    R32 "short floating point",
    Bs1Command "single command",
    Bs1Info "single-point information",
    Bs8Status "eight status bits",
    Bs8StatTrans "four status bits with transient detection",
    Bs16StatChange "eight status bits with change detection",
    Os8iAscii[..] "8-bit characters",
    Cp8ValueError "integer with an error bit",
    Cp8ValRange120Er "integer from 0 to 120 with an error bit",
    Cp8NormValEr "unsigned fixed point with an error bit",
    Cp8NormValTrEr "step position with transient and error bits",
    Cp16NormValErOv "signed fixed point with error and overflow bits",
    ValSign[1 2 3 4 5 6 7 8] "magnitudes and an octet of signs",
    InfoQual[..] "object with a quality descriptor",
    CountRead1[1 2 3 4] "unsigned counter reading",
    BipolCountRead1[1 2 3 4] "signed counter reading",
    BcdCountRead1[1 2 3 4] "BCD counter reading",
    Cp48Time1Bcd "days and time since an agreed start, in BCD",
    Cp40Time1 "milliseconds since an agreed start",
    Cp56Time2a "date and time",
    Cp56Time2b "date and time, with the week for the month",
    Cp56Time2c "date and time, with the seconds apart",
];

/// CP56Time2a without its last octets.
pub static SHORT_TIMES: &[Entry] = entries![
    Cp16Time2a "milliseconds of a minute",
    Cp24Time2a "time within an hour",
    Cp32Time2a "time of day",
];

/// The elements of parts 101 and 104.
pub static COMPANION: &[Entry] = entries![
    Siq "single point with quality",
    Diq "double point with quality",
    Qds "quality descriptor",
    Qdp "quality of a protection event",
    Vti "step position with a transient bit",
    Nva "normalized value",
    Sva "scaled value",
    Bsi "32 bits",
    Bcr "binary counter reading",
    Scd "sixteen status bits with change detection",
    Sep "single protection event",
    Spe "start events of protection",
    Oci "output circuits of protection",
    Coi "cause of initialization",
    Sco "single command",
    Dco "double command",
    Rco "regulating step command",
    Qos "qualifier of a set point",
    Qoi "qualifier of interrogation",
    Qcc "qualifier of counter interrogation",
    Qrp "qualifier of reset process",
    Qpm "qualifier of a parameter",
    Qpa "qualifier of parameter activation",
    Fbp "fixed test bit pattern",
    Tsc "test sequence counter",
    Nof "name of file",
    Nos "name of section",
    Lof "length of file or section",
    Los "length of segment",
    Chs "checksum",
    Frq "file ready qualifier",
    Srq "section ready qualifier",
    Scq "select and call qualifier",
    Lsq "last section or segment qualifier",
    Afq "acknowledge file or section qualifier",
    Sof "status of file",
];
