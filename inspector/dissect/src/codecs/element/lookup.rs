//! Finding an element by a name as people type it.

use iec_elements::catalog::{self, Entry};

use crate::model::text::Escaped;

/// How many of the nearest names an error lists.
const SUGGESTED: usize = 3;

/// Lower case with no white space: the standard itself prints `CP8Norm Val+Tr +Er`.
pub(super) fn key(name: &str) -> String {
    name.chars().filter(|letter| !letter.is_whitespace()).flat_map(char::to_lowercase).collect()
}

/// By its name in the standard, with or without the `CP8(n+1)` before it, or by its Rust name.
pub(super) fn find(name: &str) -> Option<&'static Entry> {
    let name = key(name);
    let name = name.trim_start_matches("cp8(n+1)").trim_start_matches("cp8(i+1)");
    catalog::find(name)
        .or_else(|| catalog::all().find(|entry| entry.rust_name().eq_ignore_ascii_case(name)))
}

/// The error for a name that is none of `known`.
pub(super) fn unknown(name: &str, mut known: Vec<&str>) -> String {
    let shown: String = name.chars().take(60).collect();
    let wanted = key(&shown);
    known.sort_by_cached_key(|known| {
        let known: String = key(known).chars().take(60).collect();
        (!known.contains(&wanted), strsim::damerau_levenshtein(&known, &wanted))
    });
    known.truncate(SUGGESTED);
    let nearest = known.join(", ");
    format!("no element is named \"{}\"; the nearest: {}", Escaped(&shown), Escaped(&nearest))
}
