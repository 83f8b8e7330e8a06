//! `#[choice]` itself: checks the tags, and swaps serde's derives for ours.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::punctuated::Punctuated;
use syn::{
    Data, DeriveInput, Error, Expr, ExprLit, Lit, Meta, MetaList, Path, Result, Token, Variant,
    parse_quote,
};

use crate::arguments::{Arguments, HELPER};

const TRAITS: [&str; 2] = ["Serialize", "Deserialize"];

/// A derive of serde's that was replaced.
struct Replaced {
    path: Path,
    name: &'static str,
    conditional: bool,
}

pub(crate) fn expand(arguments: TokenStream, mut item: DeriveInput) -> Result<TokenStream> {
    let helper = format_ident!("{HELPER}");
    let helper: Meta = parse_quote!(#helper(#arguments));
    let library = &Arguments::parse(arguments)?.library;
    let Data::Enum(data) = &item.data else {
        return Err(Error::new_spanned(&item.ident, "`choice` is for enums"));
    };
    check_tags(data.variants.iter())?;

    let mut replaced = Vec::new();
    let mut derives = Derives { library, helper: &helper, replaced: &mut replaced };
    if derives.replace_in(item.attrs.iter_mut().map(|attribute| &mut attribute.meta), false)? {
        item.attrs.push(parse_quote!(#[#helper]));
    }
    if replaced.is_empty() {
        let message = "put `#[choice]` above `#[derive(Serialize, Deserialize)]`; below it, the tags would be positions";
        return Err(Error::new_spanned(&item.ident, message));
    }
    let guards = TRAITS
        .iter()
        .filter(|name| replaced.iter().all(|found| found.name != **name))
        .map(|name| guard(&item, name, library));
    // Without this, the user's `use serde::Serialize` would count as unused.
    let imports = replaced
        .iter()
        .filter(|found| !found.conditional && found.path.get_ident().is_some())
        .map(|found| &found.path);
    Ok(quote! {
        #item
        #(#guards)*
        #(const _: () = {
            use #library::__private::serde as __serde;

            #[derive(#imports)]
            #[serde(crate = "__serde")]
            #[allow(dead_code)]
            struct Imported;
        };)*
    })
}

/// The tag that a variant states.
pub(crate) fn tag(variant: &Variant) -> Result<u8> {
    let name = &variant.ident;
    let Some((_, value)) = &variant.discriminant else {
        return Err(Error::new_spanned(
            name,
            format!("`{name}` has no tag; write `{name} = <0 to 255>`"),
        ));
    };
    let mut value = value;
    // A `macro_rules!` fragment arrives in an invisible group.
    while let Expr::Group(group) = value {
        value = &group.expr;
    }
    match value {
        Expr::Lit(ExprLit { lit: Lit::Byte(byte), .. }) => Ok(byte.value()),
        Expr::Lit(ExprLit { lit: Lit::Int(number), .. }) => number.base10_parse().map_err(|_| {
            Error::new_spanned(
                value,
                format!("the tag of `{name}` does not fit one octet (0 to 255)"),
            )
        }),
        _ => Err(Error::new_spanned(
            value,
            format!("the tag of `{name}` must be a literal from 0 to 255"),
        )),
    }
}

fn check_tags<'a>(variants: impl Iterator<Item = &'a Variant>) -> Result<()> {
    let mut seen: Vec<(u8, &Variant)> = Vec::new();
    for variant in variants {
        let tag = tag(variant)?;
        // Variants under `cfg` may exclude each other; if they do not, rustc refuses them.
        if variant.attrs.iter().any(|attribute| attribute.path().is_ident("cfg")) {
            continue;
        }
        if let Some((_, first)) = seen.iter().find(|(other, _)| *other == tag) {
            return Err(Error::new_spanned(
                &variant.ident,
                format!("tag {tag} is already that of `{}`", first.ident),
            ));
        }
        seen.push((tag, variant));
    }
    Ok(())
}

/// Swaps serde's derives for ours.
struct Derives<'a> {
    library: &'a Path,
    helper: &'a Meta,
    replaced: &'a mut Vec<Replaced>,
}

impl Derives<'_> {
    /// Whether one of these attributes is itself such a derive, and so needs the helper after it.
    fn replace_in<'m>(
        &mut self,
        attributes: impl Iterator<Item = &'m mut Meta>,
        conditional: bool,
    ) -> Result<bool> {
        let mut found = false;
        for attribute in attributes {
            let Meta::List(list) = attribute else { continue };
            if list.path.is_ident("derive") {
                found |= self.replace(list, conditional)?;
            } else if list.path.is_ident("cfg_attr")
                && let Ok(mut parts) =
                    list.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated)
            {
                if self.replace_in(parts.iter_mut().skip(1), true)? {
                    parts.push(self.helper.clone());
                }
                list.tokens = quote!(#parts);
            }
        }
        Ok(found)
    }

    fn replace(&mut self, derive: &mut MetaList, conditional: bool) -> Result<bool> {
        let (library, before) = (self.library, self.replaced.len());
        let mut paths = derive.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated)?;
        for path in &mut paths {
            let last = path.segments.last().map(|segment| &segment.ident);
            if let Some(name) =
                TRAITS.into_iter().find(|name| last.is_some_and(|last| last == name))
            {
                let ours = format_ident!("Choice{name}");
                let path = std::mem::replace(path, parse_quote!(#library::__private::#ours));
                self.replaced.push(Replaced { path, name, conditional });
            }
        }
        derive.tokens = quote!(#paths);
        Ok(self.replaced.len() > before)
    }
}

/// Refuses an implementation that did not come through us, since it would use positions.
fn guard(item: &DeriveInput, name: &str, library: &Path) -> TokenStream {
    let guard = format_ident!("{name}MustBeDerivedBelowChoice");
    let bound = if name == "Serialize" { quote!(Serialize) } else { quote!(Deserialize<'__de>) };
    let mut generics = item.generics.clone();
    generics.params.insert(0, parse_quote!('__de));
    let (parameters, _, _) = generics.split_for_impl();
    let (ident, (_, arguments, where_clause)) = (&item.ident, item.generics.split_for_impl());
    quote! {
        const _: () = {
            #[allow(dead_code)]
            trait #guard<'__de> {}
            impl<'__de, __T: #library::__private::serde::#bound> #guard<'__de> for __T {}
            impl #parameters #guard<'__de> for #ident #arguments #where_clause {}
        };
    }
}
