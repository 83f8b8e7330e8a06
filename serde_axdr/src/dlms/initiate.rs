//! The xDLMS parameters that an association agrees on.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Application, FixedFlags, OctetString};

bitflags::bitflags! {
    /// The services that a side supports. The flag `1 << n` is the standard's bit `(n)`.
    #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
    pub struct Conformance: u32 {
        const GENERAL_PROTECTION = 1 << 1;
        const GENERAL_BLOCK_TRANSFER = 1 << 2;
        const READ = 1 << 3;
        const WRITE = 1 << 4;
        const UNCONFIRMED_WRITE = 1 << 5;
        const DELTA_VALUE_ENCODING = 1 << 6;
        const ATTRIBUTE0_SUPPORTED_WITH_SET = 1 << 8;
        const PRIORITY_MGMT_SUPPORTED = 1 << 9;
        const ATTRIBUTE0_SUPPORTED_WITH_GET = 1 << 10;
        const BLOCK_TRANSFER_WITH_GET_OR_READ = 1 << 11;
        const BLOCK_TRANSFER_WITH_SET_OR_WRITE = 1 << 12;
        const BLOCK_TRANSFER_WITH_ACTION = 1 << 13;
        const MULTIPLE_REFERENCES = 1 << 14;
        const INFORMATION_REPORT = 1 << 15;
        const DATA_NOTIFICATION = 1 << 16;
        const ACCESS = 1 << 17;
        const PARAMETERIZED_ACCESS = 1 << 18;
        const GET = 1 << 19;
        const SET = 1 << 20;
        const SELECTIVE_ACCESS = 1 << 21;
        const EVENT_NOTIFICATION = 1 << 22;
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
        pub dedicated_key: Option<OctetString>,
        #[serde(with = "crate::DefaultIs::<1>")]
        pub response_allowed: bool,
        pub proposed_quality_of_service: Option<i8>,
        pub proposed_dlms_version_number: u8,
        pub proposed_conformance: Conformance,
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
        pub negotiated_quality_of_service: Option<i8>,
        pub negotiated_dlms_version_number: u8,
        pub negotiated_conformance: Conformance,
        pub server_max_receive_pdu_size: u16,
        /// 0x0007 with logical names, and 0xFA00 with short names.
        pub vaa_name: u16,
    }
}
