//! The get and set services.

use serde_axdr::dlms::{
    GetBlockResult, GetDataResult, GetRequest, GetResponse, SetRequest, SetResponse,
};

use super::{Block, PrimitiveType, Service, ServicePrimitive, Slot};

impl<'a> ServicePrimitive<'a> {
    pub(super) fn get_request(&mut self, request: &'a GetRequest) {
        match request {
            GetRequest::Normal {
                invoke_id_and_priority,
                cosem_attribute_descriptor,
                access_selection,
            } => {
                self.start(Service::Get, *invoke_id_and_priority);
                self.attribute(cosem_attribute_descriptor, access_selection.as_ref());
            }
            GetRequest::WithList { invoke_id_and_priority, attribute_descriptor_list } => {
                self.start(Service::Get, *invoke_id_and_priority);
                self.attributes(attribute_descriptor_list);
            }
            GetRequest::Next { invoke_id_and_priority, block_number } => {
                self.next(Service::Get, *invoke_id_and_priority, *block_number)
            }
            _ => {}
        }
    }

    pub(super) fn get_response(&mut self, response: &'a GetResponse) {
        match response {
            GetResponse::Normal { invoke_id_and_priority, result } => {
                self.start(Service::Get, *invoke_id_and_priority);
                self.get_results(std::slice::from_ref(result));
            }
            GetResponse::WithList { invoke_id_and_priority, result } => {
                self.start(Service::Get, *invoke_id_and_priority);
                self.get_results(result);
            }
            GetResponse::WithDatablock { invoke_id_and_priority, result } => {
                self.start(Service::Get, *invoke_id_and_priority);
                match &result.result {
                    GetBlockResult::RawData(raw) => {
                        self.block = Some(Block {
                            number: result.block_number,
                            last: result.last_block,
                            raw: &raw.0,
                        })
                    }
                    GetBlockResult::DataAccessResult(refusal) => {
                        self.results.push(refusal.to_string())
                    }
                    _ => {}
                }
            }
            _ => {}
        }
    }

    pub(super) fn get_results(&mut self, results: &'a [GetDataResult]) {
        self.answers = Some(results.len());
        results
            .iter()
            .enumerate()
            .for_each(|(position, result)| self.get_result(Slot::Reported(position), result));
    }

    pub(super) fn get_result(&mut self, slot: Slot, result: &'a GetDataResult) {
        match result {
            GetDataResult::Data(value) => self.values.push((slot, value)),
            GetDataResult::DataAccessResult(refusal) => self.results.push(refusal.to_string()),
            _ => {}
        }
    }

    pub(super) fn set_request(&mut self, request: &'a SetRequest) {
        match request {
            SetRequest::Normal {
                invoke_id_and_priority,
                cosem_attribute_descriptor,
                access_selection,
                value,
            } => {
                self.start(Service::Set, *invoke_id_and_priority);
                self.attribute(cosem_attribute_descriptor, access_selection.as_ref());
                self.values.push((Slot::Written(0), value));
            }
            SetRequest::WithFirstDatablock {
                invoke_id_and_priority,
                cosem_attribute_descriptor,
                access_selection,
                datablock,
            } => {
                self.start(Service::Set, *invoke_id_and_priority);
                self.attribute(cosem_attribute_descriptor, access_selection.as_ref());
                self.data_block(datablock);
            }
            SetRequest::WithDatablock { invoke_id_and_priority, datablock } => {
                self.start(Service::Set, *invoke_id_and_priority);
                self.of_type = PrimitiveType::Continuation;
                self.data_block(datablock);
            }
            SetRequest::WithList {
                invoke_id_and_priority,
                attribute_descriptor_list,
                value_list,
            } => {
                self.start(Service::Set, *invoke_id_and_priority);
                self.attributes(attribute_descriptor_list);
                self.list(value_list, Slot::Written);
            }
            SetRequest::WithListAndFirstDatablock {
                invoke_id_and_priority,
                attribute_descriptor_list,
                datablock,
            } => {
                self.start(Service::Set, *invoke_id_and_priority);
                self.attributes(attribute_descriptor_list);
                self.data_block(datablock);
            }
            _ => {}
        }
    }

    pub(super) fn set_response(&mut self, response: &SetResponse) {
        match response {
            SetResponse::Normal { invoke_id_and_priority, result }
            | SetResponse::LastDatablock { invoke_id_and_priority, result, .. } => {
                self.start(Service::Set, *invoke_id_and_priority);
                self.outcomes(&[*result]);
            }
            SetResponse::WithList { invoke_id_and_priority, result }
            | SetResponse::LastDatablockWithList { invoke_id_and_priority, result, .. } => {
                self.start(Service::Set, *invoke_id_and_priority);
                self.outcomes(result);
            }
            SetResponse::Datablock { invoke_id_and_priority, block_number } => {
                self.next(Service::Set, *invoke_id_and_priority, *block_number)
            }
            _ => {}
        }
    }
}
