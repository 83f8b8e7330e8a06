#[derive(serde::Serialize)]
#[serde_axdr::choice]
enum BelowTheDerive {
    First = 1,
}

#[serde_axdr::choice]
#[derive(serde::Serialize)]
struct NotAnEnum;

#[serde_axdr::choice(u16)]
#[derive(serde::Serialize)]
enum WithArguments {
    First = 1,
}

#[serde_axdr::choice]
#[derive(serde::Serialize)]
#[serde(untagged)]
enum Untagged {
    First = 1,
}

fn main() {}
