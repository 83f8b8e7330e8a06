//! The xDLMS parameters that an association agrees on.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Application, FixedFlags, OctetString};

bitflags::bitflags! {
    /// The services that a side supports. The flag `1 << n` is the standard's bit `(n)`.
    #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
    pub struct Conformance: u32 {
        /// `general-protection`, bit 1.
        const GENERAL_PROTECTION = 1 << 1;
        /// `general-block-transfer`, bit 2.
        const GENERAL_BLOCK_TRANSFER = 1 << 2;
        /// `read`, bit 3.
        const READ = 1 << 3;
        /// `write`, bit 4.
        const WRITE = 1 << 4;
        /// `unconfirmed-write`, bit 5.
        const UNCONFIRMED_WRITE = 1 << 5;
        /// `delta-value-encoding`, bit 6.
        const DELTA_VALUE_ENCODING = 1 << 6;
        /// `attribute0-supported-with-set`, bit 8.
        const ATTRIBUTE0_SUPPORTED_WITH_SET = 1 << 8;
        /// `priority-mgmt-supported`, bit 9.
        const PRIORITY_MGMT_SUPPORTED = 1 << 9;
        /// `attribute0-supported-with-get`, bit 10.
        const ATTRIBUTE0_SUPPORTED_WITH_GET = 1 << 10;
        /// `block-transfer-with-get-or-read`, bit 11.
        const BLOCK_TRANSFER_WITH_GET_OR_READ = 1 << 11;
        /// `block-transfer-with-set-or-write`, bit 12.
        const BLOCK_TRANSFER_WITH_SET_OR_WRITE = 1 << 12;
        /// `block-transfer-with-action`, bit 13.
        const BLOCK_TRANSFER_WITH_ACTION = 1 << 13;
        /// `multiple-references`, bit 14.
        const MULTIPLE_REFERENCES = 1 << 14;
        /// `information-report`, bit 15.
        const INFORMATION_REPORT = 1 << 15;
        /// `data-notification`, bit 16.
        const DATA_NOTIFICATION = 1 << 16;
        /// `access`, bit 17.
        const ACCESS = 1 << 17;
        /// `parameterized-access`, bit 18.
        const PARAMETERIZED_ACCESS = 1 << 18;
        /// `get`, bit 19.
        const GET = 1 << 19;
        /// `set`, bit 20.
        const SET = 1 << 20;
        /// `selective-access`, bit 21.
        const SELECTIVE_ACCESS = 1 << 21;
        /// `event-notification`, bit 22.
        const EVENT_NOTIFICATION = 1 << 22;
        /// `action`, bit 23.
        const ACTION = 1 << 23;
    }
}

/// Makes flags `[APPLICATION tag] IMPLICIT BIT STRING (SIZE(bits))`.
macro_rules! conformance_block {
    ($flags:ident, $tag:literal, $bits:literal) => {
        impl Serialize for $flags {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                Application::<$tag, _>(FixedFlags::<_, $bits>(*self)).serialize(serializer)
            }
        }

        impl<'de> Deserialize<'de> for $flags {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                Application::<$tag, FixedFlags<_, $bits>>::deserialize(deserializer)
                    .map(|block| block.0.0)
            }
        }
    };
}

pub(super) use conformance_block;

conformance_block!(Conformance, 31, 24);

pdu! {
    /// What the client proposes.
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
        /// The longest APDU that the client takes, in octets.
        pub client_max_receive_pdu_size: u16,
    }
}

impl InitiateRequest {
    /// A proposal of DLMS version 6 that asks for a response.
    pub const fn new(proposed_conformance: Conformance, client_max_receive_pdu_size: u16) -> Self {
        Self {
            dedicated_key: None,
            response_allowed: true,
            proposed_quality_of_service: None,
            proposed_dlms_version_number: 6,
            proposed_conformance,
            client_max_receive_pdu_size,
        }
    }
}

pdu! {
    /// What the server agrees to.
    pub struct InitiateResponse {
        /// Not used by COSEM.
        pub negotiated_quality_of_service: Option<i8>,
        /// The version of DLMS that is agreed.
        pub negotiated_dlms_version_number: u8,
        /// The services that both sides have.
        pub negotiated_conformance: Conformance,
        /// The longest APDU that the server takes, in octets.
        pub server_max_receive_pdu_size: u16,
        /// 0x0007 with logical names, and 0xFA00 with short names.
        pub vaa_name: u16,
    }
}
