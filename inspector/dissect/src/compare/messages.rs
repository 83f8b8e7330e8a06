//! Two messages, aligned by the path of each field and not by its offset.

use std::collections::{HashMap, VecDeque};
use std::fmt;

use crate::codecs::schema::length_octets;
use crate::model::{Layer, Node, Role, Value};

/// The fields of two messages, side by side.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Difference {
    /// The frames first, and the innermost bytes last.
    pub sections: Vec<Section>,
}

/// A layer of each message, or of only one.
#[derive(Debug, Clone, PartialEq)]
pub struct Section {
    /// The layer's name, or both names.
    pub name: String,
    /// The index of the layer in the left and in the right message.
    pub layers: [Option<usize>; 2],
    /// Each field before those within it.
    pub rows: Vec<Row>,
}

/// One path in the trees.
#[derive(Debug, Clone, PartialEq)]
pub struct Row {
    /// How many fields it lies within.
    pub depth: usize,
    /// The field on the left and on the right, without its children.
    pub sides: [Option<Node>; 2],
    /// How they compare.
    pub verdict: Verdict,
}

/// How two fields of the same path compare.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Verdict {
    /// The same value in the same bytes.
    Same,
    /// The field only holds others that differ, or carries a layer that does.
    Within,
    /// The same value in other bytes: a padded length, a default written out, TRUE as `ff`.
    Encoding,
    /// The same number or text as another type, such as `unsigned` and `long-unsigned`.
    Type,
    /// Another value or another alternative.
    Value,
    /// Only the left message has it.
    OnlyLeft,
    /// Only the right message has it.
    OnlyRight,
}

impl Verdict {
    /// Those that are a difference in the field itself.
    pub const DIFFERENCES: [Self; 5] =
        [Self::Value, Self::Type, Self::Encoding, Self::OnlyLeft, Self::OnlyRight];
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Same => "same",
            Self::Within => "differs within",
            Self::Encoding => "encoded differently",
            Self::Type => "different type",
            Self::Value => "different value",
            Self::OnlyLeft => "only left",
            Self::OnlyRight => "only right",
        })
    }
}

impl Row {
    /// The name of the field.
    pub fn name(&self) -> &str {
        self.sides.iter().flatten().next().map_or("", |node| &node.name)
    }
}

impl Difference {
    /// Compares the layers of two reports. The innermost are paired whatever carried them, and
    /// the others by name.
    pub fn of(left: &[Layer], right: &[Layer]) -> Self {
        let (left_last, right_last) = (left.len().checked_sub(1), right.len().checked_sub(1));
        let kinds = |layers: &'_ [Layer]| -> Vec<String> {
            let outer = &layers[..layers.len().saturating_sub(1)];
            outer.iter().map(|layer| layer.name.replace(char::is_numeric, "")).collect()
        };
        let mut pairs = align(&kinds(left), &kinds(right));
        pairs.extend(Some([left_last, right_last]).filter(|pair| *pair != [None, None]));

        let section = |pair: [Option<usize>; 2]| {
            let layers = [pair[0].map(|it| &left[it]), pair[1].map(|it| &right[it])];
            let mut names: Vec<_> = layers.iter().flatten().map(|layer| &*layer.name).collect();
            names.dedup();
            let bytes = layers.map(|layer| layer.map_or(&[][..], |layer| &layer.bytes));
            let mut walk =
                Walk { bytes, is_carrier: pair != [left_last, right_last], rows: Vec::new() };
            walk.siblings(layers.map(|layer| layer.map_or(&[][..], |layer| &layer.nodes)), 0);
            Section { name: names.join(" / "), layers: pair, rows: walk.rows }
        };
        Self { sections: pairs.into_iter().map(section).collect() }
    }

    /// One line, such as `different value: 2, encoded differently: 1`.
    pub fn summary(&self) -> String {
        let count = |verdict| {
            let rows = self.sections.iter().flat_map(|section| &section.rows);
            let count = rows.filter(|row| row.verdict == verdict).count();
            (count > 0).then(|| format!("{verdict}: {count}"))
        };
        let counts: Vec<_> = Verdict::DIFFERENCES.into_iter().filter_map(count).collect();
        if counts.is_empty() { "no field differs".into() } else { counts.join(", ") }
    }
}

/// Pairs the positions of equal names, repeated ones in turn, and keeps the order of both lists
/// where they agree on it.
fn align(left: &[impl AsRef<str>], right: &[impl AsRef<str>]) -> Vec<[Option<usize>; 2]> {
    let mut positions: HashMap<&str, VecDeque<usize>> = HashMap::new();
    for (position, name) in right.iter().enumerate() {
        positions.entry(name.as_ref()).or_default().push_back(position);
    }
    let partners: Vec<_> =
        left.iter().map(|name| positions.get_mut(name.as_ref())?.pop_front()).collect();
    let mut unpaired: Vec<_> = positions.into_values().flatten().collect();
    unpaired.sort_unstable();

    let mut unpaired = unpaired.into_iter().peekable();
    let mut pairs = Vec::new();
    for (position, partner) in partners.into_iter().enumerate() {
        while let Some(earlier) = unpaired.next_if(|right| Some(*right) < partner) {
            pairs.push([None, Some(earlier)]);
        }
        pairs.push([Some(position), partner]);
    }
    pairs.extend(unpaired.map(|right| [None, Some(right)]));
    pairs
}

