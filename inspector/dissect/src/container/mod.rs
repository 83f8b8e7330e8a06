//! Files, told apart by content, into runs of bytes.
