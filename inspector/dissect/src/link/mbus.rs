//! DLMS in the long frames of wired M-Bus.

use super::framing::{Cargo, Context, Cut, Framing, Segment};
use super::ft12::{self, ACK, FIXED, OVERHEAD, VARIABLE};
use super::{Frame, Sheet, widths};
use crate::message::dlms::{Probe, probe};
use crate::options::DecodeAs;

pub(super) const FRAMING: Framing = Framing {
    name: "M-Bus",
    chosen: |choice| matches!(choice, DecodeAs::Mbus),
    port: None,
    starts: &[VARIABLE, FIXED, ACK],
    delimited: true,
    cut,
    unpack,
    is_request: |bytes| super::is_request(bytes.get(PAYLOAD..).filter(|_| is_dlms(bytes))?),
    examine,
};

const ADDRESS: usize = 5;
const CONTROL_INFORMATION: usize = 6;
/// After the control information and the two transport addresses.
const PAYLOAD: usize = 9;
const LAST: u8 = 0x10;
const BROADCAST: u8 = 0xff;

fn is_dlms(bytes: &[u8]) -> bool {
    bytes.len() > PAYLOAD + 2 && bytes[0] == VARIABLE && bytes[CONTROL_INFORMATION] < 0x20
}

fn cut(bytes: &[u8], context: Context) -> Cut {
    let length = match *bytes {
        [VARIABLE, length, again, VARIABLE, ..] if length == again => {
            usize::from(length) + OVERHEAD
        }
        _ if context.familiar => return ft12::cut(bytes, context),
        _ => return Cut::No,
    };
    if bytes.len() <= PAYLOAD + 2 && length > bytes.len().min(PAYLOAD) && !context.ended {
        return Cut::UNDECIDED;
    }
    let plain = if length > OVERHEAD { ft12::variable(bytes, length) } else { Cut::No };
    let likely = is_dlms(bytes) && bytes[ADDRESS] == BROADCAST;
    match plain {
        Cut::Whole(..) if is_mbus(&bytes[..length], context) => plain,
        Cut::Whole(..) => Cut::No,
        Cut::Partial(..) if likely || context.familiar => plain,
        Cut::Partial(..) => Cut::No,
        // Some meters send more than 255 octets, and let the length wrap.
        _ => match ft12::variable(bytes, length + 256) {
            long @ Cut::Whole(..) if is_dlms(bytes) => long,
            long @ Cut::Partial(..) if likely && !context.ended => long,
            _ if likely || context.familiar => plain,
            _ => Cut::No,
        },
    }
}

/// Tells a sound frame from one of IEC 101, which has the same form.
fn is_mbus(frame: &[u8], context: Context) -> bool {
    let broadcast = is_dlms(frame) && frame[ADDRESS] == BROADCAST;
    let opens_apdu = || {
        let payload = &frame[PAYLOAD..frame.len() - 2];
        match (frame[CONTROL_INFORMATION], probe(payload)) {
            (0, Probe::Truncated) => payload.len() >= 16 && frame[PAYLOAD - 2] < 0x80,
            (LAST, Probe::Complete(length)) => length == payload.len(),
            _ => false,
        }
    };
    match (context.familiar, broadcast) {
        (true, true) => true,
        (false, false) => is_dlms(frame) && opens_apdu() && !widths::any_fits(frame),
        _ => !widths::any_fits(frame),
    }
}

fn unpack(bytes: &[u8]) -> Cargo {
    if !is_dlms(bytes) {
        return Cargo::None;
    }
    let information = bytes[CONTROL_INFORMATION];
    Cargo::Segment(Segment {
        payload: PAYLOAD..bytes.len() - 2,
        addresses: (bytes[PAYLOAD - 2].into(), bytes[PAYLOAD - 1].into()),
        first: (information & 15 == 0).then_some(0),
        last: information & LAST != 0,
        number: Some((information & 15, 16)),
        restarts: true,
        station: Some(bytes[ADDRESS]),
    })
}

fn examine(frame: &Frame, sheet: &mut Sheet<'_>) {
    let bytes = &frame.bytes[..];
    let Some(at) = ft12::examine_start(bytes, sheet) else { return };
    let end = bytes.len() - 2;
    let kind = match bytes[at] & 0x4f {
        0x40 => "SND_NKE",
        0x43 => "SND_UD",
        0x4a => "REQ_UD1",
        0x4b => "REQ_UD2",
        0x08 => "RSP_UD",
        _ => "frame",
    };
    sheet.title(kind, format!("address {}", bytes[at + 1]));
    if end - at > 255 {
        sheet.warn(1, "the frame is 256 octets longer than its length says; the checksum agrees");
    }
    sheet.field("control", at..at + 1, bytes[at]);
    sheet.note(|| kind.into());
    if at + 1 < end {
        sheet.field("address", at + 1..at + 2, bytes[at + 1]);
    }
    if is_dlms(bytes) {
        let (at, information) = (CONTROL_INFORMATION, bytes[CONTROL_INFORMATION]);
        sheet.field("segment", at..at + 1, information & 15);
        sheet.field("last segment", at..at + 1, information & LAST != 0);
        sheet.field("source", at + 1..at + 2, bytes[at + 1]);
        sheet.field("destination", at + 2..at + 3, bytes[at + 2]);
        sheet.payload("data", PAYLOAD..end);
    } else if bytes[0] == VARIABLE && CONTROL_INFORMATION < end {
        sheet.warn(CONTROL_INFORMATION, "the frame carries no DLMS, so its data is not decoded");
        sheet.octets("data", CONTROL_INFORMATION..end, crate::model::Role::Content);
    }
    ft12::examine_end(bytes, sheet);
}
