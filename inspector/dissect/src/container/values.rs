//! Files of bare values whose type the user names: one on each line of hex, or back to back.

use encoding_rs::Encoding;

use super::input::Input;
use super::lines::{self, Line};
use crate::link::{Outlet, llc_length};
use crate::message::dlms::{Apdu, Probe, probe_data};
use crate::message::{Body, Message};
use crate::model::hex::{self, HexError};
use crate::model::limits::MAX_MESSAGE_BYTES;
use crate::model::{Origin, Place, text};
use crate::options::DecodeAs;

const TOO_LONG: &str = "the value is over the limit of 64 MiB";
/// How much of a faulty line or file its record shows.
const EXCERPT: usize = 4096;

/// Whether a text of this kind holds one value on each line.
pub(super) fn wanted(decode_as: &DecodeAs) -> bool {
    matches!(
        decode_as,
        DecodeAs::Apdu | DecodeAs::Data | DecodeAs::Element(_) | DecodeAs::Schema(_)
    )
}

fn send(mut bytes: Vec<u8>, place: Place, decode_as: &DecodeAs, out: &mut Outlet) {
    let body = match decode_as {
        DecodeAs::Apdu => {
            bytes.drain(..llc_length(&bytes).filter(|llc| *llc < bytes.len()).unwrap_or(0));
            Body::Dlms(Apdu::new(bytes, None).into())
        }
        DecodeAs::Data => Body::Data(bytes),
        _ => Body::Declared(bytes),
    };
    out.send(Message { origin: Origin { place, ..Origin::default() }, body, ..Message::default() });
}

/// The line that is being read, which may come in pieces.
#[derive(Debug, Default)]
struct Value {
    bytes: Vec<u8>,
    columns: usize,
    /// The rest of the line is a comment, or follows an error.
    closed: bool,
}

impl Value {
    fn extend(&mut self, line: Line<'_>, out: &mut Outlet) {
        let text = if line.text.is_ascii() {
            String::from_utf8_lossy(line.text)
        } else {
            text::decode(line.text)
        };
        let marks = [text.find('#'), text.find("//"), text.find(';'), text.find("--")];
        let comment = marks.into_iter().flatten().min();
        let digits = &text[..comment.unwrap_or(text.len())];
        let fault = match hex::parse(digits.trim_end_matches(['\0', '\x1a'])) {
            Ok(bytes) if self.bytes.len() + bytes.len() <= MAX_MESSAGE_BYTES => {
                self.bytes.extend(bytes);
                self.columns += digits.chars().count();
                self.closed = comment.is_some();
                return;
            }
            Ok(_) => TOO_LONG.into(),
            Err(HexError::NotADigit(column)) => {
                HexError::NotADigit(self.columns + column).to_string()
            }
            Err(HexError::HalfAByte(column)) => {
                HexError::HalfAByte(self.columns + column).to_string()
            }
        };
        let origin = Origin { place: Place::Line(line.number), ..Origin::default() };
        let excerpt = &line.text[..line.text.len().min(EXCERPT)];
        out.undecodable(origin, excerpt, format!("line {}: {fault}", line.number));
        *self = Self { closed: true, ..Self::default() };
    }
}

pub(super) fn read_lines(
    input: &mut Input,
    utf16: Option<&'static Encoding>,
    decode_as: &DecodeAs,
    out: &mut Outlet,
) {
    let mut value = Value::default();
    lines::read(input, utf16, out, |line, out| {
        if !value.closed {
            value.extend(line, out);
        }
        if line.ends {
            let bytes = std::mem::take(&mut value).bytes;
            if !bytes.is_empty() {
                send(bytes, Place::Line(line.number), decode_as, out);
            }
        }
    });
}

/// Reads `Data` values back to back. Nothing marks where one begins, so reading ends at a fault.
pub(super) fn read_binary(input: &mut Input, decode_as: &DecodeAs, out: &mut Outlet) {
    if !matches!(decode_as, DecodeAs::Data) {
        return give_up(
            input,
            "the input is not text; one value in hex on each line is expected",
            out,
        );
    }
    while !out.is_stopped() && input.need(1, || ()) {
        let (arrived, place) = (input.held().len(), Place::Byte(input.offset()));
        let length = match probe_data(input.held()) {
            Probe::Complete(length) if length <= MAX_MESSAGE_BYTES => length.max(1),
            Probe::Invalid => {
                send(input.held().to_vec(), place, decode_as, out);
                input.consume(arrived);
                return give_up(input, "no value can be found after a faulty one", out);
            }
            _ if arrived > MAX_MESSAGE_BYTES => return give_up(input, TOO_LONG, out),
            _ => {
                // Each try reads the value from its start, so a long one is tried less often.
                input.need(
                    (arrived + 1 + arrived / EXCERPT * EXCERPT).min(MAX_MESSAGE_BYTES + 1),
                    || (),
                );
                if input.held().len() > arrived {
                    continue;
                }
                arrived
            }
        };
        send(input.held()[..length].to_vec(), place, decode_as, out);
        input.consume(length);
    }
}

/// Reports that the rest of the input is not read.
fn give_up(input: &mut Input, why: &str, out: &mut Outlet) {
    if input.need(1, || ()) {
        let origin = Origin { place: Place::Byte(input.offset()), ..Origin::default() };
        let excerpt = &input.held()[..input.held().len().min(EXCERPT)];
        out.undecodable(origin, excerpt, format!("{why}; nothing from here on is read"));
    }
}
