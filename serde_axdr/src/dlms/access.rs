//! The access service: gets, sets and actions in one request.

use alloc::vec::Vec;

use super::notification::time;
use super::{
    ActionResult, AttributeDescriptor, DataAccessResult, LongInvokeIdAndPriority, MethodDescriptor,
    SelectiveAccess,
};
use crate::Data;
use crate::cosem::DateTime;

pdu! {
    /// A list of operations, with one value for each.
    pub struct AccessRequest {
        pub long_invoke_id_and_priority: LongInvokeIdAndPriority,
        #[serde(with = "time")]
        pub date_time: Option<DateTime>,
        pub access_request_specification: Vec<AccessRequestSpecification>,
        pub access_request_list_of_data: Vec<Data>,
    }
}

pdu! {
    /// One operation of an [`AccessRequest`].
    pub enum AccessRequestSpecification {
        #[serde(rename = "access-request-get")]
        Get { cosem_attribute_descriptor: AttributeDescriptor } = 1,
        #[serde(rename = "access-request-set")]
        Set { cosem_attribute_descriptor: AttributeDescriptor } = 2,
        #[serde(rename = "access-request-action")]
        Action { cosem_method_descriptor: MethodDescriptor } = 3,
        #[serde(rename = "access-request-get-with-selection")]
        GetWithSelection { cosem_attribute_descriptor: AttributeDescriptor, access_selection: SelectiveAccess } = 4,
        #[serde(rename = "access-request-set-with-selection")]
        SetWithSelection { cosem_attribute_descriptor: AttributeDescriptor, access_selection: SelectiveAccess } = 5,
    }
}

pdu! {
    /// Answers an [`AccessRequest`], with one value and one result for each operation.
    pub struct AccessResponse {
        pub long_invoke_id_and_priority: LongInvokeIdAndPriority,
        #[serde(with = "time")]
        pub date_time: Option<DateTime>,
        pub access_request_specification: Option<Vec<AccessRequestSpecification>>,
        pub access_response_list_of_data: Vec<Data>,
        pub access_response_specification: Vec<AccessResponseSpecification>,
    }
}

pdu! {
    /// The result of one operation.
    pub enum AccessResponseSpecification {
        #[serde(rename = "access-response-get")]
        Get { result: DataAccessResult } = 1,
        #[serde(rename = "access-response-set")]
        Set { result: DataAccessResult } = 2,
        #[serde(rename = "access-response-action")]
        Action { result: ActionResult } = 3,
    }
}
