//! `dlms::borrowed`. Every APDU of the other modules is also held to its view by `support::apdu`.

use serde_axdr::dlms::borrowed::*;
use serde_axdr::dlms::{DataAccessResult, SecurityControl};
use serde_axdr::{ErrorKind, Options};

use crate::support::*;

/// Reads a view, checks that it writes the same bytes, and that nothing allocates.
#[track_caller]
fn view(bytes: &str, check: impl FnOnce(Apdu<'_>)) {
    let (bytes, mut buffer) = (hex(bytes), [0; 64]);
    let counted = allocation_counter::measure(|| {
        let apdu: Apdu<'_> = serde_axdr::from_slice(&bytes).expect("a view");
        assert_eq!(serde_axdr::to_slice(&apdu, &mut buffer).expect("to_slice"), &bytes[..]);
        check(apdu);
    });
    assert_eq!(counted.count_total, 0);
}

#[test]
fn a_notification() {
    view("0F 40000001 0C 07E8060F06 14000000 8000 00  02 02 12 08FD 0A 01 41", |apdu| {
        let Apdu::DataNotification(push) = apdu else { panic!() };
        assert_eq!(push.date_time.unwrap().time().hour(), Some(20));
        assert_eq!(push.notification_body.decode::<(u32, &str)>().unwrap(), (2301, "A"));
    });
}

#[test]
fn a_response_with_a_list() {
    view("C4 03 C1 03  00 12 08FD  01 04  00 11 07", |apdu| {
        let Apdu::GetResponse(GetResponse::WithList { result, .. }) = apdu else { panic!() };
        let values =
            result.iter().map(|item| item.into_result().map(|raw| raw.decode::<u32>().unwrap()));
        assert!(values.eq([Ok(2301), Err(DataAccessResult::OBJECT_UNDEFINED), Ok(7)]));
        assert_eq!(result.len(), 3);
    });
}

#[test]
fn blocks() {
    view("C4 02 C1 01 00000002 00 02 AABB", |apdu| {
        let Apdu::GetResponse(GetResponse::WithDatablock { result, .. }) = apdu else { panic!() };
        let GetBlockResult::RawData(part) = result.result else { panic!() };
        assert_eq!((result.last_block, result.block_number, part.0), (true, 2, &[0xAA, 0xBB][..]));
    });
    view("E0 80 0002 0000 01 AA", |apdu| {
        let Apdu::GeneralBlockTransfer(block) = apdu else { panic!() };
        assert_eq!((block.block_control.is_last_block(), block.block_data.0), (true, &[0xAA][..]));
    });
}

#[test]
fn the_ciphered_forms() {
    for bytes in ["CC 06 20 00000007 AB", "DB 02 4D4D 06 20 00000007 AB"] {
        view(bytes, |apdu| {
            let ciphered = apdu.ciphered().unwrap();
            assert_eq!(ciphered.security_control(), Some(SecurityControl::ENCRYPTED));
            assert_eq!(ciphered.invocation_counter(), Some(7));
            assert_eq!(ciphered.text_and_tag(), Some((&[0xAB][..], None)));
        });
    }
}

#[test]
fn quirks_reach_the_value() {
    let bytes = hex("0C 01 00 0A 02 4100");
    assert_eq!(serde_axdr::from_slice::<Apdu<'_>>(&bytes).unwrap_err().kind(), ErrorKind::Quirk);
    let Apdu::ReadResponse(list) = Options::new().quirks(true).decode(&bytes).unwrap() else {
        panic!()
    };
    let Some(ReadResult::Data(id)) = list.iter().next() else { panic!() };
    assert_eq!(id.decode::<&str>().unwrap(), "A\0");
}

#[test]
fn an_error_says_where() {
    let refusal = |bytes| serde_axdr::from_slice::<Apdu<'_>>(&hex(bytes)).unwrap_err().to_string();
    assert_eq!(
        refusal("C4 03 C1 02  00 00  00 08"),
        "Data has no tag 8 (0x08), at byte 7 in get-response.get-response-with-list.result[1].data",
    );
    assert_eq!(refusal("62 00"), "Apdu has no tag 98 (0x62), at byte 0");
}
