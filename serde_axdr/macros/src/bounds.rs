//! The bounds that serde's derive puts on its functions, which our impls must repeat to call them.

use std::collections::BTreeSet;

use quote::quote;
use serde_derive_internals::ast::{Container, Variant};
use serde_derive_internals::{Derive, attr};
use syn::visit::{self, Visit};
use syn::{Generics, Type, TypePath, WherePredicate, parse_quote};

pub(crate) fn generics(
    container: &Container<'_>,
    variants: &[Variant<'_>],
    direction: Derive,
) -> Generics {
    let writing = matches!(direction, Derive::Serialize);
    let serde_trait =
        if writing { quote!(__serde::Serialize) } else { quote!(__serde::Deserialize<'de>) };
    let stated = if writing { container.attrs.ser_bound() } else { container.attrs.de_bound() };
    let mut predicates: Vec<WherePredicate> = stated.unwrap_or_default().to_vec();
    let mut borrowed = BTreeSet::new();

    for variant in variants {
        let attrs = &variant.attrs;
        let (variant_bound, variant_is_plain) = match writing {
            true => {
                (attrs.ser_bound(), !attrs.skip_serializing() && attrs.serialize_with().is_none())
            }
            false => (
                attrs.de_bound(),
                !attrs.skip_deserializing() && attrs.deserialize_with().is_none(),
            ),
        };
        predicates.extend_from_slice(variant_bound.unwrap_or_default());
        for field in &variant.fields {
            let attrs = &field.attrs;
            let (bound, is_plain) = match writing {
                true => (
                    attrs.ser_bound(),
                    !attrs.skip_serializing() && attrs.serialize_with().is_none(),
                ),
                false => (
                    attrs.de_bound(),
                    !attrs.skip_deserializing() && attrs.deserialize_with().is_none(),
                ),
            };
            predicates.extend_from_slice(bound.unwrap_or_default());
            if !writing && !attrs.skip_deserializing() {
                borrowed.extend(attrs.borrowed_lifetimes());
            }
            for used in
                parameters_in(field.ty, container.generics).iter().filter(|_| stated.is_none())
            {
                if variant_is_plain && is_plain && variant_bound.or(bound).is_none() {
                    predicates.push(parse_quote!(#used: #serde_trait));
                }
                if !writing && matches!(attrs.default(), attr::Default::Default) {
                    predicates.push(parse_quote!(#used: ::core::default::Default));
                }
            }
        }
    }

    let mut generics = container.generics.clone();
    generics.make_where_clause().predicates.extend(predicates);
    if !writing {
        let borrowed = borrowed.into_iter();
        generics.params.insert(0, parse_quote!('de: #(#borrowed)+*));
    }
    generics
}

/// The type parameters that a field's type mentions, or the type itself if it is like `T::Item`.
fn parameters_in(field: &Type, generics: &Generics) -> Vec<TypePath> {
    struct Finder<'a>(&'a Generics, Vec<TypePath>);
    impl Visit<'_> for Finder<'_> {
        fn visit_type_path(&mut self, path: &TypePath) {
            let segments = &path.path.segments;
            if segments.last().is_some_and(|last| last.ident == "PhantomData") {
                return;
            }
            let starts_with = |parameter: &syn::TypeParam| {
                segments.first().is_some_and(|first| first.ident == parameter.ident)
            };
            if path.qself.is_none() && self.0.type_params().any(starts_with) {
                self.1.push(path.clone());
            }
            visit::visit_type_path(self, path);
        }
    }
    let mut finder = Finder(generics, Vec::new());
    finder.visit_type(field);
    finder.1
}
