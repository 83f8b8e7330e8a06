//! The services that name variables by 16-bit short names.

use alloc::vec::Vec;

use super::DataAccessResult;
use crate::{Data, OctetString};

pdu! {
    /// What to read or write. A short name is signed in the standard and written in hex by
    /// everyone, so it is unsigned here; the octets are the same.
    pub enum VariableAccessSpecification {
        /// A whole variable.
        VariableName(u16) = 2,
        /// A part of a variable, or a method with its parameter.
        ParameterizedAccess {
            /// The short name.
            variable_name: u16,
            /// The kind of selection, as the class defines it.
            selector: u8,
            /// What to select.
            parameter: Data,
        } = 4,
        /// Acknowledges a block and asks for the next.
        BlockNumberAccess {
            /// The block's number, from 1.
            block_number: u16,
        } = 5,
        /// A block of a long read request.
        ReadDataBlockAccess {
            /// No block follows.
            last_block: bool,
            /// The block's number, from 1.
            block_number: u16,
            /// This block's share of the encoded value.
            raw_data: OctetString,
        } = 6,
        /// A block of a long write, whose octets are the request's one value.
        WriteDataBlockAccess {
            /// No block follows.
            last_block: bool,
            /// The block's number, from 1.
            block_number: u16,
        } = 7,
    }
}

pdu! {
    /// One item of a read response.
    pub enum ReadResult {
        /// The value.
        Data(Data) = 0,
        /// Why it failed.
        DataAccessError(DataAccessResult) = 1,
        /// A block of a long response.
        DataBlockResult {
            /// No block follows.
            last_block: bool,
            /// The block's number, from 1.
            block_number: u16,
            /// This block's share of the encoded value.
            raw_data: OctetString,
        } = 2,
        /// Acknowledges a block of the request.
        BlockNumber(u16) = 3,
    }
}

pdu! {
    /// Writes variables, with or without confirmation.
    pub struct WriteRequest {
        /// The variables.
        pub variable_access_specification: Vec<VariableAccessSpecification>,
        /// One value for each variable.
        pub list_of_data: Vec<Data>,
    }
}

pdu! {
    /// One item of a write response.
    pub enum WriteResult {
        /// It was written.
        Success = 0,
        /// Why it failed.
        DataAccessError(DataAccessResult) = 1,
        /// Acknowledges a block of the request.
        BlockNumber(u16) = 2,
    }
}

pdu! {
    /// Reports variables unasked.
    pub struct InformationReportRequest {
        /// A GeneralizedTime in the standard; meters send the 12 octets of a COSEM date-time too.
        pub current_time: Option<OctetString>,
        /// The variables.
        pub variable_access_specification: Vec<VariableAccessSpecification>,
        /// One value for each variable.
        pub list_of_data: Vec<Data>,
    }
}
