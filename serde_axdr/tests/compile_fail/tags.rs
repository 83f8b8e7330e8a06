#[serde_axdr::choice]
#[derive(serde::Serialize)]
enum Missing {
    First = 1,
    Second,
}

#[serde_axdr::choice]
#[derive(serde::Serialize)]
enum Repeated {
    First = 1,
    Second = 0x01,
}

#[serde_axdr::choice]
#[derive(serde::Serialize)]
enum TooLarge {
    First = 256,
}

#[serde_axdr::choice]
#[derive(serde::Serialize)]
enum Negative {
    First = -1,
}

fn main() {}
