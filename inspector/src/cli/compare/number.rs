//! `compare number` and `compare bytes`.

use axdr_dissect::compare::number;
use axdr_dissect::model::hex::{self, Hex};

use super::table::{row, table};
use crate::cli::failure::{Failure, Outcome, note, print};

pub(super) fn encode(value: &str) -> Result<Outcome, Failure> {
    let encodings = number::encode(value)?;
    let mut held = vec![row(["element", "mode 1", "mode 2", "bits", "reads as", "error"])];
    for it in &encodings.rows {
        let [mode1, mode2] = [&it.mode1, &it.mode2].map(|octets| Hex(octets).to_string());
        held.push(row([
            &it.element,
            &mode1,
            &mode2,
            &it.bits,
            &it.value,
            &it.error_text,
            &it.note,
        ]));
    }
    let mut refused = vec![row(["cannot hold it", "why"])];
    refused.extend(encodings.refused.iter().map(|(element, why)| row([element, why])));
    let tables = [held, refused].into_iter().filter(|rows| rows.len() > 1);
    print(tables.map(|rows| table(&rows)).collect::<Vec<_>>().join("\n"))?;
    Ok(if encodings.rows.is_empty() { Outcome::Partial } else { Outcome::Complete })
}

pub(super) fn decode(text: &str) -> Result<Outcome, Failure> {
    let bytes = hex::parse(text).map_err(|error| Failure::about("the bytes", error))?;
    let decodings = number::decode(&bytes);
    if decodings.is_empty() {
        note(format_args!("no element has {} octets", bytes.len()));
        return Ok(Outcome::Partial);
    }
    let mut rows = vec![row(["element", "mode 1", "mode 2"])];
    rows.extend(decodings.iter().map(|it| row([&it.element, &it.mode1.text, &it.mode2.text])));
    print(table(&rows))
}
