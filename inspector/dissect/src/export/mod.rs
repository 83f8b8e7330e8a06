//! Messages as text, JSON Lines and CSV.
