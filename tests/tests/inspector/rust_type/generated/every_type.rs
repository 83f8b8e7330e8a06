// let value: Value = serde_axdr::data::from_slice(bytes)?;

#[derive(Debug, serde::Deserialize)]
pub struct Value {
    pub field_1: serde_axdr::Data,
    pub field_2: bool,
    pub field_3: serde_axdr::BitString,
    pub field_4: i32,
    pub field_5: u32,
    pub field_6: Vec<u8>,
    pub field_7: String,
    pub field_8: String,
    pub field_9: serde_axdr::Data,
    pub field_10: i8,
    pub field_11: i16,
    pub field_12: u8,
    pub field_13: u16,
    pub field_14: i64,
    pub field_15: u64,
    pub field_16: serde_axdr::data::Enum,
    pub field_17: f32,
    pub field_18: f64,
    pub time: serde_axdr::cosem::DateTime,
    pub field_20: serde_axdr::cosem::Date,
    pub field_21: serde_axdr::cosem::Time,
    pub field_22: serde_axdr::Data,
    pub field_23: serde_axdr::Data,
}
