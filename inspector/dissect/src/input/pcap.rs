//! The classic pcap file.

use pcap_parser::parse_pcap_header;

use super::buffer::{Buffer, Stop};
use super::network::Packet;
use super::packets::Packets;
use super::{Container, Reader};
use crate::api::Sink;
use crate::model::limits::MAX_PACKET_BYTES;
use crate::model::{Direction, Time};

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

/// What comes next in the file.
#[derive(Debug, Clone, Copy, Default)]
enum Expected {
    /// Files that were joined end to end have a header each.
    #[default]
    FileHeader,
    /// A record, after one of this time.
    Record { format: Format, latest: Option<u32> },
    /// Anything, after damage that began at `offset`. `near` is about the time of the next record.
    Resumption { format: Format, latest: Option<u32>, near: Option<u32>, offset: u64 },
}

#[derive(Debug, Default)]
pub(super) struct Pcap {
    packets: Packets,
    expected: Expected,
}

impl Reader for Pcap {
    fn step(&mut self, input: &mut Buffer, out: &mut dyn Sink) -> Result<(), Stop> {
        self.expected = match self.expected {
            Expected::FileHeader => {
                Expected::Record { format: self.file_header(input, out)?, latest: None }
            }
            Expected::Record { format, latest } => self.record(format, latest, input, out)?,
            Expected::Resumption { format, latest, near, offset } => {
                resynchronise(format, near, input)?;
                self.packets.report(offset, "the file is damaged", input, out);
                Expected::Record { format, latest }
            }
        };
        Ok(())
    }

    fn idle(&mut self, out: &mut dyn Sink) {
        self.packets.network.idle(out);
    }

    fn finish(&mut self, out: &mut dyn Sink) -> Option<Container> {
        self.packets.network.finish(out);
        None
    }
}

impl Pcap {
    fn file_header(&mut self, input: &mut Buffer, out: &mut dyn Sink) -> Result<Format, Stop> {
        if !input.need(FILE_HEADER)? {
            self.packets.truncated(input, out);
            return Err(Stop::Done);
        }
        let format = Format::read(input.held()).ok_or(Stop::Done)?;
        input.consume(FILE_HEADER);
        Ok(format)
    }

    fn record(
        &mut self,
        format: Format,
        latest: Option<u32>,
        input: &mut Buffer,
        out: &mut dyn Sink,
    ) -> Result<Expected, Stop> {
        if !input.need(format.record_header)? || begins(input.held()) {
            return Ok(Expected::FileHeader);
        }
        let damaged = |input: &mut Buffer, near| {
            let offset = input.offset();
            input.consume(1);
            Ok(Expected::Resumption { format, latest, near, offset })
        };
        let Some(record) = format.record(input.held()) else { return damaged(input, latest) };
        let length = format.record_header + record.captured as usize;
        let whole = input.need(length)?;
        // A record that lost bytes would take those of the next for its own.
        let followed = input.has(length + 16)?.then(|| &input.held()[length..]);
        let bytes = input.held();
        if !whole || followed.is_some_and(|next| format.record(next).is_none() && !begins(next)) {
            let near = Some(latest.unwrap_or(record.seconds));
            if (1..length.min(bytes.len())).any(|at| format.resumes(&bytes[at..], near)) {
                return damaged(input, near);
            }
        }
        let packet = Packet {
            number: self.packets.count + 1,
            time: Some(format.time(record)),
            interface: 0,
            link_type: format.link_type,
            direction: Direction::Unknown,
            bytes: &bytes[format.record_header..length.min(bytes.len())],
        };
        self.packets.network.accept(packet, out);
        if !whole {
            self.packets.truncated(input, out);
            return Err(Stop::Done);
        }
        self.packets.count += 1;
        input.consume(length);
        Ok(Expected::Record { format, latest: Some(record.seconds) })
    }
}

/// Passes over bytes up to the next sound record, or to the end.
fn resynchronise(format: Format, near: Option<u32>, input: &mut Buffer) -> Result<(), Stop> {
    while input.need(format.record_header)? {
        if format.resumes(input.held(), near) && is_followed(format, near, input)? {
            return Ok(());
        }
        input.consume(1);
    }
    input.consume_held();
    Ok(())
}

/// Whether the record here ends where another begins, or where the input does.
fn is_followed(format: Format, near: Option<u32>, input: &mut Buffer) -> Result<bool, Stop> {
    let Some(record) = format.record(input.held()).filter(|_| !begins(input.held())) else {
        return Ok(true);
    };
    let length = format.record_header + record.captured as usize;
    Ok(match input.need(length + format.record_header)? {
        true => format.resumes(&input.held()[length..], near.or(Some(record.seconds))),
        false => input.held().len() >= length,
    })
}
