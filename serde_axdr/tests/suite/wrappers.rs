//! The wrappers: on the wire, as serde tokens and in JSON.

use serde::{Deserialize, Serialize};
use serde_axdr::{
    Application, Array, BigInteger, BitString, ExplicitApplication, FixedBits, FixedFlags,
    FixedOctets, GeneralizedTime, Integer, OctetString, Ranged, VariableFlags, VisibleString,
};
use serde_test::{Configure, Token, assert_de_tokens_error, assert_tokens};

use crate::support::*;

bitflags::bitflags! {
    #[derive(Debug, Clone, Copy, PartialEq)]
    struct Services: u16 {
        const READ = 1 << 3;
        const WRITE = 1 << 4;
        const ACTION = 1 << 12;
    }
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
struct Retries(#[serde(with = "serde_axdr::DefaultIs::<3>")] u8);

fn visible(text: &str) -> VisibleString {
    VisibleString::new(text.to_owned()).expect("visible")
}

#[test]
fn a_range_takes_the_fewest_octets() {
    fn ends<const MIN: i128, const MAX: i128>(bytes: &str) {
        both_ways([MIN, MAX].map(|end| Ranged::<i128, MIN, MAX>::new(end).expect("an end")), bytes);
    }
    ends::<0, 0>("00 00");
    ends::<0, 255>("00 FF");
    ends::<-128, 127>("80 7F");
    ends::<-129, 0>("FF7F 0000");
    ends::<-1, 128>("FFFF 0080");
    ends::<-300, -200>("FED4 FF38");
    ends::<0, 0xFF_FFFF>("000000 FFFFFF");
    ends::<0, 0x1_0000_0000>("0000000000 0100000000");
    ends::<{ i128::MIN }, { i128::MAX }>(&format!("80{} 7F{}", "00".repeat(15), "FF".repeat(15)));
}

#[test]
fn an_integer_reaches_127_octets() {
    let octets = [&[0x80][..], &[0x01; 126]].concat();
    let big = BigInteger::from_be_bytes(&octets).unwrap();
    both_ways(Integer(big), &format!("FF 80 {}", "01".repeat(126)));
    assert_eq!(big.to_string().parse(), Ok(big));
    assert_eq!(BigInteger::from_be_bytes(&[0x01; 128]), None);

    both_ways(Integer(u64::MAX), "89 00 FFFFFFFFFFFFFFFF");
    assert_eq!(read::<Integer<i8>>("82 FF 80"), Integer(-128));
    assert_eq!(read::<Integer<u8>>("81 05"), Integer(5));
    json_both_ways(Integer(1_u128 << 64), r#""18446744073709551616""#);
}

#[test]
fn flags_are_numbered_from_the_first_bit_sent() {
    let flags = Services::READ | Services::ACTION;
    both_ways(FixedFlags::<_, 13>(flags), "10 08");
    both_ways(VariableFlags::<_, 16>(flags), "10 10 08");
    both_ways(VariableFlags::<_, 5>(flags), "0D 10 08");
    both_ways(FixedFlags::<_, 24>(Services::from_bits_retain(1)), "80 00 00");
    assert_eq!(
        read::<VariableFlags<Services, 16>>("18 18 00 00").0,
        Services::READ | Services::WRITE
    );
    assert_eq!(
        refusal::<VariableFlags<Services, 16>>("18 00 00 01"),
        "expected a bit that the flags can hold, found 23, at byte 0",
    );
    let error = serde_axdr::to_vec(&FixedFlags::<_, 8>(flags)).unwrap_err();
    assert_eq!(error.to_string(), "bit 12 is set in a bit string of 8 bits, at byte 0");
}

#[test]
fn unused_bits_are_ignored_and_written_as_zero() {
    assert_eq!(serde_axdr::to_vec(&read::<BitString>("03 BF")).unwrap(), [0x03, 0xA0]);
    assert_eq!(read::<FixedBits<3, 1>>("BF").to_bytes(), [0xA0]);
}

#[test]
fn arrays_past_32() {
    both_ways(Array([0x0102_u16; 33]), &"0102".repeat(33));
    both_ways(FixedOctets([7; 200]), &"07".repeat(200));
}

#[test]
fn application_components_are_ber() {
    both_ways(Application::<1, _>(true), "41 01 FF");
    both_ways(Application::<2, _>(()), "42 00");
    both_ways(Application::<3, _>(128_u8), "43 02 00 80");
    both_ways(Application::<3, _>(Integer(-129)), "43 02 FF 7F");
    both_ways(Application::<3, _>(Ranged::<u32, 0, 70_000>::new(5).unwrap()), "43 01 05");
    both_ways(Application::<4, _>(bits("101")), "44 02 05 A0");
    both_ways(Application::<4, _>(bits("")), "44 01 00");
    both_ways(Application::<31, _>(FixedFlags::<_, 24>(Services::READ)), "5F 1F 04 00 10 00 00");
    both_ways(Application::<200, _>(visible("IEC")), "5F 81 48 03 49 45 43");
    both_ways(Application::<{ u32::MAX }, _>(()), "5F 8F FF FF FF 7F 00");
    both_ways(
        Application::<5, _>(OctetString(vec![1; 128])),
        &format!("45 81 80 {}", "01".repeat(128)),
    );
    both_ways(ExplicitApplication::<8, _>(-19374_i16), "68 04 02 02 B4 52");
    both_ways(ExplicitApplication::<8, _>(visible("A")), "68 03 1A 01 41");
    both_ways(ExplicitApplication::<8, _>(FixedOctets([9])), "68 03 04 01 09");
}

#[test]
fn wrong_ber_is_refused() {
    for bytes in ["44 01 05", "43 00", "43 02 01 00", "43 01 FF", "43 80 05 00 00"] {
        assert!(serde_axdr::from_slice::<Application<3, u8>>(&hex(bytes)).is_err(), "{bytes}");
    }
    for bytes in ["44 00", "44 01 03", "44 02 08 00"] {
        assert!(
            serde_axdr::from_slice::<Application<4, BitString>>(&hex(bytes)).is_err(),
            "{bytes}"
        );
    }
    for bytes in
        ["68 00", "68 03 04 01 05", "68 04 02 01 05 00", "68 03 02 02 05", "48 03 02 01 05"]
    {
        assert!(
            serde_axdr::from_slice::<ExplicitApplication<8, u8>>(&hex(bytes)).is_err(),
            "{bytes}"
        );
    }
}

#[test]
fn generalized_time_is_checked() {
    for good in ["2000022912", "200006151230", "20000615123060.25Z", "20000615123000,5-0330"] {
        assert!(GeneralizedTime::new(good).is_some(), "{good}");
    }
    for bad in
        ["", "20000615", "1900022912", "2000061524", "200006151260", "2000061512.", "2000061512+"]
    {
        assert!(GeneralizedTime::new(bad).is_none(), "{bad}");
    }
}

#[test]
fn readable_tokens_are_natural() {
    assert_tokens(&Ranged::<i32, -50_000, 1>::new(-7).unwrap().readable(), &[Token::I32(-7)]);
    assert_tokens(&Integer(128).readable(), &[Token::I64(128)]);
    assert_tokens(&bits("0110").readable(), &[Token::Str("0110")]);
    assert_tokens(&FixedBits::<3, 1>::new([0xA0]).readable(), &[Token::Str("101")]);
    assert_tokens(&OctetString(vec![0xAB, 1]).readable(), &[Token::Str("ab01")]);
    assert_tokens(&FixedOctets([0xAB, 1]).readable(), &[Token::Str("ab01")]);
    assert_tokens(&visible("IEC").readable(), &[Token::Str("IEC")]);
    let moment = GeneralizedTime::new("2000061512".to_owned()).unwrap();
    assert_tokens(&moment.readable(), &[Token::Str("2000061512")]);
    let flags = Services::READ | Services::WRITE;
    assert_tokens(&FixedFlags::<_, 16>(flags).readable(), &[Token::Str("READ | WRITE")]);
    assert_tokens(&VariableFlags::<_, 16>(flags).readable(), &[Token::Str("READ | WRITE")]);
    assert_tokens(&Application::<1, _>(true).readable(), &[Token::Bool(true)]);
    assert_tokens(&ExplicitApplication::<1, _>(7_u8).readable(), &[Token::U8(7)]);
    assert_tokens(&Retries(3).readable(), &[Token::U8(3)]);
    assert_tokens(&Array([1_u8]), &[Token::Tuple { len: 1 }, Token::U8(1), Token::TupleEnd]);
}

#[test]
fn readable_tokens_are_checked() {
    use serde_test::Readable;

    assert_de_tokens_error::<Readable<Ranged<u8, 1, 9>>>(
        &[Token::U8(10)],
        "invalid value: integer `10`, expected an integer in 1..9",
    );
    assert_de_tokens_error::<Readable<FixedBits<3, 1>>>(
        &[Token::Str("1010")],
        "invalid length 4, expected 3 bits",
    );
    assert_de_tokens_error::<Readable<FixedOctets<1>>>(
        &[Token::Str("0g")],
        "invalid value: string \"0g\", expected pairs of hex digits",
    );
    assert_de_tokens_error::<Readable<VisibleString>>(
        &[Token::Str("\n")],
        "invalid value: string \"\\n\", expected printable ASCII",
    );
}

/// Another binary format sees the wire octets inside a newtype, and can give them back.
#[test]
fn compact_tokens_carry_the_wire_octets() {
    fn tuple(name: &'static str, octets: &[u8]) -> Vec<Token> {
        let head = [Token::NewtypeStruct { name }, Token::Tuple { len: octets.len() }];
        head.into_iter()
            .chain(octets.iter().copied().map(Token::U8))
            .chain([Token::TupleEnd])
            .collect()
    }
    fn list(name: &'static str, octets: &[u8]) -> Vec<Token> {
        let head = [Token::NewtypeStruct { name }, Token::Seq { len: Some(octets.len()) }];
        head.into_iter()
            .chain(octets.iter().copied().map(Token::U8))
            .chain([Token::SeqEnd])
            .collect()
    }
    let offset = Ranged::<i32, -50_000, 1>::new(-45_783).unwrap();
    assert_tokens(&offset.compact(), &tuple("$axdr:signed INTEGER", &[0xFF, 0x4D, 0x29]));
    assert_tokens(&FixedOctets([1, 2]).compact(), &tuple("$axdr:OCTET STRING", &[1, 2]));
    assert_tokens(&FixedBits::<3, 1>::new([0xA0]).compact(), &tuple("$axdr:bits-5", &[0xA0]));
    assert_tokens(&FixedFlags::<_, 8>(Services::READ).compact(), &tuple("$axdr:bits-0", &[0x10]));
    assert_tokens(&Integer(128).compact(), &list("$axdr:INTEGER", &[0x82, 0x00, 0x80]));
    assert_tokens(&bits("101").compact(), &list("$axdr:BIT STRING", &[3, 0xA0]));
    assert_tokens(&Application::<1, _>(true).compact(), &list("$axdr:BER", &[0x41, 1, 0xFF]));
    assert_tokens(&OctetString(vec![1, 2]).compact(), &[Token::Bytes(&[1, 2])]);
    let name = "$axdr:VisibleString";
    assert_tokens(&visible("A").compact(), &[Token::NewtypeStruct { name }, Token::Str("A")]);
    let name = "$axdr:DEFAULT";
    assert_tokens(&Retries(3).compact(), &[Token::NewtypeStruct { name }, Token::None]);
    assert_tokens(
        &Retries(0).compact(),
        &[Token::NewtypeStruct { name }, Token::Some, Token::U8(0)],
    );
}
