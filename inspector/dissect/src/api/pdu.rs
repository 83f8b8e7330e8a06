//! What a payload can be asked for.

use serde_axdr::Data;
use serde_axdr::cosem::{DateTime, DeviationSign};

use crate::model::cosem::{Resolved, Slot, Target};
use crate::model::{Finding, Label, Layer, Reading, Station, Status};

/// A payload that has been decoded. Each method does only the work that its own output needs.
pub trait Pdu {
    /// Names it, and adds its findings to those of its frames.
    fn info(&self, info: &mut Info);

    /// One line, safe for a terminal.
    fn summary(&self) -> String;

    /// Its bytes with their fields, the innermost last.
    fn tree(&self) -> Vec<Layer>;

    /// Adds the protocol's own keys of the JSON record.
    fn json(&self, json: &mut JsonKeys);

    /// Its measured values, states and commands.
    fn readings(&self) -> Vec<Reading>;

    /// The innermost bytes, deciphered and joined, and what they are.
    fn payload(&self) -> (Syntax, &[u8]);

    /// Adds what it knows of its sender.
    fn identify(&self, _station: &mut Station) {}
}

/// What every output says of a record. Each layer of the protocol adds to it, the innermost last.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Info {
    /// Such as `DLMS`, `HDLC` or `IEC 104`.
    pub protocol: &'static str,
    /// Such as `get-response`, `RR` or `M_ME_NC_1`.
    pub kind: Label,
    /// Everything that is wrong or doubtful.
    pub findings: Vec<Finding>,
}

impl Info {
    /// The worst of the findings.
    pub fn status(&self) -> Status {
        self.findings.iter().map(|finding| finding.status).max().unwrap_or_default()
    }
}

/// The keys of a JSON record that depend on its protocol.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct JsonKeys {
    /// Such as `link`, `values` or `objects`.
    pub keys: serde_json::Map<String, serde_json::Value>,
    /// The key `value`. It is JSON text, since its integers can exceed 64 bits.
    pub value: Option<String>,
}

/// What the innermost bytes of a record are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Syntax {
    /// A DLMS APDU.
    DlmsApdu,
    /// A COSEM `Data` value.
    CosemData,
    /// An ASDU of IEC 60870-5.
    Asdu,
    /// A value of the element or the ASN.1 type that the user named.
    Declared,
    /// Anything else.
    Other,
}

/// Turns values into readings. `meaning` implements it, and a protocol is handed one.
pub trait Resolver {
    /// Finds the readings among the values of one DLMS message. `targets` are the objects that the
    /// slots count, and `time` is the one that the message gives.
    fn cosem(
        &self,
        values: &mut dyn Iterator<Item = (Slot, &Data)>,
        targets: &[Target],
        time: Option<DateTime>,
    ) -> Resolved;

    /// How to read the deviation of a COSEM date-time.
    fn deviation_sign(&self) -> DeviationSign;
}
