//! Every sample, cut and corrupted, through every format.

use axdr_dissect::export::{Format, Writer};
use axdr_dissect::model::Reading;
use axdr_dissect::model::text::is_control;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::*;

#[derive(Debug, Clone)]
enum Damage {
    Set(Index, u8),
    /// In a log this changes the frame, where most other bytes would only end its line.
    SetDigit(Index, u8),
    Insert(Index, Vec<u8>),
    Remove(Index, usize),
    CutEnd(Index),
    CutStart(Index),
}

impl Damage {
    fn any() -> impl Strategy<Value = Self> {
        let at = any::<Index>;
        prop_oneof![
            4 => (at(), any::<u8>()).prop_map(|(at, byte)| Self::Set(at, byte)),
            2 => (at(), b'0'..=b'9').prop_map(|(at, digit)| Self::SetDigit(at, digit)),
            1 => (at(), vec(any::<u8>(), 1..20)).prop_map(|(at, bytes)| Self::Insert(at, bytes)),
            1 => (at(), 1..40_usize).prop_map(|(at, count)| Self::Remove(at, count)),
            1 => at().prop_map(Self::CutEnd),
            1 => at().prop_map(Self::CutStart),
        ]
    }

    /// Leaves at least one byte.
    fn apply(&self, file: &mut Vec<u8>) {
        let length = file.len();
        match self {
            Self::Set(at, byte) | Self::SetDigit(at, byte) => file[at.index(length)] = *byte,
            Self::Insert(at, bytes) => {
                let at = at.index(length);
                file.splice(at..at, bytes.iter().copied());
            }
            Self::Remove(at, count) => {
                let at = at.index(length);
                file.drain(at..(at + count).min(length - 1));
            }
            Self::CutEnd(at) => file.truncate(at.index(length) + 1),
            Self::CutStart(at) => drop(file.drain(..at.index(length))),
        }
    }
}

fn runner() -> TestRunner {
    let config = Config { rng_seed: RngSeed::Fixed(60_870), ..Config::default() };
    let cases = if std::env::var_os("PROPTEST_CASES").is_some() { config.cases } else { 12 };
    TestRunner::new(Config { cases, failure_persistence: None, ..config })
}

fn export(records: &[Record], options: &Options, format: Format) -> String {
    let mut out = Vec::new();
    let mut writer = Writer::new(&mut out, format);
    for record in records {
        writer.write(record, options).unwrap();
    }
    writer.finish().unwrap();
    let text = String::from_utf8(out).unwrap();
    assert!(!text.contains(|character| character != '\n' && is_control(character)));
    text
}

fn readings(records: &[Record], options: &Options) -> Vec<Reading> {
    records.iter().flat_map(|record| options.dissect(record).readings()).collect()
}

#[test]
fn every_format_stays_well_formed() {
    for sample in SAMPLES {
        let options = options(sample);
        let check = |damages: Vec<Damage>| {
            let mut file = sample.bytes.to_vec();
            damages.iter().for_each(|damage| damage.apply(&mut file));
            let records = records(&file, &options);
            let export = |format| export(&records, &options, format);

            let text = export(Format::Text);
            let headings = text.lines().filter(|line| line.starts_with("Message "));
            prop_assert_eq!(headings.count(), records.len());
            prop_assert_eq!(export(Format::Summary).lines().count(), records.len());
            let rows = readings(&records, &options).len();
            prop_assert_eq!(export(Format::Csv).lines().count(), 1 + rows);

            let json = export(Format::Json { tree: true });
            prop_assert_eq!(json.lines().count(), records.len());
            for (index, line) in (1..).zip(json.lines()) {
                let record: serde_json::Value = serde_json::from_str(line).unwrap();
                prop_assert_eq!(&record["index"], index);
                prop_assert_eq!(record["status"] == "ok", record["problems"][0].is_null());
            }
            Ok(())
        };
        runner().run(&vec(Damage::any(), 1..6), check).expect(sample.name);
    }
}

#[test]
fn a_cut_file_gives_the_first_of_its_readings_and_no_others() {
    for sample in SAMPLES {
        let options = options(sample);
        let whole = readings(&records(sample.bytes, &options), &options);
        let check = |at: Index| {
            let cut = &sample.bytes[..at.index(sample.bytes.len())];
            prop_assert!(whole.starts_with(&readings(&records(cut, &options), &options)));
            Ok(())
        };
        runner().run(&any::<Index>(), check).expect(sample.name);
    }
}

/// These samples have checksums, so damage may cost readings but must not alter one.
#[test]
fn one_bad_byte_invents_no_reading_and_costs_one_message() {
    for sample in ["meter-pushes", "ciphered-push", "line-101"].map(sample) {
        let options = options(sample);
        let whole = records(sample.bytes, &options);
        let most = whole.chunks(1).map(|record| readings(record, &options).len()).max().unwrap();
        let whole = readings(&whole, &options);
        let check = |(at, digit): (Index, u8)| {
            let mut file = sample.bytes.to_vec();
            Damage::SetDigit(at, digit).apply(&mut file);
            let left = readings(&records(&file, &options), &options);
            let invented: Vec<_> = left.iter().filter(|reading| !whole.contains(reading)).collect();
            prop_assert!(invented.is_empty(), "{invented:?}");
            prop_assert!(left.len() + most >= whole.len(), "{} of {}", left.len(), whole.len());
            Ok(())
        };
        runner().run(&(any::<Index>(), b'0'..=b'9'), check).expect(sample.name);
    }
}
