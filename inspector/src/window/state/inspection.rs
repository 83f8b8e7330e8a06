//! The selected message, and what is selected in it.

use std::ops::Range;
use std::sync::Arc;

use axdr_dissect::model::{BitGrid, Node};

use super::{Chart, CopyAs, Grid, Scroll};
use crate::store::{Detail, Outline, Waker};

#[derive(Debug)]
pub(crate) struct Inspection {
    pub(crate) detail: Detail,
    /// A place in the detail's layers.
    pub(crate) layer: usize,
    /// A node's number in that layer's outline.
    pub(crate) node: Option<usize>,
    /// The byte that was picked last.
    pub(crate) byte: Option<usize>,
    /// A byte that the hex view has yet to bring into view.
    pub(crate) byte_to_reveal: Option<usize>,
    pub(crate) tree_scroll: Scroll,
    pub(crate) bytes_scroll: Scroll,
    pub(crate) profile_grid: Grid,
    pub(crate) profile_row: Option<usize>,
    /// The plotted column of the profile.
    pub(crate) column: usize,
    pub(crate) chart: Option<Chart>,
}

impl Inspection {
    pub(super) fn new(detail: Detail) -> Self {
        let failed = detail.layers.iter().rposition(|outline| outline.layer().error.is_some());
        let layer = failed.unwrap_or(detail.layers.len().saturating_sub(1));
        let columns = detail.profile.iter().flat_map(|profile| &profile.columns.series);
        // A profile's first columns are often a status, with no unit.
        let column = (columns.enumerate())
            .min_by_key(|(_, series)| (series.numbers == 0, series.unit.is_empty()))
            .map_or(0, |(column, _)| column);
        let mut inspection = Self {
            detail,
            layer,
            node: None,
            byte: None,
            byte_to_reveal: None,
            tree_scroll: Scroll::default(),
            bytes_scroll: Scroll::default(),
            profile_grid: Grid::default(),
            profile_row: None,
            column,
            chart: None,
        };
        inspection.show_layer(layer);
        inspection
    }

    pub(crate) fn outline(&self) -> Option<&Outline> {
        self.detail.layers.get(self.layer)
    }

    pub(crate) fn show_layer(&mut self, layer: usize) {
        (self.layer, self.node, self.byte) = (layer, None, None);
        (self.tree_scroll, self.bytes_scroll) = Default::default();
        if let Some(outline) = self.detail.layers.get(layer)
            && let Some((offset, _)) = outline.layer().error
        {
            self.byte_to_reveal = Some(offset);
            self.tree_scroll.reveal(outline.rows().len().saturating_sub(1));
        }
    }

    pub(crate) fn selected(&self) -> Option<&Node> {
        Some(self.outline()?.node(self.node?))
    }

    pub(crate) fn selected_bytes(&self) -> Range<usize> {
        self.selected().map_or(0..0, |node| node.bytes.clone())
    }

    /// The bytes of the selected node, if it is a COSEM Data value.
    pub(crate) fn selected_data(&self) -> Option<&[u8]> {
        let node = self.selected().filter(|node| node.is_data)?;
        self.outline()?.layer().bytes.get(node.bytes.clone())
    }

    pub(crate) fn select_node(&mut self, id: usize) {
        self.reveal_node(id);
        self.byte = None;
        self.byte_to_reveal = Some(self.selected_bytes().start);
    }

    pub(crate) fn select_byte(&mut self, offset: usize) {
        (self.node, self.byte, self.byte_to_reveal) = (None, Some(offset), Some(offset));
        if let Some(id) = self.outline().and_then(|outline| outline.node_at(offset)) {
            self.reveal_node(id);
        }
    }

    fn reveal_node(&mut self, id: usize) {
        self.node = Some(id);
        self.tree_scroll.reveal(self.detail.layers[self.layer].reveal(id));
    }

    /// The right arrow unfolds or steps in; the left arrow folds or steps out.
    pub(crate) fn step(&mut self, inward: bool) {
        let (Some(id), Some(outline)) = (self.node, self.detail.layers.get_mut(self.layer)) else {
            return;
        };
        let parent = outline.lineage(id).nth(1);
        match (outline.is_open(id), inward, parent) {
            (Some(open), _, _) if open != inward => outline.set_open(id, inward),
            (Some(_), true, _) => self.select_node(id + 1),
            (_, false, Some(parent)) => self.select_node(parent),
            _ => {}
        }
    }

    /// Folds or unfolds the selected node and all below it, or else the whole tree.
    pub(crate) fn set_all_open(&mut self, open: bool) {
        if let Some(outline) = self.detail.layers.get_mut(self.layer) {
            outline.set_all_open(self.node, open);
        }
    }

    /// The element that the selection is in, or that the whole message is.
    pub(crate) fn element(&self) -> Option<(&Node, &BitGrid)> {
        let outline = self.outline()?;
        let id = self.node.or(outline.rows().first().copied())?;
        let mut nodes = outline.lineage(id).map(|id| outline.node(id));
        nodes.find_map(|node| Some((node, node.bit_grid.as_ref()?)))
    }

    /// The selected node as text for the clipboard.
    pub(crate) fn copy(&self, form: CopyAs) -> Option<Result<String, String>> {
        Some(form.text(self.selected()?, &self.outline()?.layer().bytes))
    }

    pub(super) fn poll_chart(&mut self, waker: &Waker) {
        let profile = self.detail.profile.as_ref();
        if let Some(series) = profile.and_then(|profile| profile.columns.series.get(self.column)) {
            Chart::show_in(&mut self.chart, Arc::clone(series), waker);
        }
    }
}
