//! Packets into ordered byte streams.
