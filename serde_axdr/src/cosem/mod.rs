//! The COSEM types that every client needs: OBIS codes, units, dates and selective access.
//!
//! Each keeps every bit that it was given, so a value that is out of range or unknown still decodes,
//! and encodes back to the same octets. Only the structured attributes in [`attribute`] need an
//! allocator.
//!
//! ```
//! use serde_axdr::cosem::{Obis, ScalerUnit};
//!
//! #[derive(serde::Deserialize)]
//! struct Register {
//!     name: Obis,
//!     value: u16,
//!     scaler_unit: ScalerUnit,
//! }
//!
//! let bytes = b"\x02\x03\x09\x06\x01\x00\x20\x07\x00\xFF\x12\x08\xFD\x02\x02\x0F\xFF\x16\x23";
//! let register: Register = serde_axdr::data::from_slice(bytes)?;
//! assert_eq!(register.name.to_string(), "1-0:32.7.0");
//! assert_eq!(register.scaler_unit.scale(register.value).to_string(), "230.1 V");
//! # Ok::<(), serde_axdr::Error>(())
//! ```
//!
//! | Type | Plain A-XDR | [`data`](crate::data) | JSON |
//! |---|---|---|---|
//! | [`Obis`] | 6 octets | octet-string | `"1-0:32.7.0"` |
//! | [`Date`], [`Time`], [`DateTime`] | 5, 4 and 12 octets | octet-string; also read from their own tags | named fields, `null` where not specified |
//! | [`Unit`] | 1 octet | enum | its code |
//! | [`ClockStatus`] | 1 octet | unsigned | `"DOUBTFUL \| DAYLIGHT_SAVING"` |

mod access;
#[cfg(feature = "alloc")]
pub mod attribute;
#[cfg(feature = "chrono")]
mod chrono;
mod date;
mod date_time;
#[cfg(feature = "jiff")]
mod jiff;
mod obis;
mod parse;
mod scaler;
pub(crate) mod text;
mod time;
mod unit;
mod wire;

pub use access::{CaptureObject, EntryDescriptor, RangeDescriptor};
pub use date::Date;
pub use date_time::{ClockStatus, DateTime, DeviationSign, TimeError};
pub use obis::{Obis, ParseObisError};
pub use scaler::{Decimal, Quantity, ScalerUnit};
pub use time::Time;
pub use unit::Unit;
