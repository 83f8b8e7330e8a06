//! Readings sorted into series as they arrive.

use std::io;
use std::ops::Range;
use std::sync::Arc;

use axdr_dissect::model::{Address, Class, Quality, Reading, Record, Station};
use foldhash::HashMap;

use super::points::{Point, Points};
use super::spool::Spool;

const MAX_SERIES: usize = 100_000;
/// All series write their points out when together they hold this many bytes in memory.
const PENDING_BYTES: isize = 32 << 20;

/// The readings of one address, from one station and in one unit, as they were at one moment.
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
    /// Only measurements have values between their points.
    pub(crate) class: Class,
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
    points: Arc<Points>,
}

impl Series {
    /// Reads some of its points.
    pub(crate) fn points(&self, range: Range<usize>) -> io::Result<Vec<Point>> {
        self.points.read(range.start..range.end.min(self.count))
    }

    /// Whether both are one series, perhaps at two moments.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.points, &other.points)
    }

    fn count_in(&mut self, point: Point) {
        self.count += 1;
        self.bad += usize::from(point.is_bad());
        self.numbers += usize::from(point.number().is_some());
        self.timed += usize::from(point.time.is_some());
        self.captured += usize::from(point.captured.is_some());
        self.quality |= point.quality();
        self.last = point;
    }
}

/// Every series of a capture or a message.
#[derive(Debug, Clone, Default)]
pub(crate) struct Readings {
    /// The series. One that has not grown is the same `Arc` in a later copy.
    pub(crate) series: Vec<Arc<Series>>,
    /// How many readings are in none, because there were more than 100,000 series.
    pub(crate) left_out: u64,
}

/// Readings share a series only when all of this is the same.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    /// A place in [`Collector::stations`].
    station: usize,
    address: Address,
    class: Class,
    subtype: u32,
    unit: &'static str,
    unscaled: bool,
    /// A position means one thing only among messages with as many values.
    among: Option<usize>,
}

/// Sorts readings into series.
#[derive(Debug)]
pub(super) struct Collector {
    spool: Arc<Spool>,
    /// Numbered, so that a station is hashed once for a record and not for each reading.
    stations: HashMap<Station, usize>,
    places: HashMap<Key, usize>,
    readings: Readings,
    pending: isize,
}

impl Collector {
    pub(super) fn new() -> io::Result<Self> {
        let (stations, places, readings) = Default::default();
        Ok(Self { spool: Arc::new(Spool::new()?), stations, places, readings, pending: 0 })
    }

    /// The series so far, in the order in which they began.
    pub(super) fn readings(&self) -> Readings {
        self.readings.clone()
    }

    /// Adds a record's readings, and returns the series that each went to.
    pub(super) fn add(
        &mut self,
        record: &Record,
        station: Station,
        readings: &[Reading],
    ) -> io::Result<Vec<Option<usize>>> {
        let number = self.stations.get(&station).copied().unwrap_or(self.stations.len());
        let mut places = Vec::with_capacity(readings.len());
        for reading in readings {
            let Reading { address, class, subtype, unit, quality, .. } = *reading;
            let among = matches!(address, Address::Position(_)).then_some(readings.len());
            let unscaled = quality.contains(Quality::UNSCALED);
            let key = Key { station: number, address, class, subtype, unit, unscaled, among };
            let place =
                self.places.get(&key).copied().or_else(|| self.begin(key, station, reading));
            places.push(place);
            match place {
                Some(place) => self.extend(place, record, reading)?,
                None => self.readings.left_out += 1,
            }
        }
        Ok(places)
    }

    /// Starts a series with no points, if there is room for one.
    fn begin(&mut self, key: Key, station: Station, first: &Reading) -> Option<usize> {
        let place = Some(self.readings.series.len()).filter(|place| *place < MAX_SERIES)?;
        let name = match key.among {
            Some(count) if first.name.is_empty() => format!("among {count}"),
            _ => first.name.to_string(),
        };
        self.readings.series.push(Arc::new(Series {
            station: station.to_string(),
            address: key.address,
            name,
            unit: key.unit,
            class: key.class,
            count: 0,
            bad: 0,
            numbers: 0,
            timed: 0,
            captured: 0,
            quality: Quality::empty(),
            last: Point::default(),
            points: Arc::new(Points::new(Arc::clone(&self.spool))),
        }));
        self.stations.insert(station, key.station);
        self.places.insert(key, place);
        Some(place)
    }

