//! Selective access to the buffer of a profile generic object (class 7).

use serde::{Deserialize, Serialize, Serializer};

use super::{DateTime, Obis};

/// A column of a profile: one entry of its `capture_objects` attribute.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct CaptureObject {
    /// The interface class of the captured object.
    pub class_id: u16,
    /// Its logical name.
    pub logical_name: Obis,
    /// The captured attribute; 0 for all of them.
    pub attribute_index: i8,
    /// The captured element of that attribute, counted from 1; 0 for the whole attribute.
    pub data_index: u16,
}

impl CaptureObject {
    /// The time of the meter's clock, the first column of most profiles.
    pub const CLOCK: Self = Self::new(8, Obis::new(0, 0, 1, 0, 0, 255), 2);

    /// A whole attribute of an object.
    pub const fn new(class_id: u16, logical_name: Obis, attribute_index: i8) -> Self {
        Self { class_id, logical_name, attribute_index, data_index: 0 }
    }
}

/// Selects the rows in which one column lies between two values, both included.
///
/// `V` is that column's type. `C` holds the wanted columns: a slice, an array or a `Vec`.
///
/// ```
/// use serde_axdr::cosem::{CaptureObject, Date, DateTime, Obis, RangeDescriptor, Time};
///
/// let midnight = |day| Date::new(2024, 6, day).map(|date| DateTime::new(date, Time::MIDNIGHT));
/// let energy = CaptureObject::new(3, Obis::new(1, 0, 1, 8, 0, 255), 2);
/// let range = RangeDescriptor::by_time(midnight(15).unwrap(), midnight(16).unwrap())
///     .with_columns([CaptureObject::CLOCK, energy]);
/// let parameters = serde_axdr::data::to_vec(&range)?;
/// assert_eq!(parameters[..4], [0x02, 0x04, 0x02, 0x04]);
/// # Ok::<(), serde_axdr::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(bound(serialize = "V: Serialize, C: AsRef<[CaptureObject]>"))]
pub struct RangeDescriptor<V = DateTime, C = [CaptureObject; 0]> {
    /// The column that is compared.
    pub restricting_object: CaptureObject,
    /// The oldest or smallest value.
    pub from_value: V,
    /// The newest or largest value.
    pub to_value: V,
    /// The wanted columns; empty for all of them.
    #[serde(serialize_with = "as_array")]
    pub selected_values: C,
}

/// A Rust array would be written as a structure.
fn as_array<S: Serializer>(
    columns: &impl AsRef<[CaptureObject]>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    columns.as_ref().serialize(serializer)
}

impl RangeDescriptor {
    /// The access selector that goes with these parameters.
    pub const SELECTOR: u8 = 1;

    /// Every column of the rows captured from one time to another.
    pub const fn by_time(from: DateTime, to: DateTime) -> Self {
        Self::new(CaptureObject::CLOCK, from, to)
    }
}

impl<V> RangeDescriptor<V> {
    /// Every column of the rows in which `restricting_object` is within a range.
    pub const fn new(restricting_object: CaptureObject, from_value: V, to_value: V) -> Self {
        Self { restricting_object, from_value, to_value, selected_values: [] }
    }

    /// The same rows, with only these columns.
    pub fn with_columns<C: AsRef<[CaptureObject]>>(self, columns: C) -> RangeDescriptor<V, C> {
        let Self { restricting_object, from_value, to_value, .. } = self;
        RangeDescriptor { restricting_object, from_value, to_value, selected_values: columns }
    }
}

/// Selects rows and columns by position. Both count from 1, and an end of 0 means the last.
///
/// ```
/// use serde_axdr::cosem::EntryDescriptor;
///
/// let first_day = EntryDescriptor::new(1, 96).with_columns(1, 3);
/// assert_eq!(
///     serde_axdr::data::to_vec(&first_day)?,
///     b"\x02\x04\x06\0\0\0\x01\x06\0\0\0\x60\x12\0\x01\x12\0\x03",
/// );
/// # Ok::<(), serde_axdr::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct EntryDescriptor {
    /// The first row.
    pub from_entry: u32,
    /// The last row.
    pub to_entry: u32,
    /// The first column.
    pub from_selected_value: u16,
    /// The last column.
    pub to_selected_value: u16,
}

impl EntryDescriptor {
    /// The access selector that goes with these parameters.
    pub const SELECTOR: u8 = 2;

    /// Every column of these rows, both ends included.
    pub const fn new(from_entry: u32, to_entry: u32) -> Self {
        Self { from_entry, to_entry, from_selected_value: 1, to_selected_value: 0 }
    }

    /// The same rows, with only these columns, both ends included.
    #[must_use]
    pub const fn with_columns(self, from: u16, to: u16) -> Self {
        Self { from_selected_value: from, to_selected_value: to, ..self }
    }
}
