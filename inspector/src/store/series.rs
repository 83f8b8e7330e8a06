//! The readings of a capture as series. Their points are on disk, and a summary is in memory.

use std::collections::HashMap;
use std::io;
use std::mem::{Discriminant, discriminant};
use std::ops::Range;
use std::sync::Arc;

use axdr_dissect::model::{Address, Label, Quality, Reading, Record, Station, Time, Value};
use serde::{Deserialize, Serialize};

use super::spool::{self, Spool};
use super::{Capture, Task};

/// A plot subtracts and scales its numbers, which must not overflow.
const LARGEST: f64 = 1e100;
const MAX_SERIES: usize = 100_000;
/// A series writes its points out when they fill this many bytes,
const PAGE_BYTES: usize = 16 << 10;
/// and all series do when together they fill this many.
const PENDING_BYTES: usize = 32 << 20;

/// One reading of a series.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Point {
    /// The number of its message.
    pub(crate) message: u64,
    /// The time that the message gives it.
    pub(crate) time: Option<Time>,
    /// The time that the capture gives its message.
    pub(crate) captured: Option<Time>,
    /// The exact value.
    pub(crate) text: String,
    /// The nearest float, when the value is a number that a plot can place.
    pub(crate) number: Option<f64>,
    quality: u16,
}

impl Point {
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

/// The readings of one address, from one station and in one unit.
#[derive(Debug, Clone)]
pub(crate) struct Series {
    /// Who sent them; empty when the capture does not say.
    pub(crate) station: String,
    /// What was measured.
    pub(crate) address: Address,
    /// The name of its first reading.
    pub(crate) name: String,
    /// Empty unless the capture gives it.
    pub(crate) unit: &'static str,
    /// Its values are states, such as a switch's position, with nothing between them.
    pub(crate) is_state: bool,
    /// How many points it has.
    pub(crate) count: usize,
    /// How many of them are bad.
    pub(crate) bad: usize,
    /// How many are numbers.
    pub(crate) numbers: usize,
    /// How many have a time of their own.
    pub(crate) timed: usize,
    /// How many have a capture time.
    pub(crate) captured: usize,
    /// Every flag that any of them has.
    pub(crate) quality: Quality,
    /// The last in the capture.
    pub(crate) last: Point,
    /// Each page's first point, and its place in the spool.
    pages: Vec<(usize, Range<u64>)>,
    spool: Arc<Spool>,
}

impl Series {
    /// Reads some points from disk.
    pub(crate) fn points(&self, range: Range<usize>) -> io::Result<Vec<Point>> {
        let mut points = Vec::new();
        let first_page = self.pages.partition_point(|page| page.0 <= range.start).saturating_sub(1);
        for (first, place) in self.pages[first_page..].iter().take_while(|page| page.0 < range.end)
        {
            let page = self.spool.read(place.clone())?;
            let (mut rest, mut position) = (&page[..], *first);
            while !rest.is_empty() && position < range.end {
                let point;
                (point, rest) = spool::take(rest)?;
                if position >= range.start {
                    points.push(point);
                }
                position += 1;
            }
        }
        Ok(points)
    }
}

/// Every series of a capture or a message.
#[derive(Debug, Clone, Default)]
pub(crate) struct Readings {
    /// The series.
    pub(crate) series: Vec<Arc<Series>>,
    /// How many readings are in none, because there were more than 100,000 series.
    pub(crate) left_out: u64,
}

impl Capture {
    /// Gathers the series, sorted by station and address, once the capture has loaded.
    pub(crate) fn readings(&self) -> Task<Readings> {
        self.spawn(|capture, progress| {
            let mut collector = Collector::new()?;
            capture.store.scan(progress, |record| {
                let message = record.record()?;
                let dissection = capture.options().dissect(&message);
                collector.add(&message, dissection.station(), &dissection.readings())?;
                Ok(())
            })?;
            let mut readings = collector.finish()?;
            readings.series.sort_by(|a, b| (&a.station, a.address).cmp(&(&b.station, b.address)));
            Ok(readings)
        })
    }
}

/// Readings share a series only when all of this is the same.
#[derive(Debug, PartialEq, Eq, Hash)]
struct Key {
    station: Station,
    address: Address,
    unit: &'static str,
    unscaled: bool,
    shape: Shape,
}

/// What tells apart readings that an address does not.
#[derive(Debug, PartialEq, Eq, Hash)]
enum Shape {
    Any,
    /// A position means one thing only among messages with as many values.
    Among(usize),
    /// `M_ME_NC_1` and `M_ME_TF_1` are one point; a command or a normalized value is another.
    Family([u8; 4], Discriminant<Value>),
    /// A command's name has its cause: a selection or a refusal is not an execution.
    Named(Label),
}

impl Shape {
    fn of(reading: &Reading, among: usize) -> Self {
        match (reading.address, reading.name.as_bytes().first_chunk()) {
            (Address::Position(_), _) => Self::Among(among),
            (Address::Object(..), _) if reading.name.contains(' ') => {
                Self::Named(reading.name.clone())
            }
            (Address::Object(..), Some(family)) => {
                Self::Family(*family, discriminant(&reading.value))
            }
            _ => Self::Any,
        }
    }
}

/// A value as a table shows it. Octets have `0x`, so that `10` is never sixteen.
pub(crate) fn shown(value: &Value) -> String {
    match value {
        Value::Bytes(bytes) if !bytes.is_empty() => format!("0x{value}"),
        _ => value.to_string(),
    }
}

fn is_state(reading: &Reading) -> bool {
    let is_measured = reading.name.starts_with("M_ME") || reading.name.starts_with("M_IT");
    matches!(reading.value, Value::Bool(_))
        || (matches!(reading.address, Address::Object(..)) && !is_measured)
}

/// A series, and those of its points that are not yet on disk.
struct Growing {
    series: Series,
    pending: Vec<u8>,
    written: usize,
}

impl Growing {
    fn push(&mut self, point: Point) -> io::Result<()> {
        spool::put(&mut self.pending, &point)?;
        let series = &mut self.series;
        series.count += 1;
        series.bad += usize::from(point.is_bad());
        series.numbers += usize::from(point.number.is_some());
        series.timed += usize::from(point.time.is_some());
        series.captured += usize::from(point.captured.is_some());
        series.quality |= point.quality();
        series.last = point;
        if self.pending.len() >= PAGE_BYTES { self.write() } else { Ok(()) }
    }

