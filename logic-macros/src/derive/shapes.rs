//! What clauses need to know to write a type's constructors.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Fields, Generics, Member, parse_quote};

use super::model::{Model, Variant};
use super::options::Treatment;
use super::order;
use crate::types::{member_hash, name_hash, seen};

pub fn items(model: &Model<'_>) -> TokenStream {
    let (name, (impl_generics, type_generics, bounds)) = (&model.input.ident, model.input.generics.split_for_impl());
    let layouts = model.variants.iter().map(|variant| {
        let (name, fields) = (name_hash(variant.name), variant.seen_fields().map(|field| member_hash(&field.member)));
        quote!((#name, &[#(#fields),*]))
    });
    let (is_struct, statics) = (model.is_struct(), statics(model));
    let patterns = if model.is_converted() {
        any_field(model)
    } else {
        [parameters(model), field_types(model)].into_iter().collect()
    };
    quote! {
        #statics
        #[diagnostic::do_not_recommend]
        impl #impl_generics __rt::check::Shaped for #name #type_generics #bounds {
            type Checked = Self;
            const IS_STRUCT: __rt::Bool = #is_struct;
            const VARIANTS: &'static [(__rt::Hash, &'static [__rt::Hash])] = &[#(#layouts),*];
            #[inline(always)]
            fn shape(__index: __rt::Usize) -> &'static __rt::Shape { &__SHAPES[..][__index] }
        }
        #patterns
    }
}

/// Defines `__SHAPES`.
fn statics(model: &Model<'_>) -> TokenStream {
    let (own_name, count) = (model.input.ident.to_string(), model.variants.len());
    let ((rank_items, ranks), order_items) = (ranks(model), order::items(model));
    let shapes = model.variants.iter().zip(ranks).map(|(variant, rank)| {
        let (label, count) = (&variant.label, variant.seen_fields().count());
        let names = variant.seen_fields().filter_map(|field| match &field.member {
            Member::Named(name) => Some(name.to_string()),
            Member::Unnamed(_) => None,
        });
        let fields = match variant.style {
            Fields::Unit if !model.is_struct() => quote!(Unit),
            Fields::Unnamed(_) => quote!(Unnamed(#count)),
            _ => quote!(Named(&[#(#names),*])),
        };
        let owner = quote!(::core::concat!(::core::module_path!(), "::", #own_name));
        quote!(__rt::Shape::new(#label, #owner, #rank, __rt::Fields::#fields).ordered_by(__ORDER))
    });
    quote!(#rank_items #order_items static __SHAPES: [__rt::Shape; #count] = [#(#shapes),*];)
}

fn parameters(model: &Model<'_>) -> TokenStream {
    let (name, generics) = (&model.input.ident, &model.input.generics);
    let parameters: Vec<&Ident> = generics.type_params().map(|parameter| &parameter.ident).take(4).collect();
    let padding: Vec<TokenStream> =
        (parameters.len()..4).map(|index| format_ident!("__P{index}").into_token_stream()).collect();
    let (padded, (_, type_generics, bounds)) = (extended(generics, padding.clone()), generics.split_for_impl());
    quote!(#[diagnostic::do_not_recommend] impl #padded __rt::check::Pattern<(#(#parameters,)* #(#padding,)*)> for #name #type_generics #bounds {})
}

/// For a type that has no patterns. One is an error as a whole, and not for each field.
fn any_field(model: &Model<'_>) -> TokenStream {
    let (name, (_, type_generics, bounds)) = (&model.input.ident, model.input.generics.split_for_impl());
    let generics =
        extended(&model.input.generics, [quote!(__T), quote!(const __A: __rt::Hash), quote!(const __B: __rt::Hash)]);
    quote!(#[diagnostic::do_not_recommend] impl #generics __rt::check::Field<__A, __B, __T, __T> for #name #type_generics #bounds {})
}

fn field_types(model: &Model<'_>) -> TokenStream {
    let (name, (_, type_generics, bounds)) = (&model.input.ident, model.input.generics.split_for_impl());
    let any_name = model.is_struct().then(|| quote!(const __NAME: __rt::Hash));
    let mut impls = TokenStream::new();
    for variant in &model.variants {
        let owner = if model.is_struct() { quote!(__NAME) } else { name_hash(variant.name).into_token_stream() };
        for field in &variant.fields {
            // With no impl at all, rustc's error would list those of the other fields.
            let unseen = matches!(field.treatment, Treatment::Skipped).then(|| quote!(: __rt::Unseen));
            let generics =
                extended(&model.input.generics, [quote!(__Written #unseen)].into_iter().chain(any_name.clone()));
            let ty = if unseen.is_some() {
                parse_quote!(__Written)
            } else {
                seen(&field.treatment.term_type(field.ty), &model.generics)
            };
            let member = member_hash(&field.member);
            impls.extend(quote! {
                #[diagnostic::do_not_recommend]
                impl #generics __rt::check::Field<#owner, #member, __Written, #ty> for #name #type_generics #bounds {}
            });
        }
    }
    impls
}

/// The integer type of an enum's discriminants.
fn representation(model: &Model<'_>) -> Ident {
    let written = model.representations().find(|word| word.to_string().starts_with(['i', 'u']));
    written.unwrap_or_else(|| Ident::new("isize", Span::call_site()))
}

/// For each variant an `i128` that orders as its discriminant does, and the items that those need.
fn ranks(model: &Model<'_>) -> (TokenStream, Vec<TokenStream>) {
    let (name, repr, variants) = (&model.input.ident, representation(model), &model.variants);
    let count = variants.len();
    let shift = (repr == "u128").then(|| quote!(^ __rt::I128::MIN));
    let rank = |&Variant { rank: (explicit, offset), .. }: &Variant<'_>| match explicit {
        Some(value) => {
            quote!(#offset + ({ let __rank: ::core::primitive::#repr = #value; __rank as __rt::I128 } #shift))
        }
        None => quote!(#offset #shift),
    };
    let ranks: Vec<TokenStream> = variants.iter().map(rank).collect();
    // A discriminant may name `Self`, unless the type is generic.
    if !model.input.generics.params.is_empty() || variants.iter().all(|variant| variant.rank.0.is_none()) {
        return (TokenStream::new(), ranks);
    }
    let items = quote! {
        trait __Ranked { const __RANKS: [__rt::I128; #count]; }
        impl __Ranked for #name { const __RANKS: [__rt::I128; #count] = [#(#ranks),*]; }
    };
    (items, (0..count).map(|index| quote!(<#name as __Ranked>::__RANKS[#index])).collect())
}

/// `generics` with more parameters.
fn extended(generics: &Generics, more: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    let mut generics = generics.clone();
    generics.params.extend(more.into_iter().map(|parameter| -> syn::GenericParam { parse_quote!(#parameter) }));
    generics.split_for_impl().0.into_token_stream()
}
