//! The activity calendar, and the days that are exceptions to it.

use alloc::vec::Vec;

use crate::OctetString;
use crate::cosem::{Date, DateTime, Obis, Time};

structures! {
    /// A part of the year that has one week profile.
    pub struct Season {
        /// Its name.
        pub season_profile_name: OctetString,
        /// When it starts, usually with the year not specified.
        pub season_start: DateTime,
        /// The name of its [`WeekProfile`].
        pub week_name: OctetString,
    }

    /// The id of the [`DayProfile`] of each day of the week.
    pub struct WeekProfile {
        /// Its name.
        pub week_profile_name: OctetString,
        /// The profile of Monday.
        pub monday: u8,
        /// The profile of Tuesday.
        pub tuesday: u8,
        /// The profile of Wednesday.
        pub wednesday: u8,
        /// The profile of Thursday.
        pub thursday: u8,
        /// The profile of Friday.
        pub friday: u8,
        /// The profile of Saturday.
        pub saturday: u8,
        /// The profile of Sunday.
        pub sunday: u8,
    }

    /// What happens during one day.
    pub struct DayProfile {
        /// Its id.
        pub day_id: u8,
        /// The actions, in order of time.
        pub day_schedule: Vec<DayProfileAction>,
    }

    /// A script that runs at a time of day, such as a change of tariff.
    pub struct DayProfileAction {
        /// When it runs.
        pub start_time: Time,
        /// The script table.
        pub script_logical_name: Obis,
        /// The script in that table.
        pub script_selector: u16,
    }

    /// A date that has another day profile than its week gives it.
    pub struct SpecialDay {
        /// Its place in the table.
        pub index: u16,
        /// The date, which may have wildcards.
        pub specialday_date: Date,
        /// The id of its [`DayProfile`].
        pub day_id: u8,
    }
}
