//! Information elements, against shifts and masks written out directly.

use std::fmt::Debug;
use std::hint::black_box;

use iec_elements::companion::{Bcr, Nva, Qds};
use iec_elements::{Cp56Time2a, Element, Mode};

use crate::race::{contender, race};

const COUNT: usize = 1024;
/// Within 10 %.
const TARGET: f64 = 0.91;

/// Milliseconds, minutes, hours, day, month and year, and the invalid flag.
type TimeFields = (u16, [u8; 5], bool);

pub fn run() {
    let noise: Vec<u8> =
        (0..COUNT as u32 * 7).map(|index| (index.wrapping_mul(0x9E37_79B9) >> 24) as u8).collect();
    let times = &noise.as_chunks::<7>().0[..COUNT];
    compare("decoding CP56Time2a", times, read_time, read_time_directly);
    compare(
        "decoding NVA and QDS",
        &noise.as_chunks::<3>().0[..COUNT],
        |&[low, high, qds]| {
            (Nva::from_octets([low, high]).value(), Qds::from_octets([qds]).quality().bits())
        },
        |&[low, high, qds]| (f64::from(i16::from_le_bytes([low, high])) / 32768.0, qds & 0xF1),
    );
    compare(
        "decoding BCR",
        &noise.as_chunks::<5>().0[..COUNT],
        |octets| {
            let counter = Bcr::decode(octets, Mode::One).unwrap();
            (counter.value(), counter.sequence(), counter.flags().bits())
        },
        |&[a, b, c, d, last]| (i32::from_le_bytes([a, b, c, d]), last & 0x1F, last & 0xE0),
    );

    let in_range = |(milliseconds, [minutes, hours, day, month, year], invalid): TimeFields| {
        (
            milliseconds % 60_000,
            [minutes % 60, hours % 24, day % 28 + 1, month % 12 + 1, year % 100],
            invalid,
        )
    };
    let fields: Vec<TimeFields> = times.iter().map(read_time).map(in_range).collect();
    compare("encoding CP56Time2a", &fields, write_time, write_time_directly);
}

fn compare<I, O: PartialEq + Debug>(
    name: &str,
    inputs: &[I],
    ours: impl Fn(&I) -> O,
    direct: impl Fn(&I) -> O,
) {
    inputs.iter().for_each(|input| assert_eq!(ours(input), direct(input)));
    race(
        &format!("Elements, {name} × {COUNT}"),
        TARGET,
        contender("ours", || {
            black_box(inputs).iter().for_each(|input| drop(black_box(ours(input))))
        }),
        [contender("shifts and masks", || {
            black_box(inputs).iter().for_each(|input| drop(black_box(direct(input))))
        })],
    );
}

fn read_time(octets: &[u8; 7]) -> TimeFields {
    let time = Cp56Time2a::from_octets(*octets);
    (
        time.milliseconds(),
        [time.minutes(), time.hours(), time.day_of_month(), time.months(), time.years()],
        time.invalid(),
    )
}

fn read_time_directly(&[low, high, minutes, hours, day, month, year]: &[u8; 7]) -> TimeFields {
    (
        u16::from_le_bytes([low, high]),
        [minutes & 0x3F, hours & 0x1F, day & 0x1F, month & 0x0F, year & 0x7F],
        minutes & 0x80 != 0,
    )
}

fn write_time(
    &(milliseconds, [minutes, hours, day, month, year], invalid): &TimeFields,
) -> Option<[u8; 7]> {
    let time = Cp56Time2a::from_octets([0; 7]).with_invalid(invalid);
    let time = time
        .with_milliseconds(milliseconds)
        .ok()?
        .with_minutes(minutes)
        .ok()?
        .with_hours(hours)
        .ok()?;
    Some(
        time.with_day_of_month(day)
            .ok()?
            .with_months(month)
            .ok()?
            .with_years(year)
            .ok()?
            .to_octets(),
    )
}

/// Checks the same ranges as the setters do.
fn write_time_directly(&(milliseconds, fields, invalid): &TimeFields) -> Option<[u8; 7]> {
    let (..60_000, [minutes @ ..60, hours @ ..24, day @ 1..=31, month @ 1..=12, year @ ..100]) =
        (milliseconds, fields)
    else {
        return None;
    };
    let [low, high] = milliseconds.to_le_bytes();
    Some([low, high, minutes | u8::from(invalid) << 7, hours, day, month, year])
}
