//! ASN.1 modules, and values by them. The input is a module, a zero, then A-XDR or JSON.
#![no_main]

use std::sync::Arc;

use axdr_dissect::codecs::schema::{Choice, Module, Rules};
use axdr_dissect::decoder::DecodeAs;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (text, bytes) = axdr_fuzz::text_and_bytes(input);
    let module = match Module::parse(&text) {
        Ok(module) => Arc::new(module),
        Err(error) => return axdr_fuzz::assert_escaped(&error.to_string()),
    };
    for name in module.type_names().take(4) {
        let choice = Choice::of(module.clone(), name).unwrap();
        let typed = choice.read_json(&String::from_utf8_lossy(bytes)).ok();
        for value in choice.decode(bytes).instance.iter().chain(&typed) {
            let [axdr, ..] = Rules::ALL.map(|rules| value.encode(rules).bytes);
            let again = choice.decode(&axdr);
            // A value that was typed may hold more items of no size than decoding allows.
            if !again.findings.iter().any(|finding| finding.message.contains("limit")) {
                assert_eq!(again.instance.map(|again| again.to_json()), Some(value.to_json()));
            }
        }
        axdr_fuzz::inspect(
            &axdr_fuzz::line(bytes),
            &axdr_fuzz::with_keys(DecodeAs::Schema(choice.clone())),
        );
    }
});
