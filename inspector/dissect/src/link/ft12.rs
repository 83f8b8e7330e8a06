//! The FT1.2 frames of IEC 60870-5-101. M-Bus uses the same format.

use super::framing::{Cargo, Context, Cut, Fault, Framing, Proof};
use super::{Frame, Sheet};
use crate::model::Role;
use crate::options::DecodeAs;

pub(super) const FRAMING: Framing = Framing {
    name: "IEC 101",
    chosen: |choice| matches!(choice, DecodeAs::Iec101),
    port: None,
    starts: &[VARIABLE, FIXED, ACK],
    delimited: true,
    cut,
    unpack: |_| Cargo::Ft12,
    is_request: |_| None,
    examine,
};

pub(super) const VARIABLE: u8 = 0x68;
pub(super) const FIXED: u8 = 0x10;
pub(super) const ACK: u8 = 0xe5;
const END: u8 = 0x16;
/// The start, length, checksum and end octets of a frame of variable length.
pub(super) const OVERHEAD: usize = 6;

pub(super) fn cut(bytes: &[u8], context: Context) -> Cut {
    match *bytes {
        [ACK, ..] => Cut::Whole(1, Proof::Shape),
        [FIXED, ..] => fixed(bytes, context),
        [VARIABLE, length @ 1..=255, again, VARIABLE, ..] if length == again => {
            variable(bytes, usize::from(length) + OVERHEAD)
        }
        [VARIABLE, length, again, VARIABLE, ..] if context.familiar && length != again => {
            let fault = Fault { offset: 2, what: "the two lengths differ" };
            Cut::Damaged(usize::from(length.min(again)) + OVERHEAD, Proof::Structure, fault)
        }
        [VARIABLE] | [VARIABLE, _] => Cut::UNDECIDED,
        [VARIABLE, length, again] if length == again => Cut::UNDECIDED,
        _ => Cut::No,
    }
}

fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, octet| sum.wrapping_add(*octet))
}

/// Checks a frame of variable length whose header is right.
pub(super) fn variable(bytes: &[u8], length: usize) -> Cut {
    let Some([_, _, _, _, data @ .., checksum, end]) = bytes.get(..length) else {
        return Cut::Partial(Some(length), Proof::Structure);
    };
    if *end != END {
        let what = "the end octet is not where the length puts it";
        Cut::Damaged(length, Proof::Structure, Fault { offset: length - 1, what })
    } else if *checksum != sum(data) {
        Cut::Damaged(length, Proof::Checksum, wrong_checksum(length))
    } else {
        Cut::Whole(length, Proof::Checksum)
    }
}

fn wrong_checksum(length: usize) -> Fault {
    Fault { offset: length - 2, what: "the checksum is wrong" }
}

/// The width of the address is not sent, so the checksum finds the end.
fn fixed(bytes: &[u8], context: Context) -> Cut {
    let sums =
        |length: usize| bytes.get(length - 2).is_some_and(|c| *c == sum(&bytes[1..length - 2]));
    let ends = |length: usize| bytes.get(length - 1) == Some(&END);
    match (4..=6).find(|length| sums(*length) && ends(*length)) {
        // A checksum of 16 can pass for the end octet of a frame that is one octet shorter.
        Some(length) if length < 6 && sums(length + 1) && ends(length + 1) => {
            Cut::Whole(length + 1, Proof::Structure)
        }
        Some(length @ ..6) if sums(length + 1) && bytes.len() == length && !context.ended => {
            Cut::UNDECIDED
        }
        Some(length) => Cut::Whole(length, Proof::Structure),
        None if bytes.len() < 6 && !context.ended => Cut::UNDECIDED,
        None => match (4..=6).find(|length| ends(*length)) {
            Some(length) => Cut::Damaged(length, Proof::Shape, wrong_checksum(length)),
            None => Cut::No,
        },
    }
}

/// The width of the link address, if this is a frame of fixed length.
pub(super) fn fixed_address_octets(frame: &[u8]) -> Option<u8> {
    (frame.first() == Some(&FIXED)).then(|| frame.len().saturating_sub(4) as u8)
}

