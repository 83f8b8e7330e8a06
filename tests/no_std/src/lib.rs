//! `cargo build` here is the test. If a library links `std`, the panic handler below is a duplicate;
//! if one links `alloc`, a static library with no global allocator is refused.
#![no_std]

use axdr::cosem::{DateTime, Decimal, Obis, ScalerUnit};
use axdr::dlms::borrowed::Apdu;
use axdr::{
    Application, BitString, FixedBits, Integer, OctetString, Ranged, Result, VisibleString, data,
};
use iec_elements::{Cp56Time2a, Element, Mode};
use serde::{Deserialize, Serialize};

#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}

#[axdr::choice(crate = axdr)]
#[derive(Serialize, Deserialize)]
#[repr(u8)]
enum Message<'a> {
    Numbers(Integer, Ranged<i32, -50_000, 1>) = 1,
    Strings(#[serde(borrow)] OctetString<&'a [u8]>, VisibleString<&'a str>, BitString<&'a [u8]>) =
        9,
    Tagged(Application<30, FixedBits<16, 2>>) = 30,
    Event {
        time: Cp56Time2a,
    } = 192,
}

#[derive(Serialize, Deserialize)]
struct Reading {
    name: Obis,
    time: DateTime,
    value: u32,
    scale: ScalerUnit,
    #[serde(with = "data::with::enumerated")]
    mode: u8,
    id: OctetString<heapless::Vec<u8, 16>>,
    flags: BitString<heapless::Vec<u8, 2>>,
}

#[derive(Deserialize)]
struct Han {
    #[serde(rename = "1-0:32.7.0")]
    voltage: f64,
}

/// Takes a push from its APDU to a scaled value.
pub fn voltage(apdu: &[u8]) -> Result<Option<f64>> {
    let Apdu::DataNotification(push) = axdr::from_slice(apdu)? else { return Ok(None) };
    Ok(Some(axdr::by_obis::from_slice::<Han>(push.notification_body.as_bytes())?.voltage))
}

/// Decodes and encodes plain A-XDR.
pub fn echo<'a>(input: &[u8], output: &'a mut [u8]) -> Result<&'a mut [u8]> {
    axdr::to_slice(&axdr::from_slice::<Message<'_>>(input)?, output)
}

/// Decodes and encodes tagged Data.
pub fn echo_reading<'a>(input: &[u8], output: &'a mut [u8]) -> Result<&'a mut [u8]> {
    data::to_slice(&data::from_slice::<Reading>(input)?, output)
}

/// Streams a profile.
pub fn last_value(buffer: &[u8]) -> Result<Option<Decimal>> {
    let last = data::rows::<Reading>(buffer)?.last().transpose()?;
    Ok(last.map(|row| row.scale.scale(row.value).value))
}

/// Decodes an element.
pub fn minutes(octets: &[u8]) -> Option<u8> {
    Cp56Time2a::decode(octets, Mode::One).ok().map(Cp56Time2a::minutes)
}
