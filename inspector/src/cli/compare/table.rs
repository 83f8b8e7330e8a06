//! Text in columns.

use axdr_dissect::model::Node;
use axdr_dissect::model::text::Escaped;

/// Lines up the cells of some rows. An empty row is an empty line.
pub(super) fn table(rows: &[Vec<String>]) -> String {
    /// A longer cell pushes its own line out, and not every other.
    const WIDEST: usize = 64;
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in rows {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell.chars().count().min(WIDEST).max(*width);
        }
    }
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}  "));
        format!("{}\n", Escaped(cells.collect::<String>().trim_end()))
    };
    rows.iter().map(line).collect()
}

pub(super) fn row<const N: usize>(cells: [&str; N]) -> Vec<String> {
    cells.map(String::from).into()
}

pub(super) fn indented(depth: usize, name: &str) -> String {
    "  ".repeat(depth) + name
}

/// A field's type and value, or its note where it has neither.
pub(super) fn described(node: &Node) -> String {
    let text = format!("{} {}", node.type_name, node.value);
    if text.trim().is_empty() { node.note.clone() } else { text.trim().into() }
}

/// Keeps about `most` characters, from shortly before the one at `from`.
pub(super) fn excerpt(text: &str, from: usize, most: usize) -> String {
    let length = text.chars().count();
    let start = if from < most { 0 } else { (from - most / 2).min(length.saturating_sub(most)) };
    let kept: String = text.chars().skip(start).take(most).collect();
    let mark = |cut| if cut { "…" } else { "" };
    format!("{}{kept}{}", mark(start > 0), mark(start.saturating_add(most) < length))
}
