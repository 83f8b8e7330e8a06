//! The modules that come with the program.

/// A module that comes with the program.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Bundled {
    /// What the user calls it in place of a file.
    pub name: &'static str,
    /// The type of a whole message.
    pub pdu: &'static str,
    /// The ASN.1.
    pub text: &'static str,
}

/// Today's DLMS APDUs and COSEM `Data`.
pub const DLMS: Bundled =
    Bundled { name: "dlms", pdu: "Apdu", text: include_str!("../../../assets/modules/dlms.asn") };

/// The PDUs in the examples of IEC 61334-6.
pub const ANNEX_C: Bundled = Bundled {
    name: "annex-c",
    pdu: "DLMSpdu",
    text: include_str!("../../../assets/modules/annex-c.asn"),
};

/// Every module that comes with the program.
pub const BUNDLED: [Bundled; 2] = [DLMS, ANNEX_C];
