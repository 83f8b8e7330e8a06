// let value: Value = serde_axdr::data::from_slice(bytes)?;

pub type Value = Vec<Row>;

#[derive(Debug, serde::Deserialize)]
pub struct Row {
    pub time: serde_axdr::cosem::DateTime,
    pub field_2: u8,
    pub field_3: u32,
    pub field_4: u32,
    pub field_5: u16,
}
