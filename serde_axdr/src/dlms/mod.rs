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

/// Derives what every type here has, with the ASN.1 spelling of its names.
macro_rules! pdu {
    ($(#[$attribute:meta])* pub struct $($body:tt)*) => {
        $(#[$attribute])*
        #[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(rename_all = "kebab-case")]
        pub struct $($body)*
    };
    ($(#[$attribute:meta])* $visibility:vis enum $($body:tt)*) => {
        $(#[$attribute])*
        #[crate::choice]
        #[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(rename_all = "kebab-case", rename_all_fields = "kebab-case")]
        #[repr(u8)]
        #[non_exhaustive]
        $visibility enum $($body)*
    };
}

#[macro_use]
mod code;

mod access;
mod action;
pub mod annex_c;
mod apdu;
mod association;
mod ber;
mod common;
mod envelope;
mod error;
mod exception;
mod get;
mod initiate;
mod notification;
mod set;
mod short_name;

pub use access::*;
pub use action::*;
pub use apdu::Apdu;
pub use association::*;
pub use ber::ObjectIdentifier;
pub use common::*;
pub use envelope::*;
pub use error::*;
pub use exception::*;
pub use get::*;
pub use initiate::*;
pub use notification::*;
pub use set::*;
pub use short_name::*;
