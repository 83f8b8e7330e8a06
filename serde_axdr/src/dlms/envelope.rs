//! APDUs that carry other APDUs: ciphered, signed, in blocks, or through a gateway.

use alloc::boxed::Box;
use alloc::vec::Vec;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{Apdu, BlockControl, KekId, KeyId, SecurityControl, borrowed};
use crate::de::input::Chunk;
use crate::types::wire::{ChunkVisitor, FromChunk};
use crate::{OctetString, marker};

/// The octets of a ciphered APDU: a security header, the text, and a tag if it is authenticated.
///
/// ```
/// use serde_axdr::dlms::{Ciphered, SecurityControl};
///
/// let ciphered = Ciphered(vec![0x20, 0, 0, 0, 7, 0xAB]);
/// assert_eq!(ciphered.security_control(), Some(SecurityControl::ENCRYPTED));
/// assert_eq!(ciphered.invocation_counter(), Some(7));
/// assert_eq!(ciphered.text_and_tag(), Some((&[0xAB][..], None)));
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Ciphered(pub Vec<u8>);

impl Ciphered {
    /// The first octet.
    pub fn security_control(&self) -> Option<SecurityControl> {
        borrowed::Ciphered(&self.0).security_control()
    }

    /// The four octets after it.
    pub fn invocation_counter(&self) -> Option<u32> {
        borrowed::Ciphered(&self.0).invocation_counter()
    }

    /// What follows the header; `None` when there are too few octets.
    pub fn text_and_tag(&self) -> Option<(&[u8], Option<&[u8; 12]>)> {
        borrowed::Ciphered(&self.0).text_and_tag()
    }
}

impl Serialize for Ciphered {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        borrowed::Ciphered(&self.0).serialize(serializer)
    }
}

impl<'de> FromChunk<'de> for Ciphered {
    const EXPECTED: &'static str = "ciphered octets";

    fn from_chunk<E: de::Error>(octets: Chunk<'de, '_>) -> Result<Self, E> {
        Ok(Self(octets.to_vec()))
    }
}

impl<'de> Deserialize<'de> for Ciphered {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match deserializer.is_human_readable() {
            true => crate::types::octets::vec::deserialize(deserializer).map(Self),
            false => deserializer.deserialize_newtype_struct(marker::CIPHERED, ChunkVisitor::NEW),
        }
    }
}

pdu! {
    /// Any APDU, ciphered with the global or the dedicated key.
    pub struct GeneralCiphered {
        /// The sender's system title, which is part of the nonce.
        pub system_title: OctetString,
        /// The protected APDU.
        pub ciphered_content: Ciphered,
    }
}

pdu! {
    /// Any APDU, ciphered between two parties that need not be the client and the server.
    pub struct GeneralCiphering {
        /// Pairs the response with its request.
        pub transaction_id: OctetString,
        /// Who protected it.
        pub originator_system_title: OctetString,
        /// Who it is for.
        pub recipient_system_title: OctetString,
        /// When it was sent, if the sender says.
        pub date_time: OctetString,
        /// Whatever the two parties have agreed on.
        pub other_information: OctetString,
        /// Which key was used.
        pub key_info: Option<KeyInfo>,
        /// The protected APDU.
        pub ciphered_content: Ciphered,
    }
}

pdu! {
    /// The key of a [`GeneralCiphering`].
    pub enum KeyInfo {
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
            key_ciphered_data: OctetString,
        } = 1,
        /// One that the two sides agree on.
        AgreedKey {
            /// The scheme of agreement.
            key_parameters: OctetString,
            /// The wrapped key, or the sender's part of the agreement.
            key_ciphered_data: OctetString,
        } = 2,
    }
}

pdu! {
    /// Any APDU, with a signature.
    pub struct GeneralSigning {
        /// Pairs the response with its request.
        pub transaction_id: OctetString,
        /// Who protected it.
        pub originator_system_title: OctetString,
        /// Who it is for.
        pub recipient_system_title: OctetString,
        /// When it was sent, if the sender says.
        pub date_time: OctetString,
        /// Whatever the two parties have agreed on.
        pub other_information: OctetString,
        /// The signed APDU.
        pub content: OctetString,
        /// The originator's signature.
        pub signature: OctetString,
    }
}

pdu! {
    /// One block of any APDU, or an acknowledgement of blocks.
    pub struct GeneralBlockTransfer {
        /// Whether it is the last block, and the sender's window.
        pub block_control: BlockControl,
        /// The block's number, from 1.
        pub block_number: u16,
        /// The last block that the sender has received.
        pub block_number_ack: u16,
        /// This block's share of the APDU.
        pub block_data: OctetString,
    }
}

pdu! {
    /// An APDU to or from a device behind a gateway.
    pub struct Gateway {
        /// The network behind the gateway.
        pub network_id: u8,
        /// The device on that network.
        pub physical_device_address: OctetString,
        /// What is passed on.
        #[serde(deserialize_with = "enclosed")]
        pub apdu: Box<Apdu>,
    }
}

fn enclosed<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Box<Apdu>, D::Error> {
    let contents = super::ber::Contents(core::marker::PhantomData);
    deserializer.deserialize_newtype_struct(marker::ENCLOSED, contents)
}
