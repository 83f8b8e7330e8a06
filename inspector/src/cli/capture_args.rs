//! The arguments that say how to read a capture, shared by every command that opens one.

use axdr_dissect::model::{Keys, Sizes};
use axdr_dissect::options::{DecodeAs, Options};
use axdr_dissect::samples::Sample;
use clap::ValueEnum;

use super::failure::Failure;
use super::keys::KeyArgs;

#[derive(clap::Args)]
#[command(next_help_heading = "Reading a capture")]
pub(super) struct CaptureArgs {
    /// What the bytes are
    #[arg(long = "as", id = "as", value_name = "KIND", default_value = "auto", ignore_case = true)]
    kind: Kind,
    /// The field widths of IEC 101, in octets; detected when left out
    #[arg(long, value_name = "LINK,COT,CA,IOA")]
    sizes: Option<Sizes>,
    /// The meter sends a deviation of +120 for UTC+02:00, where DLMS has -120
    #[arg(long)]
    deviation_is_utc_offset: bool,
    #[command(flatten)]
    keys: KeyArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    /// Found by content
    Auto,
    /// DLMS APDUs with no link layer
    Apdu,
    /// COSEM Data values
    Data,
    /// DLMS in HDLC frames
    Hdlc,
    /// DLMS in the wrapper of TCP and UDP
    Wrapper,
    /// DLMS in M-Bus long frames
    Mbus,
    /// IEC 60870-5-104
    Iec104,
    /// IEC 60870-5-101 in FT1.2 frames
    Iec101,
}

impl CaptureArgs {
    /// The options that were asked for, with the keys read from their files or the environment.
    pub(super) fn options(&self) -> Result<Options, Failure> {
        Ok(Options {
            decode_as: match self.kind {
                Kind::Auto => DecodeAs::Auto,
                Kind::Apdu => DecodeAs::Apdu,
                Kind::Data => DecodeAs::Data,
                Kind::Hdlc => DecodeAs::Hdlc,
                Kind::Wrapper => DecodeAs::Wrapper,
                Kind::Mbus => DecodeAs::Mbus,
                Kind::Iec104 => DecodeAs::Iec104,
                Kind::Iec101 => DecodeAs::Iec101,
            },
            keys: self.keys.keys()?,
            sizes: self.sizes,
            deviation_is_utc_offset: self.deviation_is_utc_offset,
        })
    }

    /// The options for a sample, whose own keys go before those of the environment.
    pub(super) fn sample_options(&self, sample: Sample) -> Result<Options, Failure> {
        let mut options = self.options()?;
        if !self.keys.given() {
            options.keys = Keys::default();
            sample.lend_keys(&mut options.keys);
        }
        Ok(options)
    }
}
