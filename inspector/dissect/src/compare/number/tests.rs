use super::*;

fn row(text: &str, element: &str) -> Encoding {
    encode(text).unwrap().rows.into_iter().find(|row| row.element == element).unwrap()
}

fn refusal(text: &str, element: &str) -> String {
    encode(text).unwrap().refused.into_iter().find(|(name, _)| name == element).unwrap().1
}

#[test]
fn a_number_in_both_modes_with_its_bits_and_error() {
    let left = row("-0.3", "F12Left");
    assert_eq!((left.mode1, left.mode2), (vec![0xa0, 0xd9], vec![0xd9, 0xa0]));
    assert_eq!((left.bits.as_str(), left.value.as_str()), ("11011001 1010----", "-0.2998046875"));
    assert_eq!(left.error_text, "+2.0e-4");
    assert_eq!(row("0x1F", "6UI4BCD").mode1, [0x31, 0, 0]);
    assert_eq!(row("−300", "BipolCountRead1 (3 octets)").error_text, "exact");
    assert_eq!(
        (row("2", "UI2DoubleCommand").note, row("1", "BS1Info").note),
        ("ON".into(), "ON".into())
    );
    assert_eq!(row("16777217", "R32IEEESTD754").error, -1.0);
    assert_eq!(row("-9007199254740993", "R32IEEESTD754").error, 1.0);
    assert_eq!(row(&i128::MAX.to_string(), "R32IEEESTD754").error, 1.0);
}

#[test]
fn says_why_an_element_cannot_hold_it() {
    assert_eq!(refusal("256", "CountRead1 (2 octets)"), "outside 0..255");
    assert_eq!(refusal("1.5", "UI2DoubleCommand"), "it holds states, which are not rounded");
    assert_eq!(encode("NaN").unwrap().rows.len(), 1);
    assert_eq!(refusal("10:50", "CP56Time2a"), "it needs a date");
    for text in ["", "1,5", "--1", "1e999", "1e-999", "2026-02-30", "23:59:60", "0000-01-01"] {
        assert!(encode(text).is_err(), "{text}");
    }
}

#[test]
fn a_time_in_every_time_element() {
    let text = "2026-04-21T10:50:37.9834+02:00";
    assert_eq!(encode(text).unwrap().rows.len(), 8);
    let full = row(text, "CP56Time2a");
    assert_eq!(full.mode1, [0x5f, 0x94, 50, 10, 0x55, 4, 26]);
    assert_eq!((full.value.as_str(), full.error), ("2026-04-21T10:50:37.983", -0.0004));
    assert_eq!(row("1999-12-31 23:00Z", "CP56Time2a").mode1[6], 99);
    assert_eq!(row("00:00:01", "CP40Time1").mode1, [0xe8, 0x03, 0, 0, 0]);
}

#[test]
fn bytes_as_every_element_of_their_size() {
    let rows = decode(&[0x00, 0xf0]);
    let find = |name| rows.iter().find(|row| row.element == name).unwrap();
    assert_eq!((&*find("F16").mode1.text, &*find("F16").mode2.text), ("-0.125", "0.00732421875"));
    assert_eq!((find("CP16Time2a").mode1.valid, find("CP16Time2a").mode2.valid), (false, true));
    assert!(rows.iter().all(|row| row.element != "UI8") && decode(&[]).is_empty());
}
