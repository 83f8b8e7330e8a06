//! The arguments that say how to read a capture, shared by every command that opens one.

use axdr_dissect::decoder::{DecodeAs, Options};
use axdr_dissect::meaning::Meaning;
use axdr_dissect::model::{Keys, Preferences, Sizes};
use axdr_dissect::protocols::REGISTRY;
use axdr_dissect::samples::Sample;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::failure::Failure;
use super::keys::KeyArgs;

#[derive(clap::Args)]
#[command(next_help_heading = "Reading a capture")]
pub(super) struct CaptureArgs {
    /// What the bytes are
    #[arg(long = "as", id = "as", value_name = "KIND", default_value = "auto", ignore_case = true)]
    #[arg(value_parser = kind_parser())]
    kind: DecodeAs,
    /// The field widths of IEC 101, in octets; detected when left out
    #[arg(long, value_name = "LINK,COT,CA,IOA")]
    sizes: Option<Sizes>,
    /// The meter sends a deviation of +120 for UTC+02:00, where DLMS has -120
    #[arg(long)]
    deviation_is_utc_offset: bool,
    #[command(flatten)]
    keys: KeyArgs,
}

/// Offers `auto` and every encapsulation of every protocol.
fn kind_parser() -> impl TypedValueParser<Value = DecodeAs> {
    let auto = PossibleValue::new("auto").help("Found by content");
    let named = REGISTRY.encapsulations().map(|(_, it)| PossibleValue::new(it.name).help(it.help));
    PossibleValuesParser::new(std::iter::once(auto).chain(named))
        .map(|name| DecodeAs::named(&name).unwrap_or_default())
}

impl CaptureArgs {
    /// The options that were asked for, with the keys read from their files or the environment.
    pub(super) fn options(&self) -> Result<Options, Failure> {
        Ok(Options {
            decode_as: self.kind.clone(),
            preferences: Preferences { keys: self.keys.keys()?, sizes: self.sizes },
            meaning: Meaning { deviation_is_utc_offset: self.deviation_is_utc_offset },
            ..Options::default()
        })
    }

    /// The options for a sample, whose own keys go before those of the environment.
    pub(super) fn sample_options(&self, sample: Sample) -> Result<Options, Failure> {
        let mut options = self.options()?;
        if !self.keys.given() {
            options.preferences.keys = Keys::default();
            sample.lend_keys(&mut options.preferences.keys);
        }
        Ok(options)
    }
}
