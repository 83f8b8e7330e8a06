// let value: Value = serde_axdr::data::from_slice(bytes)?;

pub type Value = Vec<Row>;

#[derive(Debug, serde::Deserialize)]
pub struct Row {
    pub field_1: u16,
    pub field_2: Vec<u8>,
}
