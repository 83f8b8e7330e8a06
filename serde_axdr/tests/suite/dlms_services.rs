//! Get, set, action, access, notifications, short names and errors, against literal bytes.

use serde_axdr::cosem::{DateTime, EntryDescriptor, Obis, RangeDescriptor};
use serde_axdr::dlms::*;
use serde_axdr::{Data, ErrorKind, Options};

use crate::support::*;

const ID: InvokeIdAndPriority = InvokeIdAndPriority::new(1);
const LONG_ID: LongInvokeIdAndPriority = LongInvokeIdAndPriority(0x4000_0001);
const ENERGY: AttributeDescriptor = AttributeDescriptor::new(3, Obis::new(1, 0, 1, 8, 0, 255), 2);
const RELAY: MethodDescriptor = MethodDescriptor::new(70, Obis::new(0, 0, 96, 3, 10, 255), 1);
const TIME: DateTime = DateTime::from_bytes([7, 0xE4, 1, 1, 3, 10, 0, 0, 0, 0xFF, 0xC4, 0]);
const SEVEN: Data = Data::Unsigned(7);
const DENIED: DataAccessResult = DataAccessResult::READ_WRITE_DENIED;

fn selection() -> SelectiveAccess {
    SelectiveAccess { access_selector: 9, access_parameters: Data::Null }
}

fn attributes() -> Vec<AttributeDescriptorWithSelection> {
    let item = |access_selection| AttributeDescriptorWithSelection {
        cosem_attribute_descriptor: ENERGY,
        access_selection,
    };
    vec![item(None), item(Some(selection()))]
}

fn block() -> DataBlock {
    DataBlock { last_block: true, block_number: 2, raw_data: octets("ABCD") }
}

#[test]
fn get_request() {
    let normal = |access_selection| GetRequest::Normal {
        invoke_id_and_priority: ID,
        cosem_attribute_descriptor: ENERGY,
        access_selection,
    };
    for (request, bytes) in [
        (normal(None), "C0 01 C1 0003 0100010800FF 02 00"),
        (
            normal(Some(SelectiveAccess::by_entry(&EntryDescriptor::new(1, 2)).unwrap())),
            "C0 01 C1 0003 0100010800FF 02  01 02  02 04 06 00000001 06 00000002 12 0001 12 0000",
        ),
        (
            normal(Some(SelectiveAccess::by_range(&RangeDescriptor::by_time(TIME, TIME)).unwrap())),
            "C0 01 C1 0003 0100010800FF 02  01 01  02 04  02 04 12 0008 09 06 0000010000FF 0F 02 12 0000
             09 0C 07E40101030A000000FFC400  09 0C 07E40101030A000000FFC400  01 00",
        ),
        (GetRequest::Next { invoke_id_and_priority: ID, block_number: 1 }, "C0 02 C1 00000001"),
        (
            GetRequest::WithList { invoke_id_and_priority: ID, attribute_descriptor_list: attributes() },
            "C0 03 C1 02  0003 0100010800FF 02 00  0003 0100010800FF 02 01 09 00",
        ),
    ] {
        apdu(Apdu::GetRequest(request), bytes);
    }
}

#[test]
fn get_response() {
    let normal = |result| GetResponse::Normal { invoke_id_and_priority: ID, result };
    let in_block = |last_block, result| GetResponse::WithDatablock {
        invoke_id_and_priority: ID,
        result: GetDataBlock { last_block, block_number: 2, result },
    };
    let both = vec![GetDataResult::Data(SEVEN), GetDataResult::DataAccessResult(DENIED)];
    for (response, bytes) in [
        (normal(GetDataResult::Data(SEVEN)), "C4 01 C1 00 11 07"),
        (normal(GetDataResult::DataAccessResult(DENIED)), "C4 01 C1 01 03"),
        (
            in_block(false, GetBlockResult::RawData(octets("ABCD"))),
            "C4 02 C1 00 00000002 00 02 ABCD",
        ),
        (in_block(true, GetBlockResult::DataAccessResult(DENIED)), "C4 02 C1 01 00000002 01 03"),
        (
            GetResponse::WithList { invoke_id_and_priority: ID, result: both },
            "C4 03 C1 02 00 11 07 01 03",
        ),
    ] {
        apdu(Apdu::GetResponse(response), bytes);
    }
}