#[derive(Debug)]
struct Walk<'a> {
    bytes: [&'a [u8]; 2],
    /// A later section explains what this layer carries.
    is_carrier: bool,
    rows: Vec<Row>,
}

impl Walk<'_> {
    /// Adds the rows of two lists of fields, and says whether any differs.
    fn siblings(&mut self, nodes: [&[Node]; 2], depth: usize) -> bool {
        let [left, right] = nodes.map(|nodes| nodes.iter().map(|it| &it.name).collect::<Vec<_>>());
        let mut differs = false;
        for pair in align(&left, &right) {
            let sides = [0, 1].map(|side| pair[side].map(|position| &nodes[side][position]));
            let shares_bytes =
                (0..2).any(|side| pair[side].is_some_and(|it| shares_bytes(nodes[side], it)));
            let row = self.rows.len();
            self.rows.push(Row {
                depth,
                sides: sides.map(|it| it.map(alone)),
                verdict: Verdict::Same,
            });
            let children = sides.map(|node| node.map_or(&[][..], |node| &node.children));
            let within = self.siblings(children, depth + 1);
            self.rows[row].verdict = match sides {
                [Some(left), Some(right)] => self.verdict([left, right], within, shares_bytes),
                [Some(_), None] => Verdict::OnlyLeft,
                [None, _] => Verdict::OnlyRight,
            };
            differs |= self.rows[row].verdict != Verdict::Same;
        }
        differs
    }

    fn verdict(&self, nodes: [&Node; 2], within: bool, shares_bytes: bool) -> Verdict {
        let [left, right] = nodes;
        if is_default_of(left, right) || is_default_of(right, left) {
            return Verdict::Encoding;
        }
        let (has_value, same_value) = (left.value != Value::None, same(&left.value, &right.value));
        if !same_value || !has_value && left.type_name != right.type_name {
            return Verdict::Value;
        }
        if left.type_name != right.type_name {
            return Verdict::Type;
        }
        let bytes = [0, 1].map(|side| self.bytes[side].get(nodes[side].bytes.clone()));
        match within {
            true if self.padded_differently(nodes) => Verdict::Encoding,
            true => Verdict::Within,
            // Bit fields in one octet are judged by their values, and the octet by their parent.
            false if shares_bytes || bytes[0] == bytes[1] => Verdict::Same,
            // Only a value can show that other bytes mean the same.
            false if !has_value && left.children.is_empty() && self.contents_differ(nodes) => {
                if self.is_carrier {
                    Verdict::Within
                } else {
                    Verdict::Value
                }
            }
            false => Verdict::Encoding,
        }
    }

    fn contents_differ(&self, nodes: [&Node; 2]) -> bool {
        let [left, right] = [0, 1].map(|side| {
            let Node { bytes, parts, .. } = nodes[side];
            let start = parts.iter().filter(|it| it.role != Role::Content).map(|it| it.bytes.end);
            self.bytes[side].get(start.max().unwrap_or(bytes.start)..bytes.end)
        });
        left != right
    }

    /// Whether the lengths of two groups differ by more than their contents explain.
    fn padded_differently(&self, nodes: [&Node; 2]) -> bool {
        let [left, right] = [0, 1].map(|side| {
            let lengths = nodes[side].parts.iter().filter(|it| it.role == Role::Length);
            let lengths = lengths.filter_map(|part| self.bytes[side].get(part.bytes.clone()));
            lengths.map(padding).sum::<usize>()
        });
        left != right
    }
}

/// The octets by which a length of A-XDR or BER is longer than it need be.
fn padding(length: &[u8]) -> usize {
    match length {
        [first, rest @ ..] if usize::from(*first) == 0x80 + rest.len() => {
            let value = rest.iter().fold(0, |value, octet| value << 8 | usize::from(*octet));
            length.len().saturating_sub(length_octets(value).len())
        }
        _ => 0,
    }
}

/// A DLMS tree shows a component that was left out as `default`, with the value as its note.
fn is_default_of(left_out: &Node, sent: &Node) -> bool {
    left_out.value == Value::from("default") && left_out.note == sent.value.to_string()
}

/// By their exact text where the kinds differ or are floats, so that NaN is NaN and 0 is not -0.
fn same(left: &Value, right: &Value) -> bool {
    let is_number = |value: &Value| !matches!(value, Value::Bool(_)) && value.is_number();
    match is_number(left) && is_number(right) {
        true => left.to_string().trim_end_matches(".0") == right.to_string().trim_end_matches(".0"),
        false => left == right,
    }
}

fn shares_bytes(siblings: &[Node], position: usize) -> bool {
    const NEAR: usize = 8;
    let own = &siblings[position].bytes;
    let near = position.saturating_sub(NEAR)..siblings.len().min(position + NEAR + 1);
    let mut others = near.filter(|other| *other != position).map(|other| &siblings[other].bytes);
    others.any(|other| other.start.max(own.start) < other.end.min(own.end))
}

fn alone(node: &Node) -> Node {
    Node {
        name: node.name.clone(),
        type_name: node.type_name.clone(),
        value: node.value.clone(),
        note: node.note.clone(),
        bytes: node.bytes.clone(),
        parts: node.parts.clone(),
        is_data: node.is_data,
        ..Node::default()
    }
}
