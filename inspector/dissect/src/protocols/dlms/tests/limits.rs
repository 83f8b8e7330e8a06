use super::*;

const MIB: usize = 1 << 20;

/// Sends get blocks of a mebibyte, as `(connection, number, last)`, and gives the problems of each.
fn send(blocks: impl Iterator<Item = (u64, u32, bool)>) -> Vec<String> {
    let (mut associations, mut findings) = (Associations::default(), Vec::new());
    for (connection, number, last) in blocks {
        let header =
            [&[0xc4, 2, 0xc1, last.into()][..], &number.to_be_bytes(), &[0, 0x83, 0x10, 0, 0]];
        let mut bytes = header.concat();
        bytes.extend_from_slice(&vec![0; MIB]);
        let origin = Origin { connection, ..Origin::default() };
        associations.accept(Message::new(origin, bytes, None), &mut |message| {
            findings.push(message.findings.into_iter().map(|finding| finding.message).collect());
            0
        });
    }
    findings
}

#[test]
fn one_joined_value_has_64_mib() {
    let value = |blocks| send((1..=blocks).map(|number| (0, number, number == blocks)));
    assert_eq!(value(64)[63], "");
    assert_eq!(value(66)[64], "block 65 is not joined: the blocks exceed the limit of 64 MiB");
}

#[test]
fn all_unfinished_values_have_256_mib() {
    let findings = send((0..258).map(|index| (u64::from(index % 6), index / 6 + 1, false)));
    assert_eq!(findings[255], "block 43 waits for those after it");
    assert_eq!(
        findings[257],
        "block 43 is not joined: unfinished transfers exceed the limit of 256 MiB"
    );
}

#[test]
fn a_short_message_saves_little_of_a_long_request() {
    let request = format!("c003c1 8203e8 {}", "0003 0100010800ff 02 00".repeat(1000));
    let block = "c402c1 00 00000001 00 01 00";
    let (mut associations, mut sizes) = (Associations::default(), Vec::new());
    for apdu in [&request, block] {
        let message = Message::new(Origin::default(), hex::parse(apdu).unwrap(), None);
        associations.accept(message, &mut |message| {
            sizes.push(message.into_record(ProtocolId(0)).payload.unwrap().context.len());
            0
        });
    }
    assert!(sizes[1] < 200, "{sizes:?}");
    assert!(last(&[&request, block]).report.summary.ends_with("import and 997 more, block 1"));
}
