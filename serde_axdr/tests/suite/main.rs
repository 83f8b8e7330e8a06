//! The library as its users see it.

mod choice;
mod cosem;
mod cosem_time;
mod data_format;
mod data_tree;
mod dlms_association;
mod dlms_envelopes;
mod dlms_services;
mod errors;
mod limits;
mod mapping;
mod properties;
mod standard;
mod support;
mod trace;
mod untagged;
mod wrappers;
