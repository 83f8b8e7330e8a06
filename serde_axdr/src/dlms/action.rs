//! The action service.

use alloc::vec::Vec;

use super::{DataBlock, GetDataResult, InvokeIdAndPriority, MethodDescriptor};
use crate::Data;

pdu! {
    /// Invokes methods.
    pub enum ActionRequest {
        #[serde(rename = "action-request-normal")]
        Normal { invoke_id_and_priority: InvokeIdAndPriority, cosem_method_descriptor: MethodDescriptor, method_invocation_parameters: Option<Data> } = 1,
        #[serde(rename = "action-request-next-pblock")]
        NextPblock { invoke_id_and_priority: InvokeIdAndPriority, block_number: u32 } = 2,
        #[serde(rename = "action-request-with-list")]
        WithList { invoke_id_and_priority: InvokeIdAndPriority, cosem_method_descriptor_list: Vec<MethodDescriptor>, method_invocation_parameters: Vec<Data> } = 3,
        #[serde(rename = "action-request-with-first-pblock")]
        WithFirstPblock { invoke_id_and_priority: InvokeIdAndPriority, cosem_method_descriptor: MethodDescriptor, pblock: DataBlock } = 4,
        #[serde(rename = "action-request-with-list-and-first-pblock")]
        WithListAndFirstPblock { invoke_id_and_priority: InvokeIdAndPriority, cosem_method_descriptor_list: Vec<MethodDescriptor>, pblock: DataBlock } = 5,
        #[serde(rename = "action-request-with-pblock")]
        WithPblock { invoke_id_and_priority: InvokeIdAndPriority, pblock: DataBlock } = 6,
    }
}

pdu! {
    /// Answers an [`ActionRequest`].
    pub enum ActionResponse {
        #[serde(rename = "action-response-normal")]
        Normal { invoke_id_and_priority: InvokeIdAndPriority, single_response: ActionResponseWithOptionalData } = 1,
        #[serde(rename = "action-response-with-pblock")]
        WithPblock { invoke_id_and_priority: InvokeIdAndPriority, pblock: DataBlock } = 2,
        #[serde(rename = "action-response-with-list")]
        WithList { invoke_id_and_priority: InvokeIdAndPriority, list_of_responses: Vec<ActionResponseWithOptionalData> } = 3,
        #[serde(rename = "action-response-next-pblock")]
        NextPblock { invoke_id_and_priority: InvokeIdAndPriority, block_number: u32 } = 4,
    }
}

pdu! {
    /// What one method did and returned.
    pub struct ActionResponseWithOptionalData {
        pub result: ActionResult,
        pub return_parameters: Option<GetDataResult>,
    }
}

code! {
    /// The outcome of invoking a method.
    ActionResult {
        SUCCESS = 0 "success",
        HARDWARE_FAULT = 1 "hardware-fault",
        TEMPORARY_FAILURE = 2 "temporary-failure",
        READ_WRITE_DENIED = 3 "read-write-denied",
        OBJECT_UNDEFINED = 4 "object-undefined",
        OBJECT_CLASS_INCONSISTENT = 9 "object-class-inconsistent",
        OBJECT_UNAVAILABLE = 11 "object-unavailable",
        TYPE_UNMATCHED = 12 "type-unmatched",
        SCOPE_OF_ACCESS_VIOLATED = 13 "scope-of-access-violated",
        DATA_BLOCK_UNAVAILABLE = 14 "data-block-unavailable",
        LONG_ACTION_ABORTED = 15 "long-action-aborted",
        NO_LONG_ACTION_IN_PROGRESS = 16 "no-long-action-in-progress",
        OTHER_REASON = 250 "other-reason",
    }
}
