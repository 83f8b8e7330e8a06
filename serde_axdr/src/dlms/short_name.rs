//! The services that name variables by 16-bit short names.

use alloc::vec::Vec;

use super::DataAccessResult;
use crate::{Data, OctetString};

pdu! {
    /// What to read or write. A short name is signed in the standard and written in hex by
    /// everyone, so it is unsigned here; the octets are the same.
    pub enum VariableAccessSpecification {
        VariableName(u16) = 2,
        ParameterizedAccess { variable_name: u16, selector: u8, parameter: Data } = 4,
        BlockNumberAccess { block_number: u16 } = 5,
        ReadDataBlockAccess { last_block: bool, block_number: u16, raw_data: OctetString } = 6,
        WriteDataBlockAccess { last_block: bool, block_number: u16 } = 7,
    }
}

pdu! {
    /// One item of a read response.
    pub enum ReadResult {
        Data(Data) = 0,
        DataAccessError(DataAccessResult) = 1,
        DataBlockResult { last_block: bool, block_number: u16, raw_data: OctetString } = 2,
        BlockNumber(u16) = 3,
    }
}

pdu! {
    /// Writes variables, with or without confirmation.
    pub struct WriteRequest {
        pub variable_access_specification: Vec<VariableAccessSpecification>,
        pub list_of_data: Vec<Data>,
    }
}

pdu! {
    /// One item of a write response.
    pub enum WriteResult {
        Success = 0,
        DataAccessError(DataAccessResult) = 1,
        BlockNumber(u16) = 2,
    }
}

pdu! {
    /// Reports variables unasked.
    pub struct InformationReportRequest {
        /// A GeneralizedTime in the standard; meters send the 12 octets of a COSEM date-time too.
        pub current_time: Option<OctetString>,
        pub variable_access_specification: Vec<VariableAccessSpecification>,
        pub list_of_data: Vec<Data>,
    }
}
