//! The get service.

use alloc::vec::Vec;

use super::{
    AttributeDescriptor, AttributeDescriptorWithSelection, DataAccessResult, InvokeIdAndPriority,
    SelectiveAccess,
};
use crate::{Data, OctetString};

pdu! {
    /// Reads attributes.
    pub enum GetRequest {
        /// For one object, in one APDU.
        #[serde(rename = "get-request-normal")]
        Normal {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// The attribute.
            cosem_attribute_descriptor: AttributeDescriptor,
            /// The part of the attribute that is meant.
            access_selection: Option<SelectiveAccess>,
        } = 1,
        /// Acknowledges a block and asks for the next.
        #[serde(rename = "get-request-next")]
        Next {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// The block's number, from 1.
            block_number: u32,
        } = 2,
        /// For several objects.
        #[serde(rename = "get-request-with-list")]
        WithList {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// The attributes.
            attribute_descriptor_list: Vec<AttributeDescriptorWithSelection>,
        } = 3,
    }
}

pdu! {
    /// Answers a [`GetRequest`].
    pub enum GetResponse {
        /// For one object, in one APDU.
        #[serde(rename = "get-response-normal")]
        Normal {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// The outcome.
            result: GetDataResult,
        } = 1,
        /// A block of a long value.
        #[serde(rename = "get-response-with-datablock")]
        WithDatablock {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// The outcome.
            result: GetDataBlock,
        } = 2,
        /// For several objects.
        #[serde(rename = "get-response-with-list")]
        WithList {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// The outcome.
            result: Vec<GetDataResult>,
        } = 3,
    }
}

pdu! {
    /// An attribute's value, or why there is none.
    pub enum GetDataResult {
        /// The value.
        Data(Data) = 0,
        /// Why there is none.
        DataAccessResult(DataAccessResult) = 1,
    }
}

impl GetDataResult {
    /// The same, for `?`.
    pub fn into_result(self) -> Result<Data, DataAccessResult> {
        match self {
            Self::Data(value) => Ok(value),
            Self::DataAccessResult(refusal) => Err(refusal),
        }
    }
}

pdu! {
    /// One block of a long response. The blocks of one attribute, joined, are its `Data`.
    pub struct GetDataBlock {
        /// No block follows.
        pub last_block: bool,
        /// The block's number, from 1.
        pub block_number: u32,
        /// The outcome.
        pub result: GetBlockResult,
    }
}

pdu! {
    /// A block's octets, or why the transfer ends.
    pub enum GetBlockResult {
        /// This block's share of the encoded value.
        RawData(OctetString) = 0,
        /// Why there is none.
        DataAccessResult(DataAccessResult) = 1,
    }
}
