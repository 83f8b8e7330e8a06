// Reading would use positions while writing used tags.
#[derive(serde::Deserialize)]
#[serde_axdr::choice]
#[derive(serde::Serialize)]
enum Split {
    First = 1,
}

fn main() {}
