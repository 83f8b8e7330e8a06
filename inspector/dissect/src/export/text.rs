//! Every field of every layer, as indented text.

use std::io::{self, Write};
use std::ops::Range;

use super::kind_to_show;
use crate::api::Dissection;
use crate::model::hex::Hex;
use crate::model::text::Escaped;
use crate::model::{Direction, Layer, Node, Value};

/// Longer octet strings get lines of their own.
const OCTETS_IN_LINE: usize = 32;

pub(super) fn write(out: &mut impl Write, dissection: &Dissection<'_>) -> io::Result<()> {
    let Dissection { record, info, .. } = dissection;
    let origin = &record.origin;
    write!(out, "Message {}, {}", record.index, origin.place)?;
    if let Some(time) = origin.time {
        write!(out, ", {time}")?;
    }
    if origin.direction != Direction::Unknown {
        write!(out, ", {}", origin.direction)?;
    }
    if let Some(request) = record.request {
        write!(out, ", answers message {request}")?;
    }
    writeln!(out)?;
    let summary = dissection.summary();
    let parts = [info.protocol, kind_to_show(info, &summary), &summary];
    for part in parts.into_iter().filter(|part| !part.is_empty()) {
        write!(out, "  {}", Escaped(part))?;
    }
    writeln!(out)?;

    for finding in &info.findings {
        let (status, text) = (finding.status.name(), Escaped(&finding.message));
        writeln!(out, "  {status} at offset {}: {text}", finding.offset)?;
    }
    dissection.tree().iter().try_for_each(|each| layer(out, each))?;
    writeln!(out)
}

fn layer(out: &mut impl Write, layer: &Layer) -> io::Result<()> {
    let length = layer.bytes.len();
    let size = crate::model::text::count(length as u64, "byte");
    writeln!(out, "  {} ({size})", Escaped(&layer.name))?;

    let mut shown = 0;
    for each in &layer.nodes {
        not_decoded(out, layer, shown..each.bytes.start)?;
        node(out, each, 0)?;
        // A node that was cut short may span bytes that none of its fields explains.
        shown = shown.max(if layer.error.is_some() { explained_end(each) } else { each.bytes.end });
    }
    not_decoded(out, layer, shown..length)?;
    if let Some((offset, why)) = &layer.error {
        gutter(out, *offset, 0)?;
        writeln!(out, "error: {}", Escaped(why))?;
    }
    Ok(())
}

/// Where the last value, tag or length under this node ends.
fn explained_end(node: &Node) -> usize {
    let value = (node.value != Value::None).then_some(node.bytes.end);
    let parts = node.parts.iter().map(|part| part.bytes.end);
    let children = node.children.iter().map(explained_end);
    parts.chain(children).chain(value).max().unwrap_or(0)
}

fn not_decoded(out: &mut impl Write, layer: &Layer, range: Range<usize>) -> io::Result<()> {
    match layer.bytes.get(range.clone()) {
        None | Some([]) => Ok(()),
        Some(bytes) => node(out, &Node::new("not decoded", range).value(bytes), 0),
    }
}

fn node(out: &mut impl Write, this: &Node, depth: usize) -> io::Result<()> {
    gutter(out, this.bytes.start, depth)?;
    write!(out, "{}", Escaped(&this.name))?;
    if !this.type_name.is_empty() && this.type_name != this.name {
        let separator = if this.name.is_empty() { "" } else { ": " };
        write!(out, "{separator}{}", Escaped(&this.type_name))?;
    }
    let mut long: &[u8] = &[];
    match &this.value {
        Value::None => {}
        Value::Bytes(bytes) if bytes.is_empty() || bytes.len() > OCTETS_IN_LINE => {
            write!(out, " = {} bytes", bytes.len())?;
            long = bytes;
        }
        value => write!(out, " = {value}")?,
    }
    if !this.note.is_empty() {
        write!(out, "  -- {}", Escaped(&this.note))?;
    }
    writeln!(out)?;
    for line in long.chunks(OCTETS_IN_LINE) {
        writeln!(out, "{:1$}{2}", "", 11 + 2 * depth, Hex(line))?;
    }
    this.children.iter().try_for_each(|child| node(out, child, depth + 1))
}

fn gutter(out: &mut impl Write, offset: usize, depth: usize) -> io::Result<()> {
    write!(out, "{offset:7}  {:1$}", "", 2 * depth)
}
