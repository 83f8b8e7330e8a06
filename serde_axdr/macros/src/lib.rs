//! The attribute macro of `serde_axdr`. Use it through that crate.

mod arguments;
mod attribute;
mod bounds;
mod derive;

use proc_macro::TokenStream;
use serde_derive_internals::Derive;
use syn::{DeriveInput, Error, parse_macro_input};

/// Makes an enum's discriminants its tags.
#[proc_macro_attribute]
pub fn choice(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let item = parse_macro_input!(item as DeriveInput);
    attribute::expand(arguments.into(), item).unwrap_or_else(Error::into_compile_error).into()
}

/// What `choice` puts in the place of serde's derive. Unlike an attribute, a derive sees the enum
/// with every `cfg` settled.
#[doc(hidden)]
#[proc_macro_derive(ChoiceSerialize, attributes(serde, __choice))]
pub fn choice_serialize(item: TokenStream) -> TokenStream {
    expand(item, Derive::Serialize)
}

/// The other half of `ChoiceSerialize`.
#[doc(hidden)]
#[proc_macro_derive(ChoiceDeserialize, attributes(serde, __choice))]
pub fn choice_deserialize(item: TokenStream) -> TokenStream {
    expand(item, Derive::Deserialize)
}

fn expand(item: TokenStream, direction: Derive) -> TokenStream {
    let item = parse_macro_input!(item as DeriveInput);
    derive::expand(item, direction).unwrap_or_else(Error::into_compile_error).into()
}
