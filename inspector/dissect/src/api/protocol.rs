//! What a protocol gives to the list of protocols, and what is derived from that list.

use super::{Framing, Pdu, Resolver, Session};
use crate::model::{FramingId, Payload, Preferences, ProtocolId};

/// Everything that the rest of the program knows about one protocol.
#[derive(Debug)]
pub struct Protocol {
    /// The forms in which its bytes come. `--as`, `--help` and the window's menu list these.
    pub encapsulations: &'static [Encapsulation],
    /// Its session reads [`Preferences::keys`], so the window asks for them.
    pub uses_keys: bool,
    /// Its session reads [`Preferences::sizes`], so the window asks for them.
    pub uses_sizes: bool,
    /// Starts the session of one decoder. Its payloads are marked with the id.
    pub session: fn(ProtocolId, &Preferences) -> Box<dyn Session>,
    /// Reads a payload that its session made; `None` if the context is not one of its own.
    pub load: Load,
}

/// The type of [`Protocol::load`].
pub type Load = for<'a> fn(&'a Payload, &'a dyn Resolver) -> Option<Box<dyn Pdu + 'a>>;

/// One form in which the bytes of a protocol come.
#[derive(Debug)]
pub struct Encapsulation {
    /// What `--as` calls it. No other has this name.
    pub name: &'static str,
    /// What `--help` says of it.
    pub help: &'static str,
    /// What the window's menu calls it.
    pub title: &'static str,
    /// How it is found among other bytes, if it can be.
    pub framing: Option<Framing>,
    /// When the user names it, each line of a text is one PDU.
    pub unframed: Option<Unframed>,
}

impl PartialEq for Encapsulation {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Encapsulation {}

/// How PDUs with no frame are read.
#[derive(Debug, Clone, Copy)]
pub struct Unframed {
    /// The length of any header that a line has before its PDU.
    pub header: fn(&[u8]) -> usize,
    /// Finds the end of a PDU in a binary file, where there is no framing to do so.
    pub probe: fn(&[u8]) -> Probe,
}

/// Whether some bytes begin with a PDU.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Probe {
    /// They do, and it has this length.
    Complete(usize),
    /// They might, given more.
    Truncated,
    /// They do not.
    Invalid,
}

/// A list of protocols, with their framings in the order in which they are tried.
#[derive(Debug)]
pub struct Registry {
    protocols: &'static [Protocol],
    framings: Vec<Registered>,
}

/// A framing, and whose it is.
#[derive(Debug, Clone, Copy)]
pub struct Registered {
    /// The framing.
    pub framing: &'static Framing,
    /// The encapsulation that it belongs to.
    pub encapsulation: &'static Encapsulation,
    /// The protocol whose session gets its frames.
    pub protocol: ProtocolId,
}

impl Registry {
    /// Numbers the protocols and their framings.
    pub fn new(protocols: &'static [Protocol]) -> Self {
        let mut registry = Self { protocols, framings: Vec::new() };
        let framings = registry.encapsulations().filter_map(|(protocol, encapsulation)| {
            Some(Registered { framing: encapsulation.framing.as_ref()?, encapsulation, protocol })
        });
        registry.framings = framings.collect();
        registry.framings.sort_by_key(|registered| registered.framing.priority);
        registry
    }

    /// The protocols, each with its id.
    pub fn protocols(&self) -> impl Iterator<Item = (ProtocolId, &'static Protocol)> + use<> {
        (0..=u8::MAX).map(ProtocolId).zip(self.protocols)
    }

    /// The protocol with this id.
    pub fn protocol(&self, id: ProtocolId) -> Option<&'static Protocol> {
        self.protocols.get(usize::from(id.0))
    }

    /// Every encapsulation with its protocol, in the order of the list.
    pub fn encapsulations(
        &self,
    ) -> impl Iterator<Item = (ProtocolId, &'static Encapsulation)> + use<> {
        self.protocols()
            .flat_map(|(id, protocol)| protocol.encapsulations.iter().map(move |each| (id, each)))
    }

    /// The encapsulation that `--as` calls by this name, with its protocol.
    pub fn named(&self, name: &str) -> Option<(ProtocolId, &'static Encapsulation)> {
        self.encapsulations().find(|(_, each)| each.name.eq_ignore_ascii_case(name))
    }

    /// The framings. A [`FramingId`] is a position among them.
    pub fn framings(&self) -> &[Registered] {
        &self.framings
    }

    /// The framing with this id.
    pub fn framing(&self, id: FramingId) -> Option<&Registered> {
        self.framings.get(usize::from(id.0))
    }
}
