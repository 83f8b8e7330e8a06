//! The objects that an association can see, and what it may do with them.

use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

use crate::cosem::Obis;
use crate::data::Enum;

structures! {
    /// An object that has a logical name.
    pub struct ObjectListElement {
        /// Its interface class.
        pub class_id: u16,
        /// The version of that class.
        pub version: u8,
        /// Its logical name.
        pub logical_name: Obis,
        /// What the association may do with it.
        pub access_rights: AccessRights,
    }

    /// An object that has a short name.
    pub struct ShortNameListElement {
        /// The short name of its first attribute. It is signed: FA00 is -1536.
        pub base_name: i16,
        /// Its interface class.
        pub class_id: u16,
        /// The version of that class.
        pub version: u8,
        /// Its logical name.
        pub logical_name: Obis,
    }

    /// What an association may do with one object.
    pub struct AccessRights {
        /// With its attributes.
        pub attribute_access: Vec<AttributeAccess>,
        /// With its methods.
        pub method_access: Vec<MethodAccess>,
    }

    /// The access to one attribute.
    pub struct AttributeAccess {
        /// The attribute.
        pub attribute_id: i8,
        /// Its meaning depends on the association's version; see [`permissions`](Self::permissions).
        pub access_mode: Enum,
        /// The kinds of selective access, if it has any.
        pub access_selectors: Option<Vec<i8>>,
    }

    /// The access to one method.
    pub struct MethodAccess {
        /// The method.
        pub method_id: i8,
        /// Its meaning depends on the association's version; see [`permissions`](Self::permissions).
        pub access_mode: MethodAccessMode,
    }
}

/// The access mode of a method, as it is sent.
#[crate::choice(data)]
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[repr(u8)]
pub enum MethodAccessMode {
    /// In version 0 of the association: whether the method may be invoked.
    Boolean(bool) = 3,
    /// In later versions.
    Enum(u8) = 22,
}

bitflags::bitflags! {
    /// What an access mode allows and demands, as the bits of version 3 of the association.
    #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
    pub struct Permissions: u8 {
        /// The attribute may be read, or the method invoked.
        const READ = 0x01;
        /// The attribute may be written.
        const WRITE = 0x02;
        /// A request must be authenticated.
        const AUTHENTICATED_REQUEST = 0x04;
        /// A request must be encrypted.
        const ENCRYPTED_REQUEST = 0x08;
        /// A request must be signed.
        const SIGNED_REQUEST = 0x10;
        /// The response is authenticated.
        const AUTHENTICATED_RESPONSE = 0x20;
        /// The response is encrypted.
        const ENCRYPTED_RESPONSE = 0x40;
        /// The response is signed.
        const SIGNED_RESPONSE = 0x80;
    }
}

impl Permissions {
    /// Before version 3 the modes count through `plain` kinds of access after "none", and then
    /// through the same kinds with authentication.
    fn of(mode: u8, plain: u8, association_version: u8) -> Option<Self> {
        match association_version {
            3 => Some(Self::from_bits_retain(mode)),
            0..=2 if mode <= plain => Some(Self::from_bits_retain(mode)),
            1 | 2 if mode <= 2 * plain => {
                Some(Self::from_bits_retain(mode - plain) | Self::AUTHENTICATED_REQUEST)
            }
            _ => None,
        }
    }
}

impl AttributeAccess {
    /// What the mode means in this version of the association, which is that of the list's own
    /// element of class 15. `None` if that version has no such mode.
    ///
    /// Nothing else tells: 5 is an authenticated write in version 2, and an authenticated read in 3.
    pub fn permissions(&self, association_version: u8) -> Option<Permissions> {
        Permissions::of(self.access_mode.0, 3, association_version)
    }
}

impl MethodAccess {
    /// What the mode means in this version of the association, as for an
    /// [attribute](AttributeAccess::permissions).
    pub fn permissions(&self, association_version: u8) -> Option<Permissions> {
        let mode = match self.access_mode {
            MethodAccessMode::Boolean(allowed) => allowed.into(),
            MethodAccessMode::Enum(mode) => mode,
        };
        Permissions::of(mode, 1, association_version)
    }
}
