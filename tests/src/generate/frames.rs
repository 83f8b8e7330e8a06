//! Link frames around the messages.

use crc::{CRC_16_IBM_SDLC, Crc};

const FCS: Crc<u16> = Crc::<u16>::new(&CRC_16_IBM_SDLC);

/// An HDLC UI frame from the management logical device to the public client, with its LLC header.
pub(super) fn hdlc_push(apdu: &[u8]) -> Vec<u8> {
    let mut frame = (0xa000 | (apdu.len() as u16 + 12)).to_be_bytes().to_vec();
    frame.extend([0x21, 0x03, 0x13]);
    frame.extend(FCS.checksum(&frame).to_le_bytes());
    frame.extend([0xe6, 0xe7, 0x00].iter().chain(apdu));
    frame.extend(FCS.checksum(&frame).to_le_bytes());
    [&[0x7e], &*frame, &[0x7e]].concat()
}

/// The wrapper of TCP and UDP.
pub(super) fn wrapper(source: u16, destination: u16, apdu: &[u8]) -> Vec<u8> {
    let header = [1, source, destination, apdu.len() as u16].map(u16::to_be_bytes);
    [header.as_flattened(), apdu].concat()
}

/// An APDU as broadcast M-Bus segments.
pub(super) fn mbus_segments(apdu: &[u8]) -> Vec<Vec<u8>> {
    let parts = apdu.chunks(245);
    let last = parts.len() - 1;
    let segment = |(number, part): (usize, &[u8])| {
        let control_information = number as u8 | if number == last { 0x10 } else { 0 };
        variable(&[&[0x53, 0xff, control_information, 0x01, 0x67], part].concat())
    };
    parts.enumerate().map(segment).collect()
}

/// An FT1.2 frame of variable length, which is also the long frame of M-Bus.
pub(super) fn variable(body: &[u8]) -> Vec<u8> {
    let length = body.len() as u8;
    [&[0x68, length, length, 0x68], body, &[sum(body), 0x16]].concat()
}

/// An FT1.2 frame of fixed length.
pub(super) fn fixed(body: &[u8]) -> Vec<u8> {
    [&[0x10], body, &[sum(body), 0x16]].concat()
}

fn sum(body: &[u8]) -> u8 {
    body.iter().fold(0, |sum, octet| sum.wrapping_add(*octet))
}
