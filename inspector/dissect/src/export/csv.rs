//! CSV: one row for each reading.

use std::io::{self, Write};
use std::net::SocketAddr;

use csv::{ByteRecord, ErrorKind, WriterBuilder};

use super::{BUFFER, Memo, append};
use crate::message::{Direction, Message, Report};
use crate::reading::{Address, Quality};
use crate::text::is_control;
use crate::time::Time;
use crate::tree::Value;

const COLUMNS: [&str; 13] = [
    "time",
    "address",
    "value",
    "unit",
    "quality",
    "name",
    "common_address",
    "ioa",
    "message",
    "capture_time",
    "source",
    "kind",
    "status",
];

#[derive(Debug)]
pub(super) struct Table<W: Write> {
    out: csv::Writer<W>,
    started: bool,
    row: ByteRecord,
    cell: String,
    kind: String,
    time: Memo<Time>,
    capture_time: Memo<Time>,
    quality: Memo<Quality>,
    source: Memo<SocketAddr>,
}

impl<W: Write> Table<W> {
    pub(super) fn new(out: W) -> Self {
        Self {
            out: WriterBuilder::new().buffer_capacity(BUFFER).from_writer(out),
            started: false,
            row: ByteRecord::new(),
            cell: String::new(),
            kind: String::new(),
            time: Memo::default(),
            capture_time: Memo::default(),
            quality: Memo::default(),
            source: Memo::default(),
        }
    }

    /// Writes the header, once.
    pub(super) fn start(&mut self) -> io::Result<()> {
        match std::mem::replace(&mut self.started, true) {
            true => Ok(()),
            false => self.out.write_record(COLUMNS).map_err(io_error),
        }
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    pub(super) fn write(&mut self, message: &Message, report: &Report) -> io::Result<()> {
        self.start()?;
        if report.readings.is_empty() {
            return Ok(());
        }
        let Self { row, cell, .. } = self;
        let mut index = itoa::Buffer::new();
        let source = match message.origin.direction {
            Direction::Unknown => "",
            Direction::Sent => "TX",
            Direction::Received => "RX",
            Direction::Network(source, _) => self.source.show(Some(source)),
        };
        let of_message = [
            index.format(message.index),
            self.capture_time.show(message.origin.time),
            source,
            text_cell(&mut self.kind, &report.kind),
            report.status().name(),
        ];

        let (mut common, mut object) = (itoa::Buffer::new(), itoa::Buffer::new());
        for reading in &report.readings {
            row.clear();
            row.push_field(self.time.show(reading.time).as_bytes());
            cell.clear();
            let iec = if let Address::Object(common_address, ioa) = reading.address {
                let parts = [common.format(common_address), object.format(ioa)];
                cell.extend([parts[0], "/", parts[1]]);
                parts
            } else {
                append(cell, reading.address);
                ["", ""]
            };
            row.push_field(cell.as_bytes());
            row.push_field(value_cell(cell, &reading.value).as_bytes());
            row.push_field(text_cell(cell, reading.unit).as_bytes());
            row.push_field(self.quality.show(Some(reading.quality)).as_bytes());
            row.push_field(text_cell(cell, &reading.name).as_bytes());
            row.extend(iec);
            row.extend(of_message);
            self.out.write_byte_record(row).map_err(io_error)?;
        }
        Ok(())
    }
}

/// Keeps the kind of an I/O error, by which the caller knows a closed pipe.
fn io_error(error: csv::Error) -> io::Error {
    match error.into_kind() {
        ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}

/// Octets and bits get a prefix, or a spreadsheet would take `0010` and `1e10` for decimal numbers.
fn value_cell<'a>(cell: &'a mut String, value: &'a Value) -> &'a str {
    cell.clear();
    match value {
        Value::Text(text) => return text_cell(cell, text),
        Value::Name(name) => return text_cell(cell, name),
        Value::Bytes(bytes) if !bytes.is_empty() => cell.push_str("0x"),
        Value::Bits(bits) if !bits.is_empty() => cell.push_str("0b"),
        Value::F32(f32::NEG_INFINITY) | Value::F64(f64::NEG_INFINITY) => cell.push('\''),
        _ => {}
    }
    append(cell, value);
    cell
}

/// Escapes controls, and puts an apostrophe before what a spreadsheet would run as a formula.
fn text_cell<'a>(cell: &'a mut String, text: &'a str) -> &'a str {
    let is_word = |byte: u8| byte.is_ascii_alphanumeric() | (byte == b'_') | (byte == b' ');
    if text.bytes().fold(true, |words, byte| words & is_word(byte)) {
        return text;
    }
    cell.clear();
    // Where the cell starts for a spreadsheet. Many locales also split at a semicolon.
    let mut start = Some(0);
    for character in text.chars() {
        if let (Some(start), '=' | '+' | '-' | '@' | '＝' | '＋' | '－' | '＠') = (start, character)
        {
            cell.insert(start, '\'');
        }
        match is_control(character) {
            true => cell.extend(character.escape_default()),
            false => cell.push(character),
        }
        if character == ';' {
            start = Some(cell.len());
        } else if !(character.is_whitespace() || character == '"') {
            start = None;
        }
    }
    cell
}
