//! A trace of the library's types as the inspector's tree.

use serde_axdr::cosem::DeviationSign;
use serde_axdr::trace::{self, Name};

use super::explain;
use crate::model::{Label, Node, Part, Role, Value};

/// Turns the nodes of one layer.
pub(super) struct Builder<'a> {
    pub sign: DeviationSign,
    /// A note for each `Data` leaf, in wire order; it may run out.
    pub leaf_notes: &'a mut dyn Iterator<Item = Option<String>>,
}

/// The wrappers of BER's universal types, which say nothing that their parent does not.
fn is_ber_wrapper(node: &trace::Node<'_>) -> bool {
    node.name == Name::None
        && matches!(node.type_name, "Oid" | "Octets" | "Number" | "Code" | "Encoded")
}

impl Builder<'_> {
    pub(super) fn root(&mut self, root: trace::Node<'_>) -> Node {
        let mut node = self.node(root, false);
        if node.name.is_empty() {
            node.name = "value".into();
        }
        node
    }

    /// `is_bare` holds inside the contents of a compact-array, whose values have no tags.
    fn node(&mut self, mut source: trace::Node<'_>, is_bare: bool) -> Node {
        let mut rust_type = source.type_name;
        let (is_data, is_component) = (rust_type == "Data", rust_type.ends_with("Component"));
        let variant = source.variant.map(|variant| {
            variant.name.map_or_else(|| variant.tag.to_string().into(), Label::from)
        });
        let mut parts = std::mem::take(&mut source.parts);
        let mut code = source.variant;
        while let [only] = &mut source.children[..]
            && (is_ber_wrapper(only)
                || (is_component || rust_type == "Code")
                    && only.name == Name::None
                    && only.children.is_empty()
                    && only.value == trace::Value::None)
        {
            let inner = std::mem::take(only);
            parts.extend(inner.parts);
            (rust_type, code) = (inner.type_name, inner.variant);
            (source.value, source.children) = (inner.value, inner.children);
        }

        let code_was_wrapped = code != source.variant;
        let mut node = Node::new(source.name.to_string(), source.bytes.clone());
        node.is_data = is_data;
        node.parts = parts.into_iter().map(part).collect();
        node.value = value(&source.value);
        let is_enumerated = !is_data
            && source.children.is_empty()
            && source.value == trace::Value::None
            && node.parts.last().is_some_and(|part| part.role == Role::Tag);
        match variant {
            Some(variant) if is_component || source.name == Name::None && !is_data => {
                node.name = variant
            }
            Some(_) if is_enumerated => {}
            Some(variant) => node.type_name = variant,
            None => node.type_name = asn1_type(rust_type, is_bare).into(),
        }
        if source.name == Name::None && is_data {
            node.name = "value".into();
        }
        if let Some(code) = code.filter(|_| {
            is_enumerated && (is_component || source.name != Name::None || code_was_wrapped)
        }) {
            node.value = code.name.map_or(code.tag.into(), Value::from);
            node.note = code.name.map_or_else(
                || "has no name in the standard".to_owned(),
                |_| format!("code {}", code.tag),
            );
        }

        let holds_rows = source.name == Name::Field("array-contents");
        let is_leaf = (is_data || is_bare)
            && !matches!(&*node.type_name, "array" | "structure" | "compact-array");
        let shown =
            source.children.into_iter().filter(|child| is_bare || holds_rows || !is_nothing(child));
        node.children = shown.map(|child| self.node(child, is_bare || holds_rows)).collect();
        match is_leaf.then(|| self.leaf_notes.next().flatten()).flatten() {
            Some(note) => node.note = note,
            None => explain::explain(&mut node, rust_type, self.sign),
        }
        node
    }
}

/// A field that this form of the APDU does not have.
fn is_nothing(node: &trace::Node<'_>) -> bool {
    node.name == Name::Field("invocation-counter")
        && node.bytes.is_empty()
        && node.type_name.is_empty()
}

fn asn1_type(rust_type: &'static str, is_bare: bool) -> &'static str {
    match rust_type {
        _ if is_bare => rust_type,
        "u8" | "InvokeIdAndPriority" | "BlockControl" => "Unsigned8",
        "u16" => "Unsigned16",
        "u32" | "LongInvokeIdAndPriority" => "Unsigned32",
        "i8" => "Integer8",
        "bool" => "BOOLEAN",
        _ => "",
    }
}

fn part(part: trace::Part) -> Part {
    let role = match part.role {
        trace::Role::Tag => Role::Tag,
        trace::Role::Length => Role::Length,
        _ => Role::Flag,
    };
    Part { role, bytes: part.bytes }
}

fn value(value: &trace::Value<'_>) -> Value {
    match value {
        trace::Value::None => Value::None,
        trace::Value::Bool(value) => (*value).into(),
        trace::Value::Integer(value) => (*value).into(),
        trace::Value::F32(value) => (*value).into(),
        trace::Value::F64(value) => (*value).into(),
        trace::Value::Bytes(octets) => (*octets).into(),
        trace::Value::Text(text) => Value::Text(text.to_string()),
        trace::Value::Bits(bits) => Value::Bits(bits.to_string()),
        other => Value::Name(other.to_string().into()),
    }
}
