//! The read and write services.

use serde_axdr::Data;
use serde_axdr::dlms::{
    ReadResult, VariableAccessSpecification as Variable, WriteRequest, WriteResult,
};

use super::{Block, PrimitiveType, Reference, Service, ServicePrimitive, Slot};

impl<'a> ServicePrimitive<'a> {
    fn short_block(&mut self, number: u16, last: bool, raw: &'a [u8]) {
        self.block = Some(Block { number: number.into(), last, raw });
        if self.of_type == PrimitiveType::Request && number > 1 {
            self.of_type = PrimitiveType::Continuation;
        }
    }

    pub(super) fn variables(&mut self, variables: &'a [Variable]) {
        for variable in variables {
            match variable {
                Variable::VariableName(name) => {
                    self.add_descriptor(Reference::ShortName(*name), None)
                }
                Variable::ParameterizedAccess { variable_name, selector, parameter } => self
                    .add_descriptor(
                        Reference::ShortName(*variable_name),
                        Some((*selector, parameter)),
                    ),
                Variable::BlockNumberAccess { block_number } => {
                    self.acknowledge((*block_number).into())
                }
                Variable::ReadDataBlockAccess { last_block, block_number, raw_data } => {
                    self.short_block(*block_number, *last_block, &raw_data.0)
                }
                _ => {}
            }
        }
    }

    pub(super) fn read_results(&mut self, results: &'a [ReadResult]) {
        self.service = Service::Read;
        for (position, result) in results.iter().enumerate() {
            match result {
                ReadResult::Data(value) => self.values.push((Slot::Reported(position), value)),
                ReadResult::DataAccessError(refusal) => self.results.push(refusal.to_string()),
                ReadResult::DataBlockResult { last_block, block_number, raw_data } => {
                    self.short_block(*block_number, *last_block, &raw_data.0)
                }
                ReadResult::BlockNumber(number) => self.acknowledge((*number).into()),
                _ => {}
            }
        }
        self.answers = Some(results.len()).filter(|_| self.block.is_none() && !self.acknowledges);
    }

    pub(super) fn write(&mut self, request: &'a WriteRequest) {
        self.service = Service::Write;
        if let (
            [Variable::WriteDataBlockAccess { last_block, block_number }],
            [Data::OctetString(raw)],
        ) = (&request.variable_access_specification[..], &request.list_of_data[..])
        {
            self.short_block(*block_number, *last_block, raw);
        }
        self.variables(&request.variable_access_specification);
        self.list(&request.list_of_data, Slot::Written);
    }

    pub(super) fn write_results(&mut self, results: &[WriteResult]) {
        self.service = Service::Write;
        for result in results {
            match result {
                WriteResult::DataAccessError(refusal) => self.results.push(refusal.to_string()),
                WriteResult::BlockNumber(number) => self.acknowledge((*number).into()),
                _ => self.results.push("success".to_owned()),
            }
        }
        self.answers = Some(results.len()).filter(|_| !self.acknowledges);
    }
}
