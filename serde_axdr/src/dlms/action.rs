//! The action service.

use alloc::vec::Vec;

use super::{ActionResult, DataBlock, GetDataResult, InvokeIdAndPriority, MethodDescriptor};
use crate::Data;

pdu! {
    /// Invokes methods.
    pub enum ActionRequest {
        /// For one object, in one APDU.
        #[serde(rename = "action-request-normal")]
        Normal {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// The method.
            cosem_method_descriptor: MethodDescriptor,
            /// What is passed in.
            method_invocation_parameters: Option<Data>,
        } = 1,
        /// Acknowledges a block and asks for the next.
        #[serde(rename = "action-request-next-pblock")]
        NextPblock {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// The block's number, from 1.
            block_number: u32,
        } = 2,
        /// For several objects.
        #[serde(rename = "action-request-with-list")]
        WithList {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// The methods.
            cosem_method_descriptor_list: Vec<MethodDescriptor>,
            /// What is passed in.
            method_invocation_parameters: Vec<Data>,
        } = 3,
        /// Starts long parameters.
        #[serde(rename = "action-request-with-first-pblock")]
        WithFirstPblock {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// The method.
            cosem_method_descriptor: MethodDescriptor,
            /// A block of the encoded parameters.
            pblock: DataBlock,
        } = 4,
        /// Starts the long parameters of several methods.
        #[serde(rename = "action-request-with-list-and-first-pblock")]
        WithListAndFirstPblock {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// The methods.
            cosem_method_descriptor_list: Vec<MethodDescriptor>,
            /// A block of the encoded parameters.
            pblock: DataBlock,
        } = 5,
        /// A block of long parameters.
        #[serde(rename = "action-request-with-pblock")]
        WithPblock {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// A block of the encoded parameters.
            pblock: DataBlock,
        } = 6,
    }
}

pdu! {
    /// Answers an [`ActionRequest`].
    pub enum ActionResponse {
        /// For one object, in one APDU.
        #[serde(rename = "action-response-normal")]
        Normal {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// The method's outcome.
            single_response: ActionResponseWithOptionalData,
        } = 1,
        /// A block of long parameters.
        #[serde(rename = "action-response-with-pblock")]
        WithPblock {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// A block of the encoded parameters.
            pblock: DataBlock,
        } = 2,
        /// For several objects.
        #[serde(rename = "action-response-with-list")]
        WithList {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// One outcome for each method.
            list_of_responses: Vec<ActionResponseWithOptionalData>,
        } = 3,
        /// Acknowledges a block and asks for the next.
        #[serde(rename = "action-response-next-pblock")]
        NextPblock {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// The block's number, from 1.
            block_number: u32,
        } = 4,
    }
}

pdu! {
    /// What one method did and returned.
    pub struct ActionResponseWithOptionalData {
        /// The outcome.
        pub result: ActionResult,
        /// What the method gives back.
        pub return_parameters: Option<GetDataResult>,
    }
}
