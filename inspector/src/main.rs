//! `axdr-inspector`: DLMS/COSEM and IEC 60870-5-101/104 captures, in a window or as text.

mod cli;
mod source;
#[cfg(feature = "gui")]
mod store;
#[cfg(feature = "gui")]
mod window;

fn main() -> std::process::ExitCode {
    cli::main()
}
