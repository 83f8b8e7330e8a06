//! The outermost CHOICE.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::*;

pdu! {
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
        /// `glo-initiate-request`, tag 33.
        GloInitiateRequest(Ciphered) = 33,
        /// `glo-read-request`, tag 37.
        GloReadRequest(Ciphered) = 37,
        /// `glo-write-request`, tag 38.
        GloWriteRequest(Ciphered) = 38,
        /// `glo-initiate-response`, tag 40.
        GloInitiateResponse(Ciphered) = 40,
        /// `glo-read-response`, tag 44.
        GloReadResponse(Ciphered) = 44,
        /// `glo-write-response`, tag 45.
        GloWriteResponse(Ciphered) = 45,
        /// `glo-confirmed-service-error`, tag 46.
        GloConfirmedServiceError(Ciphered) = 46,
        /// `glo-unconfirmed-write-request`, tag 54.
        GloUnconfirmedWriteRequest(Ciphered) = 54,
        /// `glo-information-report-request`, tag 56.
        GloInformationReportRequest(Ciphered) = 56,
        /// `ded-initiate-request`, tag 65.
        DedInitiateRequest(Ciphered) = 65,
        /// `ded-read-request`, tag 69.
        DedReadRequest(Ciphered) = 69,
        /// `ded-write-request`, tag 70.
        DedWriteRequest(Ciphered) = 70,
        /// `ded-initiate-response`, tag 72.
        DedInitiateResponse(Ciphered) = 72,
        /// `ded-read-response`, tag 76.
        DedReadResponse(Ciphered) = 76,
        /// `ded-write-response`, tag 77.
        DedWriteResponse(Ciphered) = 77,
        /// `ded-confirmed-service-error`, tag 78.
        DedConfirmedServiceError(Ciphered) = 78,
        /// `ded-unconfirmed-write-request`, tag 86.
        DedUnconfirmedWriteRequest(Ciphered) = 86,
        /// `ded-information-report-request`, tag 88.
        DedInformationReportRequest(Ciphered) = 88,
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
        /// `glo-get-request`, tag 200.
        GloGetRequest(Ciphered) = 200,
        /// `glo-set-request`, tag 201.
        GloSetRequest(Ciphered) = 201,
        /// `glo-event-notification-request`, tag 202.
        GloEventNotificationRequest(Ciphered) = 202,
        /// `glo-action-request`, tag 203.
        GloActionRequest(Ciphered) = 203,
        /// `glo-get-response`, tag 204.
        GloGetResponse(Ciphered) = 204,
        /// `glo-set-response`, tag 205.
        GloSetResponse(Ciphered) = 205,
        /// `glo-action-response`, tag 207.
        GloActionResponse(Ciphered) = 207,
        /// `ded-get-request`, tag 208.
        DedGetRequest(Ciphered) = 208,
        /// `ded-set-request`, tag 209.
        DedSetRequest(Ciphered) = 209,
        /// `ded-event-notification-request`, tag 210.
        DedEventNotificationRequest(Ciphered) = 210,
        /// `ded-action-request`, tag 211.
        DedActionRequest(Ciphered) = 211,
        /// `ded-get-response`, tag 212.
        DedGetResponse(Ciphered) = 212,
        /// `ded-set-response`, tag 213.
        DedSetResponse(Ciphered) = 213,
        /// `ded-action-response`, tag 215.
        DedActionResponse(Ciphered) = 215,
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

impl Apdu {
    /// Its first octet.
    pub fn tag(&self) -> u8 {
        crate::__private::HasTag::tag(self)
    }

    /// The ciphered octets, if this is any of the ciphered forms.
    pub fn ciphered(&self) -> Option<&Ciphered> {
        match self {
            Self::GloInitiateRequest(octets)
            | Self::GloReadRequest(octets)
            | Self::GloWriteRequest(octets)
            | Self::GloInitiateResponse(octets)
            | Self::GloReadResponse(octets)
            | Self::GloWriteResponse(octets)
            | Self::GloConfirmedServiceError(octets)
            | Self::GloUnconfirmedWriteRequest(octets)
            | Self::GloInformationReportRequest(octets)
            | Self::DedInitiateRequest(octets)
            | Self::DedReadRequest(octets)
            | Self::DedWriteRequest(octets)
            | Self::DedInitiateResponse(octets)
            | Self::DedReadResponse(octets)
            | Self::DedWriteResponse(octets)
            | Self::DedConfirmedServiceError(octets)
            | Self::DedUnconfirmedWriteRequest(octets)
            | Self::DedInformationReportRequest(octets)
            | Self::GloGetRequest(octets)
            | Self::GloSetRequest(octets)
            | Self::GloEventNotificationRequest(octets)
            | Self::GloActionRequest(octets)
            | Self::GloGetResponse(octets)
            | Self::GloSetResponse(octets)
            | Self::GloActionResponse(octets)
            | Self::DedGetRequest(octets)
            | Self::DedSetRequest(octets)
            | Self::DedEventNotificationRequest(octets)
            | Self::DedActionRequest(octets)
            | Self::DedGetResponse(octets)
            | Self::DedSetResponse(octets)
            | Self::DedActionResponse(octets) => Some(octets),
            Self::GeneralGloCiphering(general) | Self::GeneralDedCiphering(general) => {
                Some(&general.ciphered_content)
            }
            Self::GeneralCiphering(general) => Some(&general.ciphered_content),
            _ => None,
        }
    }
}
