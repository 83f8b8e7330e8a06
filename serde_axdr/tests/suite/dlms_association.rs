//! Initiate, the association APDUs and the PDUs of Annex C, against literal bytes.

use serde_axdr::dlms::*;
use serde_axdr::{Data, ErrorKind, Options};

use crate::support::*;

const CONTEXT: &str = "A1 09 06 07 60857405080101";
const REQUEST: &str = "01 00 00 00 06 5F1F 04 00 001014 04B0";
const RESPONSE: &str = "08 00 06 5F1F 04 00 001014 0400 0007";
const SERVICES: Conformance = Conformance::BLOCK_TRANSFER_WITH_GET_OR_READ
    .union(Conformance::GET)
    .union(Conformance::SELECTIVE_ACCESS);

fn request() -> InitiateRequest {
    InitiateRequest::new(SERVICES, 1200)
}

fn response() -> Apdu {
    Apdu::InitiateResponse(InitiateResponse {
        negotiated_quality_of_service: None,
        negotiated_dlms_version_number: 6,
        negotiated_conformance: SERVICES,
        server_max_receive_pdu_size: 1024,
        vaa_name: 7,
    })
}

fn aarq() -> Aarq {
    Aarq::new(ApplicationContext::LOGICAL_NAME, request())
}

#[test]
fn initiate() {
    apdu(Apdu::InitiateRequest(request()), REQUEST);
    apdu(response(), RESPONSE);
    let full = InitiateRequest {
        dedicated_key: Some(octets("ABCD")),
        response_allowed: false,
        proposed_quality_of_service: Some(-1),
        ..request()
    };
    apdu(Apdu::InitiateRequest(full), "01  01 02 ABCD  01 00  01 FF  06 5F1F 04 00 001014 04B0");
}

#[test]
fn association_request() {
    apdu(Apdu::Aarq(Box::new(aarq())), &format!("60 1D {CONTEXT} BE 10 04 0E {REQUEST}"));
    apdu(
        Apdu::Aarq(Box::new(aarq().with_password(b"12345678"))),
        &format!(
            "60 36 {CONTEXT} 8A 02 0780  8B 07 60857405080201  AC 0A 80 08 3132333435363738  BE 10 04 0E {REQUEST}"
        ),
    );
    // Lengths of 128 and more take the long form at every level.
    let ciphered = Aarq {
        application_context_name: Some(ApplicationContext::LOGICAL_NAME_CIPHERED.into()),
        calling_ap_title: Some(octets("4D4D4D0000BC614E")),
        user_information: Some(Box::new(Apdu::GloInitiateRequest(Ciphered(vec![0x30; 128])))),
        ..Aarq::default()
    };
    apdu(
        Apdu::Aarq(Box::new(ciphered)),
        &format!(
            "60 81A0  A1 09 06 07 60857405080103  A6 0A 04 08 4D4D4D0000BC614E  BE 8186 04 8183 21 8180 {}",
            "30".repeat(128)
        ),
    );
}

#[test]
fn association_response() {
    let accepted = Aare {
        application_context_name: Some(ApplicationContext::LOGICAL_NAME.into()),
        result: Some(AssociationResult::ACCEPTED),
        result_source_diagnostic: Some(Diagnostic::User(UserDiagnostic::NULL)),
        user_information: Some(Box::new(response())),
        ..Aare::default()
    };
    let rejected = Aare {
        result: Some(AssociationResult::REJECTED_PERMANENT),
        result_source_diagnostic: Some(Diagnostic::Provider(
            ProviderDiagnostic::NO_COMMON_ACSE_VERSION,
        )),
        user_information: None,
        ..accepted.clone()
    };
    let challenging = Aare {
        result_source_diagnostic: Some(Diagnostic::User(UserDiagnostic::AUTHENTICATION_REQUIRED)),
        responder_acse_requirements: Some(octets("0780")),
        mechanism_name: Some(Mechanism::HIGH_GMAC.into()),
        responding_authentication_value: Some(AuthenticationValue::Charstring(octets("ABCD"))),
        user_information: None,
        ..accepted.clone()
    };
    assert_eq!((accepted.is_accepted(), rejected.is_accepted()), (true, false));
    for (aare, bytes) in [
        (
            accepted,
            format!("61 29 {CONTEXT} A2 03 020100  A3 05 A1 03 020100  BE 10 04 0E {RESPONSE}"),
        ),
        (rejected, format!("61 17 {CONTEXT} A2 03 020101  A3 05 A2 03 020102")),
        (
            challenging,
            format!(
                "61 2A {CONTEXT} A2 03 020100  A3 05 A1 03 02010E  88 02 0780  89 07 60857405080205  AA 04 80 02 ABCD"
            ),
        ),
    ] {
        apdu(Apdu::Aare(Box::new(aare)), &bytes);
    }
}

#[test]
fn release() {
    let reason = Some(ReleaseReason::NORMAL);
    apdu(Apdu::Rlrq(Box::default()), "62 00");
    apdu(Apdu::Rlrq(Box::new(Release { reason, user_information: None })), "62 03 80 01 00");
    apdu(
        Apdu::Rlre(Box::new(Release { reason, user_information: Some(Box::new(response())) })),
        &format!("63 15 80 01 00 BE 10 04 0E {RESPONSE}"),
    );
    assert!(
        serde_axdr::from_slice::<Apdu>(&hex("62 06 80 01 00 80 01 01")).is_err(),
        "a repeated component"
    );
}

