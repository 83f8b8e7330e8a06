// let value: Value = serde_axdr::data::from_slice(bytes)?;

#[derive(Debug, serde::Deserialize)]
pub struct Value(
    pub u8,
    pub String,
    pub Item,
);

#[derive(Debug, serde::Deserialize)]
pub struct Item {
}
