//! The action and access services.

use std::slice;

use serde_axdr::Data;
use serde_axdr::dlms::{
    AccessRequestSpecification as Operation, AccessResponseSpecification as Outcome, ActionRequest,
    ActionResponse, ActionResponseWithOptionalData, DataAccessResult,
};

use super::{PrimitiveType, Service, ServicePrimitive, Slot};

impl<'a> ServicePrimitive<'a> {
    pub(super) fn action_request(&mut self, request: &'a ActionRequest) {
        match request {
            ActionRequest::Normal {
                invoke_id_and_priority,
                cosem_method_descriptor,
                method_invocation_parameters,
            } => {
                self.start(Service::Action, *invoke_id_and_priority);
                self.methods(slice::from_ref(cosem_method_descriptor));
                self.list(method_invocation_parameters.as_slice(), Slot::Written);
            }
            ActionRequest::WithList {
                invoke_id_and_priority,
                cosem_method_descriptor_list,
                method_invocation_parameters,
            } => {
                self.start(Service::Action, *invoke_id_and_priority);
                self.has_list = true;
                self.methods(cosem_method_descriptor_list);
                self.list(method_invocation_parameters, Slot::Written);
            }
            ActionRequest::WithFirstPblock {
                invoke_id_and_priority,
                cosem_method_descriptor,
                pblock,
            } => {
                self.start(Service::Action, *invoke_id_and_priority);
                self.methods(slice::from_ref(cosem_method_descriptor));
                self.data_block(pblock);
            }
            ActionRequest::WithListAndFirstPblock {
                invoke_id_and_priority,
                cosem_method_descriptor_list,
                pblock,
            } => {
                self.start(Service::Action, *invoke_id_and_priority);
                self.has_list = true;
                self.methods(cosem_method_descriptor_list);
                self.data_block(pblock);
            }
            ActionRequest::WithPblock { invoke_id_and_priority, pblock } => {
                self.start(Service::Action, *invoke_id_and_priority);
                self.of_type = PrimitiveType::Continuation;
                self.data_block(pblock);
            }
            ActionRequest::NextPblock { invoke_id_and_priority, block_number } => {
                self.next(Service::Action, *invoke_id_and_priority, *block_number)
            }
            _ => {}
        }
    }

    pub(super) fn action_response(&mut self, response: &'a ActionResponse) {
        match response {
            ActionResponse::Normal { invoke_id_and_priority, single_response } => {
                self.start(Service::Action, *invoke_id_and_priority);
                self.action_results(slice::from_ref(single_response));
            }
            ActionResponse::WithList { invoke_id_and_priority, list_of_responses } => {
                self.start(Service::Action, *invoke_id_and_priority);
                self.action_results(list_of_responses);
            }
            ActionResponse::WithPblock { invoke_id_and_priority, pblock } => {
                self.start(Service::Action, *invoke_id_and_priority);
                self.data_block(pblock);
            }
            ActionResponse::NextPblock { invoke_id_and_priority, block_number } => {
                self.next(Service::Action, *invoke_id_and_priority, *block_number)
            }
            _ => {}
        }
    }

    pub(super) fn action_results(&mut self, responses: &'a [ActionResponseWithOptionalData]) {
        self.answers = Some(responses.len());
        for response in responses {
            self.results.push(response.result.to_string());
            response
                .return_parameters
                .iter()
                .for_each(|result| self.get_result(Slot::Parameter, result));
        }
    }

    pub(super) fn operations(&mut self, operations: &'a [Operation]) {
        for operation in operations {
            match operation {
                Operation::Get { cosem_attribute_descriptor }
                | Operation::Set { cosem_attribute_descriptor } => {
                    self.attribute(cosem_attribute_descriptor, None)
                }
                Operation::GetWithSelection { cosem_attribute_descriptor, access_selection }
                | Operation::SetWithSelection { cosem_attribute_descriptor, access_selection } => {
                    self.attribute(cosem_attribute_descriptor, Some(access_selection));
                }
                Operation::Action { cosem_method_descriptor } => {
                    self.methods(slice::from_ref(cosem_method_descriptor))
                }
                _ => {}
            }
        }
    }

    /// Every operation has a value, but only that of a successful get is the attribute's.
    pub(super) fn access_results(&mut self, values: &'a [Data], outcomes: &[Outcome]) {
        self.answers = Some(values.len());
        let was_read = |position| {
            outcomes.get(position) == Some(&Outcome::Get { result: DataAccessResult::SUCCESS })
        };
        let slot =
            |position| if was_read(position) { Slot::Reported(position) } else { Slot::Parameter };
        self.values
            .extend(values.iter().enumerate().map(|(position, value)| (slot(position), value)));
        self.results.extend(outcomes.iter().filter_map(|outcome| match outcome {
            Outcome::Get { result: DataAccessResult::SUCCESS } => None,
            Outcome::Get { result } | Outcome::Set { result } => Some(result.to_string()),
            Outcome::Action { result } => Some(result.to_string()),
            _ => None,
        }));
    }
}
