//! Which messages a list shows.

use std::sync::{Arc, Mutex, MutexGuard};

use axdr_dissect::api::Syntax;
use axdr_dissect::model::{Address, Node, Record, Status, Value};

use super::index::{Entry, Line};
use super::{AddressPattern, Capture, Failure, Progress, Task};

/// Conditions that a message must all meet. The default lets everything through.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Filter {
    /// Words that must all be in the message's line, in any case.
    pub(crate) text: String,
    /// The words may also be in any field or problem, which takes a tree of every message.
    pub(crate) in_fields: bool,
    /// An address that the message, or the request that it answers, names.
    pub(crate) address: Option<AddressPattern>,
    /// One of [`Capture::kinds`].
    pub(crate) kind: Option<String>,
    /// The statuses to keep.
    pub(crate) status: StatusFilter,
}

/// Some statuses.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum StatusFilter {
    /// All of them.
    #[default]
    Any,
    /// Warnings and errors.
    Problems,
    /// Just this one.
    Only(Status),
}

impl Filter {
    /// Whether it lets everything through.
    pub(crate) fn is_empty(&self) -> bool {
        self.text.trim().is_empty()
            && self.address.is_none()
            && self.kind.is_none()
            && self.status == StatusFilter::Any
    }
}

/// The numbers of the messages that passed a filter so far, in order. Clones share them.
#[derive(Debug, Clone, Default)]
pub(crate) struct Matches(Arc<Mutex<Vec<u32>>>);

impl Matches {
    /// The numbers. The search waits while they are held.
    pub(crate) fn numbers(&self) -> MutexGuard<'_, Vec<u32>> {
        super::lock(&self.0)
    }
}

impl Capture {
    /// Starts a search, which goes on for as long as the capture is loading.
    pub(crate) fn filter(&self, filter: Filter) -> (Matches, Task<()>) {
        let matches = Matches::default();
        let found = matches.clone();
        let task = self.spawn(move |capture, progress| {
            capture.scan_matching(&filter, progress, |entry| {
                found.numbers().push(entry.number as u32);
                Ok(())
            })
        });
        (matches, task)
    }

    pub(super) fn scan_matching(
        &self,
        filter: &Filter,
        progress: &Progress,
        mut visit: impl FnMut(Entry<'_>) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let words = filter.text.split_whitespace().map(str::to_lowercase).collect();
        let mut matcher = Matcher { capture: self, filter, words, addressed: Vec::new() };
        self.store.scan(progress, |entry| match matcher.passes(&entry)? {
            true => visit(entry),
            false => Ok(()),
        })
    }
}

struct Matcher<'a> {
    capture: &'a Capture,
    filter: &'a Filter,
    words: Vec<String>,
    /// The DLMS messages that name the address: their responses do not repeat it.
    addressed: Vec<u64>,
}

impl Matcher<'_> {
    fn passes(&mut self, entry: &Entry<'_>) -> Result<bool, Failure> {
        // First, because it must see the requests that the other conditions leave out.
        if let Some(pattern) = self.filter.address
            && !self.names_address(&entry.record()?, pattern)
        {
            return Ok(false);
        }
        let status = match self.filter.status {
            StatusFilter::Any => true,
            StatusFilter::Problems => entry.row.status != Status::Ok,
            StatusFilter::Only(status) => entry.row.status == status,
        };
        let kind = self.filter.kind.as_ref().is_none_or(|kind| {
            self.capture.store.index().kinds[usize::from(entry.row.kind)].0 == *kind
        });
        Ok(status && kind && (self.words.is_empty() || self.has_words(entry)?))
    }

    fn names_address(&mut self, record: &Record, pattern: AddressPattern) -> bool {
        let dissection = self.capture.options().dissect(record);
        // An ASDU has a reading for each object that it names, and no other kind of address.
        let is_asdu = matches!(dissection.payload(), Some((Syntax::Asdu, _)));
        if is_asdu != matches!(pattern, AddressPattern::Object(..)) {
            return false;
        }
        let in_readings = dissection.readings().iter().any(|it| pattern.matches(it.address));
        if is_asdu {
            return in_readings;
        }
        let mut is_named = |node: &Node| named_by(node).is_some_and(|named| pattern.matches(named));
        let named = in_readings
            || dissection.tree().iter().any(|layer| any_node(&layer.nodes, &mut is_named));
        if named {
            self.addressed.push(record.index);
        }
        named
            || record.request.is_some_and(|request| self.addressed.binary_search(&request).is_ok())
    }

    fn has_words(&self, entry: &Entry<'_>) -> Result<bool, Failure> {
        let mut missing: Vec<&String> = self.words.iter().collect();
        let mut completes = |text: &str| {
            let text = text.to_lowercase();
            missing.retain(|word| !text.contains(*word));
            missing.is_empty()
        };
        let Line { time, direction, protocol, status, kind, summary } = entry.line()?;
        let time = time.map(|time| time.to_string()).unwrap_or_default();
        let in_line =
            completes(&format!("{time} {direction} {protocol} {} {kind} {summary}", status.name()));
        if in_line || !self.filter.in_fields {
            return Ok(in_line);
        }
        let record = entry.record()?;
        let dissection = self.capture.options().dissect(&record);
        if dissection.info.findings.iter().any(|finding| completes(&finding.message)) {
            return Ok(true);
        }
        let mut in_node = |node: &Node| {
            completes(&format!("{} {} {} {}", node.name, node.type_name, node.value, node.note))
        };
        Ok(dissection.tree().iter().any(|layer| any_node(&layer.nodes, &mut in_node)))
    }
}

/// The object that a field of a request or of a list of objects names.
fn named_by(node: &Node) -> Option<Address> {
    match &node.value {
        Value::Bytes(bytes) => Some(Address::Obis(bytes[..].try_into().ok()?, 0)),
        Value::Integer(name)
            if [&node.name, &node.type_name].iter().any(|it| it.ends_with("variable-name")) =>
        {
            Some(Address::ShortName(*name as u16))
        }
        _ => None,
    }
}

fn any_node(nodes: &[Node], test: &mut impl FnMut(&Node) -> bool) -> bool {
    nodes.iter().any(|node| test(node) || any_node(&node.children, test))
}
