//! The three comparisons.
