//! The information elements of IEC 60870-5-4, and those that parts 101 and 104 build from them,
//! as small, typed, `Copy` values. It is `no_std` and needs no allocator.
//!
//! ```
//! use iec_elements::companion::Nva;
//! use iec_elements::{Century, Cp56Time2a, Element, FixedPoint, Mode, Overflow, Scale};
//!
//! let time = Cp56Time2a::from_octets([0x5f, 0x94, 0x32, 0x0a, 0x15, 0x04, 0x1a]);
//! assert_eq!(time.minutes(), 50);
//! assert_eq!(time.to_date_time(Century::starting(2000))?.to_string(), "2026-04-21T10:50:37.983");
//!
//! // 240 V on a 400 V input, whose range ends at 1.2 × 400 V.
//! let voltage = Nva::from_engineering(240.0, Scale::new(400.0), Overflow::Refuse)?;
//! assert_eq!(voltage.to_octets(), [0x00, 0x40]);
//! assert_eq!(Nva::decode(&[0x40, 0x00], Mode::Two)?, voltage);
//! # Ok::<(), iec_elements::Error>(())
//! ```
//!
//! # Decoding keeps every bit
//!
//! Any octets of the right length are an element, and encode back unchanged, reserved bits
//! included. [`Element::out_of_range`] names the fields that the standard does not allow.
//! Constructors and setters refuse such values.
//!
//! ```
//! use iec_elements::{Cp24Time2a, Element};
//!
//! let time = Cp24Time2a::from_octets([0x00, 0x00, 0x3f]);
//! assert!(time.out_of_range().eq(["minutes"]));
//! assert_eq!(time.to_octets(), [0x00, 0x00, 0x3f]);
//! assert!(time.with_minutes(60).is_err());
//! ```
//!
//! # Where things are
//!
//! | | |
//! |---|---|
//! | The elements of clause 6 | this page |
//! | The types of clause 5, generic in their sizes | [`types`] |
//! | SIQ, QDS, BCR, SCO and the rest of parts 101 and 104 | [`companion`] |
//! | An element of your own (clause 4) | [`element!`], [`layout`] |
//! | Several short elements in one octet (4.10) | [`packing`] |
//! | Every layout by name | [`catalog`] |
//!
//! # serde
//!
//! In a binary format an element is a tuple of its octets in mode 1; [`Mode2`] and [`mode2`] give
//! mode 2. In a human-readable format it is a map of its fields. When those do not settle every
//! bit (a reserved bit is set, or a field is out of range), the map also has `octets`, in hex.
//!
//! The other values have serde too. In a human-readable format, the crate's sets of flags are
//! lists such as `["NT", "IV"]`, an enum is its variant's name, a [`Century`] is its first year, a
//! [`DateTime`] is the text that it displays, and a [`Scale`] is `{"nominal": 400, "factor": 1.2}`.
//!
//! # Features
//!
//! `jiff` and `chrono` add conversions between the times and those crates. `std` adds conversions
//! to and from `SystemTime`, in UTC. None is on by default.
#![no_std]

#[cfg(feature = "std")]
extern crate std;

pub mod catalog;
pub mod companion;
mod compound;
mod declare;
mod defaults;
mod display;
mod element;
mod error;
mod fixed;
mod flags;
pub mod layout;
mod numbers;
pub mod packing;
mod serial;
mod states;
mod strings;
mod time;
pub mod types;

pub use compound::*;
pub use element::{Element, Mode};
pub use error::Error;
pub use fixed::{FixedPoint, Overflow, Scale};
pub use flags::{CounterFlags, MeasurementFlags, Quality, Status, StepFlags};
pub use numbers::*;
pub use serial::{Mode2, mode2};
pub use states::*;
pub use strings::{InfoQual, Os8iAscii};
pub use time::*;

/// What the macros expand to. Not part of the interface.
#[doc(hidden)]
pub mod __private {
    pub use crate::display::{debug, display, display_flags};
    pub use crate::layout::access::*;
    pub use crate::serial::{deserialize, serialize};
    pub use {bitflags, serde};
}