    fn write(&mut self) -> io::Result<()> {
        if !self.pending.is_empty() {
            let place = self.series.spool.append(&std::mem::take(&mut self.pending))?;
            self.series.pages.push((self.written, place));
            self.written = self.series.count;
        }
        Ok(())
    }
}

/// Sorts readings into series.
pub(super) struct Collector {
    spool: Arc<Spool>,
    places: HashMap<Key, usize>,
    growing: Vec<Growing>,
    pending: usize,
    left_out: u64,
}

impl Collector {
    pub(super) fn new() -> io::Result<Self> {
        let spool = Arc::new(Spool::new()?);
        Ok(Self { spool, places: HashMap::new(), growing: Vec::new(), pending: 0, left_out: 0 })
    }

    /// Adds a message's readings, and returns the series that each went to.
    pub(super) fn add(
        &mut self,
        message: &Record,
        station: Station,
        readings: &[Reading],
    ) -> io::Result<Vec<Option<usize>>> {
        let mut places = Vec::with_capacity(readings.len());
        for reading in readings {
            let place = self.place(station, reading, readings.len());
            places.push(place);
            let Some(growing) = place.map(|place| &mut self.growing[place]) else {
                self.left_out += 1;
                continue;
            };
            self.pending -= growing.pending.len();
            growing.push(Point {
                message: message.index,
                time: reading.time,
                captured: message.origin.time,
                text: shown(&reading.value),
                number: reading.value.to_f64().filter(|number| number.abs() <= LARGEST),
                quality: reading.quality.bits(),
            })?;
            self.pending += growing.pending.len();
            if self.pending > PENDING_BYTES {
                self.write_all()?;
            }
        }
        Ok(places)
    }

