//! Dates and times from the text that they show.

use core::str::FromStr;

use super::TimeError::{self, Malformed, OutOfRange};
use super::date::WEEKDAYS;
use super::{Date, DateTime, DeviationSign, Time};

/// A field of exactly `width` digits, or `None` for as many `X`s.
fn field<T: FromStr>(text: &str, width: usize, name: &'static str) -> Result<Option<T>, TimeError> {
    let is_all = |test: fn(&u8) -> bool| text.len() == width && text.as_bytes().iter().all(test);
    match text.parse() {
        Ok(value) if is_all(u8::is_ascii_digit) => Ok(Some(value)),
        _ if is_all(|letter| *letter == b'X') => Ok(None),
        _ => Err(Malformed(name)),
    }
}

/// A field of two digits below `limit`.
fn below(text: &str, limit: u8, name: &'static str) -> Result<Option<u8>, TimeError> {
    match field(text, 2, name)? {
        Some(value) if value >= limit => Err(OutOfRange(name)),
        value => Ok(value),
    }
}

impl FromStr for Date {
    type Err = TimeError;

    fn from_str(text: &str) -> Result<Self, TimeError> {
        let (text, weekday) = match text.strip_suffix(')').and_then(|text| text.split_once('(')) {
            Some((date, name)) => {
                let known = (1..).zip(WEEKDAYS).find(|(_, known)| *known == name);
                (date, Some(known.ok_or(Malformed("weekday"))?.0))
            }
            None => (text, None),
        };
        let mut fields = text.splitn(3, '-');
        let mut next = || fields.next().unwrap_or_default();
        let year = field(next(), 4, "year")?;
        let month = match next() {
            "dst_begin" => Some(Self::DAYLIGHT_SAVING_BEGIN),
            "dst_end" => Some(Self::DAYLIGHT_SAVING_END),
            digits => field(digits, 2, "month")?,
        };
        let day = match next() {
            "last" => Some(Self::LAST_DAY),
            "second_last" => Some(Self::SECOND_LAST_DAY),
            digits => field(digits, 2, "day")?,
        };
        Self::pattern(year, month, None, None).ok_or(OutOfRange("month"))?;
        Self::pattern(year, month, day, None).ok_or(OutOfRange("day"))?;
        let weekday = weekday.or_else(|| Self::new(year?, month?, day?)?.weekday());
        Self::pattern(year, month, day, weekday).ok_or(OutOfRange("weekday"))
    }
}

impl FromStr for Time {
    type Err = TimeError;

    fn from_str(text: &str) -> Result<Self, TimeError> {
        let mut fields = text.splitn(3, ':');
        let hour = below(fields.next().unwrap_or_default(), 24, "hour")?;
        let minute = below(fields.next().unwrap_or_default(), 60, "minute")?;
        let rest = fields.next().unwrap_or("00");
        let (second, fraction) = rest.split_once('.').map_or((rest, None), |(s, f)| (s, Some(f)));
        let second = below(second, 60, "second")?;
        let hundredths = fraction.map(hundredths).transpose()?.or(second.and(Some(0)));
        Self::pattern(hour, minute, second, hundredths).ok_or(OutOfRange("time"))
    }
}

/// Nothing is rounded: a finer fraction is refused.
fn hundredths(fraction: &str) -> Result<u8, TimeError> {
    if fraction.is_empty() || !fraction.bytes().all(|digit| digit.is_ascii_digit()) {
        return Err(Malformed("hundredths"));
    }
    match *fraction.trim_end_matches('0').as_bytes() {
        [] => Ok(0),
        [tens] => Ok((tens - b'0') * 10),
        [tens, ones] => Ok((tens - b'0') * 10 + (ones - b'0')),
        _ => Err(OutOfRange("hundredths")),
    }
}

/// Seconds east of UTC, from `Z`, `+02`, `+0200` or `+02:00`.
fn offset(text: &str) -> Option<i32> {
    let (sign, digits) = match text.split_at_checked(1)? {
        ("Z", "") => return Some(0),
        ("+", digits) => (1, digits),
        ("-", digits) => (-1, digits),
        _ => return None,
    };
    let (hours, minutes) = match digits.split_at_checked(2)? {
        (hours, "") => (hours, "00"),
        (hours, minutes) => (hours, minutes.strip_prefix(':').unwrap_or(minutes)),
    };
    let (hours, minutes) = (below(hours, 100, "").ok()??, below(minutes, 60, "").ok()??);
    Some(sign * (i32::from(hours) * 60 + i32::from(minutes)) * 60)
}

impl DateTime {
    /// Parses a [`Date`], a `T` or a space, a [`Time`] and perhaps an offset from UTC, for a meter
    /// that uses this convention. `FromStr` assumes the standard one. The status is not specified,
    /// and with no offset neither is the deviation.
    ///
    /// ```
    /// use serde_axdr::cosem::{DateTime, DeviationSign};
    ///
    /// let text = "2024-06-15T20:00:00+02:00";
    /// assert_eq!(text.parse::<DateTime>()?.deviation(), Some(-120));
    /// assert_eq!(DateTime::parse(text, DeviationSign::Reversed)?.deviation(), Some(120));
    /// # Ok::<(), serde_axdr::cosem::TimeError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// When a field is malformed or out of range. The error names it.
    pub fn parse(text: &str, sign: DeviationSign) -> Result<Self, TimeError> {
        // The last, since a date may end in `(Tue)`.
        let (date, time) = text.rsplit_once(['T', ' ']).ok_or(Malformed("time"))?;
        let (time, zone) = time.split_at(time.find(['Z', '+', '-']).unwrap_or(time.len()));
        let local = Self::new(date.parse()?, time.parse()?);
        match zone {
            "" => Ok(local),
            _ => local.with_offset(offset(zone).ok_or(Malformed("deviation"))?, sign),
        }
    }
}

impl FromStr for DateTime {
    type Err = TimeError;

    fn from_str(text: &str) -> Result<Self, TimeError> {
        Self::parse(text, DeviationSign::Standard)
    }
}
