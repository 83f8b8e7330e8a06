//! Type names by which the wrappers tell our formats what serde's data model cannot say.
//!
//! Other binary formats ignore the names and see the wire octets as a tuple or a list.

/// What every marker starts with; no Rust type has such a name.
pub(crate) const PREFIX: &str = "$axdr:";

// A known number of octets: written as a newtype around a tuple, read as a tuple struct.
pub(crate) const OCTETS: &str = "$axdr:OCTET STRING";
pub(crate) const UNSIGNED: &str = "$axdr:unsigned INTEGER";
pub(crate) const SIGNED: &str = "$axdr:signed INTEGER";
/// Indexed by the number of unused bits in the last octet.
pub(crate) const FIXED_BITS: [&str; 8] = [
    "$axdr:bits-0",
    "$axdr:bits-1",
    "$axdr:bits-2",
    "$axdr:bits-3",
    "$axdr:bits-4",
    "$axdr:bits-5",
    "$axdr:bits-6",
    "$axdr:bits-7",
];

// Encodings that say where they end: a newtype around a list of their octets, with no count.
pub(crate) const INTEGER: &str = "$axdr:INTEGER";
pub(crate) const BITS: &str = "$axdr:BIT STRING";
pub(crate) const BER: &str = "$axdr:BER";

/// A newtype around an `Option` whose `None` stands for the default.
pub(crate) const DEFAULT: &str = "$axdr:DEFAULT";
/// A newtype around a string.
pub(crate) const VISIBLE: &str = "$axdr:VisibleString";
/// A newtype around one octet.
#[cfg(feature = "data")]
pub(crate) const ENUM: &str = "$axdr:enum";
/// The name of the `Data` enum.
pub(crate) const DATA: &str = "$axdr:Data";
/// A newtype around the octets of an encoded `Data`.
#[cfg(feature = "data")]
pub(crate) const RAW: &str = "$axdr:Raw";
/// The name of the struct `by_obis::Value`.
#[cfg(all(feature = "data", feature = "alloc"))]
pub(crate) const VALUE: &str = "$axdr:Value";
/// A newtype that is read as a pair: the rest of the input, left in place, and then its content.
pub(crate) const WITH_OCTETS: &str = "$axdr:with octets";

// Enums whose variants' indexes are tags of `Data`. Only our formats are given these names.
/// A `choice(data)` enum.
pub(crate) const BY_TAG: &str = "$axdr:by tag";
/// Stands around a field that `Data` writes with that tag, and that plain A-XDR writes as it is.
pub(crate) const WRITTEN_AS: &str = "$axdr:written as";

// Newtypes whose content is preceded by its length in octets.
/// Around the rows of a compact-array.
pub(crate) const ROWS: &str = "$axdr:rows";
/// Around the components of an association APDU.
pub(crate) const COMPONENTS: &str = "$axdr:components";
/// Around one value.
pub(crate) const CONTAINING: &str = "$axdr:containing";

// Tuple structs inside a compact-array, which take no octets of their own.
pub(crate) const BARE_ARRAY: &str = "$axdr:array";
pub(crate) const BARE_STRUCTURE: &str = "$axdr:structure";

/// A newtype around a counted octet string that some meters put a `Data` tag before.
pub(crate) const NOTIFICATION_TIME: &str = "$axdr:date-time";
/// A newtype around an APDU inside another.
pub(crate) const ENCLOSED: &str = "$axdr:enclosed";
/// A newtype around the counted octets of a ciphered APDU.
pub(crate) const CIPHERED: &str = "$axdr:ciphered";

/// The unused bits that a fixed BIT STRING's marker stands for.
#[inline]
pub(crate) fn unused_bits(name: &str) -> Option<usize> {
    FIXED_BITS.iter().position(|marker| *marker == name)
}

/// Whether the format with this error type is one of ours, or is serde's buffer around one.
#[inline]
pub(crate) fn is_ours<E>() -> bool {
    typeid::of::<E>() == typeid::of::<crate::Error>()
}
