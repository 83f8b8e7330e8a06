//! JSON Lines: one record for each message.

use std::fmt::Display;
use std::io::{self, Write};

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::is_plain;
use super::summary::place_parts;
use crate::api::{Dissection, JsonKeys};
use crate::model::hex::Hex;
use crate::model::text::is_control;
use crate::model::{Direction, Finding, Layer, Node, Record, Status, Value};

pub(super) fn write(
    out: &mut impl Write,
    dissection: &Dissection<'_>,
    tree: bool,
) -> io::Result<()> {
    let mut serializer = serde_json::Serializer::with_formatter(&mut *out, EscapeControls);
    Line { dissection, tree }.serialize(&mut serializer)?;
    out.write_all(b"\n")
}

/// A node and all below it, as `--json --tree` writes them.
pub fn node_json(node: &Node) -> serde_json::Value {
    // Only a key that is not a string could make this fail.
    serde_json::to_value(Json(node)).unwrap_or_default()
}

/// JSON asks only that C0 be escaped, but terminals also obey C1 and the direction controls.
struct EscapeControls;

impl serde_json::ser::Formatter for EscapeControls {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        if is_plain(fragment) {
            return out.write_all(fragment.as_bytes());
        }
        fragment.chars().try_for_each(|character| match is_control(character) {
            true => write!(out, "\\u{:04x}", u32::from(character)),
            false => write!(out, "{character}"),
        })
    }

    /// In one line of JSON, a control can only stand within a string.
    fn write_raw_fragment<W: ?Sized + Write>(&mut self, out: &mut W, json: &str) -> io::Result<()> {
        self.write_string_fragment(out, json)
    }
}

struct Line<'a> {
    dissection: &'a Dissection<'a>,
    tree: bool,
}

impl Serialize for Line<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Dissection { record, info, .. } = self.dissection;
        let origin = &record.origin;
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("index", &record.index)?;
        let (unit, position) = place_parts(origin.place);
        map.serialize_entry(unit, &position)?;
        if let Some(time) = origin.time {
            map.serialize_entry("time", &Shown(time))?;
        }
        match origin.direction {
            Direction::Unknown => {}
            Direction::Network(source, destination) => {
                map.serialize_entry("source", &Shown(source))?;
                map.serialize_entry("destination", &Shown(destination))?;
                map.serialize_entry("connection", &origin.connection)?;
            }
            direction => map.serialize_entry("direction", &Shown(direction))?,
        }
        if let Some(request) = record.request {
            map.serialize_entry("request", &request)?;
        }
        map.serialize_entry("protocol", info.protocol)?;
        map.serialize_entry("kind", &info.kind)?;
        map.serialize_entry("summary", &self.dissection.summary())?;
        map.serialize_entry("status", &info.status())?;
        map.serialize_entry("problems", &List(&info.findings))?;
        let JsonKeys { keys, value } = self.dissection.json();
        for (key, value) in &keys {
            map.serialize_entry(key, value)?;
        }
        if let Some(value) = &value {
            let value = serde_json::from_str::<&serde_json::value::RawValue>(value);
            map.serialize_entry("value", value.map_err(serde::ser::Error::custom)?)?;
        }
        if info.status() != Status::Ok {
            map.serialize_entry("bytes", &Shown(Carried(record)))?;
        }
        let layers = if self.tree { self.dissection.tree() } else { Vec::new() };
        if !layers.is_empty() {
            map.serialize_entry("tree", &List(&layers))?;
        }
        map.end()
    }
}

/// What the frames carried, or else the frames themselves, as hex.
struct Carried<'a>(&'a Record);

impl Display for Carried<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.0.payload {
            Some(payload) => Hex(&payload.bytes).fmt(f),
            None => self.0.frames.iter().try_for_each(|frame| Hex(&frame.bytes).fmt(f)),
        }
    }
}

/// A value as the string that it displays.
struct Shown<T>(T);

impl<T: Display> Serialize for Shown<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

/// A part of the model in its exported shape, which must not change when the model does.
struct Json<'a, T>(&'a T);

struct List<'a, T>(&'a [T]);

impl<'a, T> Serialize for List<'a, T>
where
    Json<'a, T>: Serialize,
{
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().map(Json))
    }
}

impl Serialize for Json<'_, Finding> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("offset", &self.0.offset)?;
        map.serialize_entry("message", &self.0.message)?;
        map.end()
    }
}

impl Serialize for Json<'_, Layer> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let layer = self.0;
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("name", &layer.name)?;
        map.serialize_entry("bytes", &Shown(Hex(&layer.bytes)))?;
        map.serialize_entry("children", &List(&layer.nodes))?;
        if let Some((offset, why)) = &layer.error {
            map.serialize_entry("error", &Json(&Finding::error(*offset, why)))?;
        }
        map.end()
    }
}

impl Serialize for Json<'_, Node> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let node = self.0;
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("name", &node.name)?;
        if !node.type_name.is_empty() {
            map.serialize_entry("type", &node.type_name)?;
        }
        if node.value != Value::None {
            map.serialize_entry("value", &node.value)?;
        }
        if !node.note.is_empty() {
            map.serialize_entry("note", &node.note)?;
        }
        map.serialize_entry("offset", &node.bytes.start)?;
        map.serialize_entry("length", &node.bytes.len())?;
        if !node.children.is_empty() {
            map.serialize_entry("children", &List(&node.children))?;
        }
        map.end()
    }
}
