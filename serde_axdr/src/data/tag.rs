//! The tags of `Data`, and what each says about its content.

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

/// The size of a value's content, where the tag alone gives it.
#[inline]
pub(crate) fn size(tag: u8) -> Option<usize> {
    Some(match tag {
        NULL | DONT_CARE => 0,
        BOOLEAN | BCD | I8 | U8 | ENUM | DELTA_I8 | DELTA_U8 => 1,
        I16 | U16 | DELTA_I16 | DELTA_U16 => 2,
        I32 | U32 | DELTA_I32 | DELTA_U32 | F32 | FLOATING_POINT | TIME => 4,
        DATE => 5,
        I64 | U64 | F64 => 8,
        DATE_TIME => 12,
        _ => return None,
    })
}

/// The integer type whose content a value of this type has.
#[inline]
pub(crate) fn integer_type(tag: u8) -> Option<u8> {
    Some(match tag {
        I8 | I16 | I32 | I64 | U8 | U16 | U32 | U64 => tag,
        BCD | DELTA_I8 => I8,
        DELTA_I16 => I16,
        DELTA_I32 => I32,
        ENUM | DELTA_U8 => U8,
        DELTA_U16 => U16,
        DELTA_U32 => U32,
        _ => return None,
    })
}

/// Whether a value is an integer. An enum, a bcd and a delta are not.
#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn is_integer(tag: u8) -> bool {
    integer_type(tag) == Some(tag)
}

/// Whether a value has an integer's content and is no number: a delta or a bcd.
#[inline]
pub(crate) fn is_coded(tag: u8) -> bool {
    matches!(tag, BCD | DELTA_I8..=DELTA_U32)
}
