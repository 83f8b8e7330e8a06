//! A stored APDU or value into a report.

use std::collections::HashMap;

use serde_axdr::Data;
use serde_axdr::cosem::DeviationSign;
use serde_axdr::dlms::Apdu as Pdu;
use serde_json::json;

use super::content::{Content, Decoded, Outcome};
use super::facts::{Facts, Service};
use super::meaning::{self, each_leaf};
use super::objects::Target;
use super::readings::{Finder, Found};
use super::tree::Builder;
use super::{Apdu, StageKind, summary};
use crate::message::{Report, Want};
use crate::model::{Address, Label, Layer, Node, Quality, Status};
use crate::options::Options;

/// One layer, decoded.
struct Read<'a> {
    name: Label,
    bytes: &'a [u8],
    outcome: Outcome<'a>,
}

impl<'a> Read<'a> {
    fn new(name: impl Into<Label>, bytes: &'a [u8], content: Content, want: Want) -> Self {
        Self { name: name.into(), bytes, outcome: content.read(bytes, want.tree) }
    }

    fn pdu(&self) -> Option<&Pdu> {
        if let Some(Decoded::Apdu(pdu)) = &self.outcome.value { Some(pdu) } else { None }
    }
}

pub(in crate::message) fn examine(apdu: &Apdu, options: &Options, want: Want, report: &mut Report) {
    let earlier = apdu.earlier_blocks.iter().enumerate().filter(|_| want.tree);
    let mut layers: Vec<_> = earlier
        .map(|(index, bytes)| Read::new(format!("Block {}", index + 1), bytes, Content::Apdu, want))
        .collect();
    layers.iter_mut().for_each(|layer| layer.outcome.findings.clear());
    let name: Label = match apdu.earlier_blocks.len() {
        0 => "APDU".into(),
        before => format!("Block {}", before + 1).into(),
    };
    // The layer that gives the message its tag, and the one that gives it its meaning.
    let (mut tagged, mut carrier) = (layers.len(), layers.len());
    layers.push(Read::new(name, &apdu.bytes, Content::Apdu, want));
    let mut content = carrier;
    let mut quality = Quality::empty();
    for stage in &apdu.stages {
        let is_association = layers[carrier].outcome.value.as_ref().is_some_and(|outer| {
            matches!(Facts::of(outer).service, Service::Associate | Service::Release)
        });
        let (name, of_type) = match stage.kind {
            StageKind::Joined => ("Joined", Content::Apdu),
            StageKind::Deciphered { .. } => ("Deciphered", Content::Apdu),
            StageKind::Signed => ("Signed", Content::Apdu),
            StageKind::Blocks(of_type) => ("Joined data", of_type),
        };
        if matches!(stage.kind, StageKind::Deciphered { verified: false } | StageKind::Signed) {
            quality |= Quality::UNVERIFIED;
        }
        match stage.kind {
            _ if is_association => {}
            StageKind::Blocks(_) => content = layers.len(),
            StageKind::Signed => (carrier, content) = (layers.len(), layers.len()),
            _ => (tagged, carrier, content) = (layers.len(), layers.len(), layers.len()),
        }
        layers.push(Read::new(name, &stage.bytes, of_type, want));
    }

    report.protocol = "DLMS";
    report.kind =
        layers[carrier].bytes.first().map_or("empty APDU".into(), |tag| summary::kind(*tag));
    // A general block is a part of an APDU, and not one.
    let whole = layers[tagged].pdu().filter(|pdu| !matches!(pdu, Pdu::GeneralBlockTransfer(_)));
    if let Some(pdu) = whole.filter(|_| want.json) {
        report.json.insert("apdu_tag".into(), pdu.tag().into());
    }
    let subject = Subject { carrier, content, targets: &apdu.targets, quality };
    subject.report(layers, options, want, report);
}

pub(in crate::message) fn examine_data(
    bytes: &[u8],
    options: &Options,
    want: Want,
    report: &mut Report,
) {
    let layer = Read::new("Data", bytes, Content::Data, want);
    report.protocol = "COSEM";
    report.kind = if let Some(Decoded::Data(value)) = &layer.outcome.value {
        value.type_name()
    } else {
        "Data"
    }
    .into();
    Subject { carrier: 0, content: 0, targets: &[], quality: Quality::empty() }.report(
        vec![layer],
        options,
        want,
        report,
    );
}

