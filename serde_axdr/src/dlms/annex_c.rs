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
        /// `initiate-request`, tag 1.
        InitiateRequest(InitiateRequest) = 1,
        /// Whether the response is to identify the device.
        GetStatusRequest(bool) = 2,
        /// `read-request`, tag 5.
        ReadRequest(Vec<VariableAccessSpecification>) = 5,
        /// `write-request`, tag 6.
        WriteRequest(WriteRequest) = 6,
        /// `initiate-response`, tag 8.
        InitiateResponse(InitiateResponse) = 8,
        /// `get-status-response`, tag 9.
        GetStatusResponse(GetStatusResponse) = 9,
        /// `read-response`, tag 12.
        ReadResponse(Vec<ReadResult>) = 12,
        /// `write-response`, tag 13.
        WriteResponse(Vec<WriteResult>) = 13,
        /// `confirmed-service-error`, tag 14.
        ConfirmedServiceError(ConfirmedServiceError) = 14,
        /// `unconfirmed-write-request`, tag 17.
        UnconfirmedWriteRequest(WriteRequest) = 17,
        /// `information-report-request`, tag 19.
        InformationReportRequest(InformationReportRequest) = 19,
    }
}

bitflags::bitflags! {
    /// The services that a side supports. The flag `1 << n` is the annex's bit `(n)`.
    #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
    pub struct Conformance: u16 {
        /// `get-data-set-attribute`, bit 0.
        const GET_DATA_SET_ATTRIBUTE = 1 << 0;
        /// `get-ti-attribute`, bit 1.
        const GET_TI_ATTRIBUTE = 1 << 1;
        /// `get-variable-attribute`, bit 2.
        const GET_VARIABLE_ATTRIBUTE = 1 << 2;
        /// `read`, bit 3.
        const READ = 1 << 3;
        /// `write`, bit 4.
        const WRITE = 1 << 4;
        /// `unconfirmed-write`, bit 5.
        const UNCONFIRMED_WRITE = 1 << 5;
        /// `change-scope`, bit 6.
        const CHANGE_SCOPE = 1 << 6;
        /// `start`, bit 7.
        const START = 1 << 7;
        /// `stop-resume`, bit 8.
        const STOP_RESUME = 1 << 8;
        /// `make-usable`, bit 9.
        const MAKE_USABLE = 1 << 9;
        /// `data-set-load`, bit 10.
        const DATA_SET_LOAD = 1 << 10;
        /// `selection-in-get-name-list`, bit 11.
        const SELECTION_IN_GET_NAME_LIST = 1 << 11;
        /// `detailed-access-low-bit`, bit 12.
        const DETAILED_ACCESS_LOW_BIT = 1 << 12;
        /// `detailed-access-high-bit`, bit 13.
        const DETAILED_ACCESS_HIGH_BIT = 1 << 13;
        /// `multiple-variable-list`, bit 14.
        const MULTIPLE_VARIABLE_LIST = 1 << 14;
        /// `data-set-upload`, bit 15.
        const DATA_SET_UPLOAD = 1 << 15;
    }
}

conformance_block!(Conformance, 30, 16);

pdu! {
    /// Example 1.
    pub struct InitiateRequest {
        /// A key for this association alone.
        pub dedicated_key: Option<OctetString>,
        /// False asks for an association without a response.
        #[serde(with = "crate::DefaultIs::<1>")]
        pub response_allowed: bool,
        /// Not used by COSEM.
        pub proposed_quality_of_service: Option<i8>,
        /// The version of DLMS that the client speaks.
        pub proposed_dlms_version_number: u8,
        /// The services that the client would use.
        pub proposed_conformance: Conformance,
        /// The longest PDU that the client takes, in octets.
        pub proposed_max_pdu_size: u16,
    }
}

pdu! {
    /// Example 2.
    pub struct InitiateResponse {
        /// Not used by COSEM.
        pub negotiated_quality_of_service: Option<i8>,
        /// The version of DLMS that is agreed.
        pub negotiated_dlms_version_number: u8,
        /// The services that both sides have.
        pub negotiated_conformance: Conformance,
        /// The longest PDU that is agreed, in octets.
        pub negotiated_max_pdu_size: u16,
        /// The name of the association's object.
        pub vaa_name: u16,
    }
}

pdu! {
    /// Example 4.
    pub struct GetStatusResponse {
        /// The kind of device.
        pub vde_type: i16,
        /// The device's serial number.
        pub serial_number: OctetString,
        /// Its state.
        #[serde(with = "crate::default")]
        pub status: Status,
        /// The names of its association objects.
        pub list_of_vaa: Vec<u16>,
        /// Present when the request asked for it.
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
        /// What the device has.
        pub resources: VisibleString,
        /// Who made it.
        pub vendor_name: VisibleString,
        /// Its model.
        pub model: VisibleString,
        /// Its version.
        pub version_number: u8,
    }
}
