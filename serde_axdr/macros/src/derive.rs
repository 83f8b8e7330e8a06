//! The serde impls of a `choice` enum.
//!
//! serde's own derive runs on a private copy of the enum, so every attribute keeps its meaning and
//! nothing that counts positions can be called from outside. An adapter turns positions into tags.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use serde_derive_internals::ast::{Container, Data, Style, Variant};
use serde_derive_internals::attr::TagType;
use serde_derive_internals::{Ctxt, Derive, replace_receiver};
use syn::{DeriveInput, Error, Result};

use crate::arguments::Arguments;
use crate::{attribute, bounds};

pub(crate) fn expand(mut item: DeriveInput, direction: Derive) -> Result<TokenStream> {
    let Arguments { library, data } = Arguments::find(&item.attrs)?;
    replace_receiver(&mut item);
    let context = Ctxt::new();
    let container = Container::from_ast(&context, &item, direction, &format_ident!("__private"));
    context.check()?;
    let Some(container @ Container { data: Data::Enum(variants), .. }) = &container else {
        return Err(Error::new_spanned(&item.ident, "`choice` is for enums"));
    };
    refuse_other_representations(container, variants)?;
    let tags = variants
        .iter()
        .map(|variant| attribute::tag(variant.original))
        .collect::<Result<Vec<_>>>()?;

    let (derive, implementation) = match direction {
        Derive::Serialize => (quote!(Serialize), serialize(container, variants, &tags, data)),
        Derive::Deserialize => (quote!(Deserialize), deserialize(container, variants, &tags, data)),
    };
    let (shadow, remote) = (shadow(&item), item.ident.to_string());
    let serde =
        container.attrs.custom_serde_path().is_none().then(|| quote!(#[serde(crate = "__serde")]));
    Ok(quote! {
        const _: () = {
            use #library::__private::{self as __axdr, serde as __serde};

            #[derive(__serde::#derive)]
            #[serde(remote = #remote)]
            #serde
            #[allow(dead_code, non_camel_case_types, non_snake_case, clippy::all, clippy::pedantic)]
            #shadow

            #[automatically_derived]
            #implementation
        };
    })
}

fn refuse_other_representations(container: &Container<'_>, variants: &[Variant<'_>]) -> Result<()> {
    let attrs = &container.attrs;
    let converted = attrs.type_from().or(attrs.type_try_from()).or(attrs.type_into()).is_some();
    let offender = match attrs.tag() {
        TagType::None => "untagged",
        TagType::Internal { .. } | TagType::Adjacent { .. } => "tag",
        TagType::External if variants.iter().any(|variant| variant.attrs.untagged()) => "untagged",
        TagType::External if converted => "from, try_from or into",
        TagType::External if attrs.remote().is_some() => "remote",
        TagType::External => return Ok(()),
    };
    Err(Error::new_spanned(
        &container.ident,
        format!("a `choice` is written with its tags, so it cannot have #[serde({offender})]"),
    ))
}

/// The enum with only its serde attributes.
fn shadow(item: &DeriveInput) -> DeriveInput {
    let keep = |attrs: &mut Vec<syn::Attribute>| {
        attrs.retain(|attribute| attribute.path().is_ident("serde"))
    };
    let mut shadow = item.clone();
    shadow.ident = format_ident!("__Shadow");
    shadow.vis = syn::Visibility::Inherited;
    keep(&mut shadow.attrs);
    if let syn::Data::Enum(data) = &mut shadow.data {
        for variant in &mut data.variants {
            variant.discriminant = None;
            keep(&mut variant.attrs);
            variant.fields.iter_mut().for_each(|field| keep(&mut field.attrs));
        }
    }
    shadow
}

/// The enum's name for formats: what `rename` says, or else its own.
fn name(container: &Container<'_>, direction: Derive) -> String {
    match direction {
        Derive::Serialize => container.attrs.name().serialize_name().value.clone(),
        Derive::Deserialize => container.attrs.name().deserialize_name().value.clone(),
    }
}

fn serialize(
    container: &Container<'_>,
    variants: &[Variant<'_>],
    tags: &[u8],
    data: bool,
) -> TokenStream {
    let generics = bounds::generics(container, variants, Derive::Serialize);
    let (parameters, _, where_clause) = generics.split_for_impl();
    let (ident, (_, arguments, _)) = (&container.ident, container.generics.split_for_impl());
    let name = name(container, Derive::Serialize);
    let members = variants.iter().map(|variant| &variant.ident);
    let (own_parameters, _, own_where_clause) = container.generics.split_for_impl();
    quote! {
        impl #own_parameters __axdr::HasTag for #ident #arguments #own_where_clause {
            #[inline]
            fn tag(&self) -> u8 {
                match *self { #(Self::#members { .. } => #tags,)* }
            }
        }

        #[automatically_derived]
        impl #parameters __serde::Serialize for #ident #arguments #where_clause {
            #[inline]
            fn serialize<__S: __serde::Serializer>(&self, serializer: __S) -> ::core::result::Result<__S::Ok, __S::Error> {
                let tag = __axdr::HasTag::tag(self);
                let name = __axdr::name::<__S::Error>(#name, #data);
                __Shadow::serialize(self, __axdr::WithTag { serializer, name, tag })
            }
        }
    }
}

fn deserialize(
    container: &Container<'_>,
    variants: &[Variant<'_>],
    tags: &[u8],
    data: bool,
) -> TokenStream {
    let generics = bounds::generics(container, variants, Derive::Deserialize);
    let (parameters, _, where_clause) = generics.split_for_impl();
    let (ident, (_, arguments, _)) = (&container.ident, container.generics.split_for_impl());
    let name = name(container, Derive::Deserialize);

    // When reading, serde counts only the variants that it can read.
    let readable =
        variants.iter().zip(tags).filter(|(variant, _)| !variant.attrs.skip_deserializing());
    let count = readable.clone().map(|(_, tag)| usize::from(*tag) + 1).max().unwrap_or(0);
    let mut names = vec![""; count + 1 + usize::from(looks_like_data(readable.clone()))];
    let (mut arms, mut otherwise) = (Vec::new(), quote!(None));
    for (position, (variant, tag)) in (0_u64..).zip(readable) {
        names[usize::from(*tag)] = &variant.attrs.name().deserialize_name().value;
        let tag = u64::from(*tag);
        arms.push(quote!(#tag => ::core::option::Option::Some(#position)));
        if variant.attrs.other() {
            otherwise = quote!(Some(#position));
        }
    }
    quote! {
        impl #parameters __serde::Deserialize<'de> for #ident #arguments #where_clause {
            #[inline]
            fn deserialize<__D: __serde::Deserializer<'de>>(deserializer: __D) -> ::core::result::Result<Self, __D::Error> {
                struct __Tags;
                impl __axdr::Tags for __Tags {
                    const NAME: &'static str = #name;
                    const BY_TAG: &'static [&'static str] = &[#(#names),*];
                    const DATA: bool = #data;
                    #[inline]
                    fn position(tag: u64) -> ::core::option::Option<u64> {
                        match tag { #(#arms,)* _ => ::core::option::Option::#otherwise }
                    }
                }
                __Shadow::deserialize(__axdr::ByTag::<_, __Tags>::new(deserializer))
            }
        }
    }
}

/// Whether the tags may be meant as those of COSEM `Data`: a variant has content, and either it has
/// the tag of an integer, or only the tags of null-data and dont-care have none.
fn looks_like_data<'a>(variants: impl Iterator<Item = (&'a Variant<'a>, &'a u8)>) -> bool {
    let (units, others): (Vec<_>, Vec<_>) =
        variants.partition(|(variant, _)| matches!(variant.style, Style::Unit));
    let has_integer = others.iter().any(|(_, tag)| matches!(tag, 5 | 6 | 15..=18 | 20 | 21));
    let only_nulls = units.iter().all(|(unit, tag)| matches!(tag, 0 | 255) || unit.attrs.other());
    has_integer || !others.is_empty() && only_nulls
}
