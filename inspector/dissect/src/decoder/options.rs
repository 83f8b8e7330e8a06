//! What the user can say about a capture.

use crate::api::{Dissection, Dissector, Encapsulation, Framing, Pdu, Protocol, Registry};
use crate::codecs::{element, schema};
use crate::input::Content;
use crate::meaning::Meaning;
use crate::model::{FramingId, Payload, PayloadType, Preferences, ProtocolId, Record};
use crate::protocols::{self, REGISTRY};

/// How to read a capture. The default finds everything out from the content.
#[derive(Debug, Clone)]
pub struct Options {
    /// The protocols that it may hold.
    pub registry: &'static Registry,
    /// What the bytes are.
    pub decode_as: DecodeAs,
    /// What the protocols need to make records.
    pub preferences: Preferences,
    /// How values become readings.
    pub meaning: Meaning,
}

impl Default for Options {
    fn default() -> Self {
        let (decode_as, preferences, meaning) = Default::default();
        Self { registry: &REGISTRY, decode_as, preferences, meaning }
    }
}

/// What the bytes of a capture are.
#[derive(Debug, Clone, Default)]
pub enum DecodeAs {
    /// Found by content.
    #[default]
    Auto,
    /// One of the encapsulations of the protocols.
    Named(&'static Encapsulation),
    /// One IEC 60870-5-4 element on each line.
    Element(element::Choice),
    /// One A-XDR value of an ASN.1 type on each line.
    Schema(schema::Choice),
}

impl DecodeAs {
    /// What `--as` means by this name, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        REGISTRY.named(name).map(|(_, encapsulation)| Self::Named(encapsulation))
    }

    /// The encapsulation that was named, if one was.
    pub fn encapsulation(&self) -> Option<&'static Encapsulation> {
        if let Self::Named(encapsulation) = self { Some(encapsulation) } else { None }
    }

    /// The ASN.1 type that was named, if one was.
    pub fn schema(&self) -> Option<&schema::Choice> {
        if let Self::Schema(choice) = self { Some(choice) } else { None }
    }

    pub(super) fn content(&self) -> Content {
        match self {
            Self::Auto | Self::Named(Encapsulation { unframed: None, .. }) => Content::Frames,
            Self::Named(Encapsulation { framing: Some(_), .. }) => Content::ValuesOrFrames,
            Self::Named(Encapsulation { unframed: Some(unframed), .. }) => {
                Content::Values(Some(unframed.probe))
            }
            Self::Element(_) | Self::Schema(_) => Content::Values(None),
        }
    }
}

impl Options {
    /// Decodes a record that was made with these options.
    pub fn dissect<'a>(&'a self, record: &'a Record) -> Dissection<'a> {
        Dissection::new(record, self)
    }

    /// The encapsulation that was named, with its protocol.
    pub(super) fn named(&self) -> Option<(ProtocolId, &'static Encapsulation)> {
        self.registry.named(self.decode_as.encapsulation()?.name)
    }
}

impl Dissector for Options {
    fn framing(&self, id: FramingId) -> Option<&'static Framing> {
        Some(self.registry.framing(id)?.framing)
    }

    fn load<'a>(&'a self, payload: &'a Payload) -> Option<Box<dyn Pdu + 'a>> {
        match (payload.of, &self.decode_as) {
            (PayloadType::Protocol(id), _) => {
                let Protocol { load, .. } = self.registry.protocol(id)?;
                load(payload, &self.meaning)
            }
            (PayloadType::Declared, DecodeAs::Element(choice)) => {
                Some(protocols::load_element(choice, &payload.bytes))
            }
            (PayloadType::Declared, DecodeAs::Schema(choice)) => {
                Some(protocols::load_value(choice, &payload.bytes))
            }
            (PayloadType::Declared | PayloadType::Undecodable, _) => None,
        }
    }
}
