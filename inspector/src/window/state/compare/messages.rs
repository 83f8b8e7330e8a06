//! Two messages side by side.

use std::ops::ControlFlow;

use crate::store::{Capture, Failure, Outline, Task, Waker};
use axdr_dissect::compare::messages::{Difference, Row, Verdict};
use axdr_dissect::message::{Report, Want};
use axdr_dissect::model::Finding;
use axdr_dissect::options::Options;
use axdr_dissect::pipeline;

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
    pub(crate) sides: [Examined; 2],
}

#[derive(Debug)]
pub(crate) struct Examined {
    pub(crate) summary: String,
    pub(crate) worst: Option<Finding>,
    pub(crate) layers: Vec<Outline>,
}

impl Compared {
    fn new([left, right]: [Report; 2]) -> Self {
        let difference = Difference::of(&left.layers, &right.layers);
        let sides = [left, right].map(|report| Examined {
            summary: report.summary,
            worst: report.findings.into_iter().rev().max_by_key(|finding| finding.status),
            layers: report.layers.into_iter().map(Outline::new).collect(),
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
                    let report = |at: usize, name: &str| {
                        examine(&sides[at], captures[at].as_ref(), &options)
                            .map_err(|failure| Failure::Error(format!("{name}: {failure}")))
                    };
                    Ok(Compared::new([report(0, "Left")?, report(1, "Right")?]))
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

fn examine(side: &Side, capture: Option<&Capture>, options: &Options) -> Result<Report, Failure> {
    let want = Want { tree: true, ..Want::default() };
    if let Some(capture) = capture {
        return Ok(capture.message(side.number)?.examine(capture.options(), want));
    }
    let mut first = None;
    let overview = pipeline::read(&mut side.text.as_bytes(), options, &mut |message| {
        first.get_or_insert(message);
        ControlFlow::Continue(())
    })?;
    let message = first.ok_or_else(|| Failure::Error("the text holds no message".into()))?;
    let mut report = message.examine(options, want);
    if overview.messages > 1 {
        let text = format!("only the first of {} messages is compared", overview.messages);
        report.findings.push(Finding::warning(0, text));
    }
    Ok(report)
}
