//! An open capture: a small index in memory, and its messages on disk.
