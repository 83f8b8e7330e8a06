// let value: Value = serde_axdr::data::from_slice(bytes)?;

#[derive(Debug, serde::Deserialize)]
pub struct Value {
    pub field_1: Vec<u8>,
    pub field_2: Vec<u8>,
    pub field_3: String,
}
