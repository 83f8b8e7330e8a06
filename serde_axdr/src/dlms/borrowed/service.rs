//! The responses and notifications that carry values.

use super::List;
use crate::OctetString;
use crate::cosem::DateTime;
use crate::data::Raw;
use crate::dlms::{
    ActionResult, AttributeDescriptor, DataAccessResult, InvokeIdAndPriority,
    LongInvokeIdAndPriority, time,
};

pdu! {
    /// A push.
    #[derive(Copy)]
    pub struct DataNotification<'a> {
        /// Numbers the message, and says whether it wants an answer.
        pub long_invoke_id_and_priority: LongInvokeIdAndPriority,
        /// When it was sent, if the sender says.
        #[serde(with = "time")]
        pub date_time: Option<DateTime>,
        /// The values of the push setup's objects.
        #[serde(borrow)]
        pub notification_body: Raw<'a>,
    }
}

pdu! {
    /// Reports the value of one attribute.
    #[derive(Copy)]
    pub struct EventNotificationRequest<'a> {
        /// The 12 octets of a [`DateTime`].
        #[serde(borrow)]
        pub time: Option<OctetString<&'a [u8]>>,
        /// The attribute.
        pub cosem_attribute_descriptor: AttributeDescriptor,
        /// Its value.
        pub attribute_value: Raw<'a>,
    }
}

pdu! {
    /// Answers a get-request.
    #[derive(Copy)]
    pub enum GetResponse<'a> {
        /// For one object, in one APDU.
        #[serde(rename = "get-response-normal")]
        Normal {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// The outcome.
            #[serde(borrow)]
            result: GetDataResult<'a>,
        } = 1,
        /// A block of a long value.
        #[serde(rename = "get-response-with-datablock")]
        WithDatablock {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// The outcome.
            result: GetDataBlock<'a>,
        } = 2,
        /// For several objects.
        #[serde(rename = "get-response-with-list")]
        WithList {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// The outcome.
            result: List<'a, GetDataResult<'a>>,
        } = 3,
    }
}

pdu! {
    /// An attribute's value, or why there is none.
    #[derive(Copy)]
    pub enum GetDataResult<'a> {
        /// The value.
        Data(#[serde(borrow)] Raw<'a>) = 0,
        /// Why there is none.
        DataAccessResult(DataAccessResult) = 1,
    }
}

impl<'a> GetDataResult<'a> {
    /// The same, for `?`.
    pub fn into_result(self) -> Result<Raw<'a>, DataAccessResult> {
        match self {
            Self::Data(value) => Ok(value),
            Self::DataAccessResult(refusal) => Err(refusal),
        }
    }
}

pdu! {
    /// One block of a long response. The blocks of one attribute, joined, are its `Data`.
    #[derive(Copy)]
    pub struct GetDataBlock<'a> {
        /// No block follows.
        pub last_block: bool,
        /// The block's number, from 1.
        pub block_number: u32,
        /// The outcome.
        #[serde(borrow)]
        pub result: GetBlockResult<'a>,
    }
}

pdu! {
    /// A block's octets, or why the transfer ends.
    #[derive(Copy)]
    pub enum GetBlockResult<'a> {
        /// This block's share of the encoded value.
        RawData(#[serde(borrow)] OctetString<&'a [u8]>) = 0,
        /// Why there is none.
        DataAccessResult(DataAccessResult) = 1,
    }
}

pdu! {
    /// Answers an action-request.
    #[derive(Copy)]
    pub enum ActionResponse<'a> {
        /// For one object, in one APDU.
        #[serde(rename = "action-response-normal")]
        Normal {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// The method's outcome.
            #[serde(borrow)]
            single_response: ActionResponseWithOptionalData<'a>,
        } = 1,
        /// A block of long parameters.
        #[serde(rename = "action-response-with-pblock")]
        WithPblock {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// A block of the encoded parameters.
            pblock: DataBlock<'a>,
        } = 2,
        /// For several objects.
        #[serde(rename = "action-response-with-list")]
        WithList {
            /// Pairs the response with its request.
            invoke_id_and_priority: InvokeIdAndPriority,
            /// One outcome for each method.
            list_of_responses: List<'a, ActionResponseWithOptionalData<'a>>,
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
    #[derive(Copy)]
    pub struct ActionResponseWithOptionalData<'a> {
        /// The outcome.
        pub result: ActionResult,
        /// What the method gives back.
        #[serde(borrow)]
        pub return_parameters: Option<GetDataResult<'a>>,
    }
}

pdu! {
    /// One block of a long set or action.
    #[derive(Copy)]
    pub struct DataBlock<'a> {
        /// No block follows.
        pub last_block: bool,
        /// The block's number, from 1.
        pub block_number: u32,
        /// This block's share of the encoded value.
        #[serde(borrow)]
        pub raw_data: OctetString<&'a [u8]>,
    }
}

pdu! {
    /// One item of a read response.
    #[derive(Copy)]
    pub enum ReadResult<'a> {
        /// The value.
        Data(#[serde(borrow)] Raw<'a>) = 0,
        /// Why it failed.
        DataAccessError(DataAccessResult) = 1,
        /// A block of a long response.
        DataBlockResult {
            /// No block follows.
            last_block: bool,
            /// The block's number, from 1.
            block_number: u16,
            /// This block's share of the encoded value.
            raw_data: OctetString<&'a [u8]>,
        } = 2,
        /// Acknowledges a block of the request.
        BlockNumber(u16) = 3,
    }
}
