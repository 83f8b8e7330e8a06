//! The elements that IEC 60870-5-101 and -104 build from the types of part 5-4.
//!
//! Those parts send everything in mode 1. Their short float is [`R32`](crate::R32), and their time
//! tags are [`Cp16Time2a`](crate::Cp16Time2a), [`Cp24Time2a`](crate::Cp24Time2a) and
//! [`Cp56Time2a`](crate::Cp56Time2a).
//!
//! ```
//! use iec_elements::companion::{Diq, PointQuality};
//! use iec_elements::DoublePoint;
//!
//! let breaker = Diq::from_octets([0x42]);
//! assert_eq!((breaker.state(), breaker.quality()), (DoublePoint::On, PointQuality::NT));
//! assert_eq!(breaker.to_string(), "ON NT");
//! ```

mod control;
mod file;
mod measured;
mod monitor;
mod qualities;

pub use control::*;
pub use file::*;
pub use monitor::*;
