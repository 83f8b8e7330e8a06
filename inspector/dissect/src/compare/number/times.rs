//! A time in each element.

use std::fmt::Display;

use iec_elements::{
    Century, Cp16Time2a, Cp24Time2a, Cp32Time2a, Cp40Time1, Cp48Time1Bcd, Cp56Time2a, Cp56Time2b,
    Cp56Time2c, DateTime, Element, Error, Mode,
};
use jiff::civil;

use super::{Encoding, Encodings};
use crate::codecs::element::{self, Declaration};

/// `None` when `text` is not shaped like a time.
pub(super) fn encode(text: &str) -> Option<Result<Encodings, String>> {
    let has_date = text.find('-') == Some(4);
    if !text.starts_with(|first: char| first.is_ascii_digit()) || !has_date && !text.contains(':') {
        return None;
    }
    Some(rows(text, has_date).map_err(|cause| crate::model::text::Escaped(&cause).to_string()))
}

fn rows(text: &str, has_date: bool) -> Result<Encodings, String> {
    // jiff would read a leap second as the second before.
    if text.split(':').nth(2).is_some_and(|seconds| seconds.starts_with("60")) {
        return Err("no element has a leap second".into());
    }
    // The elements carry a wall clock, so a zone changes nothing.
    let wall = text.trim_end_matches(['Z', 'z']);
    let (date, clock) = match has_date {
        true => wall.parse().map(|time: civil::DateTime| (Some(time), time.time())),
        false => wall.parse().map(|clock| (None, clock)),
    }
    .map_err(|cause| format!("this is not a time: {cause}"))?;
    let error = f64::from(-(clock.subsec_nanosecond() % 1_000_000)) / 1e9;
    let mut rows = Rows { encodings: Encodings::default(), error };
    let of_day = Cp32Time2a::try_from(clock).map_err(|cause| cause.to_string())?;
    match date {
        Some(date) => rows.dated(date).map_err(|cause| cause.to_string())?,
        None => rows.undated(of_day).map_err(|cause| cause.to_string())?,
    }
    rows.push(Cp16Time2a::from(of_day), None, "only the seconds are sent");
    rows.push(Cp24Time2a::from(of_day), None, "the hour and the date are not sent");
    rows.push(of_day, None, "the date and the zone are not sent; SU is clear");
    Ok(rows.encodings)
}

struct Rows {
    encodings: Encodings,
    /// What is finer than a millisecond is dropped.
    error: f64,
}

impl Rows {
    fn push<E: Element + Display>(&mut self, time: E, date: Option<DateTime>, note: &str) {
        let value = date.map_or_else(|| time.to_string(), |date| element::civil(date).to_string());
        let octets = time.octets(Mode::One).collect();
        let row = Encoding::new(&Declaration::from(E::LAYOUT), octets, value, self.error);
        self.encodings.rows.push(Encoding { note: note.into(), ..row });
    }

    fn dated(&mut self, time: civil::DateTime) -> Result<(), Error> {
        let time = DateTime::try_from(time)?;
        let start = DateTime::new(time.year(), 1, 1)?;
        let note = format!("counted from {:04}-01-01; the start is by agreement", time.year());
        self.push(Cp48Time1Bcd::from_date_time(time, start)?, Some(time), &note);
        self.push(Cp40Time1::from_date_time(time, start)?, Some(time), &note);
        let century = Century::starting(time.year());
        let note = "the century and the zone are not sent; SU is clear";
        self.push(Cp56Time2a::from_date_time(time, century)?, Some(time), note);
        self.push(Cp56Time2b::from_date_time(time, century)?, Some(time), note);
        self.push(Cp56Time2c::from_date_time(time, century)?, Some(time), note);
        Ok(())
    }

    fn undated(&mut self, time: Cp32Time2a) -> Result<(), Error> {
        let note = "counted from midnight; the start is by agreement";
        self.push(Cp48Time1Bcd::from_duration(time.to_duration()?)?, None, note);
        self.push(Cp40Time1::from_duration(time.to_duration()?)?, None, note);
        let dated = [Cp56Time2a::LAYOUT, Cp56Time2b::LAYOUT, Cp56Time2c::LAYOUT];
        let refusal = |name: &str| (name.to_owned(), "it needs a date".to_owned());
        self.encodings.refused.extend(dated.map(|layout| refusal(layout.name())));
        Ok(())
    }
}
