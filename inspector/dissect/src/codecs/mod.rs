//! Values apart from any message: ASN.1 modules and element declarations that are read at run time,
//! and what COSEM `Data` says.

pub(crate) mod cosem;
pub mod element;
pub mod schema;