    fn extend(&mut self, place: usize, record: &Record, reading: &Reading) -> io::Result<()> {
        let point = Point {
            message: record.index,
            time: reading.time,
            captured: record.origin.time,
            value: reading.value.clone(),
            quality: reading.quality.bits(),
        };
        // A copy that a view holds stays as it was.
        let series = Arc::make_mut(&mut self.readings.series[place]);
        self.pending += series.points.push(&point)?;
        series.count_in(point);
        if self.pending > PENDING_BYTES { self.flush() } else { Ok(()) }
    }

    /// Writes out the points that are in memory.
    pub(super) fn flush(&mut self) -> io::Result<()> {
        self.pending = 0;
        self.readings.series.iter().try_for_each(|series| series.points.flush())
    }
}

#[cfg(test)]
pub(super) mod tests {
    use axdr_dissect::model::{Direction, Value};

    use super::*;

    pub(in crate::store) fn reading(name: &'static str, value: impl Into<Value>) -> Reading {
        Reading {
            time: None,
            address: Address::Object(1, 100),
            class: Class::Measurement,
            subtype: 0,
            name: name.into(),
            value: value.into(),
            unit: "",
            quality: Quality::empty(),
        }
    }

    fn counts(readings: &[(&str, &str, Reading)]) -> Vec<usize> {
        let mut collector = Collector::new().unwrap();
        for (from, to, reading) in readings {
            let station = Direction::Network(from.parse().unwrap(), to.parse().unwrap()).into();
            collector.add(&Record::default(), station, std::slice::from_ref(reading)).unwrap();
        }
        collector.readings().series.iter().map(|series| series.count).collect()
    }

    #[test]
    fn a_reconnect_or_another_name_continues_a_series() {
        let readings = [
            ("192.0.2.1:2404", "192.0.2.9:50000", reading("M_ME_NC_1", 1.0_f32)),
            ("192.0.2.1:2404", "192.0.2.9:50001", reading("busbar voltage", 2.0_f32)),
        ];
        assert_eq!(counts(&readings), [2]);
    }

    #[test]
    fn stations_units_scalings_classes_and_subtypes_stay_apart() {
        let (station, client) = ("192.0.2.1:2404", "192.0.2.9:50000");
        let plain = || reading("M_ME_NC_1", 1.0_f32);
        let readings = [
            (station, client, plain()),
            ("192.0.2.2:2404", client, plain()),
            ("192.0.2.1:2405", client, plain()),
            (station, client, Reading { unit: "V", ..plain() }),
            (station, client, Reading { quality: Quality::UNSCALED, ..plain() }),
            (station, client, Reading { class: Class::State, ..plain() }),
            (station, client, Reading { class: Class::Command, ..plain() }),
            (station, client, Reading { class: Class::Command, subtype: 1, ..plain() }),
        ];
        assert_eq!(counts(&readings), [1; 8]);
    }

    #[test]
    fn a_copy_stays_as_it_was_while_its_series_grows() {
        let mut collector = Collector::new().unwrap();
        let mut add = |value: u8| {
            collector.add(&Record::default(), Station::default(), &[reading("", value)]).unwrap();
            collector.readings().series.remove(0)
        };
        let (earlier, later) = (add(1), add(2));
        let texts = |series: &Series| {
            series.points(0..9).unwrap().iter().map(Point::text).collect::<Vec<_>>()
        };
        assert_eq!(
            (texts(&earlier), texts(&later)),
            (vec!["1".into()], vec!["1".into(), "2".into()])
        );
        assert!(earlier.is_same(&later) && earlier.last.text() == "1");
    }
}
