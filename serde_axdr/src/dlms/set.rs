//! The set service.

use alloc::vec::Vec;

use super::{
    AttributeDescriptor, AttributeDescriptorWithSelection, DataAccessResult, DataBlock,
    InvokeIdAndPriority, SelectiveAccess,
};
use crate::Data;

pdu! {
    /// Writes attributes.
    pub enum SetRequest {
        #[serde(rename = "set-request-normal")]
        Normal { invoke_id_and_priority: InvokeIdAndPriority, cosem_attribute_descriptor: AttributeDescriptor, access_selection: Option<SelectiveAccess>, value: Data } = 1,
        #[serde(rename = "set-request-with-first-datablock")]
        WithFirstDatablock { invoke_id_and_priority: InvokeIdAndPriority, cosem_attribute_descriptor: AttributeDescriptor, access_selection: Option<SelectiveAccess>, datablock: DataBlock } = 2,
        #[serde(rename = "set-request-with-datablock")]
        WithDatablock { invoke_id_and_priority: InvokeIdAndPriority, datablock: DataBlock } = 3,
        #[serde(rename = "set-request-with-list")]
        WithList { invoke_id_and_priority: InvokeIdAndPriority, attribute_descriptor_list: Vec<AttributeDescriptorWithSelection>, value_list: Vec<Data> } = 4,
        #[serde(rename = "set-request-with-list-and-first-datablock")]
        WithListAndFirstDatablock { invoke_id_and_priority: InvokeIdAndPriority, attribute_descriptor_list: Vec<AttributeDescriptorWithSelection>, datablock: DataBlock } = 5,
    }
}

pdu! {
    /// Answers a [`SetRequest`].
    pub enum SetResponse {
        #[serde(rename = "set-response-normal")]
        Normal { invoke_id_and_priority: InvokeIdAndPriority, result: DataAccessResult } = 1,
        #[serde(rename = "set-response-datablock")]
        Datablock { invoke_id_and_priority: InvokeIdAndPriority, block_number: u32 } = 2,
        #[serde(rename = "set-response-last-datablock")]
        LastDatablock { invoke_id_and_priority: InvokeIdAndPriority, result: DataAccessResult, block_number: u32 } = 3,
        #[serde(rename = "set-response-last-datablock-with-list")]
        LastDatablockWithList { invoke_id_and_priority: InvokeIdAndPriority, result: Vec<DataAccessResult>, block_number: u32 } = 4,
        #[serde(rename = "set-response-with-list")]
        WithList { invoke_id_and_priority: InvokeIdAndPriority, result: Vec<DataAccessResult> } = 5,
    }
}
