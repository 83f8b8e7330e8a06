//! Files into packets or bytes. The kind of file is told by its content.

mod input;
mod lines;
mod pcap;
mod pcapng;
mod records;
mod sniff;
mod text;
mod values;

use std::io::{self, Read};

use flate2::read::MultiGzDecoder;

use crate::link::{Conversation, Medium, Outlet};
use crate::model::limits::MAX_GZIP_DEPTH;
use crate::model::{Origin, Place};
use crate::options::DecodeAs;
use input::Input;
use sniff::Kind;

/// Reads a whole capture, and returns the name of its container.
pub(crate) fn read(
    source: &mut dyn Read,
    decode_as: &DecodeAs,
    out: &mut Outlet,
) -> io::Result<&'static str> {
    let mut input = Input::new(source);
    let name = read_content(&mut input, decode_as, 0, out);
    input.into_error().map_or(Ok(name), Err)
}

fn read_content(
    input: &mut Input,
    decode_as: &DecodeAs,
    packings: usize,
    out: &mut Outlet,
) -> &'static str {
    let by_line = values::wanted(decode_as);
    let kind = sniff::identify(input, by_line);
    let name = kind.name(packings > 0);
    let foreign = sniff::foreign_packing(input.held());
    match kind {
        Kind::Empty => {
            out.note("The input is empty.".into());
            return name;
        }
        Kind::Gzip if packings < MAX_GZIP_DEPTH => return unpack(input, decode_as, packings, out),
        Kind::Text(encoding) if by_line => {
            values::read_lines(input, encoding, decode_as, out);
            return name;
        }
        _ if by_line && !matches!(decode_as, DecodeAs::Apdu) => {
            values::read_binary(input, decode_as, out);
            return name;
        }
        Kind::Text(encoding) => text::read(input, encoding, out),
        Kind::Pcap => pcap::read(input, out),
        Kind::Pcapng => pcapng::read(input, out),
        Kind::Gzip | Kind::Binary => read_dump(input, out),
    }
    if !out.found && !out.is_stopped() {
        let (how, tried) = (kind.how_read(), out.tried().join(", "));
        out.note(format!("Nothing known was found. The input was read as {how}. Tried: {tried}."));
        if let Some(packing) = foreign {
            out.note(format!("It looks like a {packing} file; unpack it first."));
        }
    }
    name
}

fn unpack(
    packed: &mut Input,
    decode_as: &DecodeAs,
    packings: usize,
    out: &mut Outlet,
) -> &'static str {
    let mut decoder = MultiGzDecoder::new(packed);
    let mut input = Input::new(&mut decoder);
    let name = read_content(&mut input, decode_as, packings + 1, out);
    let place = Place::Byte(input.offset());
    if let Some(error) = input.into_error() {
        let what = format!("the gzip data is damaged or cut short ({error})");
        out.missing(Origin { place, ..Origin::default() }, what);
    }
    name
}

/// Reads the bytes of a serial line, with nothing around them.
fn read_dump(input: &mut Input, out: &mut Outlet) {
    let mut line = Conversation::new(0, Medium::Dump, &[], out);
    while !out.is_stopped() && input.need(1, || out.release()) {
        line.push(0, input.held(), &Origin::default(), out);
        input.consume(input.held().len());
    }
    line.finish("the capture ends", out);
}
