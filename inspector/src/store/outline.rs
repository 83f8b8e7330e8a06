//! A layer's trees as numbered rows, so that a view can draw any few of them.

use axdr_dissect::model::{Layer, Node, Role};

/// Nodes start unfolded, level by level, while the rows are fewer than this.
const UNFOLDED_ROWS: usize = 600;

/// A layer with its nodes numbered in reading order, some of them folded.
#[derive(Debug)]
pub(crate) struct Outline {
    layer: Layer,
    entries: Vec<Entry>,
    rows: Vec<usize>,
    roles: Vec<Option<Role>>,
}

#[derive(Debug)]
struct Entry {
    parent: Option<usize>,
    /// Its place among its parent's children.
    place: usize,
    /// The number after its last descendant.
    end: usize,
    depth: usize,
    open: bool,
}

impl Outline {
    /// Numbers the nodes and finds the role of each byte.
    pub(crate) fn new(mut layer: Layer) -> Self {
        let nodes = std::mem::take(&mut layer.nodes);
        let roles = vec![None; layer.bytes.len()];
        let mut outline = Self { layer, entries: Vec::new(), rows: Vec::new(), roles };
        for node in &nodes {
            outline.paint(node.bytes.clone(), Role::Content);
        }
        outline.number(&nodes, None, 0);
        outline.layer.nodes = nodes;
        outline.unfold_first_levels();
        outline
    }

    fn number(&mut self, nodes: &[Node], parent: Option<usize>, depth: usize) {
        for (place, node) in nodes.iter().enumerate() {
            let id = self.entries.len();
            self.entries.push(Entry { parent, place, end: id, depth, open: false });
            for part in &node.parts {
                self.paint(part.bytes.clone(), part.role);
            }
            self.number(&node.children, Some(id), depth + 1);
            self.entries[id].end = self.entries.len();
        }
    }

    fn paint(&mut self, bytes: std::ops::Range<usize>, role: Role) {
        let end = bytes.end.min(self.roles.len());
        self.roles[bytes.start.min(end)..end].fill(Some(role));
    }

    fn unfold_first_levels(&mut self) {
        let mut level: Vec<usize> = self.children(None).collect();
        let mut rows = level.len();
        while !level.is_empty() && rows < UNFOLDED_ROWS {
            // The grid of bits says what an element's fields would.
            level.retain(|id| self.entries[*id].depth == 0 || self.node(*id).bit_grid.is_none());
            let next: Vec<usize> = level.iter().flat_map(|id| self.children(Some(*id))).collect();
            // One long list is unfolded; many short ones that add up to as much are not.
            if level.len() > 16 && rows + next.len() > UNFOLDED_ROWS {
                break;
            }
            level.iter().for_each(|id| self.entries[*id].open = true);
            rows += next.len();
            level = next;
        }
        self.list_rows();
    }

    fn children(&self, parent: Option<usize>) -> impl Iterator<Item = usize> {
        let (first, end) =
            parent.map_or((0, self.entries.len()), |id| (id + 1, self.entries[id].end));
        let within = move |id: usize| (id < end).then_some(id);
        std::iter::successors(within(first), move |id| within(self.entries[*id].end))
    }

    fn list_rows(&mut self) {
        self.rows.clear();
        let mut id = 0;
        while let Some(entry) = self.entries.get(id) {
            self.rows.push(id);
            id = if entry.open { id + 1 } else { entry.end };
        }
    }

    /// The bytes and trees.
    pub(crate) fn layer(&self) -> &Layer {
        &self.layer
    }

    /// The nodes that no folded node hides.
    pub(crate) fn rows(&self) -> &[usize] {
        &self.rows
    }

    /// The node with this number.
    pub(crate) fn node(&self, id: usize) -> &Node {
        let entry = &self.entries[id];
        let siblings = entry.parent.map_or(&self.layer.nodes, |parent| &self.node(parent).children);
        &siblings[entry.place]
    }

