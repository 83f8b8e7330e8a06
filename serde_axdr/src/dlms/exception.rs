//! The exception-response.

use core::fmt;

use serde::de::{self, SeqAccess, Visitor};
use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A request that the server could not take up at all.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ExceptionResponse {
    /// Whether the service is unknown, or only not allowed now.
    pub state_error: StateError,
    /// What was wrong.
    pub service_error: ExceptionServiceError,
    /// The counter that the server expects. It is sent with
    /// [`INVOCATION_COUNTER_ERROR`](ExceptionServiceError::INVOCATION_COUNTER_ERROR), and only then.
    pub invocation_counter: Option<u32>,
}

code! {
    /// Why an [`ExceptionResponse`] was sent.
    StateError {
        SERVICE_NOT_ALLOWED = 1 "service-not-allowed",
        SERVICE_UNKNOWN = 2 "service-unknown",
    }
}

code! {
    /// What was wrong with the request. The standard has a CHOICE in which only one alternative
    /// has content; as a code, it can keep values that have no name.
    ExceptionServiceError {
        OPERATION_NOT_POSSIBLE = 1 "operation-not-possible",
        SERVICE_NOT_SUPPORTED = 2 "service-not-supported",
        OTHER_REASON = 3 "other-reason",
        PDU_TOO_LONG = 4 "pdu-too-long",
        DECIPHERING_ERROR = 5 "deciphering-error",
        INVOCATION_COUNTER_ERROR = 6 "invocation-counter-error",
    }
}

const NAME: &str = "ExceptionResponse";
const FIELDS: &[&str] = &["state-error", "service-error", "invocation-counter"];

/// The third field has no usage flag, so where it is absent it takes no octets.
impl Serialize for ExceptionResponse {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.invocation_counter.is_some()
            != (self.service_error == ExceptionServiceError::INVOCATION_COUNTER_ERROR)
        {
            return Err(serde::ser::Error::custom(
                "an invocation counter goes with invocation-counter-error, and only with it",
            ));
        }
        let mut fields = serializer.serialize_struct(NAME, FIELDS.len())?;
        fields.serialize_field(FIELDS[0], &self.state_error)?;
        fields.serialize_field(FIELDS[1], &self.service_error)?;
        match self.invocation_counter {
            Some(counter) => fields.serialize_field(FIELDS[2], &counter)?,
            None => fields.serialize_field(FIELDS[2], &())?,
        }
        fields.end()
    }
}

#[derive(Deserialize)]
#[serde(remote = "ExceptionResponse", rename_all = "kebab-case")]
struct Readable {
    state_error: StateError,
    service_error: ExceptionServiceError,
    invocation_counter: Option<u32>,
}

impl<'de> Deserialize<'de> for ExceptionResponse {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match deserializer.is_human_readable() {
            true => Readable::deserialize(deserializer),
            false => deserializer.deserialize_struct(NAME, FIELDS, ExceptionVisitor),
        }
    }
}

struct ExceptionVisitor;

impl<'de> Visitor<'de> for ExceptionVisitor {
    type Value = ExceptionResponse;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an exception-response")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<ExceptionResponse, A::Error> {
        let missing = |index| de::Error::invalid_length(index, &self);
        let state_error = fields.next_element()?.ok_or_else(|| missing(0))?;
        let service_error = fields.next_element()?.ok_or_else(|| missing(1))?;
        let invocation_counter = match service_error {
            ExceptionServiceError::INVOCATION_COUNTER_ERROR => {
                Some(fields.next_element()?.ok_or_else(|| missing(2))?)
            }
            _ => fields.next_element::<()>().map(|_| None)?,
        };
        Ok(ExceptionResponse { state_error, service_error, invocation_counter })
    }
}
