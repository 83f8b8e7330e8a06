//! The built-in times as dates, where other elements are just their fields.

use std::borrow::Cow;
use std::fmt::Display;

use iec_elements::{
    Century, Cp16Time2a, Cp24Time2a, Cp32Time2a, Cp40Time1, Cp48Time1Bcd, Cp56Time2a, Cp56Time2b,
    Cp56Time2c, DateTime, Element, Error, Mode,
};

use super::declaration::Declaration;

/// No element sends its century, and every one in service is in this one.
pub(crate) const CENTURY: Century = Century::starting(2000);

pub(super) struct Time {
    pub(super) text: String,
    /// False when a field is out of range, or the date does not exist.
    pub(super) possible: bool,
    /// As it stands on the wire, whatever IV and SU say.
    pub(super) date: Option<DateTime>,
}

/// `None` unless `element` is a built-in time.
pub(super) fn read(element: &Declaration, octets: &[u8]) -> Option<Time> {
    // A user's own element may have the same name, but never a constant one.
    let Cow::Borrowed(name) = element.name else { return None };
    macro_rules! dated {
        ($type:ty) => {
            decode::<$type>(name, octets).map(|time| {
                let marks = [(time.summer_time(), " SU"), (time.invalid(), " IV")];
                dated(time, time.with_invalid(false).to_date_time(CENTURY), marks)
            })
        };
    }
    (dated!(Cp56Time2a).or_else(|| dated!(Cp56Time2b)).or_else(|| dated!(Cp56Time2c)))
        .or_else(|| decode::<Cp16Time2a>(name, octets).map(undated))
        .or_else(|| decode::<Cp24Time2a>(name, octets).map(undated))
        .or_else(|| decode::<Cp32Time2a>(name, octets).map(undated))
        .or_else(|| decode::<Cp40Time1>(name, octets).map(undated))
        .or_else(|| decode::<Cp48Time1Bcd>(name, octets).map(undated))
}

fn decode<E: Element>(name: &str, octets: &[u8]) -> Option<E> {
    E::decode(octets, Mode::One).ok().filter(|_| name == E::LAYOUT.name())
}

fn undated(time: impl Element + Display) -> Time {
    Time { text: time.to_string(), possible: time.check().is_ok(), date: None }
}

fn dated(time: impl Display, date: Result<DateTime, Error>, marks: [(bool, &str); 2]) -> Time {
    const IMPOSSIBLE: &str = "impossible time";
    let text = match (date, time.to_string()) {
        (Ok(date), _) => {
            let marks: String = marks.iter().filter(|mark| mark.0).map(|mark| mark.1).collect();
            format!("{}{marks}", civil(date))
        }
        (Err(_), text) if text.starts_with(IMPOSSIBLE) => text,
        (Err(_), text) => format!("{IMPOSSIBLE}: {text}"),
    };
    Time { text, possible: date.is_ok(), date: date.ok() }
}

pub(crate) fn civil(date: DateTime) -> crate::model::Time {
    crate::model::Time::civil(date.into(), None)
}
