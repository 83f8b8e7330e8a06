//! The ASDUs of IEC 60870-5-101 and -104.

mod header;
mod json;
mod object;
mod summary;
#[cfg(test)]
mod tests;
mod tree;
mod types;

use super::{Report, Want};
use crate::codecs::element::civil;
use crate::model::hex::Hex;
use crate::model::{Address, Finding, Layer, Node, Quality, Reading, Sizes};
use header::Header;
use object::{Clock, Object};
use types::Type;

/// The summary takes no further object once it is this long.
const SUMMARY_LENGTH: usize = 74;

/// How well an ASDU agrees with a set of field widths.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    /// Its objects fill it exactly, and its cause of transmission exists.
    Exact {
        /// Its originator address is absent or 0.
        plain_originator: bool,
    },
    /// Its type is private, so its length says nothing.
    Unknown,
    /// It cannot have these widths.
    No,
}

/// Judges whether `bytes` is an ASDU with these widths.
pub fn fit(bytes: &[u8], sizes: Sizes) -> Fit {
    let Some(header) = Header::read(bytes, sizes).filter(|header| header.type_id != 0) else {
        return Fit::No;
    };
    let Some(of) = types::find(header.type_id) else { return Fit::Unknown };
    let mut objects = header.objects(of, bytes);
    let complete = objects.by_ref().count() == usize::from(header.count);
    if complete && objects.offset == bytes.len() && header.cause_name().is_some() {
        return Fit::Exact { plain_originator: header.originator.unwrap_or(0) == 0 };
    }
    Fit::No
}

pub(super) fn examine(bytes: &[u8], sizes: Sizes, want: Want, report: &mut Report) {
    let of = bytes.first().and_then(|id| types::find(*id));
    report.kind = match (of, bytes.first()) {
        (Some(of), _) => of.name.into(),
        (None, Some(id)) => format!("type {id}").into(),
        (None, None) => "ASDU".into(),
    };
    report.summary.clear();
    report.summary.reserve(2 * SUMMARY_LENGTH);
    report.summary += &report.kind;
    let mut out = Output { want, report, nodes: Vec::new(), objects: Vec::new() };
    let (read, error) = match Header::read(bytes, sizes) {
        Some(header) => out.asdu(&header, of, bytes),
        None => {
            let (found, expected) = (bytes.len(), header::length(sizes));
            (0, Some(format!("the ASDU ends after {found} of its header's {expected} octets")))
        }
    };
    let Output { mut nodes, objects, .. } = out;
    if let Some(error) = &error {
        report.summary += "; ";
        report.summary += error;
        report.findings.push(Finding::error(read, error));
    }
    if want.json {
        report.json.insert("objects".into(), objects.into());
    }
    if want.tree {
        if read < bytes.len() {
            nodes.push(Node::new("undecoded", read..bytes.len()).value(&bytes[read..]));
        }
        let error = error.map(|error| (read, error));
        report.layers.push(Layer { name: "ASDU".into(), bytes: bytes.to_vec(), nodes, error });
    }
}

/// What is built from one ASDU.
struct Output<'a> {
    want: Want,
    report: &'a mut Report,
    nodes: Vec<Node>,
    objects: Vec<serde_json::Value>,
}

impl Output<'_> {
    /// Returns how far it read, and why it stopped there if that is a fault.
    fn asdu(
        &mut self,
        header: &Header,
        of: Option<&'static Type>,
        bytes: &[u8],
    ) -> (usize, Option<String>) {
        summary::header(header, &mut self.report.summary);
        if header.cause_name().is_none() {
            self.warn(
                header::CAUSE,
                format!("cause of transmission {} is not defined", header.cause),
            );
        }
        if self.want.tree {
            self.nodes = tree::header(header, of, bytes);
        }
        if self.want.json {
            self.report.json.insert("asdu".into(), json::header(header));
        }
        match of {
            Some(of) => self.objects(header, of, bytes),
            None => {
                self.private(header, bytes);
                (bytes.len(), None)
            }
        }
    }

    fn warn(&mut self, offset: usize, message: String) {
        self.report.findings.push(Finding::warning(offset, message));
    }

    fn private(&mut self, header: &Header, bytes: &[u8]) {
        let start = header::length(header.sizes);
        let data = &bytes[start..];
        let class = if header.type_id >= 128 { "private" } else { "not defined" };
        self.warn(
            0,
            format!("type {} is {class}, so its objects are left as bytes", header.type_id),
        );
        let more = if data.len() > 16 { "…" } else { "" };
        self.report.summary += &format!(": {class}, {}{more}", Hex(&data[..data.len().min(16)]));
        if let Some(asdu) = self.report.json.get_mut("asdu") {
            asdu["data"] = Hex(data).to_string().into();
        }
        if self.want.tree {
            self.nodes.push(Node::new("objects", start..bytes.len()).value(data).note(class));
        }
    }

    fn objects(
        &mut self,
        header: &Header,
        of: &'static Type,
        bytes: &[u8],
    ) -> (usize, Option<String>) {
        if self.want.readings {
            self.report.readings.reserve(header.count.into());
        }
        let (mut objects, mut shown, mut last) = (header.objects(of, bytes), 0, 0);
        for (index, object) in objects.by_ref().enumerate() {
            object.check(&mut self.report.findings);
            if index == 0 || self.report.summary.len() < SUMMARY_LENGTH {
                self.report.summary += if index == 0 { ": " } else { "; " };
                summary::object(&object, &mut self.report.summary);
                shown += 1;
            }
            if self.want.readings {
                self.report.readings.push(reading(header, &object));
            }
            if self.want.json {
                self.objects.push(json::object(header, &object));
            }
            if self.want.tree {
                self.nodes.push(tree::object(index, &object));
            }
            last = object.address;
        }
        if objects.done > shown {
            summary::more(usize::from(objects.done - shown), &mut self.report.summary);
        }
        if last.checked_shr(8 * u32::from(header.sizes.ioa)).is_some_and(|beyond| beyond > 0) {
            let message =
                format!("the sequence reaches address {last}, beyond the address's width");
            self.warn(header::length(header.sizes), message);
        }
        let (count, left) = (header.count, bytes.len() - objects.offset);
        let error = if objects.done < count {
            Some(format!("the ASDU ends in object {} of {count}", objects.done + 1))
        } else {
            let octets = if left == 1 { "octet follows" } else { "octets follow" };
            (left > 0).then(|| format!("{left} {octets} the last object"))
        };
        (objects.offset, error)
    }
}

fn reading(header: &Header, object: &Object<'_>) -> Reading {
    let tag = object.tags().next();
    let mut quality = object.quality();
    quality.set(Quality::TIME_INVALID, tag.is_some_and(|tag| tag.is_doubtful()));
    quality.set(Quality::TEST, header.test);
    // A command's value says little without its cause: it may be a selection, or refused.
    let name = if object.of.is_monitored() && !header.negative {
        object.of.name.into()
    } else {
        let mut name = format!("{} ", object.of.name);
        summary::cause(header, &mut name);
        name += object.select().map_or("", |select| if select { " select" } else { " execute" });
        name.into()
    };
    Reading {
        time: match tag.map(|tag| tag.clock) {
            Some(Clock::Date(date)) => Some(civil(date)),
            _ => None,
        },
        address: Address::Object(header.common_address, object.address),
        name,
        value: object.value(),
        unit: "",
        quality,
    }
}
