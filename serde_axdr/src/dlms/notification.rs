//! What a meter sends unasked.

use super::{AttributeDescriptor, LongInvokeIdAndPriority, time};
use crate::cosem::DateTime;
use crate::{Data, OctetString};

pdu! {
    /// A push.
    pub struct DataNotification {
        /// Numbers the message, and says whether it wants an answer.
        pub long_invoke_id_and_priority: LongInvokeIdAndPriority,
        /// When it was sent, if the sender says.
        #[serde(with = "time")]
        pub date_time: Option<DateTime>,
        /// The values of the push setup's objects.
        pub notification_body: Data,
    }
}

pdu! {
    /// Acknowledges a confirmed [`DataNotification`].
    pub struct DataNotificationConfirm {
        /// Numbers the message, and says whether it wants an answer.
        pub long_invoke_id_and_priority: LongInvokeIdAndPriority,
        /// When it was sent, if the sender says.
        #[serde(with = "time")]
        pub date_time: Option<DateTime>,
    }
}

pdu! {
    /// Reports the value of one attribute.
    pub struct EventNotificationRequest {
        /// The 12 octets of a [`DateTime`].
        pub time: Option<OctetString>,
        /// The attribute.
        pub cosem_attribute_descriptor: AttributeDescriptor,
        /// Its value.
        pub attribute_value: Data,
    }
}