    /// The node itself, then its parent, and so on to its root.
    pub(crate) fn lineage(&self, id: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(id), |id| self.entries[*id].parent)
    }

    /// How many ancestors a node has.
    pub(crate) fn depth(&self, id: usize) -> usize {
        self.entries[id].depth
    }

    /// Whether a node is unfolded; `None` for a leaf.
    pub(crate) fn is_open(&self, id: usize) -> Option<bool> {
        let entry = &self.entries[id];
        (entry.end > id + 1).then_some(entry.open)
    }

    /// Folds or unfolds one node.
    pub(crate) fn set_open(&mut self, id: usize, open: bool) {
        self.entries[id].open = open;
        self.list_rows();
    }

    /// Folds or unfolds a node and all below it, or every node.
    pub(crate) fn set_all_open(&mut self, under: Option<usize>, open: bool) {
        let ids = under.map_or(0..self.entries.len(), |id| id..self.entries[id].end);
        self.entries[ids].iter_mut().for_each(|entry| entry.open = open);
        self.list_rows();
    }

    /// Unfolds whatever hides a node, and returns its row.
    pub(crate) fn reveal(&mut self, id: usize) -> usize {
        if self.rows.binary_search(&id).is_err() {
            let ancestors: Vec<usize> = self.lineage(id).skip(1).collect();
            ancestors.into_iter().for_each(|ancestor| self.entries[ancestor].open = true);
            self.list_rows();
        }
        self.rows.partition_point(|row| *row < id)
    }

    /// What a byte does; `None` when no node covers it.
    pub(crate) fn role(&self, offset: usize) -> Option<Role> {
        self.roles.get(offset).copied().flatten()
    }

    /// The innermost node that a byte belongs to as a whole: where fields share it, their parent.
    pub(crate) fn node_at(&self, offset: usize) -> Option<usize> {
        let (mut found, mut nodes) = (None, &self.layer.nodes);
        loop {
            let mut covering =
                self.children(found).zip(nodes).filter(|(_, node)| node.bytes.contains(&offset));
            match (covering.next(), covering.next()) {
                (None, _) => return found,
                (Some(_), Some(_)) if found.is_some() => return found,
                (Some((id, node)), _) => (found, nodes) = (Some(id), &node.children),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use axdr_dissect::model::Part;

    use super::*;

    fn list(rows: usize) -> Outline {
        let row = |at: usize| {
            let bits = vec![Node::new("low", at + 1..at + 2), Node::new("high", at + 1..at + 2)];
            let fields = vec![
                Node::new("length", at..at + 1).role(Role::Length),
                Node::new("octet", at + 1..at + 2).children(bits),
            ];
            Node::new("row", at..at + 2).children(fields)
        };
        let mut root = Node::new("list", 0..1 + 2 * rows)
            .children((0..rows).map(|n| row(1 + 2 * n)).collect());
        root.parts.push(Part { role: Role::Tag, bytes: 0..1 });
        Outline::new(Layer { bytes: vec![0; 2 + 2 * rows], nodes: vec![root], ..Layer::default() })
    }

    #[test]
    fn bytes_know_their_role_and_node() {
        let outline = list(2);
        let roles = [Some(Role::Tag), Some(Role::Length), Some(Role::Content), None];
        assert_eq!([0, 3, 4, 5].map(|offset| outline.role(offset)), roles);
        let name = |offset| outline.node_at(offset).map(|id| &*outline.node(id).name);
        assert_eq!([0, 3, 4, 5].map(name), [Some("list"), Some("length"), Some("octet"), None]);
        assert_eq!(outline.rows().len(), 11);
    }

    #[test]
    fn a_long_list_starts_folded_and_opens_where_asked() {
        let mut outline = list(35_040);
        assert_eq!(outline.rows().len(), 35_041);
        let last = outline.node_at(70_080).unwrap();
        assert_eq!(outline.reveal(last), 35_042);
        outline.set_all_open(None, false);
        assert_eq!(outline.rows(), [0]);
    }
}
