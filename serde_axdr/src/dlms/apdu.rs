//! The outermost CHOICE.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::*;

apdu! {
    /// Any APDU. A `Glo` variant is ciphered with a global key, and a `Ded` variant with the
    /// association's dedicated key.
    pub enum Apdu {
        /// `initiate-request`, tag 1.
        InitiateRequest(InitiateRequest) = 1,
        /// `read-request`, tag 5.
        ReadRequest(Vec<VariableAccessSpecification>) = 5,
        /// `write-request`, tag 6.
        WriteRequest(WriteRequest) = 6,
        /// `initiate-response`, tag 8.
        InitiateResponse(InitiateResponse) = 8,
        /// `read-response`, tag 12.
        ReadResponse(Vec<ReadResult>) = 12,
        /// `write-response`, tag 13.
        WriteResponse(Vec<WriteResult>) = 13,
        /// `confirmed-service-error`, tag 14.
        ConfirmedServiceError(ConfirmedServiceError) = 14,
        /// `data-notification`, tag 15.
        DataNotification(DataNotification) = 15,
        /// `data-notification-confirm`, tag 16.
        DataNotificationConfirm(DataNotificationConfirm) = 16,
        /// `unconfirmed-write-request`, tag 22.
        UnconfirmedWriteRequest(WriteRequest) = 22,
        /// `information-report-request`, tag 24.
        InformationReportRequest(InformationReportRequest) = 24,
        /// `aarq`, tag 96.
        Aarq(Box<Aarq>) = 96,
        /// `aare`, tag 97.
        Aare(Box<Aare>) = 97,
        /// `rlrq`, tag 98.
        Rlrq(Box<Release>) = 98,
        /// `rlre`, tag 99.
        Rlre(Box<Release>) = 99,
        /// `get-request`, tag 192.
        GetRequest(GetRequest) = 192,
        /// `set-request`, tag 193.
        SetRequest(SetRequest) = 193,
        /// `event-notification-request`, tag 194.
        EventNotificationRequest(EventNotificationRequest) = 194,
        /// `action-request`, tag 195.
        ActionRequest(ActionRequest) = 195,
        /// `get-response`, tag 196.
        GetResponse(GetResponse) = 196,
        /// `set-response`, tag 197.
        SetResponse(SetResponse) = 197,
        /// `action-response`, tag 199.
        ActionResponse(ActionResponse) = 199,
        /// `exception-response`, tag 216.
        ExceptionResponse(ExceptionResponse) = 216,
        /// `access-request`, tag 217.
        AccessRequest(AccessRequest) = 217,
        /// `access-response`, tag 218.
        AccessResponse(AccessResponse) = 218,
        /// `general-glo-ciphering`, tag 219.
        GeneralGloCiphering(GeneralCiphered) = 219,
        /// `general-ded-ciphering`, tag 220.
        GeneralDedCiphering(GeneralCiphered) = 220,
        /// `general-ciphering`, tag 221.
        GeneralCiphering(Box<GeneralCiphering>) = 221,
        /// `general-signing`, tag 223.
        GeneralSigning(Box<GeneralSigning>) = 223,
        /// `general-block-transfer`, tag 224.
        GeneralBlockTransfer(GeneralBlockTransfer) = 224,
        /// `gateway-request`, tag 230.
        GatewayRequest(Gateway) = 230,
        /// `gateway-response`, tag 231.
        GatewayResponse(Gateway) = 231,
    }
}
