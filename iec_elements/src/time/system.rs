//! Conversions to and from `SystemTime`, for clocks that show UTC.

use core::time::Duration;
use std::time::{SystemTime, UNIX_EPOCH};

use super::calendar::DAY;
use super::*;
use crate::Error;

/// The milliseconds from the year 1 to 1970.
const EPOCH: i64 = 719_162 * DAY;

impl DateTime {
    /// What a clock in UTC shows at `time`. Parts of a millisecond are dropped.
    ///
    /// # Errors
    /// When the year is outside 1 to 9999.
    pub fn from_system_time(time: SystemTime) -> Result<Self, Error> {
        let nanoseconds = match time.duration_since(UNIX_EPOCH) {
            Ok(after) => after.as_nanos() as i128,
            Err(before) => -(before.duration().as_nanos() as i128),
        };
        Self::from_milliseconds(i128::from(EPOCH) + nanoseconds.div_euclid(1_000_000))
    }

    /// The instant at which a clock in UTC shows this time.
    ///
    /// # Errors
    /// [`Error::NoSuchDate`] when the system has no such time, as Windows has none before 1601.
    pub fn to_system_time(self) -> Result<SystemTime, Error> {
        let since = self.milliseconds() - EPOCH;
        let span = Duration::from_millis(since.unsigned_abs());
        let time = match since {
            ..0 => UNIX_EPOCH.checked_sub(span),
            0.. => UNIX_EPOCH.checked_add(span),
        };
        time.ok_or(Error::NoSuchDate)
    }
}

impl Cp24Time2a {
    /// The instant nearest to `reference` at which a clock in UTC shows this time.
    ///
    /// # Errors
    /// As [`to_date_time`](Self::to_date_time).
    pub fn to_system_time(self, reference: SystemTime) -> Result<SystemTime, Error> {
        self.to_date_time(DateTime::from_system_time(reference)?)?.to_system_time()
    }
}

macro_rules! utc {
    ($($element:ident($base:ident: $type:ty) $($summer_time:ident)?;)+) => {$(
        impl $element {
            /// Makes one from what a clock in UTC shows at `time`. Parts of a millisecond are
            /// dropped.
            ///
            /// # Errors
            /// As [`from_date_time`](Self::from_date_time).
            pub fn from_system_time(time: SystemTime, $base: $type) -> Result<Self, Error> {
                Self::from_date_time(DateTime::from_system_time(time)?, $base)
            }

            /// The instant at which a clock in UTC shows this time.
            ///
            /// # Errors
            /// As [`to_date_time`](Self::to_date_time), and [`Error::SummerTime`] for an element
            /// with SU set, which a clock in UTC never sends.
            pub fn to_system_time(self, $base: $type) -> Result<SystemTime, Error> {
                let time = self.to_date_time($base)?;
                $(if self.$summer_time() {
                    return Err(Error::SummerTime);
                })?
                time.to_system_time()
            }
        }
    )+};
}

utc! {
    Cp56Time2a(century: Century) summer_time;
    Cp56Time2b(century: Century) summer_time;
    Cp56Time2c(century: Century) summer_time;
    Cp40Time1(start: DateTime) summer_time;
    Cp48Time1Bcd(start: DateTime);
}
