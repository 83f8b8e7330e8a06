//! The invoke ids, descriptors and results that several services share.

use serde::{Deserialize, Serialize};

use crate::cosem::Obis;

/// Pairs a response with its request.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct InvokeIdAndPriority(pub u8);

impl InvokeIdAndPriority {
    /// The low four bits of `invoke_id`, confirmed and of high priority, as most clients send.
    pub const fn new(invoke_id: u8) -> Self {
        Self(0xc0 | invoke_id & 0x0f)
    }

    /// From 0 to 15.
    pub const fn invoke_id(self) -> u8 {
        self.0 & 0x0f
    }

    /// Whether a response is wanted.
    pub const fn is_confirmed(self) -> bool {
        self.0 & 0x40 != 0
    }

    /// Whether the priority is high.
    pub const fn is_high_priority(self) -> bool {
        self.0 & 0x80 != 0
    }
}

/// The wider [`InvokeIdAndPriority`] of the access service and of notifications.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct LongInvokeIdAndPriority(pub u32);

impl LongInvokeIdAndPriority {
    /// The low 24 bits.
    pub const fn invoke_id(self) -> u32 {
        self.0 & 0x00ff_ffff
    }

    /// Whether a response is wanted.
    pub const fn is_confirmed(self) -> bool {
        self.0 & 0x4000_0000 != 0
    }

    /// Whether the priority is high.
    pub const fn is_high_priority(self) -> bool {
        self.0 & 0x8000_0000 != 0
    }
}

pdu! {
    /// Names an attribute of an object.
    #[derive(Copy, Eq, Hash)]
    pub struct AttributeDescriptor {
        /// The interface class, such as 3 for a register.
        pub class_id: u16,
        /// The object's logical name.
        pub instance_id: Obis,
        /// From 1; 0 means all, and negative ones are the manufacturer's.
        pub attribute_id: i8,
    }
}

impl AttributeDescriptor {
    /// An attribute of the object with this class and logical name.
    pub const fn new(class_id: u16, instance_id: Obis, attribute_id: i8) -> Self {
        Self { class_id, instance_id, attribute_id }
    }
}

pdu! {
    /// Names a method of an object.
    #[derive(Copy, Eq, Hash)]
    pub struct MethodDescriptor {
        /// The interface class, such as 3 for a register.
        pub class_id: u16,
        /// The object's logical name.
        pub instance_id: Obis,
        /// From 1; negative ones are the manufacturer's.
        pub method_id: i8,
    }
}

impl MethodDescriptor {
    /// A method of the object with this class and logical name.
    pub const fn new(class_id: u16, instance_id: Obis, method_id: i8) -> Self {
        Self { class_id, instance_id, method_id }
    }
}

code! {
    /// The outcome of reading or writing an attribute.
    DataAccessResult {
        SUCCESS = 0 "success",
        HARDWARE_FAULT = 1 "hardware-fault",
        TEMPORARY_FAILURE = 2 "temporary-failure",
        READ_WRITE_DENIED = 3 "read-write-denied",
        OBJECT_UNDEFINED = 4 "object-undefined",
        OBJECT_CLASS_INCONSISTENT = 9 "object-class-inconsistent",
        OBJECT_UNAVAILABLE = 11 "object-unavailable",
        TYPE_UNMATCHED = 12 "type-unmatched",
        SCOPE_OF_ACCESS_VIOLATED = 13 "scope-of-access-violated",
        DATA_BLOCK_UNAVAILABLE = 14 "data-block-unavailable",
        LONG_GET_ABORTED = 15 "long-get-aborted",
        NO_LONG_GET_IN_PROGRESS = 16 "no-long-get-in-progress",
        LONG_SET_ABORTED = 17 "long-set-aborted",
        NO_LONG_SET_IN_PROGRESS = 18 "no-long-set-in-progress",
        DATA_BLOCK_NUMBER_INVALID = 19 "data-block-number-invalid",
        OTHER_REASON = 250 "other-reason",
    }
}

impl core::error::Error for DataAccessResult {}

code! {
    /// The outcome of invoking a method.
    ActionResult {
        SUCCESS = 0 "success",
        HARDWARE_FAULT = 1 "hardware-fault",
        TEMPORARY_FAILURE = 2 "temporary-failure",
        READ_WRITE_DENIED = 3 "read-write-denied",
        OBJECT_UNDEFINED = 4 "object-undefined",
        OBJECT_CLASS_INCONSISTENT = 9 "object-class-inconsistent",
        OBJECT_UNAVAILABLE = 11 "object-unavailable",
        TYPE_UNMATCHED = 12 "type-unmatched",
        SCOPE_OF_ACCESS_VIOLATED = 13 "scope-of-access-violated",
        DATA_BLOCK_UNAVAILABLE = 14 "data-block-unavailable",
        LONG_ACTION_ABORTED = 15 "long-action-aborted",
        NO_LONG_ACTION_IN_PROGRESS = 16 "no-long-action-in-progress",
        OTHER_REASON = 250 "other-reason",
    }
}
