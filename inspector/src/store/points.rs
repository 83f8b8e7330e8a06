//! The points of one series: in pages on disk, and the latest in memory.

use std::io;
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use axdr_dissect::model::{Label, Quality, Time, Value};
use serde::{Deserialize, Serialize};

use super::spool::{self, Spool};

/// A plot subtracts and scales its numbers, which must not overflow.
const LARGEST: f64 = 1e100;
/// Points are written out when they fill this many bytes.
const PAGE_BYTES: usize = 16 << 10;

/// One reading of a series.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Point {
    /// The number of its message.
    pub(crate) message: u64,
    /// The time that the message gives it.
    pub(crate) time: Option<Time>,
    /// The time that the capture gives its message.
    pub(crate) captured: Option<Time>,
    #[serde(with = "StoredValue")]
    pub(super) value: Value,
    pub(super) quality: u16,
}

/// A value's own `Serialize` is for JSON, and cannot be read back.
#[derive(Serialize, Deserialize)]
#[serde(remote = "Value")]
enum StoredValue {
    None,
    Bool(bool),
    Integer(i128),
    Decimal(i128, i8),
    F32(f32),
    F64(f64),
    Name(Label),
    Text(String),
    Bytes(Vec<u8>),
    Bits(String),
    Time(Time),
}

impl Point {
    /// The exact value.
    pub(crate) fn text(&self) -> String {
        shown(&self.value)
    }

    /// The nearest float, when the value is a number that a plot can place.
    pub(crate) fn number(&self) -> Option<f64> {
        self.value.to_f64().filter(|number| number.abs() <= LARGEST)
    }

    /// Empty when the value is good.
    pub(crate) fn quality(&self) -> Quality {
        Quality::from_bits_retain(self.quality)
    }

    /// Whether the sender doubts it.
    pub(crate) fn is_bad(&self) -> bool {
        is_bad(self.quality())
    }
}

/// Whether the sender doubts a reading. A missing scaler or key is a doubt about a whole series.
pub(crate) fn is_bad(quality: Quality) -> bool {
    !(quality - Quality::UNSCALED - Quality::UNVERIFIED).is_empty()
}

/// A value as a table shows it. Octets have `0x`, so that `10` is never sixteen.
pub(crate) fn shown(value: &Value) -> String {
    match value {
        Value::Bytes(bytes) if !bytes.is_empty() => format!("0x{value}"),
        _ => value.to_string(),
    }
}

/// One thread appends while others read. A point never changes its position.
#[derive(Debug)]
pub(super) struct Points {
    spool: Arc<Spool>,
    pages: Mutex<Pages>,
}

#[derive(Debug, Default)]
struct Pages {
    /// Each page's first point, and its place in the spool.
    written: Vec<(usize, Range<u64>)>,
    /// The first point that is on no page.
    first_pending: usize,
    pending: Vec<u8>,
    count: usize,
}

impl Pages {
    fn write(&mut self, spool: &Spool) -> io::Result<()> {
        if !self.pending.is_empty() {
            self.written.push((self.first_pending, spool.append(&self.pending)?));
            (self.first_pending, self.pending) = (self.count, Vec::new());
        }
        Ok(())
    }
}

impl Points {
    pub(super) fn new(spool: Arc<Spool>) -> Self {
        Self { spool, pages: Mutex::default() }
    }

    fn pages(&self) -> MutexGuard<'_, Pages> {
        self.pages.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Returns by how many bytes that changed what it holds in memory.
    pub(super) fn push(&self, point: &Point) -> io::Result<isize> {
        let pages = &mut *self.pages();
        let before = pages.pending.len();
        spool::put(&mut pages.pending, point)?;
        pages.count += 1;
        if pages.pending.len() >= PAGE_BYTES {
            pages.write(&self.spool)?;
        }
        Ok(pages.pending.len().cast_signed() - before.cast_signed())
    }

    /// Writes out what it holds in memory.
    pub(super) fn flush(&self) -> io::Result<()> {
        self.pages().write(&self.spool)
    }

    pub(super) fn read(&self, range: Range<usize>) -> io::Result<Vec<Point>> {
        // Copied, so that the disk is not read while the writer waits.
        let (written, first_pending, pending) = {
            let Pages { written, first_pending, pending, .. } = &*self.pages();
            let from = written.partition_point(|page| page.0 <= range.start).saturating_sub(1);
            let to = written.partition_point(|page| page.0 < range.end).max(from);
            (written[from..to].to_vec(), *first_pending, pending.clone())
        };
        let mut points = Vec::new();
        let mut take = |first: usize, mut rest: &[u8]| -> io::Result<()> {
            for position in first..range.end {
                if rest.is_empty() {
                    break;
                }
                let point;
                (point, rest) = spool::take(rest)?;
                points.extend((position >= range.start).then_some(point));
            }
            Ok(())
        };
        for (first, place) in written {
            take(first, &self.spool.read(place)?)?;
        }
        take(first_pending, &pending)?;
        Ok(points)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn points_come_back_from_pages_and_from_memory() {
        let points = Points::new(Arc::new(Spool::new().unwrap()));
        for value in 0..9000 {
            points.push(&Point { value: value.into(), ..Point::default() }).unwrap();
        }
        assert!(points.pages().written.len() > 2 && !points.pages().pending.is_empty());
        for range in [700..9500, 0..3, 8990..8995, 9000..9001] {
            let texts = points.read(range.clone()).unwrap().into_iter().map(|point| point.text());
            assert!(texts.eq((range.start..range.end.min(9000)).map(|value| value.to_string())));
        }
    }

    #[test]
    fn every_kind_of_value_is_kept_exactly() {
        let values = [
            Value::Decimal(u64::MAX.into(), -3),
            Value::F32(0.1),
            Value::Bytes(vec![0x10]),
            Value::Text("a".into()),
            Value::Name("on".into()),
            Time::utc(1, 5).into(),
        ];
        let points = Points::new(Arc::new(Spool::new().unwrap()));
        for value in values {
            points.push(&Point { value, ..Point::default() }).unwrap();
        }
        let texts: Vec<_> = points.read(0..6).unwrap().iter().map(Point::text).collect();
        let time = "1970-01-01T00:00:01.000000005Z";
        assert_eq!(texts, ["18446744073709551.615", "0.1", "0x10", "\"a\"", "on", time]);
    }
}
