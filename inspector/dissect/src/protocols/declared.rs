//! Values of the element or the ASN.1 type that the user named. They have no frames and no session.

use crate::api::{Info, JsonKeys, Pdu, Syntax};
use crate::codecs::{element, schema};
use crate::model::text::Escaped;
use crate::model::{Layer, Reading};

pub(crate) fn load_element<'a>(choice: &'a element::Choice, bytes: &'a [u8]) -> Box<dyn Pdu + 'a> {
    Box::new(choice.decode(bytes))
}

pub(crate) fn load_value<'a>(choice: &'a schema::Choice, bytes: &'a [u8]) -> Box<dyn Pdu + 'a> {
    let decoded = choice.decode(bytes);
    let json = decoded.instance.as_ref().map(schema::Instance::to_json);
    Box::new(Asn1Value { type_name: choice.type_name(), decoded, json })
}

impl Pdu for element::Decoded<'_> {
    fn info(&self, info: &mut Info) {
        info.protocol = "IEC 5-4";
        info.kind = Escaped(self.choice.name()).to_string().into();
        info.findings.extend_from_slice(&self.findings);
    }

    fn summary(&self) -> String {
        self.text()
    }

    fn tree(&self) -> Vec<Layer> {
        vec![self.layer()]
    }

    fn json(&self, json: &mut JsonKeys) {
        self.add_keys(&mut json.keys);
    }

    fn readings(&self) -> Vec<Reading> {
        self.items()
    }

    fn payload(&self) -> (Syntax, &[u8]) {
        (Syntax::Declared, self.bytes)
    }
}

struct Asn1Value<'a> {
    type_name: &'a str,
    decoded: schema::Decoded<'a>,
    /// `None` when the bytes are no value of the type.
    json: Option<String>,
}

impl Pdu for Asn1Value<'_> {
    fn info(&self, info: &mut Info) {
        info.protocol = "A-XDR";
        info.kind = self.type_name.to_owned().into();
        info.findings.extend_from_slice(&self.decoded.findings);
    }

    fn summary(&self) -> String {
        const CHARACTERS: usize = 160;
        match &self.json {
            Some(json) => schema::shortened(json, CHARACTERS),
            None => format!("not a valid {}", self.type_name),
        }
    }

    fn tree(&self) -> Vec<Layer> {
        vec![self.decoded.layer.clone()]
    }

    fn json(&self, json: &mut JsonKeys) {
        json.value.clone_from(&self.json);
    }

    fn readings(&self) -> Vec<Reading> {
        self.decoded.readings()
    }

    fn payload(&self) -> (Syntax, &[u8]) {
        (Syntax::Declared, &self.decoded.layer.bytes)
    }
}
