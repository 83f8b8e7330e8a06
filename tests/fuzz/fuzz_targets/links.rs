//! Links, joining and sessions. The input is cut into frames that get right checksums, which a
//! fuzzer would not find by itself.
#![no_main]

use axdr_dissect::decoder::DecodeAs;
use axdr_dissect::protocols::REGISTRY;
use crc::{CRC_16_IBM_SDLC, Crc};

const FCS: Crc<u16> = Crc::<u16>::new(&CRC_16_IBM_SDLC);

fn frame(kind: u8, body: &[u8]) -> Vec<u8> {
    let sum = body.iter().fold(0_u8, |sum, octet| sum.wrapping_add(*octet));
    let length = body.len() as u8;
    let (from, to) = if kind & 0x08 == 0 { (0x03, 0x21) } else { (0x21, 0x03) };
    match kind & 0x07 {
        0 | 1 => {
            let format =
                (0xa000 | u16::from(kind & 1) << 11 | (u16::from(length) + 9)).to_be_bytes();
            let mut frame = vec![
                format[0],
                format[1],
                to,
                from,
                if kind & 0x10 == 0 { 0x13 } else { kind >> 4 & 0x0e },
            ];
            frame.extend(FCS.checksum(&frame).to_le_bytes().iter().chain(body));
            frame.extend(FCS.checksum(&frame).to_le_bytes());
            [&[0x7e], &frame[..], &[0x7e]].concat()
        }
        2 => [&[0, 1, 0, from, 0, to, 0, length], body].concat(),
        3 => [&[0x68, length, length, 0x68], body, &[sum, 0x16]].concat(),
        4 => [&[0x10], body, &[sum, 0x16]].concat(),
        5 => [&[0x68, length.wrapping_add(4), 0, 0, 0, 0], body].concat(),
        _ => body.to_vec(),
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [how, rest @ ..] = input else { return };
    let (mut rest, mut stream) = (rest, Vec::new());
    while let [kind, length, after @ ..] = rest {
        let body;
        (body, rest) = after.split_at(after.len().min(usize::from(*length)));
        stream.extend(frame(*kind, body));
    }
    let forced = REGISTRY.framings().get(usize::from(how & 0x0f));
    let decode_as = forced.map_or(DecodeAs::Auto, |it| DecodeAs::Named(it.encapsulation));
    axdr_fuzz::inspect(&stream, &axdr_fuzz::with_keys(decode_as));
});
