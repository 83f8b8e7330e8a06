//! What went wrong, and where.

mod path;
#[cfg(not(feature = "alloc"))]
mod text;

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, string::String as Text, vec::Vec};
use core::fmt::{self, Write};

pub(crate) use path::Step;
use serde::de::{Expected, Unexpected};
#[cfg(not(feature = "alloc"))]
use text::Text;

/// A result with this crate's [`Error`].
pub type Result<T, E = Error> = core::result::Result<T, E>;

/// Why a value could not be encoded or decoded: a kind, an offset, the offending value and, with
/// the `alloc` feature, a path.
///
/// ```
/// # #[derive(Debug, serde::Deserialize)]
/// # struct Log { entries: Vec<u16> }
/// let error = serde_axdr::from_slice::<Log>(&[2, 0, 1, 0]).unwrap_err();
/// assert_eq!(error.kind(), serde_axdr::ErrorKind::Truncated);
/// assert_eq!((error.offset(), error.path().as_str()), (3, "entries[1]"));
/// ```
pub struct Error(Stored);

// One word keeps the successful path fast.
#[cfg(feature = "alloc")]
type Stored = Box<Details>;
#[cfg(not(feature = "alloc"))]
type Stored = Details;

struct Details {
    kind: ErrorKind,
    offset: Option<usize>,
    /// An `i128` without its alignment, so that an unboxed error stays under 128 bytes.
    value: Option<[u8; 16]>,
    message: Text,
    saw_aliases: bool,
    /// The kind that it has where fields are found by name. Elsewhere it is the type's own refusal.
    kind_by_name: ErrorKind,
    /// Innermost first.
    #[cfg(feature = "alloc")]
    path: Vec<Step>,
    #[cfg(feature = "std")]
    io: Option<std::io::Error>,
}

/// The kinds of [`Error`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input ended inside the value. More input may mend it.
    Truncated,
    /// The value ended before the input did.
    TrailingBytes,
    /// A tag names no alternative of the type.
    UnknownTag,
    /// A length is malformed, or does not fit the type or its content.
    InvalidLength,
    /// A value is outside its type.
    InvalidValue,
    /// A `Data` value has another type than the field that is to hold it.
    TypeMismatch,
    /// Values nest deeper than [`Options::max_depth`](crate::Options::max_depth).
    TooDeep,
    /// More items take no octets than [`Options::max_empty_items`](crate::Options::max_empty_items).
    TooManyEmptyItems,
    /// A known departure from the standard, which [`Options::quirks`](crate::Options::quirks) accepts.
    Quirk,
    /// The Rust type asks for something that the format cannot carry.
    Unsupported,
    /// The output slice is too small.
    BufferFull,
    /// The reader or writer failed; the error's `source` says how.
    Io,
    /// The type's own `Serialize` or `Deserialize` refused.
    Custom,
    /// No value has the OBIS code of a field, or a cell of a profile cannot be filled in.
    Missing,
    /// An OBIS code has more than one value, or it cannot be told which value or scaler it has.
    Ambiguous,
    /// A field needs a scaler that is not known, or would leave out one that is.
    Scaler,
}

impl Error {
    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Where the offending item starts in the input, or how much had been written.
    pub fn offset(&self) -> usize {
        self.0.offset.unwrap_or(0)
    }

    /// The offending tag, length or integer, when the fault is one of those.
    pub fn value(&self) -> Option<i128> {
        self.0.value.map(i128::from_ne_bytes)
    }

