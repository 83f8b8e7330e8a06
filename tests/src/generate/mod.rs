//! Writes the bundled samples, and captures of any size for measuring speed.
//!
//! Nothing here reads a clock or a time zone database, so the bytes are the same everywhere.

mod asdu;
mod frames;
mod house;
mod line;
mod log;
mod profile;
mod pushes;
mod random;
mod station;
mod tcp;

use std::error::Error;
use std::io::Write;

use jiff::ZonedDateTime;
use jiff::tz::TimeZone;

/// A failure to write, or a value that one of our libraries refused.
pub type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

/// Writes one sample.
pub type Sample = fn(&mut dyn Write) -> Result;

/// Writes a capture of at least the given size in bytes.
pub type Large = fn(&mut dyn Write, u64) -> Result;

/// The samples, by the names of their files.
pub const SAMPLES: [(&str, Sample); 5] = [
    ("meter-pushes.bin", pushes::plain),
    ("ciphered-push.log", pushes::ciphered),
    ("load-profile.pcapng", profile::sample),
    ("station-104.pcap", station::sample),
    ("line-101.log", line::sample),
];

/// The large inputs: an IEC 104 pcap, a pcap of DLMS pushes, a text log of pushes, and noise.
pub const LARGE: [(&str, Large); 4] = [
    ("104", station::large),
    ("dlms", pushes::large_pcap),
    ("log", pushes::large_log),
    ("noise", noise),
];

fn noise(out: &mut dyn Write, bytes: u64) -> Result {
    let mut random = random::Random(0);
    Ok((0..bytes.div_ceil(4)).try_for_each(|_| out.write_all(&random.next().to_le_bytes()))?)
}

/// An hour of the day on which every capture starts, in a zone one hour east of UTC.
fn start(hour: i8) -> Result<ZonedDateTime> {
    let zone = TimeZone::fixed(jiff::tz::offset(1));
    Ok(jiff::civil::date(2025, 3, 18).at(hour, 0, 0, 0).to_zoned_datetime(zone)?)
}
