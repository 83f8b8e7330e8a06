//! Commands and their qualifiers.
//!
//! A qualifier takes any value that its bits can hold, since the standards leave ranges of each
//! for private use.

use crate::layout::Field;
use crate::states::{OFF_ON, command};
use crate::{DoubleCommand, Regulation, element};

const QUALIFIER: Field = Field::unsigned("QU", 3..=7).with_function("qualifier").with_meanings(&[
    (1..=1, "short pulse"),
    (2..=2, "long pulse"),
    (3..=3, "persistent"),
]);
const SELECT: Field = Field::bit("SE", 8).with_meanings(&[(0..=0, "execute"), (1..=1, "select")]);

element! {
    /// A single command.
    pub struct Sco(u8) = "SCO", CP[1..=8] {
        /// SCS: true for ON.
        on, with_on: bool = Field::bit("SCS", 1).with_meanings(OFF_ON);
        /// QU: 0 for none, 1 for a short pulse, 2 for a long one and 3 for a persistent output.
        qualifier, with_qualifier: u8 = QUALIFIER;
        /// S/E: true to select, false to execute.
        select, with_select: bool = SELECT;
    }

    /// A double command.
    pub struct Dco(u8) = "DCO", CP[1..=8] {
        /// DCS.
        state, with_state: enum<DoubleCommand> = command("DCS", DoubleCommand::MEANINGS);
        /// QU, as in [`Sco::qualifier`].
        qualifier, with_qualifier: u8 = QUALIFIER;
        /// S/E: true to select, false to execute.
        select, with_select: bool = SELECT;
    }

    /// A regulating step command.
    pub struct Rco(u8) = "RCO", CP[1..=8] {
        /// RCS.
        step, with_step: enum<Regulation> = command("RCS", Regulation::MEANINGS);
        /// QU, as in [`Sco::qualifier`].
        qualifier, with_qualifier: u8 = QUALIFIER;
        /// S/E: true to select, false to execute.
        select, with_select: bool = SELECT;
    }

    /// The qualifier of a set-point command.
    pub struct Qos(u8) = "QOS", CP[1..=8] {
        /// QL: 0 by default.
        qualifier, with_qualifier: u8 = Field::unsigned("QL", 1..=7);
        /// S/E: true to select, false to execute.
        select, with_select: bool = SELECT;
    }

    /// The qualifier of an interrogation.
    pub struct Qoi(u8) = "QOI", CP[1..=8] {
        /// 20 for the station, and 21 to 36 for groups 1 to 16.
        value, with_value: u8 = Field::unsigned("value", 1..=8).with_meanings(&[
            (20..=20, "station"), (21..=21, "group 1"), (22..=22, "group 2"), (23..=23, "group 3"),
            (24..=24, "group 4"), (25..=25, "group 5"), (26..=26, "group 6"), (27..=27, "group 7"),
            (28..=28, "group 8"), (29..=29, "group 9"), (30..=30, "group 10"),
            (31..=31, "group 11"), (32..=32, "group 12"), (33..=33, "group 13"),
            (34..=34, "group 14"), (35..=35, "group 15"), (36..=36, "group 16"),
        ]);
    }

    /// The qualifier of a counter interrogation.
    pub struct Qcc(u8) = "QCC", CP[1..=8] {
        /// RQT: 1 to 4 for a group, and 5 for all counters.
        request, with_request: u8 = Field::unsigned("RQT", 1..=6).with_meanings(&[
            (0..=0, "no counter"), (1..=1, "group 1"), (2..=2, "group 2"), (3..=3, "group 3"),
            (4..=4, "group 4"), (5..=5, "all counters"),
        ]);
        /// FRZ: 0 to read, 1 to freeze, 2 to freeze and reset, and 3 to reset.
        freeze, with_freeze: u8 = Field::unsigned("FRZ", 7..=8).with_meanings(&[
            (0..=0, "read"), (1..=1, "freeze"), (2..=2, "freeze and reset"), (3..=3, "reset"),
        ]);
    }

    /// The qualifier of a reset process command.
    pub struct Qrp(u8) = "QRP", CP[1..=8] {
        /// 1 for the process, and 2 for the event buffer.
        value, with_value: u8 = Field::unsigned("value", 1..=8)
            .with_meanings(&[(1..=1, "general reset"), (2..=2, "reset of the event buffer")]);
    }

    /// The qualifier of a parameter of a measured value.
    pub struct Qpm(u8) = "QPM", CP[1..=8] {
        /// KPA: 1 for the threshold, 2 for the smoothing factor, and 3 and 4 for the limits.
        kind, with_kind: u8 = Field::unsigned("KPA", 1..=6).with_meanings(&[
            (1..=1, "threshold"), (2..=2, "smoothing factor"), (3..=3, "low limit"),
            (4..=4, "high limit"),
        ]);
        /// LPC: the parameter was changed locally.
        changed, with_changed: bool = Field::bit("LPC", 7).with_function("changed locally");
        /// POP: the parameter is not in operation.
        not_in_operation, with_not_in_operation: bool =
            Field::bit("POP", 8).with_function("not in operation");
    }

    /// The qualifier of a parameter activation.
    pub struct Qpa(u8) = "QPA", CP[1..=8] {
        /// What is activated or deactivated.
        value, with_value: u8 = Field::unsigned("value", 1..=8).with_meanings(&[
            (1..=1, "the loaded parameters"), (2..=2, "the object's parameter"),
            (3..=3, "cyclic transmission"),
        ]);
    }

    /// The fixed test bit pattern.
    pub struct Fbp(u16) = "FBP", CP[1..=16] {
        /// Meant to be 0x55AA. Implementations differ on its octet order, so any value is taken.
        value, with_value: u16 = Field::new("value", crate::layout::Kind::Bits, 1..=16);
    }

    /// The test sequence counter of part 104.
    pub struct Tsc(u16) = "TSC", CP[1..=16] {
        /// The count.
        value, with_value: u16 = Field::unsigned("value", 1..=16);
    }
}
