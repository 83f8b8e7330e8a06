//! The parameters that several services share, and that hold a value.

use serde::Serialize;

use super::AttributeDescriptor;
use crate::cosem::{EntryDescriptor, RangeDescriptor};
use crate::{Data, OctetString, Result};

pdu! {
    /// Asks for a part of an attribute.
    pub struct SelectiveAccess {
        /// The kind of selection, as the class defines it.
        pub access_selector: u8,
        /// What to select.
        pub access_parameters: Data,
    }
}

impl SelectiveAccess {
    /// The rows of a profile between two values, usually times.
    pub fn by_range<V, C>(range: &RangeDescriptor<V, C>) -> Result<Self>
    where
        RangeDescriptor<V, C>: Serialize,
    {
        Ok(Self { access_selector: 1, access_parameters: Data::from_value(range)? })
    }

    /// The rows of a profile between two entry numbers.
    pub fn by_entry(entries: &EntryDescriptor) -> Result<Self> {
        Ok(Self { access_selector: 2, access_parameters: Data::from_value(entries)? })
    }
}

pdu! {
    /// An attribute, or a part of it, in a list.
    pub struct AttributeDescriptorWithSelection {
        /// The attribute.
        pub cosem_attribute_descriptor: AttributeDescriptor,
        /// The part of the attribute that is meant.
        pub access_selection: Option<SelectiveAccess>,
    }
}

pdu! {
    /// One block of a long set or action.
    pub struct DataBlock {
        /// No block follows.
        pub last_block: bool,
        /// The block's number, from 1.
        pub block_number: u32,
        /// This block's share of the encoded value.
        pub raw_data: OctetString,
    }
}
