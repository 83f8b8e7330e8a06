//! The dates and times in a log, which look like hex and are not.

use jiff::civil;

use crate::model::Time;

/// Reads from the start of some text, and moves on only when a step succeeds.
#[derive(Clone, Copy)]
struct Cursor<'a>(&'a [u8]);

impl Cursor<'_> {
    fn attempt<T>(&mut self, step: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        let value = step(&mut ahead)?;
        *self = ahead;
        Some(value)
    }

    fn one_of(&mut self, allowed: &[u8]) -> Option<u8> {
        let (first, rest) = self.0.split_first().filter(|(first, _)| allowed.contains(first))?;
        self.0 = rest;
        Some(*first)
    }

    /// All the digits that follow, if there are that many; their value and their count.
    fn digits(&mut self, fewest: usize, most: usize) -> Option<(i64, usize)> {
        let length = self.0.iter().take(most + 1).take_while(|byte| byte.is_ascii_digit()).count();
        if !(fewest..=most).contains(&length) {
            return None;
        }
        let (digits, rest) = self.0.split_at(length);
        self.0 = rest;
        Some((digits.iter().fold(0, |value, digit| value * 10 + i64::from(digit - b'0')), length))
    }

    fn small(&mut self, fewest: usize) -> Option<i8> {
        self.digits(fewest, 2).map(|(value, _)| value as i8)
    }

    /// Whether more hex follows, joined by `separator`.
    fn goes_on(self, separator: u8) -> bool {
        matches!(self.0, [first, next, ..] if *first == separator && next.is_ascii_hexdigit())
    }

    fn word(&mut self, word: &[u8]) -> Option<()> {
        let (head, rest) = self.0.split_at_checked(word.len())?;
        let ends = !rest.first().is_some_and(u8::is_ascii_alphanumeric);
        (head.eq_ignore_ascii_case(word) && ends).then(|| self.0 = rest)
    }

    /// Three numbers, and the date that they make unless their order or century is a guess.
    fn date(&mut self) -> Option<(Option<civil::Date>, bool)> {
        let (first, first_width) = self.digits(1, 4)?;
        let separator = self.one_of(b"-/.")?;
        let middle = self.small(1)?;
        self.one_of(&[separator])?;
        let (last, last_width) = self.digits(1, 4)?;
        if self.goes_on(separator) {
            return None;
        }
        let date = |year: i64, month, day| civil::Date::new(year as i16, month, day).ok();
        match (first_width, last_width) {
            (4, ..=2) if (1900..2200).contains(&first) => {
                Some((Some(date(first, middle, last as i8)?), true))
            }
            (..=2, 4) if (1900..2200).contains(&last) => {
                let (day_first, month_first) =
                    (date(last, middle, first as i8), date(last, first as i8, middle));
                let plain = separator == b'.' || day_first == month_first;
                Some((if plain { day_first } else { day_first.xor(month_first) }, true))
            }
            (..=2, ..=2) => Some((None, separator == b'/')),
            _ => None,
        }
    }

    fn fraction(&mut self) -> Option<i32> {
        let separator = self.one_of(b".,:")?;
        let (value, width) =
            if separator == b'.' { self.digits(1, 9)? } else { self.digits(3, 3)? };
        let glued = separator != b'.' && self.0.first().is_some_and(u8::is_ascii_hexdigit);
        (!glued).then(|| (value * 10_i64.pow(9 - width as u32)) as i32)
    }

    fn time(&mut self, separators: &[u8]) -> Option<civil::Time> {
        let mut hour = self.small(1)?;
        let separator = self.one_of(separators)?;
        let minute = self.small(2)?;
        self.one_of(&[separator])?;
        let second = self.small(2)?;
        let nanos = self.attempt(Self::fraction);
        if nanos.is_none() && self.goes_on(separator) {
            return None;
        }
        for (word, add) in [(b"am", 0), (b"pm", 12)] {
            let suffix = |text: &mut Self| {
                text.one_of(b" ");
                text.word(word)
            };
            if hour <= 12 && self.attempt(suffix).is_some() {
                hour = hour % 12 + add;
            }
        }
        civil::Time::new(hour, minute, second, nanos.unwrap_or(0)).ok()
    }

    /// Minutes east of UTC.
    fn zone(&mut self) -> Option<i16> {
        self.one_of(b" ");
        if self.word(b"z").or_else(|| self.word(b"utc")).is_some() {
            return (!matches!(self.0, [b'+' | b'-', b'0'..=b'9', ..])).then_some(0);
        }
        let sign = if self.one_of(b"+-")? == b'-' { -1 } else { 1 };
        let (hours, minutes) = match self.digits(2, 4)? {
            (both, 4) => (both / 100, both % 100),
            (hours, 2) => (hours, self.one_of(b":").and_then(|_| self.digits(2, 2))?.0),
            _ => return None,
        };
        let ends = !self.0.first().is_some_and(u8::is_ascii_alphanumeric) && !self.goes_on(b':');
        (ends && hours <= 14 && minutes % 15 == 0).then_some(sign * (hours * 60 + minutes) as i16)
    }

    fn dated(&mut self) -> Option<Option<Time>> {
        let (date, unmistakable) = self.date()?;
        let time = self.attempt(|text| {
            text.one_of(b" \tTt_,;-")?;
            while text.one_of(b" -").is_some() {}
            text.time(if unmistakable { b":.-" } else { b":" })
        });
        let Some(time) = time else { return unmistakable.then_some(None) };
        let zone = self.attempt(Self::zone);
        Some(Some(
            date.map_or(Time::of_day(time), |date| Time::civil(date.to_datetime(time), zone)),
        ))
    }

    /// Seconds since 1970, with a fraction.
    fn epoch(&mut self) -> Option<Time> {
        let (seconds, _) =
            self.digits(10, 10).filter(|(seconds, _)| seconds / 1_000_000_000 == 1)?;
        self.0.starts_with(b".").then_some(())?;
        Some(Time::utc(seconds, self.fraction()?.unsigned_abs()))
    }
}

