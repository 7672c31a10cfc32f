//! Whether a type's terms are ordered by their structure, or by asking its `PartialOrd`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Ident;

use super::converter::is_obvious;
use super::model::Model;
use super::options::Treatment;
use super::source::derives_partial_ord;

/// Whether its order is known to be that of its fields' own types, in turn.
fn goes_by_its_fields(model: &Model<'_>) -> bool {
    let is_unconverted = |treatment: &Treatment| matches!(treatment, Treatment::AsItIs | Treatment::Skipped);
    model.ord.is_none()
        && model.fields().all(|field| is_unconverted(&field.treatment))
        && derives_partial_ord(model.input)
}

/// Defines `__ORDER`, the own order that each of its shapes has.
pub fn items(model: &Model<'_>) -> TokenStream {
    let (name, order) = (&model.input.ident, quote!(__rt::Option<__rt::OwnOrder>));
    if model.has_instances() {
        quote! {
            static __INSTANCES: __rt::Instances = __rt::Instances::new();
            const __ORDER: #order = __rt::Some(|__heap, __a, __b| __rt::order_of_instances(&__INSTANCES, __heap, __a, __b));
        }
    } else if !model.input.generics.params.is_empty() {
        quote!(const __ORDER: #order = __rt::None;)
    } else if goes_by_its_fields(model) {
        let types = model.variants.iter().flat_map(|variant| variant.seen_fields()).map(|field| field.ty);
        let types = types.filter(|ty| !is_obvious(ty, name));
        // In an impl, since a field's type may name `Self`.
        quote! {
            trait __Ordered { const __IS_STRUCTURAL: __rt::Bool; }
            impl __Ordered for #name { const __IS_STRUCTURAL: __rt::Bool = true #(&& <__rt::Detect<#types>>::KEEPS_ORDER)*; }
            const __ORDER: #order =
                if <#name as __Ordered>::__IS_STRUCTURAL { __rt::None } else { <__rt::Detect<#name>>::OWN_ORDER };
        }
    } else {
        quote!(const __ORDER: #order = <__rt::Detect<#name>>::OWN_ORDER;)
    }
}

/// The value of `Canonical::KEEPS_ORDER`, given the parameters that are `terms`. It names no field's
/// type, since a constant may not depend on itself.
pub fn keeps_order(model: &Model<'_>, terms: &[&Ident]) -> TokenStream {
    match model.treatment {
        Treatment::Via(_) => quote!(false),
        _ if model.generics.is_empty() || model.ord.is_some() => quote!(true),
        Treatment::AsItIs if goes_by_its_fields(model) => quote!(true #(&& <#terms as __rt::Canonical>::KEEPS_ORDER)*),
        _ => quote!(false),
    }
}