    /// What went wrong, without where. With no allocator it is cut at 80 bytes.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The way to the offending item, such as `get-response.result[3]`; empty for the whole value.
    /// A number after a dot is a position.
    #[cfg(feature = "alloc")]
    pub fn path(&self) -> alloc::string::String {
        path::join(&self.0.path)
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn new(kind: ErrorKind, what: fmt::Arguments<'_>) -> Self {
        let mut message = Text::default();
        // Only a broken `Display` fails here, and the kind and place still help.
        let _ = message.write_fmt(what);
        let details = Details {
            kind,
            offset: None,
            value: None,
            message,
            saw_aliases: false,
            kind_by_name: ErrorKind::Custom,
            #[cfg(feature = "alloc")]
            path: Vec::new(),
            #[cfg(feature = "std")]
            io: None,
        };
        #[cfg(feature = "alloc")]
        let details = Box::new(details);
        Self(details)
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn truncated(needed: usize, left: usize) -> Self {
        Self::new(
            ErrorKind::Truncated,
            format_args!("the input ends early: {} needed, {left} left", Octets(needed)),
        )
        .with_count(needed)
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn trailing(count: usize) -> Self {
        Self::new(ErrorKind::TrailingBytes, format_args!("{} after the value", Octets(count)))
            .with_count(count)
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn unsupported(what: &str) -> Self {
        Self::new(ErrorKind::Unsupported, format_args!("{what}"))
    }

    #[cfg(feature = "std")]
    #[cold]
    pub(crate) fn io(error: std::io::Error) -> Self {
        let mut this =
            Self::new(ErrorKind::Io, format_args!("input or output failed ({})", error.kind()));
        this.0.io = Some(error);
        this
    }

    /// Running out of input is no truncation inside contents that are all there.
    #[cold]
    pub(crate) fn overrun(mut self) -> Self {
        if self.0.kind == ErrorKind::Truncated {
            self.0.kind = ErrorKind::InvalidLength;
            return self
                .reworded(|_, f| f.write_str("the value runs past the length of its contents"));
        }
        self
    }

    /// Gives it the message that `write` makes of the one that it has.
    #[cold]
    pub(crate) fn reworded(
        mut self,
        write: impl FnOnce(&str, &mut dyn Write) -> fmt::Result,
    ) -> Self {
        let old = core::mem::take(&mut self.0.message);
        let _ = write(&old, &mut self.0.message);
        self
    }

    pub(crate) fn with_value(mut self, value: i128) -> Self {
        self.0.value = Some(value.to_ne_bytes());
        self
    }

    pub(crate) fn with_count(self, count: usize) -> Self {
        self.with_value(count as i128)
    }

    /// Gives the offset, unless something nearer to the fault already has.
    #[cold]
    #[inline(never)]
    pub(crate) fn at(mut self, offset: usize) -> Self {
        self.0.offset.get_or_insert(offset);
        self
    }

    fn of_field(kind_by_name: ErrorKind, what: fmt::Arguments<'_>) -> Self {
        let mut this = Self::new(ErrorKind::Custom, what);
        this.0.kind_by_name = kind_by_name;
        this
    }

    /// Gives a struct's complaint about a field the kind that it has in `by_obis`.
    #[cfg(feature = "data")]
    #[cold]
    pub(crate) fn by_name(mut self) -> Self {
        if self.0.kind == ErrorKind::Custom {
            self.0.kind = self.0.kind_by_name;
        }
        self
    }

    /// Starts the message with what it is about, which a path could not say with no allocator.
    #[cfg(feature = "data")]
    #[cold]
    pub(crate) fn about(self, subject: &dyn fmt::Display) -> Self {
        self.reworded(|message, f| write!(f, "{subject}: {message}"))
    }

    /// Places an error in a part that starts `offset` octets into its whole.
    #[cfg(all(feature = "data", feature = "alloc"))]
    #[cold]
    pub(crate) fn after(mut self, offset: usize) -> Self {
        self.0.offset = Some(self.offset() + offset);
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())?;
        if let Some(offset) = self.0.offset {
            write!(f, ", at byte {offset}")?;
        }
        #[cfg(feature = "alloc")]
        if !self.0.path.is_empty() {
            write!(f, " in {}", self.path())?;
        }
        Ok(())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.kind())
    }
}

impl core::error::Error for Error {
    #[cfg(feature = "std")]
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.io.as_ref().map(|error| error as _)
    }
}

impl serde::ser::Error for Error {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::new(ErrorKind::Custom, format_args!("{message}"))
    }
}

impl serde::de::Error for Error {
    #[cold]
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::new(ErrorKind::Custom, format_args!("{message}"))
    }

    #[cold]
    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        unexpected(ErrorKind::TypeMismatch, found, expected)
    }

    #[cold]
    fn invalid_value(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        unexpected(ErrorKind::InvalidValue, found, expected)
    }

    #[cold]
    fn invalid_length(length: usize, expected: &dyn Expected) -> Self {
        Self::new(ErrorKind::InvalidLength, format_args!("expected {expected}, found {length}"))
            .with_count(length)
    }

    #[cold]
    fn missing_field(name: &'static str) -> Self {
        Self::of_field(ErrorKind::Missing, format_args!("missing field `{name}`"))
    }

    #[cold]
    fn duplicate_field(name: &'static str) -> Self {
        Self::of_field(ErrorKind::Ambiguous, format_args!("duplicate field `{name}`"))
    }
}

fn unexpected(kind: ErrorKind, found: Unexpected<'_>, expected: &dyn Expected) -> Error {
    let value = match found {
        Unexpected::Unsigned(value) => i128::from(value),
        Unexpected::Signed(value) => i128::from(value),
        _ => return Error::new(kind, format_args!("expected {expected}, found {found}")),
    };
    Error::new(kind, format_args!("expected {expected}, found {value}")).with_value(value)
}

/// A count with its noun.
pub(crate) struct Octets(pub usize);

impl fmt::Display for Octets {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} octet{}", self.0, if self.0 == 1 { "" } else { "s" })
    }
}
