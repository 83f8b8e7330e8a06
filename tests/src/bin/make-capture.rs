//! Writes the bundled samples, or one large capture for measuring speed.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::ExitCode;

use axdr_tests::generate::{LARGE, Result, SAMPLES};

const USAGE: &str = "usage: make-capture samples DIRECTORY
       make-capture 104|dlms|log|noise FILE MEGABYTES";

fn main() -> ExitCode {
    let args: Vec<String> = std::env::args().skip(1).collect();
    match run(&args) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::from(2)
        }
    }
}

fn run(args: &[String]) -> Result {
    match args {
        [kind, directory] if kind == "samples" => SAMPLES
            .iter()
            .try_for_each(|(name, write)| create(&Path::new(directory).join(name), write)),
        [kind, path, megabytes] => {
            let (_, write) = LARGE.iter().find(|(name, _)| name == kind).ok_or(USAGE)?;
            let megabytes = megabytes.parse::<f64>().ok().filter(|size| size.is_finite());
            let bytes = megabytes.ok_or(USAGE)? * 1e6;
            create(Path::new(path), |out| write(out, bytes as u64))
        }
        _ => Err(USAGE.into()),
    }
}

fn create(path: &Path, write: impl Fn(&mut dyn Write) -> Result) -> Result {
    let file = File::create(path).map_err(|error| format!("{}: {error}", path.display()))?;
    let mut out = BufWriter::new(file);
    write(&mut out)?;
    Ok(out.flush()?)
}
