//! Times as text. One that cannot be is shown field by field, never as a date.

use core::fmt::{self, Display, Formatter};

use super::*;
use crate::Element;

/// Every fourth year of it is a leap year, so no 29 February that can be is refused.
const ANY_CENTURY: Century = Century::starting(2000);

fn impossible<E: Element>(time: E, f: &mut Formatter<'_>) -> fmt::Result {
    f.write_str("impossible time: ")?;
    crate::display::fields(&E::LAYOUT, &|index| time.octet(index), f)
}

/// The time of day, from the hour or from the minute.
fn clock(time: Cp32Time2a, hours: bool, f: &mut Formatter<'_>) -> fmt::Result {
    if hours { write!(f, "{:02}", time.hours()) } else { f.write_str("--") }?;
    let milliseconds = time.milliseconds();
    write!(f, ":{:02}:{:02}.{:03}", time.minutes(), milliseconds / 1000, milliseconds % 1000)
}

fn marks(time: Cp56Time2a, f: &mut Formatter<'_>) -> fmt::Result {
    const DAYS: [&str; 8] = ["", " Mon", " Tue", " Wed", " Thu", " Fri", " Sat", " Sun"];
    f.write_str(DAYS[usize::from(time.day_of_week())])?;
    [(time.summer_time(), " SU"), (time.substituted(), " GEN"), (time.invalid(), " IV")]
        .into_iter()
        .try_for_each(|(set, mark)| if set { f.write_str(mark) } else { Ok(()) })
}

impl Display for Cp16Time2a {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.check() {
            Ok(_) => write!(f, "{} ms", self.milliseconds()),
            Err(_) => impossible(*self, f),
        }
    }
}

impl Display for Cp24Time2a {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.check().is_err() {
            return impossible(*self, f);
        }
        clock(Cp32Time2a(self.0), false, f)?;
        marks(Cp56Time2a(self.0.into()), f)
    }
}

impl Display for Cp32Time2a {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.check().is_err() {
            return impossible(*self, f);
        }
        clock(*self, true, f)?;
        marks(Cp56Time2a(self.0.into()), f)
    }
}

impl Display for Cp56Time2a {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.with_invalid(false).to_date_time(ANY_CENTURY).is_err() {
            return impossible(*self, f);
        }
        write!(f, "'{:02}-{:02}-{:02} ", self.years(), self.months(), self.day_of_month())?;
        clock((*self).into(), true, f)?;
        marks(*self, f)
    }
}

/// Whether the week has that day depends on the century, so only the ranges are checked.
impl Display for Cp56Time2b {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.check().is_err() {
            return impossible(*self, f);
        }
        write!(f, "'{:02} week {} day {} ", self.years(), self.weeks(), self.day_of_month())?;
        clock(Cp56Time2a(self.0).into(), true, f)?;
        marks(Cp56Time2a(self.0).with_substituted(false), f)
    }
}

impl Display for Cp56Time2c {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match (self.with_invalid(false).to_date_time(ANY_CENTURY), self.to_2a()) {
            (Ok(_), Ok(time)) => time.with_substituted(false).fmt(f),
            _ => impossible(*self, f),
        }
    }
}

fn elapsed(duration: core::time::Duration, f: &mut Formatter<'_>) -> fmt::Result {
    let seconds = duration.as_secs();
    write!(f, "{} d {:02}:{:02}", seconds / 86_400, seconds / 3600 % 24, seconds / 60 % 60)?;
    write!(f, ":{:02}.{:03}", seconds % 60, duration.subsec_millis())
}

impl Display for Cp40Time1 {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        elapsed(self.to_duration(), f)?;
        f.write_str(if self.summer_time() { " SU" } else { "" })
    }
}

impl Display for Cp48Time1Bcd {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.to_duration() {
            Ok(duration) => elapsed(duration, f),
            Err(_) => impossible(*self, f),
        }
    }
}
