//! The outermost CHOICE.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::*;

pdu! {
    /// Any APDU. A `Glo` variant is ciphered with a global key, and a `Ded` variant with the
    /// association's dedicated key.
    pub enum Apdu {
        InitiateRequest(InitiateRequest) = 1,
        ReadRequest(Vec<VariableAccessSpecification>) = 5,
        WriteRequest(WriteRequest) = 6,
        InitiateResponse(InitiateResponse) = 8,
        ReadResponse(Vec<ReadResult>) = 12,
        WriteResponse(Vec<WriteResult>) = 13,
        ConfirmedServiceError(ConfirmedServiceError) = 14,
        DataNotification(DataNotification) = 15,
        DataNotificationConfirm(DataNotificationConfirm) = 16,
        UnconfirmedWriteRequest(WriteRequest) = 22,
        InformationReportRequest(InformationReportRequest) = 24,
        GloInitiateRequest(Ciphered) = 33,
        GloReadRequest(Ciphered) = 37,
        GloWriteRequest(Ciphered) = 38,
        GloInitiateResponse(Ciphered) = 40,
        GloReadResponse(Ciphered) = 44,
        GloWriteResponse(Ciphered) = 45,
        GloConfirmedServiceError(Ciphered) = 46,
        GloUnconfirmedWriteRequest(Ciphered) = 54,
        GloInformationReportRequest(Ciphered) = 56,
        DedInitiateRequest(Ciphered) = 65,
        DedReadRequest(Ciphered) = 69,
        DedWriteRequest(Ciphered) = 70,
        DedInitiateResponse(Ciphered) = 72,
        DedReadResponse(Ciphered) = 76,
        DedWriteResponse(Ciphered) = 77,
        DedConfirmedServiceError(Ciphered) = 78,
        DedUnconfirmedWriteRequest(Ciphered) = 86,
        DedInformationReportRequest(Ciphered) = 88,
        Aarq(Box<Aarq>) = 96,
        Aare(Box<Aare>) = 97,
        Rlrq(Box<Release>) = 98,
        Rlre(Box<Release>) = 99,
        GetRequest(GetRequest) = 192,
        SetRequest(SetRequest) = 193,
        EventNotificationRequest(EventNotificationRequest) = 194,
        ActionRequest(ActionRequest) = 195,
        GetResponse(GetResponse) = 196,
        SetResponse(SetResponse) = 197,
        ActionResponse(ActionResponse) = 199,
        GloGetRequest(Ciphered) = 200,
        GloSetRequest(Ciphered) = 201,
        GloEventNotificationRequest(Ciphered) = 202,
        GloActionRequest(Ciphered) = 203,
        GloGetResponse(Ciphered) = 204,
        GloSetResponse(Ciphered) = 205,
        GloActionResponse(Ciphered) = 207,
        DedGetRequest(Ciphered) = 208,
        DedSetRequest(Ciphered) = 209,
        DedEventNotificationRequest(Ciphered) = 210,
        DedActionRequest(Ciphered) = 211,
        DedGetResponse(Ciphered) = 212,
        DedSetResponse(Ciphered) = 213,
        DedActionResponse(Ciphered) = 215,
        ExceptionResponse(ExceptionResponse) = 216,
        AccessRequest(AccessRequest) = 217,
        AccessResponse(AccessResponse) = 218,
        GeneralGloCiphering(GeneralCiphered) = 219,
        GeneralDedCiphering(GeneralCiphered) = 220,
        GeneralCiphering(Box<GeneralCiphering>) = 221,
        GeneralSigning(Box<GeneralSigning>) = 223,
        GeneralBlockTransfer(GeneralBlockTransfer) = 224,
        GatewayRequest(Gateway) = 230,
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
