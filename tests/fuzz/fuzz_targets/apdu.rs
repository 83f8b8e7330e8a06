//! The APDUs, by the library's types and by the bundled ASN.1 module.
#![no_main]

use std::sync::LazyLock;

use axdr_dissect::codecs::schema::{Choice, DLMS};
use axdr_dissect::compare::encodings::Encodings;
use axdr_dissect::decoder::DecodeAs;
use serde_axdr::dlms::{Apdu, annex_c};

static MODULE: LazyLock<Choice> = LazyLock::new(|| Choice::new(DLMS.text, DLMS.pdu).unwrap());

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    axdr_fuzz::round_trip::<Apdu>(input);
    axdr_fuzz::round_trip::<annex_c::Pdu>(input);
    let _ = Encodings::of_axdr(&MODULE, input);
    axdr_fuzz::inspect(
        &axdr_fuzz::line(input),
        &axdr_fuzz::with_keys(DecodeAs::named("apdu").unwrap()),
    );
});