#[test]
fn set_request() {
    let (invoke_id_and_priority, cosem_attribute_descriptor) = (ID, ENERGY);
    for (request, bytes) in [
        (
            SetRequest::Normal {
                invoke_id_and_priority,
                cosem_attribute_descriptor,
                access_selection: Some(selection()),
                value: SEVEN,
            },
            "C1 01 C1 0003 0100010800FF 02  01 09 00  11 07",
        ),
        (
            SetRequest::WithFirstDatablock {
                invoke_id_and_priority,
                cosem_attribute_descriptor,
                access_selection: None,
                datablock: block(),
            },
            "C1 02 C1 0003 0100010800FF 02 00  01 00000002 02 ABCD",
        ),
        (
            SetRequest::WithDatablock { invoke_id_and_priority, datablock: block() },
            "C1 03 C1 01 00000002 02 ABCD",
        ),
        (
            SetRequest::WithList {
                invoke_id_and_priority,
                attribute_descriptor_list: attributes(),
                value_list: vec![SEVEN, Data::Null],
            },
            "C1 04 C1 02  0003 0100010800FF 02 00  0003 0100010800FF 02 01 09 00  02 11 07 00",
        ),
        (
            SetRequest::WithListAndFirstDatablock {
                invoke_id_and_priority,
                attribute_descriptor_list: attributes(),
                datablock: block(),
            },
            "C1 05 C1 02  0003 0100010800FF 02 00  0003 0100010800FF 02 01 09 00  01 00000002 02 ABCD",
        ),
    ] {
        apdu(Apdu::SetRequest(request), bytes);
    }
}

#[test]
fn set_response() {
    let (invoke_id_and_priority, block_number) = (ID, 2);
    let results = || vec![DataAccessResult::SUCCESS, DENIED];
    for (response, bytes) in [
        (SetResponse::Normal { invoke_id_and_priority, result: DENIED }, "C5 01 C1 03"),
        (SetResponse::Datablock { invoke_id_and_priority, block_number }, "C5 02 C1 00000002"),
        (
            SetResponse::LastDatablock { invoke_id_and_priority, result: DENIED, block_number },
            "C5 03 C1 03 00000002",
        ),
        (
            SetResponse::LastDatablockWithList {
                invoke_id_and_priority,
                result: results(),
                block_number,
            },
            "C5 04 C1 02 00 03 00000002",
        ),
        (SetResponse::WithList { invoke_id_and_priority, result: results() }, "C5 05 C1 02 00 03"),
    ] {
        apdu(Apdu::SetResponse(response), bytes);
    }
}

#[test]
fn action_request() {
    let (invoke_id_and_priority, cosem_method_descriptor) = (ID, RELAY);
    for (request, bytes) in [
        (
            ActionRequest::Normal {
                invoke_id_and_priority,
                cosem_method_descriptor,
                method_invocation_parameters: Some(SEVEN),
            },
            "C3 01 C1 0046 000060030AFF 01  01 11 07",
        ),
        (
            ActionRequest::NextPblock { invoke_id_and_priority, block_number: 2 },
            "C3 02 C1 00000002",
        ),
        (
            ActionRequest::WithList {
                invoke_id_and_priority,
                cosem_method_descriptor_list: vec![RELAY],
                method_invocation_parameters: vec![SEVEN],
            },
            "C3 03 C1 01 0046 000060030AFF 01  01 11 07",
        ),
        (
            ActionRequest::WithFirstPblock {
                invoke_id_and_priority,
                cosem_method_descriptor,
                pblock: block(),
            },
            "C3 04 C1 0046 000060030AFF 01  01 00000002 02 ABCD",
        ),
        (
            ActionRequest::WithListAndFirstPblock {
                invoke_id_and_priority,
                cosem_method_descriptor_list: vec![RELAY],
                pblock: block(),
            },
            "C3 05 C1 01 0046 000060030AFF 01  01 00000002 02 ABCD",
        ),
        (
            ActionRequest::WithPblock { invoke_id_and_priority, pblock: block() },
            "C3 06 C1 01 00000002 02 ABCD",
        ),
    ] {
        apdu(Apdu::ActionRequest(request), bytes);
    }
}

