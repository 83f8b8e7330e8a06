//! APDUs that carry other APDUs, against literal bytes.

use serde_axdr::dlms::*;
use serde_axdr::{ErrorKind, Options};

use crate::support::*;

/// Security control, invocation counter, two octets of text and the authentication tag.
const SEALED: &str = "30 01234567 ABCD 000102030405060708090A0B";

fn sealed() -> Ciphered {
    Ciphered(hex(SEALED))
}

#[test]
fn glo_and_ded() {
    type Envelope = fn(Ciphered) -> Apdu;
    let envelopes: [(Envelope, u8, Envelope, u8); 16] = [
        (Apdu::GloInitiateRequest, 33, Apdu::DedInitiateRequest, 65),
        (Apdu::GloReadRequest, 37, Apdu::DedReadRequest, 69),
        (Apdu::GloWriteRequest, 38, Apdu::DedWriteRequest, 70),
        (Apdu::GloInitiateResponse, 40, Apdu::DedInitiateResponse, 72),
        (Apdu::GloReadResponse, 44, Apdu::DedReadResponse, 76),
        (Apdu::GloWriteResponse, 45, Apdu::DedWriteResponse, 77),
        (Apdu::GloConfirmedServiceError, 46, Apdu::DedConfirmedServiceError, 78),
        (Apdu::GloUnconfirmedWriteRequest, 54, Apdu::DedUnconfirmedWriteRequest, 86),
        (Apdu::GloInformationReportRequest, 56, Apdu::DedInformationReportRequest, 88),
        (Apdu::GloGetRequest, 200, Apdu::DedGetRequest, 208),
        (Apdu::GloSetRequest, 201, Apdu::DedSetRequest, 209),
        (Apdu::GloEventNotificationRequest, 202, Apdu::DedEventNotificationRequest, 210),
        (Apdu::GloActionRequest, 203, Apdu::DedActionRequest, 211),
        (Apdu::GloGetResponse, 204, Apdu::DedGetResponse, 212),
        (Apdu::GloSetResponse, 205, Apdu::DedSetResponse, 213),
        (Apdu::GloActionResponse, 207, Apdu::DedActionResponse, 215),
    ];
    for (glo, glo_tag, ded, ded_tag) in envelopes {
        for (value, tag) in [(glo(sealed()), glo_tag), (ded(sealed()), ded_tag)] {
            assert_eq!((value.tag(), value.ciphered()), (tag, Some(&sealed())));
            apdu(value, &format!("{tag:02X} 13 {SEALED}"));
        }
    }
}

#[test]
fn the_parts_of_ciphered_content() {
    let content = sealed();
    assert_eq!(
        content.security_control(),
        Some(SecurityControl::AUTHENTICATED | SecurityControl::ENCRYPTED)
    );
    assert_eq!(content.invocation_counter(), Some(0x0123_4567));
    assert_eq!(
        content.text_and_tag(),
        Some((&[0xAB, 0xCD][..], Some(&[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11])))
    );
    assert_eq!(Ciphered(hex("21 00000001 AB")).text_and_tag(), Some((&[0xAB][..], None)));
    assert_eq!(Ciphered(hex("30 00000001 AB")).text_and_tag(), None);
}

#[test]
fn a_length_that_counts_a_missing_tag_is_a_quirk() {
    let bytes = hex("C8 12 20 00000001 AB");
    assert_eq!(serde_axdr::from_slice::<Apdu>(&bytes).unwrap_err().kind(), ErrorKind::Truncated);
    let read = Options::new().quirks(true).decode::<Apdu>(&bytes).unwrap();
    assert_eq!(read, Apdu::GloGetRequest(Ciphered(hex("20 00000001 AB"))));
}

#[test]
fn general_ciphering_and_signing() {
    let general =
        GeneralCiphered { system_title: octets("4D4D4D0000BC614E"), ciphered_content: sealed() };
    apdu(
        Apdu::GeneralGloCiphering(general.clone()),
        &format!("DB 08 4D4D4D0000BC614E 13 {SEALED}"),
    );
    apdu(Apdu::GeneralDedCiphering(general), &format!("DC 08 4D4D4D0000BC614E 13 {SEALED}"));

    for (key_info, bytes) in [
        (None, "00"),
        (
            Some(KeyInfo::IdentifiedKey { key_id: KeyId::GLOBAL_BROADCAST_ENCRYPTION_KEY }),
            "01 00 01",
        ),
        (
            Some(KeyInfo::WrappedKey {
                kek_id: KekId::MASTER_KEY,
                key_ciphered_data: octets("EE"),
            }),
            "01 01 00 01 EE",
        ),
        (
            Some(KeyInfo::AgreedKey {
                key_parameters: octets("02"),
                key_ciphered_data: octets(""),
            }),
            "01 02 01 02 00",
        ),
    ] {
        let general = GeneralCiphering {
            transaction_id: octets("01"),
            originator_system_title: octets("02"),
            recipient_system_title: octets("03"),
            date_time: octets(""),
            other_information: octets("05"),
            key_info,
            ciphered_content: sealed(),
        };
        apdu(
            Apdu::GeneralCiphering(Box::new(general)),
            &format!("DD 0101 0102 0103 00 0105 {bytes} 13 {SEALED}"),
        );
    }

    let signed = GeneralSigning {
        transaction_id: octets("01"),
        originator_system_title: octets("02"),
        recipient_system_title: octets("03"),
        date_time: octets(""),
        other_information: octets("05"),
        content: octets("06"),
        signature: octets("07"),
    };
    apdu(Apdu::GeneralSigning(Box::new(signed)), "DF 0101 0102 0103 00 0105 0106 0107");
}

#[test]
fn general_block_transfer() {
    let control = BlockControl(0x83);
    assert_eq!(
        (control.is_last_block(), control.is_streaming(), control.window()),
        (true, false, 3)
    );
    let block = GeneralBlockTransfer {
        block_control: control,
        block_number: 2,
        block_number_ack: 1,
        block_data: octets("ABCD"),
    };
    apdu(Apdu::GeneralBlockTransfer(block), "E0 83 0002 0001 02 ABCD");
}

#[test]
fn gateway() {
    let through = |inner| Gateway {
        network_id: 7,
        physical_device_address: octets("0102"),
        apdu: Box::new(inner),
    };
    apdu(Apdu::GatewayRequest(through(Apdu::ReadRequest(vec![]))), "E6 07 02 0102  05 00");
    apdu(Apdu::GatewayResponse(through(Apdu::ReadResponse(vec![]))), "E7 07 02 0102  0C 00");

    let endless = hex("E6 00 00").repeat(100_000);
    assert_eq!(serde_axdr::from_slice::<Apdu>(&endless).unwrap_err().kind(), ErrorKind::TooDeep);
}
