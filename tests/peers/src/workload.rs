//! The values that are measured: a load profile, a meter's push and a small request.

use serde::{Deserialize, Serialize};
use serde_axdr::cosem::{CaptureObject, DateTime, Obis, ScalerUnit, Unit};

/// A day and a year of quarter hours.
pub const PROFILE_SIZES: [u32; 2] = [96, 35_040];

/// A row of a load profile. The status is 16 bits because dlms_cosem cannot read an `unsigned`.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    #[serde(rename = "0-0:1.0.0")]
    time: DateTime,
    #[serde(rename = "0-0:96.10.1")]
    status: u16,
    #[serde(rename = "1-0:1.8.0")]
    active_import: u32,
    #[serde(rename = "1-0:2.8.0")]
    active_export: u32,
    #[serde(rename = "1-0:3.8.0")]
    reactive_import: u32,
    #[serde(rename = "1-0:4.8.0")]
    reactive_export: u32,
}

/// The columns of [`Entry`].
pub fn capture_objects() -> Vec<CaptureObject> {
    let status = CaptureObject::new(1, Obis::new(0, 0, 96, 10, 1, 255), 2);
    let energies = (1..=4).map(|kind| CaptureObject::new(3, Obis::new(1, 0, kind, 8, 0, 255), 2));
    [CaptureObject::CLOCK, status].into_iter().chain(energies).collect()
}

pub fn profile(rows: u32) -> Vec<Entry> {
    let entry = |index: u32| {
        let [month, day, hour, minute] =
            [index / 2688 % 12 + 1, index / 96 % 28 + 1, index / 4 % 24, index % 4 * 15]
                .map(|field| field as u8);
        Entry {
            time: DateTime::from_bytes([
                7, 0xE8, month, day, 0xFF, hour, minute, 0, 0, 0xFF, 0xC4, 0,
            ]),
            status: 8,
            active_import: 12_345_678 + index * 113,
            active_export: 234_567 + index * 17,
            reactive_import: 1_345_678 + index * 29,
            reactive_export: 4_567 + index * 3,
        }
    };
    (0..rows).map(entry).collect()
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Register {
    name: Obis,
    value: u32,
    scale: ScalerUnit,
}

/// The body of a push: the clock, then power, current and voltage.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Push {
    clock: (Obis, DateTime),
    registers: [Register; 10],
}

pub fn push() -> Push {
    let register = |quantity: u8| Register {
        name: Obis::new(1, 0, quantity, 7, 0, 255),
        value: 2300 + u32::from(quantity),
        scale: ScalerUnit {
            scaler: -1,
            unit: [Unit::WATT, Unit::AMPERE, Unit::VOLT][usize::from(quantity % 3)],
        },
    };
    Push {
        clock: (Obis::new(0, 0, 1, 0, 0, 255), profile(1)[0].time),
        registers: [1, 2, 3, 4, 31, 51, 71, 32, 52, 72].map(register),
    }
}

/// A get-request, as a user would declare it.
#[serde_axdr::choice]
#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[repr(u8)]
pub enum Request {
    Get(Get) = 192,
    Release = 98,
}

#[serde_axdr::choice]
#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[repr(u8)]
pub enum Get {
    Normal { invoke_id: u8, class: u16, name: [u8; 6], attribute: i8, selector: Option<u8> } = 1,
    Next { invoke_id: u8, block: u32 } = 2,
}

pub fn request() -> Request {
    Request::Get(Get::Normal {
        invoke_id: 0xC1,
        class: 3,
        name: [1, 0, 1, 8, 0, 255],
        attribute: 2,
        selector: None,
    })
}
