//! `&Data` as a deserializer. `properties` holds it to the reader of bytes.

use serde::Deserialize;
use serde_axdr::cosem::Obis;
use serde_axdr::{Data, ErrorKind, OctetString, Options};

use crate::support::*;

fn with_quirks(bytes: &str) -> Data {
    Options::new().quirks(true).decode(&hex(bytes)).expect("Data")
}

#[test]
fn a_quirk_that_was_accepted_stays_accepted() {
    let push = with_quirks("02 03  0A 04 41420000  0A 01 E9  12 00E6");
    let texts = ("AB\0\0".to_owned(), "é".to_owned(), 230);
    assert_eq!(push.to_value::<(String, String, u32)>().unwrap(), texts);
    let sent = (octets("41420000"), vec![0xE9], 230);
    assert_eq!(push.to_value::<(OctetString, Vec<u8>, u32)>().unwrap(), sent);
    assert_eq!(push.to_value::<Data>().unwrap(), push);
    assert_eq!(
        push.to_value::<(String, String, bool)>().unwrap_err().to_string(),
        "expected a boolean, found long-unsigned, at byte 11 in [2]",
    );
    let compact = with_quirks("13 0A 03 02 4100");
    assert_eq!(compact.to_value::<Data>().unwrap(), compact);
}

#[test]
fn so_does_a_depth_that_was_accepted() {
    let bytes = hex(&format!("{} 00", "01 01 ".repeat(140)));
    let deep: Data = Options::new().max_depth(140).decode(&bytes).unwrap();
    assert_eq!(deep.to_value::<Data>().unwrap(), deep);
}

#[test]
fn strings_are_borrowed_from_the_tree() {
    #[derive(Deserialize)]
    struct Identity<'a> {
        name: Obis,
        text: &'a str,
        octets: &'a [u8],
    }
    let tree: Data = read("02 03  09 06 0000600100FF  0A 02 4142  09 01 07");
    let counted = allocation_counter::measure(|| {
        let Identity { name, text, octets } = Identity::deserialize(&tree).unwrap();
        assert_eq!((name, text, octets), (Obis::new(0, 0, 96, 1, 0, 255), "AB", &[7][..]));
    });
    assert_eq!(counted.count_total, 0);
}

#[test]
fn a_type_that_holds_itself_ends() {
    #[derive(Debug, Deserialize)]
    struct Endless(#[expect(dead_code)] Option<Box<Endless>>);
    assert_eq!(Data::Long(0).to_value::<Endless>().unwrap_err().kind(), ErrorKind::TooDeep);
}