#[test]
fn action_response() {
    let invoke_id_and_priority = ID;
    let done = ActionResponseWithOptionalData {
        result: ActionResult::SUCCESS,
        return_parameters: Some(GetDataResult::Data(SEVEN)),
    };
    let failed = ActionResponseWithOptionalData {
        result: ActionResult::OTHER_REASON,
        return_parameters: None,
    };
    for (response, bytes) in [
        (
            ActionResponse::Normal { invoke_id_and_priority, single_response: done.clone() },
            "C7 01 C1 00 01 00 11 07",
        ),
        (
            ActionResponse::WithPblock { invoke_id_and_priority, pblock: block() },
            "C7 02 C1 01 00000002 02 ABCD",
        ),
        (
            ActionResponse::WithList {
                invoke_id_and_priority,
                list_of_responses: vec![failed, done],
            },
            "C7 03 C1 02  FA 00  00 01 00 11 07",
        ),
        (
            ActionResponse::NextPblock { invoke_id_and_priority, block_number: 2 },
            "C7 04 C1 00000002",
        ),
    ] {
        apdu(Apdu::ActionResponse(response), bytes);
    }
}

#[test]
fn access() {
    use {AccessRequestSpecification as Request, AccessResponseSpecification as Response};

    let cosem_attribute_descriptor = ENERGY;
    apdu(
        Apdu::AccessRequest(AccessRequest {
            long_invoke_id_and_priority: LONG_ID,
            date_time: Some(TIME),
            access_request_specification: vec![
                Request::Get { cosem_attribute_descriptor },
                Request::Set { cosem_attribute_descriptor },
                Request::Action { cosem_method_descriptor: RELAY },
                Request::GetWithSelection {
                    cosem_attribute_descriptor,
                    access_selection: selection(),
                },
                Request::SetWithSelection {
                    cosem_attribute_descriptor,
                    access_selection: selection(),
                },
            ],
            access_request_list_of_data: vec![Data::Null, SEVEN, SEVEN, Data::Null, SEVEN],
        }),
        "D9 40000001 0C 07E40101030A000000FFC400
         05  01 0003 0100010800FF 02  02 0003 0100010800FF 02  03 0046 000060030AFF 01
             04 0003 0100010800FF 02 09 00  05 0003 0100010800FF 02 09 00
         05  00 1107 1107 00 1107",
    );
    apdu(
        Apdu::AccessResponse(AccessResponse {
            long_invoke_id_and_priority: LONG_ID,
            date_time: None,
            access_request_specification: None,
            access_response_list_of_data: vec![SEVEN, Data::Null, Data::Null],
            access_response_specification: vec![
                Response::Get { result: DataAccessResult::SUCCESS },
                Response::Set { result: DENIED },
                Response::Action { result: ActionResult::HARDWARE_FAULT },
            ],
        }),
        "DA 40000001 00 00  03 1107 00 00  03 01 00 02 03 03 01",
    );
}

fn push(date_time: Option<DateTime>) -> Apdu {
    Apdu::DataNotification(DataNotification {
        long_invoke_id_and_priority: LONG_ID,
        date_time,
        notification_body: SEVEN,
    })
}

#[test]
fn notifications() {
    apdu(push(None), "0F 40000001 00 11 07");
    apdu(push(Some(TIME)), "0F 40000001 0C 07E40101030A000000FFC400 11 07");
    let confirm = DataNotificationConfirm { long_invoke_id_and_priority: LONG_ID, date_time: None };
    apdu(Apdu::DataNotificationConfirm(confirm), "10 40000001 00");
    apdu(
        Apdu::EventNotificationRequest(EventNotificationRequest {
            time: Some(TIME.to_bytes().to_vec().into()),
            cosem_attribute_descriptor: ENERGY,
            attribute_value: SEVEN,
        }),
        "C2 01 0C 07E40101030A000000FFC400  0003 0100010800FF 02  11 07",
    );
}

