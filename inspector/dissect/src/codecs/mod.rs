//! Types that are known only at run time: ASN.1 modules and element declarations.

pub mod element;
pub mod schema;