/// The length of the date or time that `text` begins with, and its value if it has a time of day.
pub(super) fn parse(text: &[u8]) -> Option<(usize, Option<Time>)> {
    let digits = text.iter().take(11).take_while(|byte| byte.is_ascii_digit()).count();
    if !matches!(text.get(digits), Some(b':' | b'-' | b'/' | b'.')) {
        return None;
    }
    let mut cursor = Cursor(text);
    let time = (cursor.attempt(Cursor::dated))
        .or_else(|| cursor.attempt(|text| text.time(b":")).map(|time| Some(Time::of_day(time))))
        .or_else(|| cursor.attempt(Cursor::epoch).map(Some))?;
    Some((text.len() - cursor.0.len(), time))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Option<(&str, String)> {
        let (length, time) = parse(text.as_bytes())?;
        Some((&text[length..], time.map(|time| time.to_string()).unwrap_or_default()))
    }

    #[test]
    fn reads_the_usual_forms() {
        for (text, rest, time) in [
            ("2025-12-14 16:00:11.873 7E", " 7E", "2025-12-14T16:00:11.873"),
            ("2025-12-14T16:00:11+01:00]", "]", "2025-12-14T16:00:11+01:00"),
            ("2025-12-14T16:00:11Z", "", "2025-12-14T16:00:11Z"),
            ("2017-09-13 00.00.07.776 - R", " - R", "2017-09-13T00:00:07.776"),
            ("2026/12/21 09:46:20,500 x", " x", "2026-12-21T09:46:20.500"),
            ("03.04.2024 9:05:00", "", "2024-04-03T09:05:00"),
            ("12/21/2026 1:05:00 PM", "", "2026-12-21T13:05:00"),
            ("16:12:59\t7E", "\t7E", "16:12:59"),
            ("16:12:59,680407000000", ",680407000000", "16:12:59"),
            ("1700000000.25 68", " 68", "2023-11-14T22:13:20.250Z"),
            ("2025-12-14 68", " 68", ""),
        ] {
            assert_eq!(read(text), Some((rest, time.into())), "{text}");
        }
    }

    #[test]
    fn keeps_only_the_time_of_an_ambiguous_date() {
        for text in ["01/02/2024 10:00:00", "24-01-02 10:00:00"] {
            assert_eq!(read(text), Some(("", "10:00:00".into())), "{text}");
        }
    }

    #[test]
    fn leaves_hex_alone() {
        for text in ["10:49:49:16", "10-49-49-16", "10-49-49", "68:04:07", "10.40.40.16", "1049"] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
