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
        /// For one object, in one APDU.
        #[serde(rename = "set-request-normal")]
        Normal {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// The attribute.
            cosem_attribute_descriptor: AttributeDescriptor,
            /// The part of the attribute that is meant.
            access_selection: Option<SelectiveAccess>,
            /// What to write.
            value: Data,
        } = 1,
        /// Starts a long value.
        #[serde(rename = "set-request-with-first-datablock")]
        WithFirstDatablock {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// The attribute.
            cosem_attribute_descriptor: AttributeDescriptor,
            /// The part of the attribute that is meant.
            access_selection: Option<SelectiveAccess>,
            /// A block of the encoded values.
            datablock: DataBlock,
        } = 2,
        /// A block of a long value.
        #[serde(rename = "set-request-with-datablock")]
        WithDatablock {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// A block of the encoded values.
            datablock: DataBlock,
        } = 3,
        /// For several objects.
        #[serde(rename = "set-request-with-list")]
        WithList {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// The attributes.
            attribute_descriptor_list: Vec<AttributeDescriptorWithSelection>,
            /// What to write, one value for each attribute.
            value_list: Vec<Data>,
        } = 4,
        /// Starts the long values of several attributes.
        #[serde(rename = "set-request-with-list-and-first-datablock")]
        WithListAndFirstDatablock {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// The attributes.
            attribute_descriptor_list: Vec<AttributeDescriptorWithSelection>,
            /// A block of the encoded values.
            datablock: DataBlock,
        } = 5,
    }
}

pdu! {
    /// Answers a [`SetRequest`].
    pub enum SetResponse {
        /// For one object, in one APDU.
        #[serde(rename = "set-response-normal")]
        Normal {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// The outcome.
            result: DataAccessResult,
        } = 1,
        /// Acknowledges a block.
        #[serde(rename = "set-response-datablock")]
        Datablock {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// The block's number, from 1.
            block_number: u32,
        } = 2,
        /// Answers the last block.
        #[serde(rename = "set-response-last-datablock")]
        LastDatablock {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// The outcome.
            result: DataAccessResult,
            /// The block's number, from 1.
            block_number: u32,
        } = 3,
        /// Answers the last block of several attributes.
        #[serde(rename = "set-response-last-datablock-with-list")]
        LastDatablockWithList {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// The outcome.
            result: Vec<DataAccessResult>,
            /// The block's number, from 1.
            block_number: u32,
        } = 4,
        /// For several objects.
        #[serde(rename = "set-response-with-list")]
        WithList {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// The outcome.
            result: Vec<DataAccessResult>,
        } = 5,
    }
}
