//! Tells the kind of a file from its first bytes.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use super::buffer::{Buffer, Stop};
use super::{pcap, pcapng};
use crate::api::Heuristics;

/// With this many bytes there is no need to wait for more.
const ENOUGH: usize = 256;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Empty,
    Gzip,
    Pcap,
    Pcapng,
    /// In UTF-16, or else in any encoding that extends ASCII.
    Text(Option<&'static Encoding>),
    Binary,
}

impl Kind {
    pub(super) fn name(self, packed: bool) -> &'static str {
        let names = match self {
            Self::Empty => ["empty", "empty, gzipped"],
            Self::Pcap => ["pcap", "pcap, gzipped"],
            Self::Pcapng => ["pcapng", "pcapng, gzipped"],
            Self::Text(_) => ["text log", "text log, gzipped"],
            Self::Gzip | Self::Binary => ["raw dump", "raw dump, gzipped"],
        };
        names[usize::from(packed)]
    }

    pub(super) fn how_read(self) -> &'static str {
        match self {
            Self::Pcap | Self::Pcapng => "a packet capture, with TCP and UDP on every port",
            Self::Text(_) => "text with bytes in hex",
            _ => "raw bytes, for it is neither pcap, pcapng nor text",
        }
    }
}

/// Looks at the first block; or, when the input is silent, at what there is if that is enough to
/// tell. With `by_line`, one short line of text is enough.
pub(super) fn identify(
    input: &mut Buffer,
    by_line: bool,
    framer: &dyn Heuristics,
) -> Result<Kind, Stop> {
    input.need_block(1)?;
    let head = input.held();
    let (kind, length) = (classify(head, framer), head.len());
    let sure = match kind {
        Kind::Empty => false,
        // The magic number of pcapng is four line endings, so its byte order has to confirm it.
        _ if head.starts_with(b"\n\r\r\n") && length < 12 => false,
        Kind::Gzip | Kind::Pcap | Kind::Pcapng => true,
        Kind::Binary => length >= 6,
        Kind::Text(_) => {
            let digits = head.iter().filter(|byte| byte.is_ascii_hexdigit()).count();
            head.iter().any(|byte| b"\r\n".contains(byte)) && digits >= if by_line { 2 } else { 4 }
        }
    };
    if !sure && length < ENOUGH {
        input.need(length + 1)?;
    }
    Ok(kind)
}

fn classify(head: &[u8], framer: &dyn Heuristics) -> Kind {
    if head.is_empty() {
        Kind::Empty
    } else if head.starts_with(&[0x1f, 0x8b, 8]) {
        Kind::Gzip
    } else if pcap::begins(head) {
        Kind::Pcap
    } else if pcapng::begins(head) {
        Kind::Pcapng
    } else if let Some(encoding) = utf16(head) {
        Kind::Text(Some(encoding))
    } else if is_text(head) && !framer.holds_checked_frame(head) {
        Kind::Text(None)
    } else {
        Kind::Binary
    }
}

fn is_plain(byte: u8) -> bool {
    matches!(byte, b' '..=b'~' | b'\t' | b'\n' | b'\r')
}

/// Every framing has control characters, and a log has few: colours, a form feed, and the zeros
/// that a crash leaves.
fn is_text(head: &[u8]) -> bool {
    let head = head.strip_prefix(b"\xef\xbb\xbf").unwrap_or(head);
    let is_control =
        |byte: u8| byte < b' ' && !is_plain(byte) && !matches!(byte, 0x0c | 0x1a | 0x1b);
    let runs = head.chunk_by(|one, next| *one == 0 && *next == 0);
    let controls = runs.filter(|run| is_control(run[0])).count();
    let plain = head.iter().filter(|byte| is_plain(**byte)).count();
    controls * 50 <= plain && plain * 8 >= head.len()
}

fn utf16(head: &[u8]) -> Option<&'static Encoding> {
    let mark = Encoding::for_bom(head).map(|(encoding, _)| encoding);
    [(UTF_16LE, 0), (UTF_16BE, 1)].into_iter().find_map(|(encoding, low)| {
        let units = head.chunks_exact(2);
        let plain = units.clone().filter(|unit| unit[1 - low] == 0 && is_plain(unit[low])).count();
        let enough = match mark == Some(encoding) {
            true => plain * 8 + 1 >= units.len(),
            false => plain >= 2 && plain * 3 >= units.len() * 2,
        };
        enough.then_some(encoding)
    })
}

/// The name of a compression that is not read.
pub(super) fn foreign_packing(head: &[u8]) -> Option<&'static str> {
    let magics: [(&[u8], _); 6] = [
        (b"PK\x03\x04", "zip"),
        (b"7z\xbc\xaf", "7z"),
        (b"\xfd7zXZ", "xz"),
        (b"\x28\xb5\x2f\xfd", "zstd"),
        (b"\x04\x22\x4d\x18", "LZ4"),
        (b"BZh", "bzip2"),
    ];
    magics.into_iter().find_map(|(magic, name)| head.starts_with(magic).then_some(name))
}
