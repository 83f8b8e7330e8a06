//! `#[serde(with)]` for an OCTET STRING that is empty or holds a date-time.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::cosem::DateTime;
use crate::de::input::Chunk;
use crate::marker;
use crate::types::wire::{ChunkVisitor, Counted, FromChunk};

pub(super) fn serialize<S: Serializer>(
    time: &Option<DateTime>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    if serializer.is_human_readable() {
        return time.serialize(serializer);
    }
    let octets = time.map(DateTime::to_bytes);
    serializer.serialize_newtype_struct(
        marker::NOTIFICATION_TIME,
        &Counted(octets.as_slice().as_flattened()),
    )
}

pub(super) fn deserialize<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Option<DateTime>, D::Error> {
    match deserializer.is_human_readable() {
        true => Option::deserialize(deserializer),
        false => {
            deserializer.deserialize_newtype_struct(marker::NOTIFICATION_TIME, ChunkVisitor::NEW)
        }
    }
}

impl<'de> FromChunk<'de> for Option<DateTime> {
    const EXPECTED: &'static str = "a date-time of 12 octets, or none";

    fn from_chunk<E: de::Error>(octets: Chunk<'de, '_>) -> Result<Self, E> {
        match octets[..].try_into() {
            Ok(octets) => Ok(Some(DateTime::from_bytes(octets))),
            Err(_) if octets.is_empty() => Ok(None),
            Err(_) => Err(E::invalid_length(octets.len(), &Self::EXPECTED)),
        }
    }
}
