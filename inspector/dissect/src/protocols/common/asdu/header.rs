//! The data unit identifier, and the walk over the objects that follow it.

use super::object::Object;
use super::types::Type;
use crate::model::Sizes;

/// The offset of the cause of transmission, after the type and the structure qualifier.
pub(super) const CAUSE: usize = 2;

#[derive(Debug, Clone, Copy)]
pub(super) struct Header {
    pub(super) type_id: u8,
    /// SQ: only the first object has an address, and the others count up from it.
    pub(super) sequence: bool,
    pub(super) count: u8,
    pub(super) cause: u8,
    pub(super) negative: bool,
    pub(super) test: bool,
    pub(super) originator: Option<u8>,
    pub(super) common_address: u16,
    pub(super) sizes: Sizes,
}

fn little_endian(octets: &[u8]) -> u32 {
    octets.iter().rfold(0, |value, octet| value << 8 | u32::from(*octet))
}

pub(super) fn length(sizes: Sizes) -> usize {
    CAUSE + usize::from(sizes.cot) + usize::from(sizes.common_address)
}

impl Header {
    pub(super) fn read(bytes: &[u8], sizes: Sizes) -> Option<Self> {
        let (start, address) = bytes.get(..length(sizes))?.split_at(CAUSE + usize::from(sizes.cot));
        let &[type_id, qualifier, cause, ref originator @ ..] = start else { return None };
        Some(Self {
            type_id,
            sequence: qualifier & 0x80 != 0,
            count: qualifier & 0x7f,
            cause: cause & 0x3f,
            negative: cause & 0x40 != 0,
            test: cause & 0x80 != 0,
            originator: originator.first().copied(),
            common_address: little_endian(address) as u16,
            sizes,
        })
    }

    /// `None` for a cause that the standards keep in reserve.
    pub(super) fn cause_name(&self) -> Option<&'static str> {
        macro_rules! groups {
            ($prefix:literal: $($group:literal)+) => { [$(concat!($prefix, $group)),+] };
        }
        const INTERROGATED: [&str; 16] =
            groups!("interrogated in group ": 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16);
        const COUNTERS: [&str; 4] = groups!("counters requested in group ": 1 2 3 4);
        Some(match usize::from(self.cause) {
            1 => "periodic",
            2 => "background scan",
            3 => "spontaneous",
            4 => "initialized",
            5 => "request",
            6 => "activation",
            7 => "activation confirmation",
            8 => "deactivation",
            9 => "deactivation confirmation",
            10 => "activation termination",
            11 => "result of a remote command",
            12 => "result of a local command",
            13 => "file transfer",
            20 => "interrogated",
            cause @ 21..=36 => INTERROGATED[cause - 21],
            37 => "counters requested",
            cause @ 38..=41 => COUNTERS[cause - 38],
            44 => "unknown type",
            45 => "unknown cause",
            46 => "unknown common address",
            47 => "unknown object address",
            48.. => "private cause",
            _ => return None,
        })
    }

    pub(super) fn objects<'a>(&self, of: &'static Type, bytes: &'a [u8]) -> Objects<'a> {
        Objects { header: *self, of, bytes, offset: length(self.sizes), done: 0, address: 0 }
    }
}

/// The objects that are complete.
pub(super) struct Objects<'a> {
    header: Header,
    of: &'static Type,
    bytes: &'a [u8],
    /// Where the next one starts.
    pub(super) offset: usize,
    /// How many there were so far.
    pub(super) done: u8,
    address: u32,
}

impl<'a> Iterator for Objects<'a> {
    type Item = Object<'a>;

    #[inline]
    fn next(&mut self) -> Option<Object<'a>> {
        if self.done == self.header.count {
            return None;
        }
        let implied = self.header.sequence && self.done > 0;
        let width = if implied { 0 } else { usize::from(self.header.sizes.ioa) };
        let (address, rest) = self.bytes[self.offset..].split_at_checked(width)?;
        let (elements, rest) = rest.split_at_checked(self.of.octets)?;
        let data = match elements.last() {
            Some(length) if self.of.has_data() => rest.get(..usize::from(*length))?,
            _ => &[],
        };
        self.address = if implied { self.address.wrapping_add(1) } else { little_endian(address) };
        let (start, offset) = (self.offset, self.offset + width);
        self.offset = offset + elements.len() + data.len();
        self.done += 1;
        Some(Object { of: self.of, address: self.address, start, offset, elements, data })
    }
}
