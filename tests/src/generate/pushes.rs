//! A meter that pushes its registers, plain or ciphered.

use std::io::Write;

use aes_gcm::AesGcm;
use aes_gcm::aead::consts::U12;
use aes_gcm::aead::{Aead, KeyInit, Payload};
use aes_gcm::aes::Aes128;
use axdr_dissect::model::hex;
use axdr_dissect::samples::TEST_KEYS;
use jiff::SignedDuration;
use serde::Serialize;
use serde_axdr::cosem::{Obis, ScalerUnit, Unit};
use serde_axdr::dlms::{
    Apdu, Ciphered, DataNotification, GeneralCiphered, LongInvokeIdAndPriority,
};
use serde_axdr::{Data, OctetString, to_vec};

use super::house::{EXPORTED, House, IMPORTED, VOLTAGES, electricity};
use super::tcp::{Connection, Container, Side};
use super::{Result, frames, log, start};

const AUTHENTICATED_AND_ENCRYPTED: u8 = 0x30;
const SYSTEM_TITLE: [u8; 8] = *b"XXX\x10\x00\x00\x00\x01";

/// A day of half-hourly pushes, as they leave the serial port.
pub(super) fn plain(out: &mut dyn Write) -> Result {
    let mut house = House::new(start(0)?);
    for number in 1..=48 {
        house.run(30);
        out.write_all(&frames::hdlc_push(&push(&house, number)?))?;
    }
    Ok(())
}

/// An hour of ciphered pushes in M-Bus segments, as a serial monitor logs them.
pub(super) fn ciphered(out: &mut dyn Write) -> Result {
    writeln!(
        out,
        "# A generated sample: pushes in M-Bus segments, ciphered with public test keys."
    )?;
    writeln!(out, "# Open it with --sample ciphered-push, or take the keys from the manual.")?;
    let mut house = House::new(start(16)?);
    for number in 1..=12 {
        house.run(5);
        let mut now = house.now.clone();
        for frame in frames::mbus_segments(&cipher(&push(&house, number)?, number)?) {
            // Eleven bits an octet, at 2400 bit/s.
            now += SignedDuration::from_millis(frame.len() as i64 * 11_000 / 2400);
            log::line(out, &now, "RX", &frame)?;
        }
    }
    Ok(())
}

pub(super) fn large_pcap(out: &mut dyn Write, bytes: u64) -> Result {
    let mut house = House::new(start(0)?);
    let mut tcp = Connection::open(out, Container::Pcap, 4059, house.now.timestamp())?;
    for number in 1.. {
        house.run(1);
        tcp.now = house.now.timestamp();
        tcp.send(Side::Client, &frames::wrapper(1, 16, &push(&house, number)?))?;
        if tcp.written >= bytes {
            break;
        }
    }
    Ok(tcp.close()?)
}

pub(super) fn large_log(out: &mut dyn Write, bytes: u64) -> Result {
    let mut house = House::new(start(0)?);
    let mut written = 0;
    for number in 1.. {
        house.run(1);
        written += log::line(out, &house.now, "RX", &frames::hdlc_push(&push(&house, number)?))?;
        if written >= bytes {
            break;
        }
    }
    Ok(())
}

#[derive(Serialize)]
struct Register<T>(Obis, T, ScalerUnit);

fn register<T>(name: Obis, value: T, scaler: i8, unit: Unit) -> Register<T> {
    Register(name, value, ScalerUnit { scaler, unit })
}

/// A data-notification whose body names and scales each value.
fn push(house: &House, number: u32) -> Result<Vec<u8>> {
    let voltage = |phase: usize| register(VOLTAGES[phase], house.voltages[phase], -1, Unit::VOLT);
    let current = |phase: usize| {
        register(electricity([31, 51, 71][phase], 7), house.currents()[phase], -2, Unit::AMPERE)
    };
    let body = (
        (Obis::new(0, 0, 96, 1, 0, 255), OctetString(&b"SAMPLE-000001"[..])),
        register(electricity(1, 7), house.import(), 0, Unit::WATT),
        register(electricity(2, 7), house.export(), 0, Unit::WATT),
        register(IMPORTED, house.imported, 0, Unit::WATT_HOUR),
        register(EXPORTED, house.exported, 0, Unit::WATT_HOUR),
        voltage(0),
        voltage(1),
        voltage(2),
        current(0),
        current(1),
        current(2),
    );
    Ok(to_vec(&Apdu::DataNotification(DataNotification {
        // The invoke id has 24 bits; those above it are flags.
        long_invoke_id_and_priority: LongInvokeIdAndPriority(number & 0xff_ffff),
        date_time: Some(house.clock()?),
        notification_body: Data::from_value(&body)?,
    }))?)
}

fn cipher(apdu: &[u8], counter: u32) -> Result<Vec<u8>> {
    let (key, authentication_key) = (hex::parse(TEST_KEYS.0)?, hex::parse(TEST_KEYS.1)?);
    let counter = counter.to_be_bytes();
    let nonce = [&SYSTEM_TITLE[..], &counter].concat();
    let aad = [&[AUTHENTICATED_AND_ENCRYPTED], &*authentication_key].concat();
    let sealed = AesGcm::<Aes128, U12, U12>::new_from_slice(&key)?
        .encrypt(nonce.as_slice().try_into()?, Payload { msg: apdu, aad: &aad })?;
    let content = [&[AUTHENTICATED_AND_ENCRYPTED], &counter[..], &sealed].concat();
    Ok(to_vec(&Apdu::GeneralGloCiphering(GeneralCiphered {
        system_title: OctetString(SYSTEM_TITLE.into()),
        ciphered_content: Ciphered(content),
    }))?)
}
