//! The bundled samples are what the generator writes, and read as what it put in.

use axdr_dissect::model::Status;
use axdr_tests::generate;

use super::*;

#[test]
fn the_files_are_what_the_generator_writes() {
    assert_eq!(generate::SAMPLES.len(), SAMPLES.len());
    for (file, write) in generate::SAMPLES {
        let mut bytes = Vec::new();
        write(&mut bytes).unwrap();
        assert!(
            bytes == sample(file.split_once('.').unwrap().0).bytes,
            "{file} is stale: cargo run -p axdr-tests --bin make-capture -- samples assets/samples"
        );
    }
}

#[test]
fn the_large_inputs_hold_only_good_messages_or_only_noise() {
    for (kind, write) in generate::LARGE {
        let mut bytes = Vec::new();
        write(&mut bytes, 20_000).unwrap();
        assert!((20_000..22_000).contains(&bytes.len()), "{kind}");
        let options = Options::default();
        let records = records(&bytes, &options);
        let dissections = records.iter().map(|record| options.dissect(record));
        let (statuses, readings): (Vec<_>, Vec<_>) = dissections
            .map(|dissection| (dissection.info.status(), dissection.readings().len()))
            .unzip();
        let expected = if kind == "noise" { Status::Error } else { Status::Ok };
        assert!(statuses.iter().all(|status| *status == expected), "{kind}");
        assert_eq!(readings.iter().sum::<usize>() > 0, kind != "noise", "{kind}");
    }
}
