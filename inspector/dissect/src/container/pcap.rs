//! The classic pcap file.

use pcap_parser::parse_pcap_header;

use super::input::Input;
use super::records::Records;
use crate::link::Outlet;
use crate::model::limits::MAX_PACKET_BYTES;
use crate::model::{Direction, Time};
use crate::stream::Packet;

const FILE_HEADER: usize = 24;
/// After damage, a record must be this near in time to the one before.
const NEAR_SECONDS: u32 = 30 * 86_400;

pub(super) fn begins(head: &[u8]) -> bool {
    matches!(
        head,
        [0xd4, 0xc3, 0xb2, 0xa1, ..]
            | [0x4d, 0x3c, 0xb2, 0xa1, ..]
            | [0x34, 0xcd, 0xb2, 0xa1, ..]
            | [0xa1, 0xb2, 0xc3, 0xd4, ..]
            | [0xa1, 0xb2, 0x3c, 0x4d, ..]
    )
}

#[derive(Debug, Clone, Copy)]
struct Format {
    big_endian: bool,
    ticks_per_second: u32,
    record_header: usize,
    link_type: u16,
}

#[derive(Debug, Clone, Copy)]
struct Record {
    seconds: u32,
    ticks: u32,
    captured: u32,
    original: u32,
}

impl Format {
    fn read(bytes: &[u8]) -> Option<Self> {
        let (_, header) = parse_pcap_header(bytes).ok()?;
        Some(Self {
            big_endian: header.is_bigendian(),
            ticks_per_second: if header.is_nanosecond_precision() {
                1_000_000_000
            } else {
                1_000_000
            },
            record_header: if header.is_modified_format() { 24 } else { 16 },
            // The upper half says whether packets end in a frame check sequence.
            link_type: header.network.0 as u16,
        })
    }

    /// The record header at the start of `bytes`, if it can be one. The parser's own reader
    /// shows a header only with its whole packet, which is too late to doubt the length.
    fn record(self, bytes: &[u8]) -> Option<Record> {
        let header = bytes.first_chunk::<16>()?;
        let number = if self.big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
        let [seconds, ticks, captured, original] =
            std::array::from_fn(|field| number(header.as_chunks().0[field]));
        // Some writers leave the original length 0, or count a header that they add in one only.
        let lengths_agree = captured <= original.saturating_add(32) || original == 0;
        (lengths_agree
            && original.max(captured) > 0
            && captured as usize <= MAX_PACKET_BYTES
            && original < 1 << 24)
            .then_some(Record { seconds, ticks, captured, original })
    }

    /// Whether `bytes` begin with a record header, by the stricter test that follows damage.
    fn resumes(self, bytes: &[u8], near: Option<u32>) -> bool {
        begins(bytes)
            || self.record(bytes).is_some_and(|record| {
                near.is_none_or(|near| record.seconds.abs_diff(near) <= NEAR_SECONDS)
                    && record.ticks < self.ticks_per_second
                    && record.captured >= 20
                    && record.captured <= record.original
                    && record.original as usize <= MAX_PACKET_BYTES
            })
    }

    fn time(self, record: Record) -> Time {
        let seconds = i64::from(record.seconds) + i64::from(record.ticks / self.ticks_per_second);
        Time::utc(
            seconds,
            record.ticks % self.ticks_per_second * (1_000_000_000 / self.ticks_per_second),
        )
    }
}

pub(super) fn read(input: &mut Input, out: &mut Outlet) {
    let mut records = Records::new(input, out);
    // Files that were joined end to end have a header each.
    while let Some(format) = records.file_header() {
        records.packets_of(format);
    }
    records.finish();
}

impl Records<'_, '_, '_> {
    fn file_header(&mut self) -> Option<Format> {
        if !self.need(FILE_HEADER) {
            self.truncated();
            return None;
        }
        let format = Format::read(self.input.held())?;
        self.input.consume(FILE_HEADER);
        Some(format)
    }

    fn packets_of(&mut self, format: Format) {
        let mut latest = None;
        while self.need(format.record_header) && !begins(self.input.held()) {
            let Some(record) = format.record(self.input.held()) else {
                self.resynchronise(format, latest);
                continue;
            };
            let length = format.record_header + record.captured as usize;
            let whole = self.need(length);
            // A record that lost bytes would take those of the next for its own.
            let followed = self.input.has(length + 16).then(|| &self.input.held()[length..]);
            if !whole || followed.is_some_and(|next| format.record(next).is_none() && !begins(next))
            {
                let bytes = self.input.held();
                let near = Some(latest.unwrap_or(record.seconds));
                if (1..length.min(bytes.len())).any(|at| format.resumes(&bytes[at..], near)) {
                    self.resynchronise(format, near);
                    continue;
                }
            }
            latest = Some(record.seconds);
            self.packets += 1;
            let bytes = self.input.held();
            let packet = Packet {
                number: self.packets,
                time: Some(format.time(record)),
                interface: 0,
                link_type: format.link_type,
                direction: Direction::Unknown,
                bytes: &bytes[format.record_header..length.min(bytes.len())],
            };
            self.streams.accept(packet, self.out);
            if !whole {
                self.packets -= 1;
                return self.truncated();
            }
            self.input.consume(length);
        }
    }

    fn resynchronise(&mut self, format: Format, near: Option<u32>) {
        let offset = self.input.offset();
        loop {
            self.input.consume(1);
            if !self.need(format.record_header) {
                self.input.consume(self.input.held().len());
                break;
            }
            if format.resumes(self.input.held(), near) && self.is_followed(format, near) {
                break;
            }
        }
        self.report(offset, "the file is damaged");
    }

    /// Whether the record here ends where another begins, or where the input does.
    fn is_followed(&mut self, format: Format, near: Option<u32>) -> bool {
        let Some(record) = format.record(self.input.held()).filter(|_| !begins(self.input.held()))
        else {
            return true;
        };
        let length = format.record_header + record.captured as usize;
        match self.need(length + format.record_header) {
            true => format.resumes(&self.input.held()[length..], near.or(Some(record.seconds))),
            false => self.input.held().len() >= length,
        }
    }
}
