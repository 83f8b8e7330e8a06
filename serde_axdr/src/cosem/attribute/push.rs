//! Push setup: what a meter sends unasked, where to and when.

use alloc::vec::Vec;

use serde::{Deserialize, Serialize, Serializer};

use crate::cosem::{CaptureObject, Date, DateTime, Obis};
use crate::data::{Enum, tag, with};
use crate::{Data, OctetString};

structures! {
    /// An attribute that is pushed, in version 1.
    pub struct PushObject {
        /// Its interface class.
        pub class_id: u16,
        /// Its logical name.
        pub logical_name: Obis,
        /// The attribute; 0 for all of them.
        pub attribute_index: i8,
        /// The element of that attribute, counted from 1; 0 for the whole attribute.
        pub data_index: u16,
        /// Which rows, if the attribute is a profile's buffer.
        pub restriction: Restriction,
    }

    /// An attribute that is pushed, in version 2.
    pub struct PushObjectWithColumns {
        /// Its interface class.
        pub class_id: u16,
        /// Its logical name.
        pub logical_name: Obis,
        /// The attribute; 0 for all of them.
        pub attribute_index: i8,
        /// The element of that attribute, counted from 1; 0 for the whole attribute.
        pub data_index: u16,
        /// Which rows, if the attribute is a profile's buffer.
        pub restriction: Restriction,
        /// Which columns of that buffer; empty for all of them.
        pub columns: Vec<CaptureObject>,
    }

    /// The rows of a profile that are pushed.
    pub struct Restriction {
        /// What the limits are.
        pub restriction_type: RestrictionType,
        /// The first and the last row, unless there is no restriction.
        pub restriction_value: Option<(RestrictionLimit, RestrictionLimit)>,
    }

    /// Where a push goes, and how.
    pub struct SendDestinationAndMethod {
        /// The service that carries it.
        pub transport_service: TransportService,
        /// An address of that service, such as `192.0.2.1:4059` as text.
        pub destination: OctetString,
        /// Its encoding.
        pub message: MessageType,
    }

    /// A time in which the meter may push. Either end may have wildcards.
    pub struct CommunicationWindow {
        /// When it opens.
        pub start_time: DateTime,
        /// When it closes.
        pub end_time: DateTime,
    }

    /// How the wait before another try grows.
    pub struct RepetitionDelay {
        /// The first wait, in seconds.
        pub repetition_delay_min: u16,
        /// The factor from one wait to the next, in hundredths.
        pub repetition_delay_exponent: u16,
        /// The longest wait, in seconds.
        pub repetition_delay_max: u16,
    }

    /// One protection that is applied to a push.
    pub struct ProtectionParameters {
        /// Its kind.
        pub protection_type: ProtectionType,
        /// What goes into its envelope.
        pub protection_options: ProtectionOptions,
    }

    /// The fields of a general-ciphering or general-signing APDU.
    pub struct ProtectionOptions {
        /// Names the transaction.
        pub transaction_id: OctetString,
        /// Who protects it.
        pub originator_system_title: OctetString,
        /// Who it is for.
        pub recipient_system_title: OctetString,
        /// Whatever the two have agreed on.
        pub other_information: OctetString,
        /// 0 for an identified key, 1 for a wrapped one or 2 for an agreed one, and its options.
        pub key_info: (Enum, Data),
    }

    /// How far back a confirmed push goes for rows that have not been confirmed.
    pub struct ConfirmationParameters {
        /// No row before this time is sent.
        #[serde(serialize_with = "date_time")]
        pub confirmation_start_date: DateTime,
        /// No row that is older than this many seconds is sent; 0 for no limit.
        pub confirmation_interval: u32,
    }
}

/// This one time has the tag date-time, and is no octet-string.
fn date_time<S: Serializer>(time: &DateTime, serializer: S) -> Result<S::Ok, S::Error> {
    with::write_as(tag::DATE_TIME, time, serializer)
}

/// One end of a [`Restriction`].
#[crate::choice(data)]
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[repr(u8)]
pub enum RestrictionLimit {
    /// The number of a row.
    Entry(u32) = 6,
    /// A day.
    Date(Date) = 9,
    /// The number of a row, in the 16 bits that Gurux sends.
    ShortEntry(u16) = 18,
}

code! {
    /// What the limits of a [`Restriction`] are.
    RestrictionType {
        NONE = 0 "none",
        BY_DATE = 1 "by-date",
        BY_ENTRY = 2 "by-entry",
    }
}

code! {
    /// What carries a push.
    TransportService {
        TCP = 0 "tcp",
        UDP = 1 "udp",
        FTP = 2 "ftp",
        SMTP = 3 "smtp",
        SMS = 4 "sms",
        HDLC = 5 "hdlc",
        M_BUS = 6 "m-bus",
        ZIGBEE = 7 "zigbee",
    }
}

code! {
    /// How a push is encoded.
    MessageType {
        A_XDR = 0 "a-xdr",
        XML = 1 "xml",
    }
}

code! {
    /// How a push is protected.
    ProtectionType {
        AUTHENTICATION = 0 "authentication",
        ENCRYPTION = 1 "encryption",
        AUTHENTICATION_AND_ENCRYPTION = 2 "authentication-and-encryption",
        DIGITAL_SIGNATURE = 3 "digital-signature",
    }
}
