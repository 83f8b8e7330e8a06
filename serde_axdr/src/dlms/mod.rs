//! The APDUs of DLMS/COSEM, as plain derived types.
//!
//! ```
//! use serde_axdr::cosem::Obis;
//! use serde_axdr::dlms::{Apdu, AttributeDescriptor, GetRequest, InvokeIdAndPriority};
//!
//! let request = Apdu::GetRequest(GetRequest::Normal {
//!     invoke_id_and_priority: InvokeIdAndPriority(0xC1),
//!     cosem_attribute_descriptor: AttributeDescriptor::new(3, Obis::new(1, 0, 1, 8, 0, 255), 2),
//!     access_selection: None,
//! });
//! assert_eq!(serde_axdr::to_vec(&request)?, b"\xC0\x01\xC1\x00\x03\x01\x00\x01\x08\x00\xFF\x02\x00");
//! # Ok::<(), serde_axdr::Error>(())
//! ```
//!
//! Types and fields have the names of the standard's ASN.1, and serde sees them in its
//! spelling. Codes are open: an unknown one is kept. Ciphered APDUs are
//! envelopes; this crate does no cryptography.
//!
//! [`borrowed`] reads the APDUs that carry values with no tree and no allocator. It and the small
//! types that it uses need only the `data` feature; the rest needs `dlms`.

#[macro_use]
mod declare;

pub mod borrowed;
mod common;
mod control;
mod error;
mod exception;
mod time;

pub use common::*;
pub use control::*;
pub use error::*;
pub use exception::*;

#[cfg(feature = "dlms")]
mod access;
#[cfg(feature = "dlms")]
mod action;
#[cfg(feature = "dlms")]
pub mod annex_c;
#[cfg(feature = "dlms")]
mod apdu;
#[cfg(feature = "dlms")]
mod association;
#[cfg(feature = "dlms")]
mod ber;
#[cfg(feature = "dlms")]
mod envelope;
#[cfg(feature = "dlms")]
mod get;
#[cfg(feature = "dlms")]
mod initiate;
#[cfg(feature = "dlms")]
mod notification;
#[cfg(feature = "dlms")]
mod parameters;
#[cfg(feature = "dlms")]
mod set;
#[cfg(feature = "dlms")]
mod short_name;

#[cfg(feature = "dlms")]
pub use {
    access::*, action::*, apdu::Apdu, association::*, ber::ObjectIdentifier, envelope::*, get::*,
    initiate::*, notification::*, parameters::*, set::*, short_name::*,
};
