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
        #[serde(rename = "get-request-normal")]
        Normal { invoke_id_and_priority: InvokeIdAndPriority, cosem_attribute_descriptor: AttributeDescriptor, access_selection: Option<SelectiveAccess> } = 1,
        /// Acknowledges a block and asks for the next.
        #[serde(rename = "get-request-next")]
        Next { invoke_id_and_priority: InvokeIdAndPriority, block_number: u32 } = 2,
        #[serde(rename = "get-request-with-list")]
        WithList { invoke_id_and_priority: InvokeIdAndPriority, attribute_descriptor_list: Vec<AttributeDescriptorWithSelection> } = 3,
    }
}

pdu! {
    /// Answers a [`GetRequest`].
    pub enum GetResponse {
        #[serde(rename = "get-response-normal")]
        Normal { invoke_id_and_priority: InvokeIdAndPriority, result: GetDataResult } = 1,
        #[serde(rename = "get-response-with-datablock")]
        WithDatablock { invoke_id_and_priority: InvokeIdAndPriority, result: GetDataBlock } = 2,
        #[serde(rename = "get-response-with-list")]
        WithList { invoke_id_and_priority: InvokeIdAndPriority, result: Vec<GetDataResult> } = 3,
    }
}

pdu! {
    /// An attribute's value, or why there is none.
    pub enum GetDataResult {
        Data(Data) = 0,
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
        pub last_block: bool,
        pub block_number: u32,
        pub result: GetBlockResult,
    }
}

pdu! {
    /// A block's octets, or why the transfer ends.
    pub enum GetBlockResult {
        RawData(OctetString) = 0,
        DataAccessResult(DataAccessResult) = 1,
    }
}
