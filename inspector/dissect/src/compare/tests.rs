use super::encodings::{Encodings, Totals, data_type};
use super::messages::{Difference, Verdict};
use crate::codecs::schema::Choice;
use crate::model::{Layer, Node, hex};

const MODULE: &str = "T ::= SEQUENCE {
    point  SEQUENCE { x INTEGER (0..7) } DEFAULT { x 1 },
    name   [0] IMPLICIT OCTET STRING OPTIONAL,
    pick   CHOICE { flag [1] IMPLICIT BOOLEAN, more [2] CHOICE { n [3] IMPLICIT INTEGER (0..7) } } }";

#[test]
fn encodings_are_aligned_field_by_field() {
    let choice = Choice::new(MODULE, "T").unwrap();
    let compared = Encodings::of_json(&choice, r#"{"name":"ab","pick":{"more":{"n":5}}}"#).unwrap();
    let table: Vec<_> = (compared.rows.iter().enumerate())
        .map(|(index, row)| {
            let cells = compared.columns.each_ref().map(|column| column.cell(index, 99));
            format!("{}|{}", row.node.name, cells.join("|"))
        })
        .collect();
    let wanted = [
        "T||30 08|",
        "point|00||0",
        "x|||",
        "name|01 01 ab|80 01 ab|1 00000001 10101011",
        "pick|02||1",
        "more|03 05|a2 03 83 01 05|101",
    ];
    assert_eq!(table, wanted);

    let uper = &compared.columns[2];
    assert_eq!(uper.totals, Totals { tags: 1, lengths: 8, flags: 2, content: 11, padding: 2 });
    let lit = uper.spans(compared.rows[4].subtree.clone()).iter().map(|span| span.bits.clone());
    assert_eq!(lit.collect::<Vec<_>>(), [18..19, 19..22]);
    assert_eq!([1, 22].map(|bit| uper.span_at(bit).map(|span| span.field)), [Some(3), None]);
    assert_eq!(uper.cell(3, 4), "1 0000… 1010…");
    assert_eq!(Encodings::of_json(&choice, &compared.json).unwrap(), compared);
}

#[test]
fn bytes_that_are_not_the_shortest_form_get_a_note() {
    let of = |bytes: &[u8]| Encodings::of_axdr(&data_type().unwrap(), bytes);
    assert!(of(&[9, 1, 7]).unwrap().note.is_none());
    assert!(of(&[9, 0x81, 1, 7]).unwrap().note.is_some());
    assert_eq!(
        of(&[18, 1]).unwrap_err(),
        "byte 1: Data.long-unsigned: truncated: needs 2 octets, has 1"
    );
}

fn differences(left: &[Layer], right: &[Layer]) -> Vec<String> {
    let rows = Difference::of(left, right).sections.into_iter().flat_map(|section| section.rows);
    let differing = rows.filter(|row| Verdict::DIFFERENCES.contains(&row.verdict));
    differing.map(|row| format!("{}: {}", row.name(), row.verdict)).collect()
}

#[track_caller]
fn assert_differences(choice: &Choice, hex: [&str; 2], wanted: &[&str]) {
    let [left, right] = hex.map(|hex| [choice.decode(&hex::parse(hex).unwrap()).layer]);
    assert_eq!(differences(&left, &right), wanted);
}

#[test]
fn a_longer_field_marks_only_itself() {
    let data = data_type().unwrap();
    assert_differences(
        &data,
        ["0202 0901aa 1107", "0202 0902aabb 1107"],
        &["[0]: different value"],
    );
    assert_differences(&data, ["0101 1107", "0102 1107 00"], &["[1]: only right"]);
}

#[test]
fn a_value_is_told_from_its_encoding() {
    let data = data_type().unwrap();
    assert_differences(&data, ["0301", "03ff"], &["Data: encoded differently"]);
    assert_differences(&data, ["0901aa", "098101aa"], &["Data: encoded differently"]);
    assert_differences(&data, ["1107", "120007"], &["Data: different type"]);
    assert_differences(&data, ["0100", "0200"], &["Data: different value"]);
    let both = ["Data: encoded differently", "[0]: different value"];
    assert_differences(&data, ["0101 1107", "018101 1108"], &both);

    let choice = Choice::new(MODULE, "T").unwrap();
    assert_differences(&choice, ["00 00 0101", "0101 00 0101"], &["x: encoded differently"]);
    assert_differences(&choice, ["00 00 0101", "00 0100 0101"], &["name: different value"]);
}

fn layer(name: &'static str, bytes: &[u8], nodes: Vec<Node>) -> Layer {
    Layer { name: name.into(), bytes: bytes.into(), nodes, error: None }
}

#[test]
fn fields_that_share_an_octet_are_judged_by_value() {
    let octet = |octet: u8| {
        let bit = |name, mask: u8| Node::new(name, 0..1).value(octet & mask != 0);
        let quality = Node::new("quality", 0..1).children(vec![bit("OV", 1), bit("IV", 0x80)]);
        [layer("ASDU", &[octet], vec![quality])]
    };
    assert_eq!(differences(&octet(0), &octet(0x80)), ["IV: different value"]);
    assert_eq!(differences(&octet(0), &octet(2)), ["quality: encoded differently"]);
}

#[test]
fn bytes_without_a_value_are_never_called_the_same_value() {
    let opaque = |name, octet| layer(name, &[octet], vec![Node::new("payload", 0..1)]);
    let message = |octet| [opaque("Frame", octet), opaque("APDU", octet)];
    let difference = Difference::of(&message(1), &message(2));
    let verdicts: Vec<_> = difference.sections.iter().map(|it| it.rows[0].verdict).collect();
    assert_eq!(verdicts, [Verdict::Within, Verdict::Value]);
}

#[test]
fn the_innermost_layers_meet_whatever_carried_them() {
    let apdu = |name| layer(name, &[0], vec![Node::new("value", 0..1).value(f32::NAN)]);
    let frame = layer("Frame 1", &[0x7e], vec![Node::new("flag", 0..1)]);
    let difference = Difference::of(&[frame, apdu("Joined")], &[apdu("APDU")]);
    let sections: Vec<_> = difference.sections.iter().map(|it| (&*it.name, it.layers)).collect();
    assert_eq!(sections, [("Frame 1", [Some(0), None]), ("Joined / APDU", [Some(1), Some(0)])]);
    assert_eq!(difference.summary(), "only left: 1");
}
