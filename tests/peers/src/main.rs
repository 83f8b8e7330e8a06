//! The libraries beside their peers, in one run: `cargo run --release`. Words after it keep
//! only the rows whose title has them all.

mod elements;
mod plain;
mod race;
mod tagged;
mod workload;

fn main() {
    race::print_header();
    tagged::run();
    plain::run();
    elements::run();
}
