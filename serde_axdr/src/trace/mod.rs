//! Decoding with a record of what each byte meant.

mod node;
mod recorder;

use alloc::vec::Vec;
use core::fmt;

pub use node::{Name, Node, Part, Role, Value, Variant};
use recorder::Recorder;
use serde::Deserialize;

use crate::{Deserializer, Error, Options, Result};

/// Decodes like [`from_slice`](crate::from_slice), and keeps a tree of names, values and byte
/// ranges. After an error the tree holds everything before it.
///
/// ```
/// #[derive(Debug, serde::Deserialize)]
/// struct Reading { channel: u8, value: Option<i16> }
///
/// let trace = serde_axdr::trace::<Reading>(&[0x07, 0x01, 0xFF, 0xE2]);
/// assert_eq!(trace.root.children[1].bytes, 1..4);
/// assert_eq!(
///     trace.to_string(),
///     "\
/// 0000                           Reading
/// 0000  07                         channel: u8 = 7
/// 0001  01 ff e2                   value: i16 = -30
/// "
/// );
/// ```
pub fn trace<'de, T: Deserialize<'de>>(input: &'de [u8]) -> Trace<'de, T> {
    Options::new().trace(input)
}

/// The outcome of [`trace()`]. It prints as an annotated dump.
#[derive(Debug)]
#[non_exhaustive]
pub struct Trace<'de, T> {
    /// What [`from_slice`](crate::from_slice) would give.
    pub result: Result<T>,
    /// The whole value, or as much as was read.
    pub root: Node<'de>,
    /// The departures from the standard that [`Options::quirks`] let through.
    pub quirks: Vec<Quirk>,
    input: &'de [u8],
}

/// A departure from the standard that was accepted.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Quirk {
    /// Where it is in the input.
    pub offset: usize,
    /// What it is.
    pub description: &'static str,
}

impl Options {
    /// [`trace()`] with these options.
    pub fn trace<'de, T: Deserialize<'de>>(self, input: &'de [u8]) -> Trace<'de, T> {
        let mut deserializer = Deserializer::new(Recorder::new(input)).with_options(self);
        let result = T::deserialize(&mut deserializer).map_err(|error| error.at(0));
        let end = deserializer.position();
        let has_aliases = |tag| self.has_aliases::<T>(input, tag);
        let (root, quirks) = deserializer.input.finish(has_aliases);
        let result = match result {
            Ok(_) if end < input.len() => Err(Error::trailing(input.len() - end).at(end)),
            other => other.map_err(|error| error.check_variants(has_aliases)),
        };
        Trace { result, root, quirks, input }
    }
}

impl<T> fmt::Display for Trace<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.dump(f, &self.root, 0)?;
        for quirk in &self.quirks {
            self.line(
                f,
                quirk.offset..quirk.offset,
                0,
                format_args!("quirk: {}", quirk.description),
            )?;
        }
        match &self.result {
            Ok(_) => Ok(()),
            Err(error) => {
                self.line(f, error.offset()..self.input.len(), 0, format_args!("error: {error}"))
            }
        }
    }
}

impl<T> Trace<'_, T> {
    /// A node's line shows the bytes that are not its children's.
    fn dump(&self, f: &mut fmt::Formatter<'_>, node: &Node<'_>, depth: usize) -> fmt::Result {
        let own = node.bytes.start
            ..node.children.first().map_or(node.bytes.end, |child| child.bytes.start);
        self.line(f, own, depth, format_args!("{node}"))?;
        node.children.iter().try_for_each(|child| self.dump(f, child, depth + 1))
    }

    fn line(
        &self,
        f: &mut fmt::Formatter<'_>,
        bytes: core::ops::Range<usize>,
        depth: usize,
        text: fmt::Arguments<'_>,
    ) -> fmt::Result {
        const SHOWN: usize = 8;
        write!(f, "{:04x} ", bytes.start)?;
        let octets = self.input.get(bytes).unwrap_or_default();
        for index in 0..SHOWN {
            match octets.get(index) {
                Some(_) if index == SHOWN - 1 && octets.len() > SHOWN => f.write_str(" ..")?,
                Some(octet) => write!(f, " {octet:02x}")?,
                None => f.write_str("   ")?,
            }
        }
        writeln!(f, "  {:1$}{text}", "", depth * 2)
    }
}
