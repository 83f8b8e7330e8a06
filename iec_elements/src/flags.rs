//! Status and quality bits.

/// Declares a `bitflags` type whose flags are fields of an [`element!`](crate::element!).
///
/// Each flag is one bit, with the words for what it means when set.
///
/// ```
/// use iec_elements::{element, flags, layout::Field};
///
/// flags! {
///     /// What the breaker reports.
///     pub struct Alarms: u8 {
///         GAS = 0x01, "low gas pressure";
///         SPRING = 0x02, "spring not charged";
///     }
/// }
///
/// element! {
///     /// A breaker.
///     pub struct Breaker(u8) = "Breaker", CP[1..=8] {
///         /// Its alarms.
///         alarms, with_alarms: Alarms = Field::flags(Alarms::FIELDS, 5);
///     }
/// }
///
/// assert_eq!(Breaker::from_octets([0x20]).alarms(), Alarms::SPRING);
/// ```
#[macro_export]
macro_rules! flags {
    ($(
        $(#[$meta:meta])*
        $vis:vis struct $name:ident: $bits:ty { $($flag:ident = $mask:expr, $function:literal;)+ }
    )+) => {$(
        $crate::__private::bitflags::bitflags! {
            $(#[$meta])*
            #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
            $vis struct $name: $bits {
                $(#[doc = concat!("Set for: ", $function, ".")] const $flag = $mask;)+
            }
        }

        #[allow(dead_code, unreachable_pub)]
        impl $name {
            /// The flags as fields, for `Field::flags`.
            pub const FIELDS: &'static [$crate::layout::Field] = &[$({
                assert!(Self::$flag.bits().is_power_of_two(), "a flag is one bit");
                let position = Self::$flag.bits().trailing_zeros() as usize + 1;
                $crate::layout::Field::bit(stringify!($flag), position).with_function($function)
            }),+];
        }

        /// The names of the set flags, with spaces between.
        impl ::core::fmt::Display for $name {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::__private::display_flags(self, f)
            }
        }
    )+};
}

flags! {
    /// The quality descriptor of 6.8, which is also the QDS of parts 101 and 104.
    pub struct Quality: u8 {
        OV = 0x01, "overflow";
        BL = 0x10, "blocked";
        SB = 0x20, "substituted";
        NT = 0x40, "not topical";
        IV = 0x80, "invalid";
    }

    /// The flags of a counter reading.
    pub struct CounterFlags: u8 {
        CY = 0x20, "carry";
        CA = 0x40, "counter adjusted";
        IV = 0x80, "invalid";
    }

    /// The flags of [`Cp8NormValTrEr`](crate::Cp8NormValTrEr).
    pub struct StepFlags: u8 {
        TR = 0x40, "transient";
        ER = 0x80, "error";
    }

    /// The flags of [`Cp16NormValErOv`](crate::Cp16NormValErOv).
    pub struct MeasurementFlags: u8 {
        OV = 0x01, "overflow";
        ER = 0x02, "error";
    }

    /// One bit for each of eight points.
    pub struct Status: u8 {
        S1 = 0x01, "point 1";
        S2 = 0x02, "point 2";
        S3 = 0x04, "point 3";
        S4 = 0x08, "point 4";
        S5 = 0x10, "point 5";
        S6 = 0x20, "point 6";
        S7 = 0x40, "point 7";
        S8 = 0x80, "point 8";
    }
}
