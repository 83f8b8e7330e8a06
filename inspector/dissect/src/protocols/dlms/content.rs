//! The types that a layer's bytes can have, decoded with or without a tree.

use serde::{Deserialize, Serialize};
use serde_axdr::dlms::{
    ActionResponseWithOptionalData, Apdu, GetDataResult, ReadResult, VariableAccessSpecification,
    WriteRequest,
};
use serde_axdr::{Data, ErrorKind, trace};

use crate::codecs::cosem::LENIENT;
use crate::model::Finding;
use crate::model::text::Escaped;

/// One layer's bytes, read.
pub(super) struct Outcome {
    /// `None` when an error came before the value's end.
    pub value: Option<Decoded>,
    pub findings: Vec<Finding>,
}

macro_rules! contents {
    ($($(#[$doc:meta])* $variant:ident($type:ty),)*) => {
        /// What some bytes are taken to be.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
        pub(super) enum Content { $($(#[$doc])* $variant,)* }

        #[derive(Debug)]
        pub(super) enum Decoded { $($variant($type),)* }

        impl Content {
            /// The value at the start of `bytes`, and how many are left.
            pub(super) fn take(self, bytes: &[u8], options: serde_axdr::Options) -> serde_axdr::Result<(Decoded, usize)> {
                match self {
                    $(Self::$variant => options.take(bytes).map(|(value, rest)| (Decoded::$variant(value), rest.len())),)*
                }
            }

            fn decode(self, bytes: &[u8]) -> serde_axdr::Result<Decoded> {
                match self {
                    $(Self::$variant => serde_axdr::from_slice(bytes).map(Decoded::$variant),)*
                }
            }

            fn trace(self, bytes: &[u8]) -> (serde_axdr::Result<Decoded>, trace::Node<'_>, Vec<trace::Quirk>) {
                match self {
                    $(Self::$variant => {
                        let trace = LENIENT.trace(bytes);
                        (trace.result.map(Decoded::$variant), trace.root, trace.quirks)
                    })*
                }
            }
        }
    };
}

contents! {
    Apdu(Apdu),
    Data(Data),
    /// The values of a set or an action with a list.
    DataList(Vec<Data>),
    GetResults(Vec<GetDataResult>),
    ActionResult(ActionResponseWithOptionalData),
    ActionResults(Vec<ActionResponseWithOptionalData>),
    ReadRequest(Vec<VariableAccessSpecification>),
    /// A read request without its count.
    Variable(VariableAccessSpecification),
    ReadResults(Vec<ReadResult>),
    WriteRequest(WriteRequest),
}

impl Content {
    /// Decodes, and reports each quirk, error and leftover byte.
    pub(super) fn read(self, bytes: &[u8]) -> Outcome {
        // Only a trace lists quirks, but it costs far more memory, and most messages have none.
        match self.decode(bytes) {
            Err(error) if may_be_quirk(&error, bytes) => self.read_traced(bytes).0,
            result => self.outcome(bytes, result, &[]),
        }
    }

    /// The same, with the place of every field.
    pub(super) fn read_traced(self, bytes: &[u8]) -> (Outcome, trace::Node<'_>) {
        let (result, root, quirks) = self.trace(bytes);
        (self.outcome(bytes, result, &quirks), root)
    }

    fn outcome(
        self,
        bytes: &[u8],
        result: serde_axdr::Result<Decoded>,
        quirks: &[trace::Quirk],
    ) -> Outcome {
        let mut findings: Vec<_> =
            quirks.iter().map(|quirk| Finding::warning(quirk.offset, quirk.description)).collect();
        findings.dedup_by(|next, first| next.message == first.message);
        let value = result.or_else(|error| {
            if error.kind() == ErrorKind::TrailingBytes {
                findings.push(Finding::warning(
                    error.offset(),
                    format!("{}; they are not read", error.message()),
                ));
                return self.take(bytes, LENIENT).map(|(value, _)| value);
            }
            let (message, path) = (Escaped(error.message()), error.path());
            let message = if path.is_empty() {
                message.to_string()
            } else {
                format!("{message}, in {}", shorten(&path))
            };
            findings.push(Finding::error(error.offset(), message));
            Err(error)
        });
        Outcome { value: value.ok(), findings }
    }
}

/// A wrong length in a short envelope shows as some other error to a strict reader.
fn may_be_quirk(error: &serde_axdr::Error, bytes: &[u8]) -> bool {
    error.kind() == ErrorKind::Quirk || bytes.len() < 1 << 16
}

/// The path of a value that nests too deeply would fill the screen.
fn shorten(path: &str) -> String {
    match path.len() {
        ..=160 => path.to_owned(),
        length => format!(
            "{}…{}",
            &path[..path.floor_char_boundary(100)],
            &path[path.ceil_char_boundary(length - 40)..]
        ),
    }
}
