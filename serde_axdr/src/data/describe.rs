//! Making a compact-array of rows, whose description follows from their types.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::{CompactArray, TypeDescription};
use crate::cosem::{Date, DateTime, Time};
use crate::{Data, Error, ErrorKind, Result};

/// The compact-array with the rows of a list. With no rows there is no type to describe, so that
/// stays an empty array.
pub(super) fn compact(list: Data) -> Result<Data> {
    let mut rows = match list {
        Data::Null | Data::CompactArray(_) => return Ok(list),
        Data::Array(rows) | Data::Structure(rows) if rows.is_empty() => {
            return Ok(Data::Array(rows));
        }
        Data::Array(rows) | Data::Structure(rows) => rows,
        _ => return Err(unfit(&list)),
    };
    let description = describe(rows.iter_mut().collect())?;
    Ok(Data::CompactArray(Box::new(CompactArray { description, rows })))
}

/// The type of the first cell of a column that is not null-data. Encoding refuses any other.
fn describe(mut cells: Vec<&mut Data>) -> Result<TypeDescription> {
    let Some(first) = cells.iter().find(|cell| !matches!(cell, Data::Null)) else {
        return Ok(TypeDescription::Null);
    };
    match first {
        Data::Structure(fields) => {
            let mut columns: Vec<Vec<_>> = fields.iter().map(|_| Vec::new()).collect();
            for cell in cells {
                columns
                    .iter_mut()
                    .zip(elements(cell))
                    .for_each(|(column, field)| column.push(field));
            }
            columns.into_iter().map(describe).collect::<Result<_>>().map(TypeDescription::Structure)
        }
        Data::Array(items) => Ok(TypeDescription::Array {
            number_of_elements: items.len().try_into().map_err(|_| unfit(first))?,
            type_description: Box::new(describe(cells.into_iter().flat_map(elements).collect())?),
        }),
        // Only a date or a time reads an empty octet-string as `None` again.
        Data::OctetString(_) if cells.iter().all(|cell| is_time_or_null(cell)) => {
            let absent = cells.iter_mut().filter(|cell| matches!(cell, Data::Null));
            absent.for_each(|cell| **cell = Data::OctetString(Vec::new()));
            Ok(TypeDescription::OctetString)
        }
        leaf => crate::from_slice(&[leaf.tag()]).map_err(|_| unfit(leaf)),
    }
}

fn is_time_or_null(cell: &Data) -> bool {
    match cell {
        Data::OctetString(octets) => match &octets[..] {
            octets if let Ok(time) = octets.try_into() => DateTime::from_bytes(time).is_valid(),
            octets if let Ok(date) = octets.try_into() => Date::from_bytes(date).is_valid(),
            octets => octets.try_into().is_ok_and(|time| Time::from_bytes(time).is_valid()),
        },
        other => *other == Data::Null,
    }
}

fn elements(cell: &mut Data) -> &mut [Data] {
    match cell {
        Data::Array(elements) | Data::Structure(elements) => elements,
        _ => &mut [],
    }
}

fn unfit(value: &Data) -> Error {
    let what = format_args!("a compact-array cannot describe this {}", value.type_name());
    Error::new(ErrorKind::TypeMismatch, what)
}
