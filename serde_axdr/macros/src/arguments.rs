//! What stands between the parentheses of `#[choice(…)]`.

use proc_macro2::TokenStream;
use syn::parse::Parser;
use syn::{Attribute, LitStr, Path, Result, parse_quote};

/// The attribute in which `choice` hands its arguments to the derives.
pub(crate) const HELPER: &str = "__choice";

pub(crate) struct Arguments {
    /// The path of `serde_axdr`.
    pub library: Path,
    /// The tags are those of COSEM `Data`.
    pub data: bool,
}

impl Arguments {
    pub(crate) fn parse(tokens: TokenStream) -> Result<Self> {
        let mut this = Self { library: parse_quote!(::serde_axdr), data: false };
        let parser = syn::meta::parser(|argument| {
            if argument.path.is_ident("data") {
                this.data = true;
            } else if argument.path.is_ident("crate") {
                let value = argument.value()?;
                // serde quotes its path, and a `macro_rules!` can only give `$crate` bare.
                this.library = match value.peek(LitStr) {
                    true => value.parse::<LitStr>()?.parse()?,
                    false => value.parse()?,
                };
            } else {
                return Err(argument.error("`choice` takes `data` and `crate = path`"));
            }
            Ok(())
        });
        parser.parse2(tokens).map(|()| this)
    }

    /// The arguments that `choice` has left on an enum.
    pub(crate) fn find(attributes: &[Attribute]) -> Result<Self> {
        match attributes.iter().find(|attribute| attribute.path().is_ident(HELPER)) {
            Some(helper) => Self::parse(helper.meta.require_list()?.tokens.clone()),
            None => Self::parse(TokenStream::new()),
        }
    }
}