    fn place(&mut self, station: Station, reading: &Reading, among: usize) -> Option<usize> {
        let Reading { address, unit, .. } = *reading;
        let unscaled = reading.quality.contains(Quality::UNSCALED);
        let key = Key { station, address, unit, unscaled, shape: Shape::of(reading, among) };
        if let Some(place) = self.places.get(&key) {
            return Some(*place);
        }
        let place = Some(self.growing.len()).filter(|place| *place < MAX_SERIES)?;
        let name = match key.shape {
            Shape::Among(count) if reading.name.is_empty() => format!("among {count}"),
            _ => reading.name.to_string(),
        };
        let series = Series {
            station: station.to_string(),
            address,
            name,
            unit,
            is_state: is_state(reading),
            count: 0,
            bad: 0,
            numbers: 0,
            timed: 0,
            captured: 0,
            quality: Quality::empty(),
            last: Point::default(),
            pages: Vec::new(),
            spool: Arc::clone(&self.spool),
        };
        self.growing.push(Growing { series, pending: Vec::new(), written: 0 });
        self.places.insert(key, place);
        Some(place)
    }

    fn write_all(&mut self) -> io::Result<()> {
        self.pending = 0;
        self.growing.iter_mut().try_for_each(Growing::write)
    }

    pub(super) fn finish(mut self) -> io::Result<Readings> {
        self.write_all()?;
        let series = self.growing.into_iter().map(|growing| Arc::new(growing.series)).collect();
        Ok(Readings { series, left_out: self.left_out })
    }
}

#[cfg(test)]
pub(super) mod tests {
    use axdr_dissect::model::{Class, Direction, Origin};

    use super::*;

    pub(in crate::store) fn reading(name: &'static str, value: impl Into<Value>) -> Reading {
        let (address, quality) = (Address::Object(1, 100), Quality::empty());
        Reading {
            time: None,
            address,
            class: Class::Measurement,
            subtype: 0,
            name: name.into(),
            value: value.into(),
            unit: "",
            quality,
        }
    }

    fn counts(readings: &[(&str, &str, Reading)]) -> Vec<usize> {
        let mut collector = Collector::new().unwrap();
        for (from, to, reading) in readings {
            let direction = Direction::Network(from.parse().unwrap(), to.parse().unwrap());
            let origin = Origin { direction, ..Origin::default() };
            let message = Record { origin, ..Record::default() };
            collector.add(&message, direction.into(), std::slice::from_ref(reading)).unwrap();
        }
        collector.finish().unwrap().series.iter().map(|series| series.count).collect()
    }

    #[test]
    fn a_reconnect_or_a_time_tag_continues_a_series() {
        let readings = [
            ("192.0.2.1:2404", "192.0.2.9:50000", reading("M_ME_NC_1", 1.0_f32)),
            ("192.0.2.1:2404", "192.0.2.9:50001", reading("M_ME_TF_1", 2.0_f32)),
        ];
        assert_eq!(counts(&readings), [2]);
    }

    #[test]
    fn stations_units_scalings_and_commands_stay_apart() {
        let (station, client) = ("192.0.2.1:2404", "192.0.2.9:50000");
        let plain = || reading("M_ME_NC_1", 1.0_f32);
        let readings = [
            (station, client, plain()),
            ("192.0.2.2:2404", client, plain()),
            ("192.0.2.1:2405", client, plain()),
            (station, client, Reading { unit: "V", ..plain() }),
            (station, client, Reading { quality: Quality::UNSCALED, ..plain() }),
            (station, client, reading("M_ME_NB_1", 1)),
            (station, client, reading("C_SE_NC_1 activation select", 1.0_f32)),
            (station, client, reading("C_SE_NC_1 activation execute", 1.0_f32)),
        ];
        assert_eq!(counts(&readings), [1; 8]);
    }

    #[test]
    fn points_come_back_across_pages() {
        let readings: Vec<Reading> = (0..9000).map(|value| reading("M_ME_NB_1", value)).collect();
        let mut collector = Collector::new().unwrap();
        collector.add(&Record::default(), Station::default(), &readings).unwrap();
        let series = collector.finish().unwrap().series.remove(0);
        assert!(series.pages.len() > 3);
        let texts = series.points(700..9500).unwrap().into_iter().map(|point| point.text);
        assert!(texts.eq((700..9000).map(|value| value.to_string())));
    }
}
