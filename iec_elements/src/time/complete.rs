//! The hour and the date that CP24Time2a leaves out.

use super::*;
use crate::Error;

const HOUR: i64 = 3_600_000;

impl Cp24Time2a {
    /// The time with these minutes and milliseconds that is nearest to `reference`, such as the
    /// time of receipt on the sender's clock. Of two that are half an hour away, it is the earlier.
    ///
    /// ```
    /// use iec_elements::{Cp24Time2a, DateTime};
    ///
    /// let received = DateTime::new(2027, 1, 1)?.at(0, 0, 1, 0)?;
    /// let time = Cp24Time2a::new(59, 58_000)?.to_date_time(received)?;
    /// assert_eq!(time.to_string(), "2026-12-31T23:59:58.000");
    /// # Ok::<(), iec_elements::Error>(())
    /// ```
    ///
    /// # Errors
    /// When a field is out of range, IV is set, or the year is outside 1 to 9999.
    pub fn to_date_time(self, reference: DateTime) -> Result<DateTime, Error> {
        let (own, reference) = (self.to_duration()?.as_millis() as i64, reference.milliseconds());
        let ahead = (own - reference + HOUR / 2).rem_euclid(HOUR) - HOUR / 2;
        DateTime::from_milliseconds((reference + ahead).into())
    }

    /// The same time as [`to_date_time`](Self::to_date_time) gives, as a tag to pass on.
    ///
    /// IV is set when either time has it. GEN is this tag's, SU is the reference's, and the
    /// weekday is that of the date.
    ///
    /// # Errors
    /// When a field of either is out of range, the reference's date does not exist, or the result
    /// is not in `century`.
    pub fn complete(self, reference: Cp56Time2a, century: Century) -> Result<Cp56Time2a, Error> {
        let near = reference.with_invalid(false).to_date_time(century)?;
        let time = self.with_invalid(false).to_date_time(near)?;
        Ok(Cp56Time2a::from_date_time(time, century)?
            .with_invalid(self.invalid() || reference.invalid())
            .with_substituted(self.substituted())
            .with_summer_time(reference.summer_time()))
    }
}
