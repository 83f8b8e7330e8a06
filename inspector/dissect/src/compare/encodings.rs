//! One value in A-XDR, BER and unaligned PER, field by field.

use std::ops::Range;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_axdr::Data;
use serde_axdr::dlms::Apdu;

use crate::api::{Dissection, Syntax};
use crate::codecs::cosem::LENIENT;
use crate::codecs::schema::{Choice, DLMS, Encoding, Instance, Rules, Span};
use crate::model::hex::Hex;
use crate::model::{Node, Role};

/// A value and its three encodings.
#[derive(Debug, Clone, PartialEq)]
pub struct Encodings {
    /// The fields, each before those within it.
    pub rows: Vec<Row>,
    /// In the order of [`Rules::ALL`].
    pub columns: [Column; 3],
    /// The value as indented JSON, to edit and give to [`Encodings::of_json`].
    pub json: String,
    /// Says so when the bytes given differ from the A-XDR column, which is the shortest form.
    pub note: Option<String>,
}

/// One field of the value.
#[derive(Debug, Clone, PartialEq)]
pub struct Row {
    /// How many fields it lies within.
    pub depth: usize,
    /// Its name, type, value and note; no bytes and no children.
    pub node: Node,
    /// This row and those within it.
    pub subtree: Range<usize>,
}

/// The value in one encoding. Each [`Span::field`] is the index of a row.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Column {
    /// Which encoding.
    pub rules: Rules,
    /// The whole of it.
    pub bytes: Vec<u8>,
    /// What its bits are spent on.
    pub totals: Totals,
    /// By row, then in wire order.
    spans: Vec<Span>,
}

/// The bits of an encoding by what they do. They add up to its size.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Totals {
    /// BER identifiers, and what selects an alternative.
    pub tags: usize,
    /// Lengths, counts and BER's number of unused bits.
    pub lengths: usize,
    /// Usage flags and PER's extension bits.
    pub flags: usize,
    /// The values.
    pub content: usize,
    /// What fills up an octet.
    pub padding: usize,
}

impl Totals {
    /// Each total under its name.
    pub fn named(self) -> [(&'static str, usize); 5] {
        let Self { tags, lengths, flags, content, padding } = self;
        [
            ("tags", tags),
            ("lengths", lengths),
            ("flags", flags),
            ("content", content),
            ("padding", padding),
        ]
    }
}

impl Encodings {
    /// Compares a value typed as JSON.
    pub fn of_json(choice: &Choice, json: &str) -> Result<Self, String> {
        Ok(Self::of(&choice.read_json(json)?))
    }

    /// Compares a value given in A-XDR.
    pub fn of_axdr(choice: &Choice, bytes: &[u8]) -> Result<Self, String> {
        let decoded = choice.decode(bytes);
        let Some(instance) = decoded.instance else {
            let first = decoded.findings.first();
            return Err(first
                .map(|it| format!("byte {}: {}", it.offset, it.message))
                .unwrap_or_default());
        };
        let mut encodings = Self::of(&instance);
        encodings.note = (encodings.columns[0].bytes != bytes).then(|| {
            format!(
                "The {} bytes given spell this value differently: with a padded length, a default \
                 written out, or TRUE as another octet.",
                bytes.len()
            )
        });
        Ok(encodings)
    }

