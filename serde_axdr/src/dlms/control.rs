//! The control octets and key ids of the APDUs that carry other APDUs.

use serde::{Deserialize, Serialize};

bitflags::bitflags! {
    /// The first octet of a security header.
    #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
    pub struct SecurityControl: u8 {
        /// A tag follows the text.
        const AUTHENTICATED = 0x10;
        /// The text is ciphered.
        const ENCRYPTED = 0x20;
        /// The key is the broadcast one, not the unicast one.
        const BROADCAST_KEY = 0x40;
        /// The text is compressed.
        const COMPRESSED = 0x80;
    }
}

impl SecurityControl {
    /// The security suite: 0 and 1 have keys of 128 bits, and 2 of 256.
    pub const fn suite(self) -> u8 {
        self.bits() & 0x0f
    }
}

code! {
    /// A key that both sides hold.
    KeyId {
        GLOBAL_UNICAST_ENCRYPTION_KEY = 0 "global-unicast-encryption-key",
        GLOBAL_BROADCAST_ENCRYPTION_KEY = 1 "global-broadcast-encryption-key",
    }
}

code! {
    /// The key that wraps another.
    KekId {
        MASTER_KEY = 0 "master-key",
    }
}

/// The first octet of a general-block-transfer.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct BlockControl(pub u8);

impl BlockControl {
    /// Whether no block follows.
    pub const fn is_last_block(self) -> bool {
        self.0 & 0x80 != 0
    }

    /// Whether the next block follows without an acknowledgement.
    pub const fn is_streaming(self) -> bool {
        self.0 & 0x40 != 0
    }

    /// How many blocks the sender can receive at once.
    pub const fn window(self) -> u8 {
        self.0 & 0x3f
    }
}
