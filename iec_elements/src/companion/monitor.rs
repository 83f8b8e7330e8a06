//! Process information in the monitor direction.

use crate::compound::{counter_flags, sequence};
use crate::layout::{Field, Kind};
use crate::numbers::primitive;
use crate::states::OFF_ON;
use crate::{CounterFlags, DoublePoint, FixedPoint, Quality, element, flags};

flags! {
    /// The quality of a single or double point. Its state lies where [`Quality`] has OV.
    pub struct PointQuality: u8 {
        BL = 0x10, "blocked";
        SB = 0x20, "substituted";
        NT = 0x40, "not topical";
        IV = 0x80, "invalid";
    }

    /// The quality of an event of protection equipment.
    pub struct EventQuality: u8 {
        EI = 0x08, "elapsed time invalid";
        BL = 0x10, "blocked";
        SB = 0x20, "substituted";
        NT = 0x40, "not topical";
        IV = 0x80, "invalid";
    }

    /// What made protection equipment start.
    pub struct StartEvents: u8 {
        GS = 0x01, "general start";
        SL1 = 0x02, "start in phase L1";
        SL2 = 0x04, "start in phase L2";
        SL3 = 0x08, "start in phase L3";
        SIE = 0x10, "start on earth current";
        SRD = 0x20, "start in the reverse direction";
    }

    /// The output circuits that protection equipment commanded.
    pub struct OutputCircuits: u8 {
        GC = 0x01, "general command";
        CL1 = 0x02, "command to phase L1";
        CL2 = 0x04, "command to phase L2";
        CL3 = 0x08, "command to phase L3";
    }

    /// One bit for each of sixteen points.
    pub struct Status16: u16 {
        S1 = 0x0001, "point 1";
        S2 = 0x0002, "point 2";
        S3 = 0x0004, "point 3";
        S4 = 0x0008, "point 4";
        S5 = 0x0010, "point 5";
        S6 = 0x0020, "point 6";
        S7 = 0x0040, "point 7";
        S8 = 0x0080, "point 8";
        S9 = 0x0100, "point 9";
        S10 = 0x0200, "point 10";
        S11 = 0x0400, "point 11";
        S12 = 0x0800, "point 12";
        S13 = 0x1000, "point 13";
        S14 = 0x2000, "point 14";
        S15 = 0x4000, "point 15";
        S16 = 0x8000, "point 16";
    }
}

element! {
    /// Single-point information with quality.
    pub struct Siq(u8) = "SIQ", CP[1..=8] {
        /// SPI: true for ON.
        on, with_on: bool = Field::bit("SPI", 1).with_meanings(OFF_ON);
        /// BL, SB, NT and IV.
        quality, with_quality: PointQuality = Field::flags(PointQuality::FIELDS, 1);
    }

    /// Double-point information with quality.
    pub struct Diq(u8) = "DIQ", CP[1..=8] {
        /// DPI.
        state, with_state: enum<DoublePoint> =
            Field::unsigned("DPI", 1..=2).with_meanings(DoublePoint::MEANINGS);
        /// BL, SB, NT and IV.
        quality, with_quality: PointQuality = Field::flags(PointQuality::FIELDS, 1);
    }

    /// A quality descriptor.
    pub struct Qds(u8) = "QDS", CP[1..=8] {
        /// OV, BL, SB, NT and IV.
        quality, with_quality: Quality = Field::flags(Quality::FIELDS, 1);
    }

    /// The quality descriptor of an event of protection equipment.
    pub struct Qdp(u8) = "QDP", CP[1..=8] {
        /// EI, BL, SB, NT and IV.
        quality, with_quality: EventQuality = Field::flags(EventQuality::FIELDS, 1);
    }

    /// A step position with a transient bit.
    pub struct Vti(u8) = "VTI", CP[1..=8] {
        /// From -64 to 63.
        value, with_value: i8 = Field::signed("value", 1..=7);
        /// T: the equipment is moving.
        transient, with_transient: bool =
            Field::bit("T", 8).with_meanings(&[(1..=1, "transient")]);
    }

    /// A normalized value.
    pub struct Nva(u16) = "NVA", CP[1..=16] {
        /// From -1 to 1 - 2<sup>-15</sup>.
        value, with_value: f64 = Field::new("value", Kind::Fixed(0), 1..=16);
    }

    /// A scaled value. Its unit and decimal point are not sent.
    pub struct Sva(u16) = "SVA", CP[1..=16] {
        /// The integer.
        value, with_value: i16 = Field::signed("value", 1..=16);
    }

    /// A bit string of 32 bits.
    pub struct Bsi(u32) = "BSI", CP[1..=32] {
        /// The bits, with the first octet the least significant.
        value, with_value: u32 = Field::new("value", Kind::Bits, 1..=32);
    }

    /// A binary counter reading, which is signed.
    pub struct Bcr(u64) = "BCR", CP[1..=40] {
        /// The reading.
        value, with_value: i32 = Field::signed("value", 1..=32);
        /// SQ, from 0 to 31.
        sequence, with_sequence: u8 = sequence(4);
        /// CY, CA and IV.
        flags, with_flags: CounterFlags = counter_flags(4);
    }

    /// Sixteen points, and which of them changed.
    pub struct Scd(u32) = "SCD", SQ[1..=32] {
        /// ST: the points that are ON.
        status, with_status: Status16 = Field::bit("ST", 1).repeated(16, 1).with_meanings(OFF_ON);
        /// CD: the points that changed since they were last sent.
        changed, with_changed: Status16 =
            Field::bit("CD", 1).repeated(16, 1).with_function("change detected");
    }

    /// A single event of protection equipment.
    pub struct Sep(u8) = "SEP", CP[1..=8] {
        /// ES.
        state, with_state: enum<DoublePoint> =
            Field::unsigned("ES", 1..=2).with_meanings(DoublePoint::MEANINGS);
        /// EI, BL, SB, NT and IV.
        quality, with_quality: EventQuality = Field::flags(EventQuality::FIELDS, 1);
    }

    /// The start events of protection equipment.
    pub struct Spe(u8) = "SPE", CP[1..=8] {
        /// Those that happened.
        events, with_events: StartEvents = Field::flags(StartEvents::FIELDS, 1);
    }

    /// The output circuit information of protection equipment.
    pub struct Oci(u8) = "OCI", CP[1..=8] {
        /// Those that were commanded.
        circuits, with_circuits: OutputCircuits = Field::flags(OutputCircuits::FIELDS, 1);
    }

    /// The cause of an initialization.
    pub struct Coi(u8) = "COI", CP[1..=8] {
        /// 0 for power on, 1 for a local reset and 2 for a remote one.
        cause, with_cause: u8 = Field::unsigned("cause", 1..=7).with_meanings(&[
            (0..=0, "local power on"),
            (1..=1, "local manual reset"),
            (2..=2, "remote reset"),
        ]);
        /// Local parameters were changed.
        changed, with_changed: bool =
            Field::bit("changed", 8).with_meanings(&[(1..=1, "after a change of parameters")]);
    }
}

impl FixedPoint for Nva {}

primitive!(Sva: i16, Bsi: u32);
