//! The APCI of IEC 60870-5-104: I, S and U frames.

use super::framing::{Cargo, Context, Cut, Framing, Proof};
use super::{Frame, Sheet};
use crate::message::asdu::{Fit, fit};
use crate::model::{Role, Sizes};
use crate::options::DecodeAs;

pub(super) const FRAMING: Framing = Framing {
    name: "IEC 104",
    chosen: |choice| matches!(choice, DecodeAs::Iec104),
    port: Some(2404),
    starts: &[START],
    delimited: true,
    cut,
    unpack: |bytes| if bytes.len() > APCI { Cargo::Asdu(APCI) } else { Cargo::None },
    is_request: |bytes| match bytes {
        [START, 4, 0x07, ..] => Some(true),
        [START, 4, 0x0b, ..] => Some(false),
        _ => None,
    },
    examine,
};

const START: u8 = 0x68;
const APCI: usize = 6;
const LONGEST: usize = 255;

fn cut(bytes: &[u8], context: Context) -> Cut {
    let [START, length, first, second, third, fourth, ..] = *bytes else {
        return match bytes {
            [START] | [START, 4..=255, ..] => Cut::UNDECIDED,
            _ => Cut::No,
        };
    };
    let length = usize::from(length) + 2;
    let expected = context.familiar && context.aligned;
    if length == APCI && first & 1 == 1 {
        let regular = match first {
            1 => second == 0 && third & 1 == 0,
            _ => function(first).is_some() && [second, third, fourth] == [0; 3],
        };
        return match regular {
            true => Cut::Whole(APCI, Proof::Structure),
            false if expected => Cut::Whole(APCI, Proof::Shape),
            false => Cut::No,
        };
    }
    if length <= APCI || first & 1 == 1 || third & 1 == 1 && !expected {
        return Cut::No;
    }
    match bytes.get(APCI..length).map(|asdu| fit(asdu, Sizes::IEC_104)) {
        None => Cut::Partial(Some(length), Proof::Structure),
        Some(Fit::Exact { .. }) => Cut::Whole(length, Proof::Structure),
        Some(_) => Cut::Whole(length, Proof::Shape),
    }
}

/// The name and the meaning of a U frame.
fn function(control: u8) -> Option<(&'static str, &'static str)> {
    Some(match control {
        0x07 => ("STARTDT act", "start data transfer"),
        0x0b => ("STARTDT con", "data transfer started"),
        0x13 => ("STOPDT act", "stop data transfer"),
        0x23 => ("STOPDT con", "data transfer stopped"),
        0x43 => ("TESTFR act", "test of the connection"),
        0x83 => ("TESTFR con", "test confirmed"),
        _ => return None,
    })
}

fn examine(frame: &Frame, sheet: &mut Sheet<'_>) {
    let bytes = &frame.bytes[..];
    let [_, _, first, second, third, fourth, ..] = *bytes else { return sheet.damaged() };
    let send = u16::from_le_bytes([first, second]) >> 1;
    let receive = u16::from_le_bytes([third, fourth]) >> 1;
    sheet.octets("start", 0..1, Role::Tag);
    sheet.length(1..2, bytes.len() - 2);
    if bytes.len() > LONGEST {
        sheet.warn(1, "the length is above the 253 that the standard allows");
    }
    let reserved = match first & 3 {
        1 => {
            sheet.title("S", format!("acknowledges up to N(R) {receive}"));
            sheet.field("type", 2..4, "S");
            sheet.field("receive sequence", 4..6, receive);
            first != 1 || second != 0 || third & 1 == 1
        }
        3 => {
            let known = function(first);
            let (kind, meaning) = known.unwrap_or(("U", "not exactly one function"));
            sheet.title(kind, meaning.into());
            sheet.field("type", 2..3, "U");
            sheet.field("function", 2..6, kind);
            known.is_none() || [second, third, fourth] != [0; 3]
        }
        _ => {
            if sheet.wants_fields() {
                sheet.field("type", 2..3, "I");
                sheet.field("send sequence", 2..4, send);
                sheet.field("receive sequence", 4..6, receive);
                sheet.payload("ASDU", APCI..bytes.len());
            }
            third & 1 == 1
        }
    };
    if reserved {
        sheet.warn(2, "the control field has bits set that must be 0");
    }
}
