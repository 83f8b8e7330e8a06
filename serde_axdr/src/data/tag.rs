//! The tags of `Data`, and their names.

macro_rules! tags {
    ($($constant:ident = $tag:literal $name:literal,)*) => {
        $(pub(crate) const $constant: u8 = $tag;)*

        /// The names by tag, as `choice` lists them: empty in each gap and at the end.
        pub(crate) static NAMES: [&str; 257] = {
            let mut names = [""; 257];
            $(names[$tag] = $name;)*
            names
        };

        /// The ASN.1 name of a tag.
        #[inline]
        pub(crate) fn name(tag: u8) -> Option<&'static str> {
            Some(NAMES[usize::from(tag)]).filter(|name| !name.is_empty())
        }
    };
}

tags! {
    NULL = 0 "null-data",
    ARRAY = 1 "array",
    STRUCTURE = 2 "structure",
    BOOLEAN = 3 "boolean",
    BIT_STRING = 4 "bit-string",
    I32 = 5 "double-long",
    U32 = 6 "double-long-unsigned",
    FLOATING_POINT = 7 "floating-point",
    OCTET_STRING = 9 "octet-string",
    VISIBLE_STRING = 10 "visible-string",
    GENERALIZED_TIME = 11 "generalized-time",
    UTF8_STRING = 12 "utf8-string",
    BCD = 13 "bcd",
    I8 = 15 "integer",
    I16 = 16 "long",
    U8 = 17 "unsigned",
    U16 = 18 "long-unsigned",
    COMPACT_ARRAY = 19 "compact-array",
    I64 = 20 "long64",
    U64 = 21 "long64-unsigned",
    ENUM = 22 "enum",
    F32 = 23 "float32",
    F64 = 24 "float64",
    DATE_TIME = 25 "date-time",
    DATE = 26 "date",
    TIME = 27 "time",
    DELTA_I8 = 28 "delta-integer",
    DELTA_I16 = 29 "delta-long",
    DELTA_I32 = 30 "delta-double-long",
    DELTA_U8 = 31 "delta-unsigned",
    DELTA_U16 = 32 "delta-long-unsigned",
    DELTA_U32 = 33 "delta-double-long-unsigned",
    DONT_CARE = 255 "dont-care",
}
