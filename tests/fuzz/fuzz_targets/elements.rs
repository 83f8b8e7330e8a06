//! The built-in elements, their JSON, and the comparison of numbers.
#![no_main]

use axdr_dissect::codecs::element::{self, Choice};
use axdr_dissect::compare::number;
use axdr_dissect::decoder::DecodeAs;
use iec_elements::companion::{Bcr, Siq, Vti};
use iec_elements::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

fn typed<E: Element + Serialize + DeserializeOwned + std::fmt::Display>(input: &[u8], mode: Mode) {
    let _ = serde_json::from_slice::<E>(input);
    let Ok((element, _)) = E::take(input, mode) else { return };
    assert!(element.octets(mode).eq(input[..E::OCTETS].iter().copied()));
    let _ = element.to_string();
    let again: E = serde_json::from_str(&serde_json::to_string(&element).unwrap()).unwrap();
    assert!(again.octets(mode).eq(element.octets(mode)));
}

macro_rules! each {
    ($input:expr, $mode:expr; $($element:ty),*) => { $(typed::<$element>($input, $mode);)* };
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [which, how, input @ ..] = input else { return };
    let mode = if how & 1 == 0 { Mode::One } else { Mode::Two };
    match how >> 1 & 3 {
        0 => drop(number::encode(&String::from_utf8_lossy(input))),
        1 => drop(number::decode(input)),
        2 => {
            each!(input, mode; Ui24Bcd, I21Bcd, R32, F12Left, Cp16NormValErOv, ValSign<3>, BcdCountRead1<4>, Os8iAscii<5>);
            each!(input, mode; Cp48Time1Bcd, Cp40Time1, Cp56Time2a, Cp56Time2b, Cp56Time2c, Bcr, Siq, Vti);
        }
        _ => {
            let names = element::names();
            let choice = Choice::named(names[usize::from(*which) % names.len()], mode).unwrap();
            axdr_fuzz::inspect(
                &axdr_fuzz::line(input),
                &axdr_fuzz::with_keys(DecodeAs::Element(choice)),
            );
        }
    }
});
