//! Element declarations, and octets by them. The input is a declaration, a zero, then the octets.
#![no_main]

use axdr_dissect::codecs::element::{Choice, Mode};
use axdr_dissect::decoder::DecodeAs;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (text, bytes) = axdr_fuzz::text_and_bytes(input);
    match Choice::declared(&text, None, Mode::One) {
        Ok(choice) => axdr_fuzz::inspect(
            &axdr_fuzz::line(bytes),
            &axdr_fuzz::with_keys(DecodeAs::Element(choice)),
        ),
        Err(error) => axdr_fuzz::assert_escaped(&error),
    }
});
