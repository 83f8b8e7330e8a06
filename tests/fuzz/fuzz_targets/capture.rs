//! Whole files: containers, TCP reassembly and text logs.
#![no_main]

use axdr_dissect::decoder::DecodeAs;

libfuzzer_sys::fuzz_target!(|input: &[u8]| axdr_fuzz::inspect(
    input,
    &axdr_fuzz::with_keys(DecodeAs::Auto)
));