#[test]
fn object_identifiers() {
    let name = ObjectIdentifier::from(Mechanism::LOW);
    assert_eq!(name.to_string(), "2.16.756.5.8.2.1");
    assert_eq!((name.mechanism(), name.application_context()), (Some(Mechanism::LOW), None));
}

#[test]
fn wrong_ber_lengths_are_quirks() {
    let expected = Apdu::Aarq(Box::new(aarq()));
    for bytes in [
        format!("60 1C {CONTEXT} BE 10 04 0E {REQUEST}"),
        format!("60 00 {CONTEXT} BE 10 04 0E {REQUEST}"),
        format!("60 1D {CONTEXT} BE 0E 04 0E {REQUEST}"),
        format!("60 1C {CONTEXT} BE 0F 04 0D 01 00 00 00 06 5F 04 00 001014 04B0"),
    ] {
        assert!(serde_axdr::from_slice::<Apdu>(&hex(&bytes)).is_err(), "{bytes}");
        let input = hex(&bytes);
        let trace = Options::new().quirks(true).trace::<Apdu>(&input);
        assert_eq!((&trace.result.unwrap(), trace.quirks.len()), (&expected, 1), "{bytes}");
    }
}

#[test]
fn empty_user_information_is_a_quirk() {
    let bytes = hex(&format!("61 1B {CONTEXT} A2 03 020101  A3 05 A1 03 02010D  BE 02 04 00"));
    let error = serde_axdr::from_slice::<Apdu>(&bytes).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Quirk, 25));
    let Ok(Apdu::Aare(aare)) = Options::new().quirks(true).decode(&bytes) else {
        panic!("no AARE")
    };
    let failure = Diagnostic::User(UserDiagnostic::AUTHENTICATION_FAILURE);
    assert_eq!((aare.result_source_diagnostic, aare.user_information), (Some(failure), None));
}

#[test]
fn contents_that_are_all_there_are_not_truncated() {
    assert_eq!(
        refusal::<Apdu>("62 05 BE 03 04 01 08"),
        "the value runs past the length of its contents, at byte 7 in \
         rlrq[0].user-information.octet-string.initiate-response.negotiated-quality-of-service",
    );
}

#[test]
fn associations_inside_associations_are_bounded() {
    let endless = hex("62 7F BE 7F 04 7F").repeat(10_000);
    for quirks in [false, true] {
        let error = Options::new().quirks(quirks).decode::<Apdu>(&endless).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TooDeep);
    }
}

#[test]
fn annex_c() {
    use annex_c::{Conformance, Pdu};

    let conformance = Conformance::READ | Conformance::WRITE | Conformance::UNCONFIRMED_WRITE;
    both_ways(
        Pdu::InitiateRequest(annex_c::InitiateRequest {
            dedicated_key: None,
            response_allowed: true,
            proposed_quality_of_service: Some(4),
            proposed_dlms_version_number: 1,
            proposed_conformance: conformance,
            proposed_max_pdu_size: 134,
        }),
        "01 00 00 01 04 01 5E 03 00 1C 00 00 86",
    );
    both_ways(
        Pdu::InitiateResponse(annex_c::InitiateResponse {
            negotiated_quality_of_service: Some(4),
            negotiated_dlms_version_number: 1,
            negotiated_conformance: conformance,
            negotiated_max_pdu_size: 134,
            vaa_name: 55,
        }),
        "08 01 04 01 5E 03 00 1C 00 00 86 00 37",
    );
    let error = ServiceError::Initiate(InitiateError::INCOMPATIBLE_CONFORMANCE);
    both_ways(
        Pdu::ConfirmedServiceError(ConfirmedServiceError::InitiateError(error)),
        "0E 01 06 02",
    );
    both_ways(Pdu::GetStatusRequest(false), "02 00");
    both_ways(
        Pdu::GetStatusResponse(annex_c::GetStatusResponse {
            vde_type: 1,
            serial_number: octets("31323334"),
            status: annex_c::Status::READY,
            list_of_vaa: vec![7, 15, 23],
            identify: None,
        }),
        "09 0001 04 31323334 00 03 0007 000F 0017 00",
    );

    let (variables, list_of_data) =
        (vec![VariableAccessSpecification::VariableName(16)], vec![Data::Unsigned(2)]);
    both_ways(Pdu::ReadRequest(variables.clone()), "05 01 02 0010");
    both_ways(Pdu::ReadResponse(vec![ReadResult::Data(Data::Unsigned(2))]), "0C 01 00 11 02");
    let write = WriteRequest {
        variable_access_specification: variables.clone(),
        list_of_data: list_of_data.clone(),
    };
    both_ways(Pdu::WriteRequest(write.clone()), "06 01 02 0010 01 11 02");
    both_ways(Pdu::WriteResponse(vec![WriteResult::Success]), "0D 01 00");
    both_ways(Pdu::UnconfirmedWriteRequest(write), "11 01 02 0010 01 11 02");
    let report = InformationReportRequest {
        current_time: None,
        variable_access_specification: variables,
        list_of_data,
    };
    both_ways(Pdu::InformationReportRequest(report), "13 00 01 02 0010 01 11 02");
}