/// The ASDU of a frame of variable length, if the link address has this width.
pub(super) fn asdu(frame: &[u8], address_octets: u8) -> Option<&[u8]> {
    let [VARIABLE, _, _, _, _, data @ .., _, _] = frame else { return None };
    data.get(usize::from(address_octets)..).filter(|asdu| !asdu.is_empty())
}

/// The name and the meaning of a control field's function code.
fn function(control: u8) -> (&'static str, &'static str) {
    match (control & 0x40 != 0, control & 15) {
        (true, 0) => ("reset link", "reset of the remote link"),
        (true, 1) => ("reset process", "reset of the user process"),
        (true, 2) => ("test link", "test of the link"),
        (true, 3) => ("user data", "user data, to be confirmed"),
        (true, 4) => ("user data", "user data, with no reply"),
        (true, 8) => ("request access", "request for access demand"),
        (true, 9) => ("request status", "request for the status of the link"),
        (true, 10) => ("request class 1", "request for class 1 data"),
        (true, 11) => ("request class 2", "request for class 2 data"),
        (false, 0) => ("ACK", "positive acknowledgement"),
        (false, 1) => ("NACK", "not accepted, the link is busy"),
        (false, 8) => ("user data", "user data, as requested"),
        (false, 9) => ("no data", "no data available"),
        (false, 11) => ("link status", "status of the link"),
        (false, 14) => ("link down", "the link service is not functioning"),
        (false, 15) => ("not implemented", "the link service is not implemented"),
        _ => ("reserved", "a reserved function code"),
    }
}

/// Adds the octets before the control field, and returns where that is.
pub(super) fn examine_start(bytes: &[u8], sheet: &mut Sheet<'_>) -> Option<usize> {
    sheet.octets("start", 0..1, Role::Tag);
    match bytes {
        [VARIABLE, _, _, _, _, _, _, ..] => {
            sheet.length(1..3, bytes.len() - OVERHEAD);
            sheet.octets("start", 3..4, Role::Tag);
            Some(4)
        }
        [FIXED, _, _, _, ..] => Some(1),
        _ => {
            sheet.title("ACK", "single-character acknowledgement".into());
            None
        }
    }
}

pub(super) fn examine_end(bytes: &[u8], sheet: &mut Sheet<'_>) {
    sheet.octets("checksum", bytes.len() - 2..bytes.len() - 1, Role::Content);
    sheet.octets("end", bytes.len() - 1..bytes.len(), Role::Tag);
}

fn examine(frame: &Frame, sheet: &mut Sheet<'_>) {
    let bytes = &frame.bytes[..];
    let Some(at) = examine_start(bytes, sheet) else { return };
    let (control, end) = (bytes[at], bytes.len() - 2);
    let width = fixed_address_octets(bytes).unwrap_or(frame.address_octets);
    let address = at + 1..end.min(at + 1 + usize::from(width));
    let number = bytes[address.clone()].iter().rfold(0_u32, |n, octet| n << 8 | u32::from(*octet));
    let (kind, meaning) = function(control);
    let primary = control & 0x40 != 0;

    let mut summary = String::from(meaning);
    if width > 0 {
        summary += &format!(", link address {number}");
    }
    for (bit, text) in [(0x20, ", class 1 data waiting"), (0x10, ", can take no more")] {
        if !primary && control & bit != 0 {
            summary += text;
        }
    }
    sheet.title(kind, summary);

    let flags = match primary {
        true => ["direction", "primary", "frame count bit", "frame count valid"],
        false => ["direction", "primary", "access demand", "data flow control"],
    };
    for (position, name) in flags.into_iter().enumerate() {
        sheet.field(name, at..at + 1, control & 0x80 >> position != 0);
    }
    sheet.field("function", at..at + 1, control & 15);
    sheet.note(|| meaning.into());
    if width > 0 {
        sheet.field("address", address.clone(), number);
    }
    sheet.payload("ASDU", address.end..end);
    examine_end(bytes, sheet);
}
