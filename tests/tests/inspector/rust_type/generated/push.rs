// let value: Value = serde_axdr::data::from_slice(bytes)?;

#[derive(Debug, serde::Deserialize)]
pub struct Value {
    pub field_1: Item,
    pub field_2: Item2,
    pub field_3: Item2,
    pub field_4: Item2,
    pub field_5: Item2,
    pub field_6: Item3,
    pub field_7: Item3,
    pub field_8: Item3,
    pub field_9: Item3,
    pub field_10: Item3,
    pub field_11: Item3,
}

#[derive(Debug, serde::Deserialize)]
pub struct Item {
    pub logical_name: serde_axdr::cosem::Obis,
    pub field_2: Vec<u8>,
}

#[derive(Debug, serde::Deserialize)]
pub struct Item2 {
    pub logical_name: serde_axdr::cosem::Obis,
    pub field_2: u32,
    pub scaler_unit: serde_axdr::cosem::ScalerUnit,
}

#[derive(Debug, serde::Deserialize)]
pub struct Item3 {
    pub logical_name: serde_axdr::cosem::Obis,
    pub field_2: u16,
    pub scaler_unit: serde_axdr::cosem::ScalerUnit,
}
