//! Two messages side by side.

use axdr_dissect::compare::messages::{Difference, Row, Verdict};
use axdr_dissect::decoder::{self, Options};
use axdr_dissect::model::{Finding, Layer};

use crate::store::{Capture, Failure, Outline, Task, Waker};
use crate::window::state::{Grid, Job, Scroll, Tab};

/// Where one of the messages comes from.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Side {
    /// The id of a tab; `None` for pasted text.
    pub(crate) tab: Option<u64>,
    pub(crate) number: u64,
    pub(crate) text: String,
    /// How often the tab had been loaded, and whether it had this message yet.
    seen: (u64, bool),
}

#[derive(Debug, Default)]
pub(crate) struct Messages {
    pub(crate) sides: [Side; 2],
    pub(crate) only_differences: bool,
    pub(crate) job: Job<Compared>,
    /// Each listed row's section and place in it; `None` is the section's heading.
    pub(crate) rows: Vec<(usize, Option<usize>)>,
    pub(crate) selected: Option<usize>,
    pub(crate) grid: Grid,
    /// For each side, where its bytes stand and one that they have yet to bring into view.
    pub(crate) panes: [(Scroll, Option<usize>); 2],
    compared: [Side; 2],
    /// The value of `only_differences` that `rows` answers.
    listed: Option<bool>,
}

#[derive(Debug)]
pub(crate) struct Compared {
    pub(crate) difference: Difference,
    pub(crate) summary: String,
    pub(crate) sides: [Dissected; 2],
}

#[derive(Debug)]
pub(crate) struct Dissected {
    pub(crate) summary: String,
    pub(crate) worst: Option<Finding>,
    pub(crate) layers: Vec<Outline>,
}

impl Compared {
    fn new(sides: [(Dissected, Vec<Layer>); 2]) -> Self {
        let difference = Difference::of(&sides[0].1, &sides[1].1);
        let sides = sides.map(|(side, layers)| Dissected {
            layers: layers.into_iter().map(Outline::new).collect(),
            ..side
        });
        Self { summary: difference.summary(), difference, sides }
    }

    pub(crate) fn row(&self, (section, row): (usize, Option<usize>)) -> Option<&Row> {
        Some(&self.difference.sections[section].rows[row?])
    }
}

impl Messages {
    /// `options` are for pasted text, unless the other side is a tab, which then lends its own.
    pub(in crate::window::state) fn poll(
        &mut self,
        tabs: &[Tab],
        options: &Options,
        waker: &Waker,
    ) {
        let captures = self.sides.each_mut().map(|side| {
            let tab = tabs.iter().find(|tab| Some(tab.id) == side.tab);
            side.tab = tab.map(|tab| tab.id);
            side.seen = tab.map_or((0, false), |tab| {
                (tab.loads, side.number <= tab.capture.counts().messages)
            });
            tab.map(|tab| tab.capture.clone())
        });
        if self.sides != self.compared {
            self.compared = self.sides.clone();
            (self.listed, self.selected, self.rows, self.job) = Default::default();
            if self.sides.iter().all(|side| side.tab.is_some() || !side.text.trim().is_empty()) {
                let options =
                    captures.iter().flatten().next().map_or(options, Capture::options).clone();
                let sides = self.sides.clone();
                self.job = Job::quick(Task::spawn(waker, move |_| {
                    let side = |at: usize, name: &str| {
                        dissect(&sides[at], captures[at].as_ref(), &options)
                            .map_err(|failure| Failure::Error(format!("{name}: {failure}")))
                    };
                    Ok(Compared::new([side(0, "Left")?, side(1, "Right")?]))
                }));
            }
        }
        self.job.poll();
        self.list_rows();
    }

    fn list_rows(&mut self) {
        let Some(compared) = self.job.done() else { return };
        if self.listed.replace(self.only_differences) == Some(self.only_differences) {
            return;
        }
        let is_listed = |row: &Row| !self.only_differences || row.verdict != Verdict::Same;
        self.rows.clear();
        for (number, section) in compared.difference.sections.iter().enumerate() {
            let rows = section.rows.iter().enumerate().filter(|(_, row)| is_listed(row));
            self.rows.push((number, None));
            self.rows.extend(rows.map(|(row, _)| (number, Some(row))));
        }
        // The first difference of the innermost layer that has one.
        let differs = |row: &Row| Verdict::DIFFERENCES.contains(&row.verdict);
        let first = (0..self.rows.len())
            .filter(|at| compared.row(self.rows[*at]).is_some_and(differs))
            .min_by_key(|at| std::cmp::Reverse(self.rows[*at].0));
        self.selected = None;
        first.into_iter().for_each(|row| self.select(row));
    }

    pub(crate) fn select(&mut self, listed: usize) {
        self.selected = Some(listed);
        self.grid.scroll.reveal(listed);
        let Some(row) = self.job.done().and_then(|compared| compared.row(self.rows[listed])) else {
            return;
        };
        for (node, (_, byte)) in row.sides.iter().zip(&mut self.panes) {
            *byte = node.as_ref().map(|node| node.bytes.start);
        }
    }

    /// Selects the innermost listed field that holds a byte of one side.
    pub(crate) fn select_byte(&mut self, section: usize, side: usize, offset: usize) {
        let Some(compared) = self.job.done() else { return };
        let holds =
            |row: &Row| row.sides[side].as_ref().is_some_and(|node| node.bytes.contains(&offset));
        let found = self
            .rows
            .iter()
            .rposition(|at| at.0 == section && compared.row(*at).is_some_and(holds));
        found.into_iter().for_each(|row| self.select(row));
    }
}

/// One side, and apart from it the layers, which are compared before they become outlines.
fn dissect(
    side: &Side,
    capture: Option<&Capture>,
    options: &Options,
) -> Result<(Dissected, Vec<Layer>), Failure> {
    let (record, others, options) = match capture {
        Some(capture) => (capture.record(side.number)?, 0, capture.options()),
        None => {
            let mut records = decoder::records(side.text.as_bytes(), options);
            let first = records.next().ok_or(Failure::Error("the text holds no message".into()))?;
            (first, records.count(), options)
        }
    };
    let dissection = options.dissect(&record);
    let left_out = (others > 0).then(|| {
        Finding::warning(0, format!("only the first of {} messages is compared", others + 1))
    });
    let findings = dissection.info.findings.iter().cloned().chain(left_out);
    let worst = findings.rev().max_by_key(|finding| finding.status);
    Ok((Dissected { summary: dissection.summary(), worst, layers: Vec::new() }, dissection.tree()))
}