/// Which layers matter, and what the session knows about them.
struct Subject<'a> {
    /// The innermost APDU.
    carrier: usize,
    /// That, or the data joined from its blocks.
    content: usize,
    targets: &'a [Target],
    quality: Quality,
}

impl Subject<'_> {
    fn report(
        &self,
        mut layers: Vec<Read<'_>>,
        options: &Options,
        want: Want,
        report: &mut Report,
    ) {
        let sign = if options.deviation_is_utc_offset {
            DeviationSign::Reversed
        } else {
            DeviationSign::Standard
        };
        let facts =
            |layer: usize| layers[layer].outcome.value.as_ref().map(Facts::of).unwrap_or_default();
        let (carrier, content) = (facts(self.carrier), facts(self.content));
        let mut finder = Finder::new(sign, carrier.time);
        content
            .values
            .iter()
            .for_each(|(slot, value)| finder.add(slot.within(&carrier), value, self.targets));

        let details =
            summary::details(layers[self.carrier].pdu(), &carrier, &content, self.targets, &finder);
        report.summary = if details.is_empty() {
            report.kind.to_string()
        } else {
            format!("{}: {details}", report.kind)
        };
        let mut leaves = Vec::new();
        if want.json || want.tree {
            content
                .values
                .iter()
                .for_each(|(_, value)| each_leaf(value, &mut |leaf| leaves.push(leaf)));
        }
        let by_leaf: HashMap<*const Data, &Found<'_>> = finder
            .found
            .iter()
            .filter(|_| !leaves.is_empty())
            .map(|found| (std::ptr::from_ref(found.leaf), found))
            .collect();
        let found = |leaf: &Data| by_leaf.get(&std::ptr::from_ref(leaf)).copied();
        if want.json && layers[self.content].outcome.value.is_some() {
            report.json.insert(
                "values".into(),
                leaves.iter().map(|leaf| self.json(leaf, found(leaf))).collect(),
            );
        }
        let is_named = |found: &&Found<'_>| !matches!(found.reading.address, Address::Position(_));
        let notes: Vec<_> = leaves
            .iter()
            .filter(|_| want.tree)
            .map(|leaf| found(leaf).filter(is_named).map(|found| summary::reading(&found.reading)))
            .collect();
        if want.readings {
            report.readings = finder
                .found
                .into_iter()
                .filter(|found| found.measured)
                .map(|found| found.reading)
                .collect();
            report.readings.iter_mut().for_each(|reading| reading.quality |= self.quality);
        }

        let mut notes = Some(notes);
        for (index, layer) in layers.drain(..).enumerate() {
            if want.tree {
                let notes = notes.take_if(|_| index == self.content).unwrap_or_default();
                report.layers.push(draw(
                    layer.name,
                    layer.bytes,
                    &layer.outcome.findings,
                    layer.outcome.root,
                    Builder { sign, leaf_notes: &mut notes.into_iter() },
                ));
            }
            report.findings.extend(layer.outcome.findings);
        }
    }

    fn json(&self, leaf: &Data, found: Option<&Found<'_>>) -> serde_json::Value {
        let mut entry = json!({ "type": leaf.type_name(), "value": meaning::raw(leaf) });
        let Some(reading) = found.filter(|found| found.measured).map(|found| &found.reading) else {
            return entry;
        };
        let quality: Vec<_> =
            (reading.quality | self.quality).iter_names().map(|(name, _)| name).collect();
        entry["reading"] = json!({
            "address": reading.address.to_string(),
            "name": reading.name,
            "value": reading.value,
            "unit": reading.unit,
            "time": reading.time.map(|time| time.to_string()),
            "quality": quality,
        });
        entry
    }
}

fn draw(
    name: Label,
    bytes: &[u8],
    findings: &[crate::model::Finding],
    root: Option<serde_axdr::trace::Node<'_>>,
    mut builder: Builder<'_>,
) -> Layer {
    let mut nodes: Vec<_> = root.map(|root| builder.root(root)).into_iter().collect();
    let end = nodes.last().map_or(0, |node| node.bytes.end);
    if end < bytes.len() {
        nodes.push(Node::new("not read", end..bytes.len()).value(&bytes[end..]));
    }
    let error = findings
        .iter()
        .find(|finding| finding.status == Status::Error)
        .map(|finding| (finding.offset, finding.message.clone()));
    Layer { name, bytes: bytes.to_vec(), nodes, error }
}
