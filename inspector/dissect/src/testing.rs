//! Every output at once, for unit tests.

use crate::api::{Info, JsonKeys, Pdu};
use crate::model::{Finding, Label, Layer, Reading, Status};

#[derive(Debug)]
pub(crate) struct Report {
    pub kind: Label,
    pub summary: String,
    pub findings: Vec<Finding>,
    pub layers: Vec<Layer>,
    pub readings: Vec<Reading>,
    pub json: serde_json::Map<String, serde_json::Value>,
}

impl Report {
    /// `findings` are those of its record. No output may depend on which were asked for before it.
    pub(crate) fn of(pdu: &dyn Pdu, findings: &[Finding]) -> Self {
        let mut info = Info { findings: findings.to_vec(), ..Info::default() };
        let mut json = JsonKeys::default();
        pdu.info(&mut info);
        let (readings, summary, layers) = (pdu.readings(), pdu.summary(), pdu.tree());
        pdu.json(&mut json);
        // As text, for a NaN is not equal to itself.
        assert_eq!(format!("{:?}", pdu.readings()), format!("{readings:?}"));
        assert_eq!(pdu.summary(), summary);
        Self {
            kind: info.kind,
            summary,
            findings: info.findings,
            layers,
            readings,
            json: json.keys,
        }
    }

    pub(crate) fn status(&self) -> Status {
        self.findings.iter().map(|finding| finding.status).max().unwrap_or_default()
    }
}
