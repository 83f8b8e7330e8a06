//! The arguments that name an element or an ASN.1 type, for lines of hex that are no capture.

use std::path::PathBuf;

use axdr_dissect::codecs::element::{self, Mode};
use axdr_dissect::codecs::schema;
use axdr_dissect::decoder::DecodeAs;
use clap::ArgGroup;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::failure::Failure;
use super::input::read_text;

const DECLARATIONS_LIMIT: u64 = 4 << 20;

#[derive(clap::Args)]
#[command(next_help_heading = "One value on each line of hex")]
#[command(group(ArgGroup::new("elements").multiple(true).conflicts_with_all(["as", "sample"])))]
pub(super) struct DeclaredArgs {
    /// An IEC 60870-5-4 element; the `elements` command lists them
    #[arg(long, value_name = "NAME", group = "elements")]
    element: Option<String>,
    /// Element declarations of your own; --element picks one, or else the first is used
    #[arg(long, value_name = "FILE", group = "elements")]
    declare: Option<PathBuf>,
    /// The element's transmission mode; 2 sends its octets in reverse [default: 1]
    #[arg(long, requires = "elements", conflicts_with_all = ["as", "sample", "schema"])]
    #[arg(value_parser = mode_parser())]
    mode: Option<Mode>,
    /// An ASN.1 module: a file, or the bundled `dlms` or `annex-c`
    #[arg(long, value_name = "FILE.asn", requires = "type")]
    #[arg(conflicts_with_all = ["as", "sample", "elements"])]
    schema: Option<PathBuf>,
    /// The type in that module
    #[arg(long = "type", id = "type", value_name = "NAME", requires = "schema")]
    #[arg(conflicts_with_all = ["as", "sample", "elements"])]
    type_name: Option<String>,
}

impl DeclaredArgs {
    /// The element or type that was named, if one was.
    pub(super) fn decode_as(&self) -> Result<Option<DecodeAs>, Failure> {
        let mode = self.mode.unwrap_or_default();
        Ok(Some(match self {
            Self { schema: Some(path), type_name: Some(name), .. } => {
                let text = crate::source::load_module(path)
                    .map_err(|why| Failure::about(path.display(), why))?;
                let choice = schema::Choice::new(&text, name);
                DecodeAs::Schema(choice.map_err(|why| Failure::about(path.display(), why))?)
            }
            Self { declare: Some(path), element: name, .. } => {
                let text = read_text(path, DECLARATIONS_LIMIT)?;
                let choice = element::Choice::declared(&text, name.as_deref(), mode);
                DecodeAs::Element(choice.map_err(|why| Failure::about(path.display(), why))?)
            }
            Self { element: Some(name), .. } => {
                DecodeAs::Element(element::Choice::named(name, mode)?)
            }
            _ => return Ok(None),
        }))
    }
}

fn mode_parser() -> impl TypedValueParser<Value = Mode> {
    PossibleValuesParser::new(["1", "2"])
        .map(|mode| if mode == "1" { Mode::One } else { Mode::Two })
}
