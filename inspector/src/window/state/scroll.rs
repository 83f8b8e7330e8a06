//! Where a long list stands.

/// Counted in rows, as `f64`: egui's own offset is `f32` points, which cannot tell apart the rows
/// of a list of millions.
#[derive(Debug, Clone, Default)]
pub(crate) struct Scroll {
    pub(crate) top: f64,
    wanted: Option<usize>,
}

impl Scroll {
    /// Brings a row into view when the list is next drawn.
    pub(crate) fn reveal(&mut self, row: usize) {
        self.wanted = Some(row);
    }

    /// Settles on a position, given how many rows there are and how many fit.
    pub(crate) fn settle(&mut self, count: usize, page: f64) {
        if let Some(row) = self.wanted.take().map(|row| row as f64) {
            let nearest = self.top.max(row + 1.0 - page).min(row);
            let is_step = (nearest - self.top).abs() <= 2.0;
            self.top = if is_step { nearest } else { (row - page / 2.0).ceil() };
        }
        self.top = self.top.min(count as f64 - page).max(0.0);
    }
}

/// Where a table stands, and how wide its columns are.
#[derive(Debug, Clone, Default)]
pub(crate) struct Grid {
    pub(crate) scroll: Scroll,
    pub(crate) widths: Vec<Width>,
}

/// A column fits the widest cell seen so far, until the user drags its edge.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Width {
    pub(crate) fitted: f32,
    pub(crate) dragged: Option<f32>,
}
