//! Views of the APDUs that carry or wrap `Data`. They borrow from the input and need no allocator.
//!
//! Each type has the name, the fields and the bytes of its owned twin in [`dlms`](super). A value
//! is a [`Raw`](crate::data::Raw), so it goes into your own type with no tree between.
//!
//! ```
//! use serde_axdr::dlms::borrowed::{Apdu, GetResponse};
//!
//! let answer = b"\xC4\x01\xC1\x00\x01\x02\x12\x08\xFD\x12\x08\xFE";
//! let Apdu::GetResponse(GetResponse::Normal { result, .. }) = serde_axdr::from_slice(answer)? else {
//!     panic!("another answer");
//! };
//! assert_eq!(result.into_result()?.decode::<[u32; 2]>()?, [2301, 2302]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Any other APDU, such as an AARE or a request in plain text, is an error of kind
//! [`UnknownTag`](crate::ErrorKind::UnknownTag) at byte 0.

mod envelope;
mod list;
mod service;

pub use envelope::*;
pub use list::List;
pub use service::*;

use super::{ConfirmedServiceError, ExceptionResponse};

apdu! {
    /// An APDU that carries values, wraps another APDU, or says why no value comes.
    #[derive(Copy)]
    pub enum Apdu<'a> {
        /// `read-response`, tag 12.
        ReadResponse(#[serde(borrow)] List<'a, ReadResult<'a>>) = 12,
        /// `confirmed-service-error`, tag 14.
        ConfirmedServiceError(ConfirmedServiceError) = 14,
        /// `data-notification`, tag 15.
        DataNotification(DataNotification<'a>) = 15,
        /// `event-notification-request`, tag 194.
        EventNotificationRequest(EventNotificationRequest<'a>) = 194,
        /// `get-response`, tag 196.
        GetResponse(GetResponse<'a>) = 196,
        /// `action-response`, tag 199.
        ActionResponse(ActionResponse<'a>) = 199,
        /// `exception-response`, tag 216.
        ExceptionResponse(ExceptionResponse) = 216,
        /// `general-glo-ciphering`, tag 219.
        GeneralGloCiphering(GeneralCiphered<'a>) = 219,
        /// `general-ded-ciphering`, tag 220.
        GeneralDedCiphering(GeneralCiphered<'a>) = 220,
        /// `general-ciphering`, tag 221.
        GeneralCiphering(GeneralCiphering<'a>) = 221,
        /// `general-block-transfer`, tag 224.
        GeneralBlockTransfer(GeneralBlockTransfer<'a>) = 224,
    }
}
