//! The structured attributes of the common interface classes, for [`data`](crate::data).
//!
//! | Class | Attribute | Type |
//! |---|---|---|
//! | Script table (9) | 2, `scripts` | `Vec<`[`Script`]`>` |
//! | Special days table (11) | 2, `entries` | `Vec<`[`SpecialDay`]`>` |
//! | Association SN (12) | 2, `object_list` | `Vec<`[`ShortNameListElement`]`>` |
//! | Association LN (15) | 2, `object_list` | `Vec<`[`ObjectListElement`]`>` |
//! | Activity calendar (20) | 3 and 7, `season_profile` | `Vec<`[`Season`]`>` |
//! | | 4 and 8, `week_profile_table` | `Vec<`[`WeekProfile`]`>` |
//! | | 5 and 9, `day_profile_table` | `Vec<`[`DayProfile`]`>` |
//! | Single action schedule (22) | 2, `executed_script` | [`ExecutedScript`] |
//! | | 4, `execution_time` | `Vec<`[`ExecutionTime`]`>` |
//! | Push setup (40) | 2, `push_object_list` | a `Vec` of [`CaptureObject`](super::CaptureObject) in version 0, [`PushObject`] in 1 and [`PushObjectWithColumns`] in 2 |
//! | | 3, `send_destination_and_method` | [`SendDestinationAndMethod`] |
//! | | 4, `communication_window` | `Vec<`[`CommunicationWindow`]`>` |
//! | | 7, `repetition_delay` | `u16`, or [`RepetitionDelay`] in version 2 |
//! | | 10, `push_protection_parameters` | `Vec<`[`ProtectionParameters`]`>` |
//! | | 12, `confirmation_parameters` | [`ConfirmationParameters`] |
//!
//! ```
//! use serde_axdr::cosem::attribute::SpecialDay;
//!
//! let holidays = vec![SpecialDay { index: 1, specialday_date: "XXXX-12-25".parse()?, day_id: 2 }];
//! assert_eq!(
//!     serde_axdr::data::to_vec(&holidays)?,
//!     b"\x01\x01\x02\x03\x12\x00\x01\x09\x05\xFF\xFF\x0C\x19\xFF\x11\x02",
//! );
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

/// Derives what every structure here has.
macro_rules! structures {
    ($($item:item)*) => {$(
        #[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
        $item
    )*};
}

mod association;
mod calendar;
mod push;
mod script;

pub use association::*;
pub use calendar::*;
pub use push::*;
pub use script::*;
