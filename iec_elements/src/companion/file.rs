//! File transfer.

use crate::layout::Field;
use crate::{element, flags};

const FAULT: Field = Field::unsigned("fault", 5..=8).with_meanings(&[
    (0..=0, "no fault"),
    (1..=1, "no memory"),
    (2..=2, "checksum failed"),
    (3..=3, "unexpected service"),
    (4..=4, "unexpected file name"),
    (5..=5, "unexpected section name"),
]);

flags! {
    /// The flags of an entry in a directory.
    pub struct FileFlags: u8 {
        LFD = 0x20, "last file of the directory";
        FOR = 0x40, "a subdirectory";
        FA = 0x80, "transfer active";
    }
}

element! {
    /// The name of a file.
    pub struct Nof(u16) = "NOF", CP[1..=16] {
        /// Its number.
        value, with_value: u16 = Field::unsigned("value", 1..=16);
    }

    /// The name of a section.
    pub struct Nos(u8) = "NOS", CP[1..=8] {
        /// Its number.
        value, with_value: u8 = Field::unsigned("value", 1..=8);
    }

    /// The length of a file or a section.
    pub struct Lof(u32) = "LOF", CP[1..=24] {
        /// In octets.
        value, with_value: u32 = Field::unsigned("value", 1..=24);
    }

    /// The length of a segment.
    pub struct Los(u8) = "LOS", CP[1..=8] {
        /// In octets.
        value, with_value: u8 = Field::unsigned("value", 1..=8);
    }

    /// The checksum of a file or a section.
    pub struct Chs(u8) = "CHS", CP[1..=8] {
        /// The sum of its octets, modulo 256.
        value, with_value: u8 = Field::unsigned("value", 1..=8);
    }

    /// The file ready qualifier.
    pub struct Frq(u8) = "FRQ", CP[1..=8] {
        /// 0 by default.
        qualifier, with_qualifier: u8 = Field::unsigned("qualifier", 1..=7);
        /// The request is refused.
        negative, with_negative: bool =
            Field::bit("negative", 8).with_meanings(&[(0..=0, "positive"), (1..=1, "negative")]);
    }

    /// The section ready qualifier.
    pub struct Srq(u8) = "SRQ", CP[1..=8] {
        /// 0 by default.
        qualifier, with_qualifier: u8 = Field::unsigned("qualifier", 1..=7);
        /// The section is not ready to load.
        not_ready, with_not_ready: bool =
            Field::bit("not_ready", 8).with_meanings(&[(0..=0, "ready"), (1..=1, "not ready")]);
    }

    /// The select and call qualifier.
    pub struct Scq(u8) = "SCQ", CP[1..=8] {
        /// What is asked for.
        action, with_action: u8 = Field::unsigned("action", 1..=4).with_meanings(&[
            (0..=0, "default"), (1..=1, "select file"), (2..=2, "request file"),
            (3..=3, "deactivate file"), (4..=4, "delete file"), (5..=5, "select section"),
            (6..=6, "request section"), (7..=7, "deactivate section"),
        ]);
        /// What went wrong; 0 for nothing.
        fault, with_fault: u8 = FAULT;
    }

    /// The last section or segment qualifier.
    pub struct Lsq(u8) = "LSQ", CP[1..=8] {
        /// What ends, and whether by deactivation.
        value, with_value: u8 = Field::unsigned("value", 1..=8).with_meanings(&[
            (1..=1, "end of file"), (2..=2, "file deactivated"), (3..=3, "end of section"),
            (4..=4, "section deactivated"),
        ]);
    }

    /// The acknowledge file or section qualifier.
    pub struct Afq(u8) = "AFQ", CP[1..=8] {
        /// What is accepted or refused.
        answer, with_answer: u8 = Field::unsigned("answer", 1..=4).with_meanings(&[
            (1..=1, "file accepted"), (2..=2, "file refused"), (3..=3, "section accepted"),
            (4..=4, "section refused"),
        ]);
        /// What went wrong; 0 for nothing.
        fault, with_fault: u8 = FAULT;
    }

    /// The status of a file.
    pub struct Sof(u8) = "SOF", CP[1..=8] {
        /// 0 by default.
        status, with_status: u8 = Field::unsigned("status", 1..=5);
        /// LFD, FOR and FA.
        flags, with_flags: FileFlags = Field::flags(FileFlags::FIELDS, 1);
    }
}
