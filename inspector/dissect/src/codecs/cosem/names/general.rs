//! OBIS codes of abstract objects (A = 0), which belong to no medium.

use super::{instance, with_tariff};

pub(super) fn name(c: u8, d: u8, e: u8) -> Option<String> {
    if let Some(name) = single(c, d, e) {
        return Some(name.to_owned());
    }
    let numbered = |name: &str, number: u8| Some(format!("{name} {number}"));
    match (c, d, e) {
        (96, 1, 1..=9) => numbered("device ID", e + 1),
        (96, 7, _) => power_failures(e),
        (96, 8, 0..=63) => with_tariff("operating time".to_owned(), e),
        (96, 10, 1..=10) => numbered("status register", e),
        (97, 97, 0..=9) => numbered("error register", e + 1),
        (97, 98, 0..=9) => numbered("alarm register", e + 1),
        (97, 98, 10..=19) => numbered("alarm filter", e - 9),
        (97, 98, 20..=29) => numbered("alarm descriptor", e - 19),
        _ => instance(family(c, d)?, e),
    }
}

/// Objects for which E is part of the meaning.
fn single(c: u8, d: u8, e: u8) -> Option<&'static str> {
    Some(match (c, d, e) {
        (0, 1, 0) => "billing period counter",
        (0, 1, 1) => "available billing periods",
        (0, 1, 2) => "billing period time stamp",
        (0, 2, 0) => "firmware identifier",
        (0, 2, 8) => "firmware signature",
        (0, 9, 1) => "local time",
        (0, 9, 2) => "local date",
        (2, 0, 0) => "modem configuration",
        (2, 1, 0) => "auto connect",
        (2, 2, 0) => "auto answer",
        (10, 0, 0) => "meter reset scripts",
        (10, 0, 1) => "end of billing period scripts",
        (10, 0, 100) => "tariff scripts",
        (10, 0, 101) => "test mode scripts",
        (10, 0, 102) => "normal mode scripts",
        (10, 0, 103) => "output signal scripts",
        (10, 0, 106) => "disconnect control scripts",
        (10, 0, 107) => "image activation scripts",
        (10, 0, 108) => "push scripts",
        (10, 0, 125) => "broadcast scripts",
        (15, 0, 0) => "end of billing period schedule",
        (15, 0, 1) => "disconnect control schedule",
        (15, 0, 2) => "image activation schedule",
        (15, 0, 3) => "output control schedule",
        (15, 0, 4) => "push schedule",
        (20, 0, 0) => "optical port setup",
        (20, 0, 1) => "electrical port setup",
        (21, 0, 0) => "local port readout",
        (21, 0, 1) => "display readout",
        (21, 0, 2) => "alternate display readout",
        (22, 0, 0) => "HDLC setup",
        (23, 0, 0) => "twisted pair setup",
        (24, 0, 0) => "M-Bus slave port setup",
        (24, 1, 0) => "M-Bus client",
        (24, 4, 0) => "M-Bus disconnect control",
        (24, 5, 0) => "M-Bus control log",
        (24, 6, 0) => "M-Bus master port setup",
        (25, 0, 0) => "TCP-UDP setup",
        (25, 1, 0) => "IPv4 setup",
        (25, 2, 0) => "MAC address setup",
        (25, 3, 0) => "PPP setup",
        (25, 4, 0) => "GPRS modem setup",
        (25, 5, 0) => "SMTP setup",
        (25, 6, 0) => "GSM diagnostic",
        (25, 7, 0) => "IPv6 setup",
        (25, 9, 0) => "push setup",
        (25, 10, 0) => "NTP setup",
        (40, 0, 0) => "current association",
        (41, 0, 0) => "SAP assignment",
        (42, 0, 0) => "logical device name",
        (96, 1, 0) => "device ID 1 (serial number)",
        (96, 1, 10) => "metering point ID",
        (96, 2, 0) => "configuration changes",
        (96, 2, 1) => "date of last configuration change",
        (96, 3, 0) => "input and output signals",
        (96, 3, 10) => "disconnect control",
        (96, 4, 0) => "internal control signals",
        (96, 5, 0) => "operating status",
        (96, 6, 0) => "battery use time",
        (96, 6, 1) => "battery charge",
        (96, 6, 3) => "battery voltage",
        (96, 7, 20) => "long power failure threshold",
        (96, 7, 21) => "power failures, any phase",
        (96, 9, 0) => "ambient temperature",
        (96, 20, 0) => "meter open count",
        (96, 20, 5) => "terminal cover open count",
        (96, 20, 15) => "strong magnetic field count",
        _ => return None,
    })
}

/// Objects of which a meter may have several, told apart by E.
fn family(c: u8, d: u8) -> Option<&'static str> {
    Some(match (c, d) {
        (1, 0) => "clock",
        (1, 1) => "UNIX clock",
        (11, 0) => "special days",
        (12, 0) => "schedule",
        (13, 0) => "activity calendar",
        (14, 0) => "register activation",
        (16, 0) => "register monitor",
        (16, 1) => "alarm monitor",
        (16, 2) => "parameter monitor",
        (17, 0) => "limiter",
        (24, 2) => "M-Bus value",
        (24, 3) => "M-Bus profile",
        (40, 0) => "association",
        (43, 0) => "security setup",
        (43, 1) => "invocation counter",
        (43, 2) => "data protection",
        (44, 0) => "image transfer",
        (66, 0) => "compact data",
        (96, 11) => "event code",
        (96, 13) => "consumer message",
        (96, 14) => "active tariff",
        (96, 15) => "event counter",
        (98, 1) => "billing data 1",
        (98, 2) => "billing data 2",
        (99, 1) => "load profile 1",
        (99, 2) => "load profile 2",
        (99, 3) => "load profile during test",
        (99, 98) => "event log",
        _ => return None,
    })
}

/// E runs through five choices of phase for each of four figures.
fn power_failures(e: u8) -> Option<String> {
    let figure = match e {
        0..=3 => "power failures",
        5..=9 => "long power failures",
        10..=14 => "time of power failure",
        15..=19 => "duration of long power failure",
        _ => return None,
    };
    let phase = ["all phases", "L1", "L2", "L3", "any phase"][usize::from(e % 5)];
    Some(format!("{figure}, {phase}"))
}
