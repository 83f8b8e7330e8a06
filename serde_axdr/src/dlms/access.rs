//! The access service: gets, sets and actions in one request.

use alloc::vec::Vec;

use super::{
    ActionResult, AttributeDescriptor, DataAccessResult, LongInvokeIdAndPriority, MethodDescriptor,
    SelectiveAccess, time,
};
use crate::Data;
use crate::cosem::DateTime;

pdu! {
    /// A list of operations, with one value for each.
    pub struct AccessRequest {
        /// Numbers the message, and says whether it wants an answer.
        pub long_invoke_id_and_priority: LongInvokeIdAndPriority,
        /// When it was sent, if the sender says.
        #[serde(with = "time")]
        pub date_time: Option<DateTime>,
        /// The operations.
        pub access_request_specification: Vec<AccessRequestSpecification>,
        /// One value for each operation; null-data for a get.
        pub access_request_list_of_data: Vec<Data>,
    }
}

pdu! {
    /// One operation of an [`AccessRequest`].
    pub enum AccessRequestSpecification {
        /// A get.
        #[serde(rename = "access-request-get")]
        Get {
            /// The attribute.
            cosem_attribute_descriptor: AttributeDescriptor,
        } = 1,
        /// A set.
        #[serde(rename = "access-request-set")]
        Set {
            /// The attribute.
            cosem_attribute_descriptor: AttributeDescriptor,
        } = 2,
        /// An action.
        #[serde(rename = "access-request-action")]
        Action {
            /// The method.
            cosem_method_descriptor: MethodDescriptor,
        } = 3,
        /// A get of a part of an attribute.
        #[serde(rename = "access-request-get-with-selection")]
        GetWithSelection {
            /// The attribute.
            cosem_attribute_descriptor: AttributeDescriptor,
            /// The part of the attribute that is meant.
            access_selection: SelectiveAccess,
        } = 4,
        /// A set of a part of an attribute.
        #[serde(rename = "access-request-set-with-selection")]
        SetWithSelection {
            /// The attribute.
            cosem_attribute_descriptor: AttributeDescriptor,
            /// The part of the attribute that is meant.
            access_selection: SelectiveAccess,
        } = 5,
    }
}

pdu! {
    /// Answers an [`AccessRequest`], with one value and one result for each operation.
    pub struct AccessResponse {
        /// Numbers the message, and says whether it wants an answer.
        pub long_invoke_id_and_priority: LongInvokeIdAndPriority,
        /// When it was sent, if the sender says.
        #[serde(with = "time")]
        pub date_time: Option<DateTime>,
        /// The operations.
        pub access_request_specification: Option<Vec<AccessRequestSpecification>>,
        /// One value for each operation; null-data where there is none.
        pub access_response_list_of_data: Vec<Data>,
        /// One result for each operation.
        pub access_response_specification: Vec<AccessResponseSpecification>,
    }
}

pdu! {
    /// The result of one operation.
    pub enum AccessResponseSpecification {
        /// A get.
        #[serde(rename = "access-response-get")]
        Get {
            /// The outcome.
            result: DataAccessResult,
        } = 1,
        /// A set.
        #[serde(rename = "access-response-set")]
        Set {
            /// The outcome.
            result: DataAccessResult,
        } = 2,
        /// An action.
        #[serde(rename = "access-response-action")]
        Action {
            /// The outcome.
            result: ActionResult,
        } = 3,
    }
}
