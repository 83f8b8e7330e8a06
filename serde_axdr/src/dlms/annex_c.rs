//! The PDUs of IEC 61334-6 Annex C, which are those of IEC 61334-4-41.
//!
//! They differ from today's [`Apdu`](super::Apdu): conformance is `[APPLICATION 30]` with 16 bits,
//! there is a get-status service, and unconfirmed write and information report have other tags.
//! The annex only names its other alternatives, so they are not here.

use alloc::vec::Vec;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::initiate::conformance_block;
use super::{
    ConfirmedServiceError, InformationReportRequest, ReadResult, VariableAccessSpecification,
    WriteRequest, WriteResult,
};
use crate::{Application, FixedFlags, OctetString, VisibleString};

pdu! {
    /// The annex's `DLMSpdu`.
    pub enum Pdu {
        InitiateRequest(InitiateRequest) = 1,
        /// Whether the response is to identify the device.
        GetStatusRequest(bool) = 2,
        ReadRequest(Vec<VariableAccessSpecification>) = 5,
        WriteRequest(WriteRequest) = 6,
        InitiateResponse(InitiateResponse) = 8,
        GetStatusResponse(GetStatusResponse) = 9,
        ReadResponse(Vec<ReadResult>) = 12,
        WriteResponse(Vec<WriteResult>) = 13,
        ConfirmedServiceError(ConfirmedServiceError) = 14,
        UnconfirmedWriteRequest(WriteRequest) = 17,
        InformationReportRequest(InformationReportRequest) = 19,
    }
}

bitflags::bitflags! {
    /// The services that a side supports. The flag `1 << n` is the annex's bit `(n)`.
    #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
    pub struct Conformance: u16 {
        const GET_DATA_SET_ATTRIBUTE = 1 << 0;
        const GET_TI_ATTRIBUTE = 1 << 1;
        const GET_VARIABLE_ATTRIBUTE = 1 << 2;
        const READ = 1 << 3;
        const WRITE = 1 << 4;
        const UNCONFIRMED_WRITE = 1 << 5;
        const CHANGE_SCOPE = 1 << 6;
        const START = 1 << 7;
        const STOP_RESUME = 1 << 8;
        const MAKE_USABLE = 1 << 9;
        const DATA_SET_LOAD = 1 << 10;
        const SELECTION_IN_GET_NAME_LIST = 1 << 11;
        const DETAILED_ACCESS_LOW_BIT = 1 << 12;
        const DETAILED_ACCESS_HIGH_BIT = 1 << 13;
        const MULTIPLE_VARIABLE_LIST = 1 << 14;
        const DATA_SET_UPLOAD = 1 << 15;
    }
}

conformance_block!(Conformance, 30, 16);

pdu! {
    /// Example 1.
    pub struct InitiateRequest {
        pub dedicated_key: Option<OctetString>,
        #[serde(with = "crate::DefaultIs::<1>")]
        pub response_allowed: bool,
        pub proposed_quality_of_service: Option<i8>,
        pub proposed_dlms_version_number: u8,
        pub proposed_conformance: Conformance,
        pub proposed_max_pdu_size: u16,
    }
}

pdu! {
    /// Example 2.
    pub struct InitiateResponse {
        pub negotiated_quality_of_service: Option<i8>,
        pub negotiated_dlms_version_number: u8,
        pub negotiated_conformance: Conformance,
        pub negotiated_max_pdu_size: u16,
        pub vaa_name: u16,
    }
}

pdu! {
    /// Example 4.
    pub struct GetStatusResponse {
        pub vde_type: i16,
        pub serial_number: OctetString,
        #[serde(with = "crate::default")]
        pub status: Status,
        pub list_of_vaa: Vec<u16>,
        pub identify: Option<Identify>,
    }
}

code! {
    /// The state of a device.
    Status {
        READY = 0 "ready",
        NOCHANGE = 1 "nochange",
        INOPERABLE = 2 "inoperable",
    }
}

pdu! {
    /// What a device says of itself.
    pub struct Identify {
        pub resources: VisibleString,
        pub vendor_name: VisibleString,
        pub model: VisibleString,
        pub version_number: u8,
    }
}
