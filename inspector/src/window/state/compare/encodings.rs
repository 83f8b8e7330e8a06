//! One value in several encodings.

use axdr_dissect::codecs::schema::{ANNEX_C, Choice, DLMS, Span};
use axdr_dissect::compare::encodings as model;
use axdr_dissect::decoder::DecodeAs;

use crate::store::{Failure, Task, Waker};
use crate::window::state::{Grid, Job, ModuleForm, Scroll, Tab};

const EXAMPLE: &str = r#"{
  "initiateRequest": {
    "proposed-dlms-version-number": 1,
    "proposed-conformance": "0001110000000000",
    "proposed-max-pdu-size": 134
  }
}"#;

#[derive(Debug)]
pub(crate) struct Encodings {
    pub(crate) module: ModuleForm,
    pub(crate) json: String,
    /// The editor shows the module and not the value.
    pub(crate) edits_module: bool,
    pub(crate) job: Job<Encoded>,
    pub(crate) selected: Option<usize>,
    pub(crate) grid: Grid,
    /// For each encoding, where it stands and a bit that it has yet to bring into view.
    pub(crate) panes: [(Scroll, Option<usize>); 3],
    /// The value comes from a capture, and `json` is to be filled from it.
    awaits_json: bool,
}

#[derive(Debug)]
pub(crate) struct Encoded {
    pub(crate) model: model::Encodings,
    /// The spans of each encoding in wire order.
    spans: [Vec<Span>; 3],
}

impl Encoded {
    fn new(model: Result<model::Encodings, String>) -> Result<Self, Failure> {
        let model = model.map_err(Failure::Error)?;
        let spans = model.columns.each_ref().map(|column| {
            let mut spans = column.spans(0..model.rows.len()).to_vec();
            spans.sort_by_key(|span| (span.bits.start, span.bits.end));
            spans
        });
        Ok(Self { model, spans })
    }

    /// The span that holds a bit of an encoding, unless that is padding.
    pub(crate) fn span_at(&self, column: usize, bit: usize) -> Option<&Span> {
        let spans = &self.spans[column];
        spans
            .get(spans.partition_point(|span| span.bits.end <= bit))
            .filter(|span| span.bits.start <= bit)
    }
}

impl Default for Encodings {
    fn default() -> Self {
        Self {
            module: ModuleForm::bundled(ANNEX_C, ANNEX_C.pdu),
            json: EXAMPLE.into(),
            edits_module: false,
            job: Job::Idle,
            selected: None,
            grid: Grid::default(),
            panes: Default::default(),
            awaits_json: false,
        }
    }
}

impl Encodings {
    /// The value, the type or the module was edited.
    pub(crate) fn edited(&mut self) {
        (self.job, self.awaits_json) = (Job::Idle, false);
    }

    /// Takes the selected Data value of a tab, or else its selected message.
    pub(in crate::window::state) fn take(
        &mut self,
        tab: &Tab,
        whole: bool,
        waker: &Waker,
    ) -> Result<(), String> {
        let inspection = tab.inspection.as_ref().ok_or("no message is selected")?;
        let options = tab.capture.options();
        let (choice, bytes): (Choice, Vec<u8>) = match inspection.selected_data().filter(|_| !whole)
        {
            Some(bytes) => (model::data_type()?, bytes.to_vec()),
            None => model::subject(
                &options.dissect(&inspection.detail.record),
                options.decode_as.schema(),
            )?,
        };
        let module = match options.decode_as {
            DecodeAs::Schema(_) => ModuleForm::of(choice.clone(), tab.decoding.module()),
            _ => ModuleForm::bundled(DLMS, choice.type_name()),
        };
        let task =
            Task::spawn(waker, move |_| Encoded::new(model::Encodings::of_axdr(&choice, &bytes)));
        *self = Self {
            module,
            json: String::new(),
            job: Job::quick(task),
            awaits_json: true,
            ..Self::default()
        };
        Ok(())
    }

    pub(in crate::window::state) fn poll(&mut self, waker: &Waker) {
        if matches!(self.job, Job::Idle) {
            let (choice, json) = (self.module.choice(), self.json.clone());
            self.job = Job::quick(Task::spawn(waker, move |_| {
                Encoded::new(choice.and_then(|choice| model::Encodings::of_json(&choice, &json)))
            }));
        }
        self.job.poll();
        if let Job::Done(encoded) = &mut self.job {
            self.selected = self.selected.filter(|row| *row < encoded.model.rows.len());
            if std::mem::take(&mut self.awaits_json) {
                self.json = std::mem::take(&mut encoded.model.json);
            }
        }
    }

    pub(crate) fn select(&mut self, row: usize) {
        let Some(Encoded { model, .. }) = self.job.done() else { return };
        self.selected = Some(row);
        self.grid.scroll.reveal(row);
        for (column, (_, bit)) in model.columns.iter().zip(&mut self.panes) {
            *bit =
                column.spans(model.rows[row].subtree.clone()).first().map(|span| span.bits.start);
        }
    }
}
