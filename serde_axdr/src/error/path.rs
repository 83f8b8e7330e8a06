//! The path of an error, collected on the way out so that success costs nothing.
//!
//! The name lists that serde gives a format include aliases, so an index into them is a name only
//! when the list is as long as the type. The derived code states its true length in the errors
//! that it raises, which is the one place where a format can learn it.

use super::{Error, ErrorKind};

/// One step from a value to a part of it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Step {
    /// A field or an alternative.
    Name(&'static str),
    /// An item of a list.
    Index(usize),
    /// A field or an alternative with no certain name.
    Position(usize),
    /// An alternative of a plain enum, whose list of names may hold aliases.
    Variant { names: &'static [&'static str], position: u8, tag_offset: usize },
}

impl Error {
    /// Records that the error happened inside `step`, which starts at `offset`.
    #[cold]
    #[inline(never)]
    pub(crate) fn inside(self, step: Step, offset: usize) -> Self {
        #[cfg_attr(not(feature = "alloc"), expect(unused_mut))]
        let mut this = self.at(offset);
        #[cfg(feature = "alloc")]
        this.0.path.push(step);
        #[cfg(not(feature = "alloc"))]
        let _ = step;
        this
    }

    /// Replaces the names of plain enums that turn out to have aliases by positions.
    #[cold]
    #[cfg(feature = "alloc")]
    pub(crate) fn check_variants(mut self, has_aliases: impl Fn(usize) -> bool) -> Self {
        let mut known = alloc::collections::BTreeMap::new();
        for step in &mut self.0.path {
            if let Step::Variant { names, position: position @ 1.., tag_offset } = *step
                && *known.entry(names).or_insert_with(|| has_aliases(tag_offset))
            {
                *step = Step::Position(position.into());
            }
        }
        self
    }

    #[cfg(not(feature = "alloc"))]
    pub(crate) fn check_variants(self, _: impl Fn(usize) -> bool) -> Self {
        self
    }

    /// The number of fields, if this is a derived struct's complaint about too few.
    pub(crate) fn stated_fields(&self) -> Option<usize> {
        number_after(self.message(), " with ").filter(|_| self.kind() == ErrorKind::InvalidLength)
    }

    /// The number of variants, if this is a derived enum's complaint about an index.
    pub(crate) fn stated_variants(&self) -> Option<usize> {
        number_after(self.message(), "variant index 0 <= i < ")
    }

    pub(crate) fn with_aliases(mut self, seen: bool) -> Self {
        self.0.saw_aliases = seen;
        self
    }

    pub(crate) fn saw_aliases(&self) -> bool {
        self.0.saw_aliases
    }
}

fn number_after(text: &str, words: &str) -> Option<usize> {
    text.split_once(words)?.1.split([' ', ',']).next()?.parse().ok()
}

#[cfg(feature = "alloc")]
pub(super) fn join(steps: &[Step]) -> alloc::string::String {
    use alloc::format;

    let parts = steps.iter().rev().map(|step| match *step {
        Step::Name(name) => format!(".{name}"),
        Step::Index(index) => format!("[{index}]"),
        Step::Position(position) => format!(".{position}"),
        Step::Variant { names, position, .. } => match names.get(usize::from(position)) {
            Some(name) => format!(".{name}"),
            None => format!(".{position}"),
        },
    });
    let path: alloc::string::String = parts.collect();
    path.trim_start_matches('.').into()
}
