//! A COSEM date, time or date-time, for those of `jiff` and `chrono`, which would write text.
//!
//! | `jiff` | `chrono` | COSEM |
//! |---|---|---|
//! | `civil::Date` | `NaiveDate` | [`Date`] |
//! | `civil::Time` | `NaiveTime` | [`Time`] |
//! | `civil::DateTime` | `NaiveDateTime` | [`DateTime`]: the local time; no deviation is written |
//! | `ZonedDateTime` | `DateTime<FixedOffset>` | [`DateTime`] with its deviation, which must be there |
//! | `Timestamp` | `DateTime<Utc>` | the same, written in UTC |
//!
//! What is finer than a hundredth of a second is dropped.
//!
//! The deviation has the standard's sign; [`reversed`] has the other. These types have no place
//! for a wildcard or a clock status, so a wildcard is refused, and so is a time that the meter
//! marks invalid or doubtful. Read a [`DateTime`] where you must keep those.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use self::sealed::Moment;
use crate::cosem::{ClockStatus, Date, DateTime, DeviationSign, Time, TimeError};
use crate::marker;

macro_rules! adapter {
    ($sign:ident) => {
        /// Called by `#[serde(with)]`.
        pub fn serialize<T: Moment + Serialize, S: Serializer>(
            time: &T,
            serializer: S,
        ) -> Result<S::Ok, S::Error> {
            if !marker::is_ours::<S::Error>() {
                return time.serialize(serializer);
            }
            time.to_cosem(DeviationSign::$sign).map_err(ser::Error::custom)?.serialize(serializer)
        }

        /// Called by `#[serde(with)]`.
        pub fn deserialize<'de, T: Moment + Deserialize<'de>, D: Deserializer<'de>>(
            deserializer: D,
        ) -> Result<T, D::Error> {
            if !marker::is_ours::<D::Error>() {
                return T::deserialize(deserializer);
            }
            T::from_cosem(Deserialize::deserialize(deserializer)?, DeviationSign::$sign)
        }
    };
}

adapter!(Standard);

/// The same, for a meter whose deviation is [`DeviationSign::Reversed`].
pub mod reversed {
    use super::*;

    adapter!(Reversed);
}

mod sealed {
    use super::{DeviationSign, TimeError, de};

    /// One of the times of `jiff` or `chrono`, or an `Option` of one.
    pub trait Moment: Sized {
        type Cosem: serde::Serialize + de::DeserializeOwned;
        fn to_cosem(&self, sign: DeviationSign) -> Result<Self::Cosem, TimeError>;
        fn from_cosem<E: de::Error>(time: Self::Cosem, sign: DeviationSign) -> Result<Self, E>;
    }
}

impl<T: Moment> Moment for Option<T> {
    type Cosem = Option<T::Cosem>;

    fn to_cosem(&self, sign: DeviationSign) -> Result<Self::Cosem, TimeError> {
        self.as_ref().map(|time| time.to_cosem(sign)).transpose()
    }

    fn from_cosem<E: de::Error>(time: Self::Cosem, sign: DeviationSign) -> Result<Self, E> {
        time.map(|time| T::from_cosem(time, sign)).transpose()
    }
}

fn trusted<E: de::Error>(time: DateTime) -> Result<DateTime, E> {
    let doubts = ClockStatus::INVALID | ClockStatus::DOUBTFUL;
    match time.status().is_some_and(|status| status.intersects(doubts)) {
        true => Err(E::custom(format_args!("the meter marks {time} as invalid or doubtful"))),
        false => Ok(time),
    }
}

/// Implements [`Moment`] from the two conversions, and a check of what was read.
macro_rules! moment {
    ($type:ty as $cosem:ty, $check:expr) => {
        moment!($type as $cosem, $check, |time, _| (*time).try_into(), |time, _| time.try_into());
    };
    ($type:ty as $cosem:ty, $check:expr, $to:expr, $from:expr) => {
        impl Moment for $type {
            type Cosem = $cosem;

            fn to_cosem(&self, sign: DeviationSign) -> Result<$cosem, TimeError> {
                let convert: fn(&Self, DeviationSign) -> Result<$cosem, TimeError> = $to;
                convert(self, sign)
            }

            fn from_cosem<E: de::Error>(time: $cosem, sign: DeviationSign) -> Result<Self, E> {
                let convert: fn($cosem, DeviationSign) -> Result<Self, TimeError> = $from;
                convert($check(time)?, sign).map_err(E::custom)
            }
        }
    };
}

#[cfg(feature = "jiff")]
const _: () = {
    use jiff::tz::TimeZone;
    use jiff::{Timestamp, ZonedDateTime, civil};

    fn zoned(time: DateTime, sign: DeviationSign) -> Result<ZonedDateTime, TimeError> {
        let zone = TimeZone::fixed(time.jiff_offset(sign)?);
        Ok(time.to_jiff(sign)?.to_zoned_datetime(zone))
    }

    moment!(civil::Date as Date, Ok);
    moment!(civil::Time as Time, Ok, |time, _| Ok((*time).into()), |time, _| time.try_into());
    moment!(civil::DateTime as DateTime, trusted);
    moment!(ZonedDateTime as DateTime, trusted, DateTime::from_jiff, zoned);
    moment!(
        Timestamp as DateTime,
        trusted,
        |time, sign| DateTime::from_jiff(&time.to_zoned_datetime(TimeZone::UTC), sign),
        DateTime::to_jiff
    );
};

#[cfg(feature = "chrono")]
const _: () = {
    use chrono::{FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, Utc};

    moment!(NaiveDate as Date, Ok);
    moment!(NaiveTime as Time, Ok);
    moment!(NaiveDateTime as DateTime, trusted);
    moment!(chrono::DateTime<FixedOffset> as DateTime, trusted, DateTime::from_chrono, DateTime::to_chrono);
    moment!(chrono::DateTime<Utc> as DateTime, trusted, DateTime::from_chrono, |time, sign| {
        Ok(time.to_chrono(sign)?.to_utc())
    });
};
