//! Commands and indications: the elements of 6.1.1 that name a state, and those of 6.6.

use core::fmt;
use core::ops::RangeInclusive;

use crate::layout::Field;
use crate::{Status, element, flags};

type Meanings = &'static [(RangeInclusive<i128>, &'static str)];

pub(crate) const OFF_ON: Meanings = &[(0..=0, "OFF"), (1..=1, "ON")];

/// The four values of a two-bit field, for `enum<…>` in a declaration.
macro_rules! states {
    ($(
        $(#[$meta:meta])* $name:ident {
            $($(#[$mark:meta])* $variant:ident = $value:literal, $meaning:literal;)+
        }
    )+) => {$(
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        #[repr(u8)]
        pub enum $name {
            $(#[doc = concat!($value, ": ", $meaning, ".")] $(#[$mark])* $variant = $value),+
        }

        impl $name {
            pub(crate) const MEANINGS: Meanings = &[$(($value..=$value, $meaning)),+];

            #[inline]
            pub(crate) const fn from_bits(bits: u64) -> Self {
                match bits & 3 {
                    $($value => Self::$variant,)+
                    _ => unreachable!(),
                }
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(Self::MEANINGS[*self as usize].1)
            }
        }
    )+};
}

states! {
    /// What a double command orders.
    DoubleCommand {
        NotPermitted0 = 0, "not permitted";
        Off = 1, "OFF";
        On = 2, "ON";
        NotPermitted3 = 3, "not permitted";
    }

    /// Which way a regulating command goes.
    Regulation {
        NotPermitted0 = 0, "not permitted";
        Lower = 1, "LOWER";
        Higher = 2, "HIGHER";
        NotPermitted3 = 3, "not permitted";
    }

    /// The state of a double point.
    #[derive(Default)]
    DoublePoint {
        #[default]
        Intermediate = 0, "indeterminate or intermediate";
        Off = 1, "OFF";
        On = 2, "ON";
        Indeterminate = 3, "indeterminate";
    }
}

/// Bits 1 and 2, of which only the values 1 and 2 are permitted.
pub(crate) const fn command(name: &'static str, meanings: Meanings) -> Field {
    Field::unsigned(name, 1..=2).within(1..=2).with_meanings(meanings)
}

flags! {
    /// One bit for each of four points.
    pub struct Status4: u8 {
        S1 = 0x01, "point 1";
        S2 = 0x02, "point 2";
        S3 = 0x04, "point 3";
        S4 = 0x08, "point 4";
    }
}

element! {
    /// A double command (6.1.1).
    pub struct Ui2DoubleCommand(u8) = "UI2DoubleCommand", CP[1..=2] {
        /// Off or on.
        value, with_value: enum<DoubleCommand> = command("value", DoubleCommand::MEANINGS);
    }

    /// A persistent regulating command (6.1.1).
    pub struct Ui2PersistRegCommand(u8) = "UI2PersistRegCommand", CP[1..=2] {
        /// Lower or higher.
        value, with_value: enum<Regulation> = command("value", Regulation::MEANINGS);
    }

    /// A regulating step command (6.1.1).
    pub struct Ui2RegStepCommand(u8) = "UI2RegStepCommand", CP[1..=2] {
        /// One step lower or higher.
        value, with_value: enum<Regulation> = command("value", Regulation::MEANINGS);
    }

    /// Double-point information (6.1.1).
    pub struct Ui2DoublePointInf(u8) = "UI2DoublePointInf", CP[1..=2] {
        /// The state.
        value, with_value: enum<DoublePoint> =
            Field::unsigned("value", 1..=2).with_meanings(DoublePoint::MEANINGS);
    }

    /// A single command (6.6).
    pub struct Bs1Command(u8) = "BS1Command", CP[1..=1] {
        /// SC: true for ON.
        on, with_on: bool = Field::bit("SC", 1).with_meanings(OFF_ON);
    }

    /// Single-point information (6.6).
    pub struct Bs1Info(u8) = "BS1Info", CP[1..=1] {
        /// SPI: true for ON.
        on, with_on: bool = Field::bit("SPI", 1).with_meanings(OFF_ON);
    }

    /// A status register of eight points (6.6).
    pub struct Bs8Status(u8) = "BS8Status", CP[1..=8] {
        /// S: the points that are ON.
        status, with_status: Status = Field::bit("S", 1).repeated(8, 1).with_meanings(OFF_ON);
    }

    /// Four points, each with a transient detection bit (6.6).
    pub struct Bs8StatTrans(u8) = "BS8Stat+Trans", CP[1..=8] {
        /// ST: the points that are ON.
        status, with_status: Status4 = Field::bit("ST", 1).repeated(4, 2).with_meanings(OFF_ON);
        /// TR: the points that changed twice or more since they were last sent.
        transient, with_transient: Status4 =
            Field::bit("TR", 2).repeated(4, 2).with_function("transient detected");
    }

    /// Eight points, and which of them changed (6.6). The SCD of part 101 is twice this size.
    pub struct Bs16StatChange(u16) = "BS16Stat+Change", SQ[1..=16] {
        /// ST: the points that are ON.
        status, with_status: Status = Field::bit("ST", 1).repeated(8, 1).with_meanings(OFF_ON);
        /// CD: the points that changed since they were last sent.
        changed, with_changed: Status =
            Field::bit("CD", 1).repeated(8, 1).with_function("change detected");
    }
}
