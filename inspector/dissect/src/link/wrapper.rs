//! The wrapper that carries DLMS over TCP and UDP (IEC 62056-47).

use super::framing::{Cargo, Context, Cut, Framing, Proof};
use super::{Frame, Sheet};
use crate::message::dlms::{Probe, probe};
use crate::model::{Node, Role};
use crate::options::DecodeAs;

pub(super) const FRAMING: Framing = Framing {
    name: "DLMS wrapper",
    chosen: |choice| matches!(choice, DecodeAs::Wrapper),
    port: Some(4059),
    starts: &[0],
    delimited: true,
    cut,
    unpack: |bytes| Cargo::Apdu(HEADER, Some((word(bytes, 2).into(), word(bytes, 4).into()))),
    is_request: |bytes| super::is_request(bytes.strip_prefix(&[0, 1])?.get(HEADER - 2..)?),
    examine,
};

const HEADER: usize = 8;
/// How much of the APDU is read to see whether the header is one.
const SAMPLE: usize = 256;

fn word(bytes: &[u8], at: usize) -> u16 {
    u16::from_be_bytes([bytes[at], bytes[at + 1]])
}

fn cut(bytes: &[u8], context: Context) -> Cut {
    let apdu = match bytes {
        [0, 1, _, _, _, _, 0, 0, ..] => return Cut::No,
        [0, 1, _, _, _, _, _, _, apdu @ ..] if !apdu.is_empty() => apdu,
        [0] | [0, 1, ..] => return Cut::UNDECIDED,
        _ => return Cut::No,
    };
    let length = usize::from(word(bytes, 6));
    let sample = &apdu[..apdu.len().min(length).min(SAMPLE)];
    // With no checksum, a long claim needs addresses such as clients and servers really have.
    let usual = context.familiar || word(bytes, 2).min(word(bytes, 4)) < 0x80;
    let proof = match probe(sample) {
        Probe::Complete(end) if end == length => Proof::Structure,
        Probe::Truncated if sample.len() < length && usual => Proof::Structure,
        _ => Proof::Shape,
    };
    match apdu.len() >= length {
        true => Cut::Whole(HEADER + length, proof),
        false => Cut::Partial(Some(HEADER + length), proof),
    }
}

fn examine(frame: &Frame, sheet: &mut Sheet<'_>) {
    let bytes = &frame.bytes[..];
    if bytes.len() < HEADER {
        return sheet.damaged();
    }
    sheet.node(|| Node::new("version", 0..2).value(word(bytes, 0)).role(Role::Tag));
    sheet.field("source", 2..4, word(bytes, 2));
    sheet.field("destination", 4..6, word(bytes, 4));
    sheet.length(6..HEADER, bytes.len() - HEADER);
    sheet.payload("APDU", HEADER..bytes.len());
}