    fn of(instance: &Instance<'_>) -> Self {
        let mut rows = Vec::new();
        flatten(instance.outline(), 0, &mut rows);
        let columns = Rules::ALL.map(|rules| Column::new(rules, instance.encode(rules)));
        Self { rows, columns, json: instance.to_indented_json(), note: None }
    }
}

/// The type and the A-XDR bytes of a message from a capture, for [`Encodings::of_axdr`].
/// A ciphered APDU gives its plain text where the keys are known, and one with a meter's quirk
/// gives its standard form.
/// `schema` is the type that the user named, if any.
pub fn subject(
    dissection: &Dissection<'_>,
    schema: Option<&Choice>,
) -> Result<(Choice, Vec<u8>), String> {
    match (dissection.payload(), schema) {
        (Some((Syntax::Declared, bytes)), Some(choice)) => Ok((choice.clone(), bytes.to_vec())),
        (Some((Syntax::CosemData, bytes)), _) => Ok(without_quirks::<Data>(data_type()?, bytes)),
        (Some((Syntax::DlmsApdu, bytes)), _) => {
            Ok(without_quirks::<Apdu>(Choice::new(DLMS.text, DLMS.pdu)?, bytes))
        }
        _ => Err("only DLMS messages and values of an ASN.1 type have other encodings".into()),
    }
}

/// The module knows no meter quirks, so the library rewrites bytes that have one.
fn without_quirks<T: Serialize + DeserializeOwned>(
    choice: Choice,
    bytes: &[u8],
) -> (Choice, Vec<u8>) {
    let trace = LENIENT.trace::<T>(bytes);
    let quirky = trace.result.ok().filter(|_| !trace.quirks.is_empty());
    let rewritten = quirky.and_then(|value| serde_axdr::to_vec(&value).ok());
    (choice, rewritten.unwrap_or_else(|| bytes.to_vec()))
}

/// The type of the bytes of a node that has [`Node::is_data`] set.
pub fn data_type() -> Result<Choice, String> {
    Choice::new(DLMS.text, "Data")
}

fn flatten(mut node: Node, depth: usize, rows: &mut Vec<Row>) {
    let (index, children) = (rows.len(), std::mem::take(&mut node.children));
    rows.push(Row { depth, node, subtree: index..index });
    children.into_iter().for_each(|child| flatten(child, depth + 1, rows));
    rows[index].subtree.end = rows.len();
}

impl Column {
    fn new(rules: Rules, Encoding { bytes, mut spans }: Encoding) -> Self {
        let bits = |role| spans.iter().filter(|it| it.role == role).map(|it| it.bits.len()).sum();
        let [tags, lengths, flags, content] =
            [Role::Tag, Role::Length, Role::Flag, Role::Content].map(bits);
        let padding = bytes.len() * 8 - (tags + lengths + flags + content);
        spans.sort_by_key(|span| span.field);
        Self { rules, bytes, totals: Totals { tags, lengths, flags, content, padding }, spans }
    }

    /// The bits of some rows: a row's [`Row::subtree`] gives all that selecting it lights.
    pub fn spans(&self, rows: Range<usize>) -> &[Span] {
        let first_of = |row| self.spans.partition_point(|span| span.field < row);
        &self.spans[first_of(rows.start)..first_of(rows.end)]
    }

    /// The span that holds a bit, unless that is padding.
    pub fn span_at(&self, bit: usize) -> Option<&Span> {
        self.spans.iter().find(|span| span.bits.contains(&bit))
    }

    /// A span as hex, or for PER as `0` and `1`, cut off after about `most` characters.
    pub fn text(&self, span: &Span, most: usize) -> String {
        let bits_per_character = if self.rules == Rules::Uper { 1 } else { 4 };
        let end = span.bits.start.saturating_add(most.saturating_mul(bits_per_character));
        let end = end.min(span.bits.end);
        let bit = |at: usize| char::from(b'0' + (self.bytes[at / 8] >> (7 - at % 8) & 1));
        let (text, shown) = match self.rules {
            Rules::Uper => ((span.bits.start..end).map(bit).collect(), end),
            _ => {
                let octets = &self.bytes[span.bits.start / 8..end.div_ceil(8)];
                (Hex(octets).to_string(), end.next_multiple_of(8))
            }
        };
        if shown < span.bits.end { text + "…" } else { text }
    }

    /// The bits of one row, without those within it, with a space between its spans.
    pub fn cell(&self, row: usize, most: usize) -> String {
        let texts: Vec<_> = self.spans(row..row + 1).iter().map(|it| self.text(it, most)).collect();
        texts.join(" ")
    }
}
