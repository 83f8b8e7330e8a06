//! double-long-unsigned, for an `Ipv4Addr`, as the IPv4 setup class (42) has its addresses.

use core::net::Ipv4Addr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use self::sealed::Address;
use crate::marker;

/// Called by `#[serde(with)]`.
pub fn serialize<T: Address + Serialize, S: Serializer>(
    address: &T,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    match marker::is_ours::<S::Error>() {
        true => address.to_number().serialize(serializer),
        false => address.serialize(serializer),
    }
}

/// Called by `#[serde(with)]`.
pub fn deserialize<'de, T: Address + Deserialize<'de>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    match marker::is_ours::<D::Error>() {
        true => T::Number::deserialize(deserializer).map(T::from_number),
        false => T::deserialize(deserializer),
    }
}

mod sealed {
    /// An `Ipv4Addr`, or an `Option` of one.
    pub trait Address {
        type Number: serde::Serialize + serde::de::DeserializeOwned;
        fn to_number(&self) -> Self::Number;
        fn from_number(number: Self::Number) -> Self;
    }
}

impl Address for Ipv4Addr {
    type Number = u32;

    fn to_number(&self) -> u32 {
        self.to_bits()
    }

    fn from_number(number: u32) -> Self {
        Self::from_bits(number)
    }
}

impl Address for Option<Ipv4Addr> {
    type Number = Option<u32>;

    fn to_number(&self) -> Option<u32> {
        self.map(Ipv4Addr::to_bits)
    }

    fn from_number(number: Option<u32>) -> Self {
        number.map(Ipv4Addr::from_bits)
    }
}