#[test]
fn a_tagged_notification_time_is_a_quirk() {
    let bytes = hex("0F 40000001 09 0C 07E40101030A000000FFC400 11 07");
    let error = serde_axdr::from_slice::<Apdu>(&bytes).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Quirk, 5));
    assert_eq!(Options::new().quirks(true).decode::<Apdu>(&bytes).unwrap(), push(Some(TIME)));
}

#[test]
fn short_names() {
    use VariableAccessSpecification as Variable;

    let (last_block, block_number) = (true, 2);
    apdu(
        Apdu::ReadRequest(vec![
            Variable::VariableName(0xFA08),
            Variable::ParameterizedAccess { variable_name: 0x0330, selector: 2, parameter: SEVEN },
            Variable::BlockNumberAccess { block_number },
            Variable::ReadDataBlockAccess { last_block, block_number, raw_data: octets("AB") },
        ]),
        "05 04  02 FA08  04 0330 02 1107  05 0002  06 01 0002 01 AB",
    );
    apdu(
        Apdu::ReadResponse(vec![
            ReadResult::Data(SEVEN),
            ReadResult::DataAccessError(DENIED),
            ReadResult::DataBlockResult { last_block, block_number, raw_data: octets("AB") },
            ReadResult::BlockNumber(2),
        ]),
        "0C 04  00 1107  01 03  02 01 0002 01 AB  03 0002",
    );
    let write = |variable| WriteRequest {
        variable_access_specification: vec![variable],
        list_of_data: vec![SEVEN],
    };
    apdu(
        Apdu::WriteRequest(write(Variable::WriteDataBlockAccess { last_block, block_number })),
        "06 01 07 01 0002  01 1107",
    );
    apdu(
        Apdu::UnconfirmedWriteRequest(write(Variable::VariableName(0x0148))),
        "16 01 02 0148  01 1107",
    );
    apdu(
        Apdu::WriteResponse(vec![
            WriteResult::Success,
            WriteResult::DataAccessError(DENIED),
            WriteResult::BlockNumber(2),
        ]),
        "0D 03  00  01 03  02 0002",
    );
    apdu(
        Apdu::InformationReportRequest(InformationReportRequest {
            current_time: None,
            variable_access_specification: vec![Variable::VariableName(0x0148)],
            list_of_data: vec![SEVEN],
        }),
        "18 00  01 02 0148  01 1107",
    );
}

#[test]
fn errors_and_exceptions() {
    let too_low = ServiceError::Initiate(InitiateError::DLMS_VERSION_TOO_LOW);
    apdu(Apdu::ConfirmedServiceError(ConfirmedServiceError::InitiateError(too_low)), "0E 01 06 01");
    let undefined = ServiceError::Definition(DefinitionError::OBJECT_UNDEFINED);
    apdu(Apdu::ConfirmedServiceError(ConfirmedServiceError::Read(undefined)), "0E 05 04 01");

    let exception = |service_error, invocation_counter| {
        let state_error = StateError::SERVICE_NOT_ALLOWED;
        Apdu::ExceptionResponse(ExceptionResponse {
            state_error,
            service_error,
            invocation_counter,
        })
    };
    apdu(exception(ExceptionServiceError::PDU_TOO_LONG, None), "D8 01 04");
    apdu(exception(ExceptionServiceError::INVOCATION_COUNTER_ERROR, Some(5)), "D8 01 06 00000005");
    assert!(serde_axdr::to_vec(&exception(ExceptionServiceError::PDU_TOO_LONG, Some(5))).is_err());
}

#[test]
fn unknown_codes_are_kept() {
    for code in [5, 251, 255] {
        let response =
            SetResponse::Normal { invoke_id_and_priority: ID, result: DataAccessResult(code) };
        apdu(Apdu::SetResponse(response), &format!("C5 01 C1 {code:02X}"));
    }
    json_both_ways([DENIED, DataAccessResult(99)], r#"["read-write-denied",99]"#);
}

#[test]
fn an_error_has_the_asn1_path() {
    assert_eq!(
        refusal::<Apdu>("C4 03 C1 02  01 03  00 02 01 08"),
        "Data has no tag 8 (0x08), at byte 9 in get-response.get-response-with-list.result[1].data.structure[0]",
    );
}
