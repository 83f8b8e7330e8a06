// let value: Value = serde_axdr::data::from_slice(bytes)?;

pub type Value = i16;
