//! Wrappers for the ASN.1 types that Rust has no word for.

pub(crate) mod application;
pub(crate) mod array;
pub(crate) mod ber;
pub(crate) mod big_integer;
pub(crate) mod bits;
pub mod default;
pub(crate) mod default_is;
pub(crate) mod flags;
pub(crate) mod integer;
pub(crate) mod octets;
pub(crate) mod text;
pub(crate) mod wire;
