//! The library as its users see it.

mod adapters;
mod by_obis_fields;
mod by_obis_profiles;
mod by_obis_pushes;
mod choice;
mod choice_data;
mod cosem;
mod cosem_time;
mod cosem_time_text;
mod data_format;
mod data_raw;
mod data_tree;
mod data_tree_reader;
mod dlms_association;
mod dlms_borrowed;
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
