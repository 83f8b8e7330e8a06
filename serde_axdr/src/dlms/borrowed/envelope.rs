//! The APDUs that wrap another: ciphered, or in blocks.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::de::input::Chunk;
use crate::dlms::{BlockControl, KekId, KeyId, SecurityControl};
use crate::types::wire::{ChunkVisitor, Counted, FromChunk, Storage};
use crate::{OctetString, marker};

/// The octets of a ciphered APDU: a security header, the text, and a tag if it is authenticated.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Ciphered<'a>(pub &'a [u8]);

impl<'a> Ciphered<'a> {
    /// The first octet.
    pub fn security_control(&self) -> Option<SecurityControl> {
        self.0.first().copied().map(SecurityControl::from_bits_retain)
    }

    /// The four octets after it.
    pub fn invocation_counter(&self) -> Option<u32> {
        self.0.get(1..)?.first_chunk().copied().map(u32::from_be_bytes)
    }

    /// What follows the header; `None` when there are too few octets.
    pub fn text_and_tag(&self) -> Option<(&'a [u8], Option<&'a [u8; 12]>)> {
        let rest = self.0.get(5..)?;
        match self.security_control()?.contains(SecurityControl::AUTHENTICATED) {
            true => rest.split_last_chunk().map(|(text, tag)| (text, Some(tag))),
            false => Some((rest, None)),
        }
    }
}

impl Serialize for Ciphered<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(marker::CIPHERED, &Counted(self.0))
    }
}

impl<'de: 'a, 'a> FromChunk<'de> for Ciphered<'a> {
    const EXPECTED: &'static str = "ciphered octets";

    fn from_chunk<E: de::Error>(octets: Chunk<'de, '_>) -> Result<Self, E> {
        Storage::store(octets).map(Self)
    }
}

impl<'de: 'a, 'a> Deserialize<'de> for Ciphered<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match deserializer.is_human_readable() {
            true => OctetString::deserialize(deserializer).map(|octets| Self(octets.0)),
            false => deserializer.deserialize_newtype_struct(marker::CIPHERED, ChunkVisitor::NEW),
        }
    }
}

pdu! {
    /// Any APDU, ciphered with the global or the dedicated key.
    #[derive(Copy)]
    pub struct GeneralCiphered<'a> {
        /// The sender's system title, which is part of the nonce.
        #[serde(borrow)]
        pub system_title: OctetString<&'a [u8]>,
        /// The protected APDU.
        pub ciphered_content: Ciphered<'a>,
    }
}

pdu! {
    /// Any APDU, ciphered between two parties that need not be the client and the server.
    #[derive(Copy)]
    pub struct GeneralCiphering<'a> {
        /// Pairs the response with its request.
        #[serde(borrow)]
        pub transaction_id: OctetString<&'a [u8]>,
        /// Who protected it.
        pub originator_system_title: OctetString<&'a [u8]>,
        /// Who it is for.
        pub recipient_system_title: OctetString<&'a [u8]>,
        /// When it was sent, if the sender says.
        pub date_time: OctetString<&'a [u8]>,
        /// Whatever the two parties have agreed on.
        pub other_information: OctetString<&'a [u8]>,
        /// Which key was used.
        pub key_info: Option<KeyInfo<'a>>,
        /// The protected APDU.
        pub ciphered_content: Ciphered<'a>,
    }
}

pdu! {
    /// The key of a [`GeneralCiphering`].
    #[derive(Copy)]
    pub enum KeyInfo<'a> {
        /// One that both sides hold.
        IdentifiedKey {
            /// Which one.
            key_id: KeyId,
        } = 0,
        /// One that is sent along, wrapped.
        WrappedKey {
            /// The key that wraps it.
            kek_id: KekId,
            /// The wrapped key, or the sender's part of the agreement.
            #[serde(borrow)]
            key_ciphered_data: OctetString<&'a [u8]>,
        } = 1,
        /// One that the two sides agree on.
        AgreedKey {
            /// The scheme of agreement.
            key_parameters: OctetString<&'a [u8]>,
            /// The wrapped key, or the sender's part of the agreement.
            key_ciphered_data: OctetString<&'a [u8]>,
        } = 2,
    }
}

pdu! {
    /// One block of any APDU, or an acknowledgement of blocks.
    #[derive(Copy)]
    pub struct GeneralBlockTransfer<'a> {
        /// Whether it is the last block, and the sender's window.
        pub block_control: BlockControl,
        /// The block's number, from 1.
        pub block_number: u16,
        /// The last block that the sender has received.
        pub block_number_ack: u16,
        /// This block's share of the APDU.
        #[serde(borrow)]
        pub block_data: OctetString<&'a [u8]>,
    }
}
