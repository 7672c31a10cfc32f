//! Looking up the rules of a large relation.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::names::{self, Statics};
use super::select::place;
use super::words::{code, header, text, word};
use crate::plan::index::Lookup;
use crate::plan::pattern::Target;
use crate::plan::select::{Shape, Test};

/// The bit that the runtime's `Index` has for all later parts.
const LATER: usize = 31;

fn name(number: usize) -> Ident {
    names::numbered("INDEX", number)
}

/// The label at which each part states its keys for an index.
fn label(number: usize) -> Literal {
    Literal::u32_unsuffixed(u32::MAX - 1 - number as u32)
}

/// The statics for a relation's indexes.
pub fn statics(count: usize) -> TokenStream {
    let (names, labels, first) = ((0..count).map(name), (0..count).map(label), Statics(0).code(0));
    quote!(#(static #names: __rt::Index = __rt::Index::new(#first, #labels);)*)
}

/// The arm that states a part's keys.
pub fn keys(statics: Statics, lookup: &Lookup, has_next_part: bool) -> TokenStream {
    let key = |test: &Option<Test>| match test {
        Some(Test::MayBe(_, scalar)) => word(statics, scalar).unwrap_or_else(|| {
            let text = text(scalar);
            quote!(__rt::Index::key_of_text(#text))
        }),
        Some(Test::MayHave(_, Shape::List)) => quote!(__rt::Index::LIST),
        Some(Test::MayHave(_, Shape::Structure(key))) => header(statics, key),
        _ => quote!(__rt::Index::ANY),
    };
    let (label, keys, next) = (label(lookup.number), lookup.keys.iter().map(key), code(statics, Target::NextPart));
    let then = if has_next_part { quote!(__rt::Some(#next)) } else { quote!(__rt::None) };
    quote!(#label => return __m.state_keys(&[#(#keys),*], #then),)
}

/// Defines `__may`, with a bit for each rule that has the key, and `__guard`, which tests one of them.
/// `None` if this part has no use for an index. Only the rules in the mask `untried` count.
pub fn look_up(
    statics: Statics,
    lookups: &[Lookup],
    guards: &[TokenStream],
    untried: &TokenStream,
) -> Option<TokenStream> {
    let mut choices = lookups.iter().filter_map(|lookup| {
        let (index, term) = (name(lookup.number), place(statics, lookup.place.as_ref()?));
        Some(quote!((&#index, #term)))
    });
    let (first, part, rules) = (choices.next()?, lookups[0].part, (0..guards.len()).map(names::number));
    Some(quote! {
        let (__index, __term) = #first;
        #(let (__index, __term) = if __term.is_var() { #choices } else { (__index, __term) };)*
        let (__part, __may) = (#part, __index.rules(__m, __term, #part) & #untried);
        let __guard = move |__m: &__rt::Machine, __rule: __rt::Label| match __rule { #(#rules => #guards,)* _ => false };
    })
}

fn mask(rules: impl IntoIterator<Item = usize>) -> u32 {
    rules.into_iter().map(|rule| 1 << rule).sum()
}

/// The test that one of these rules has the key.
pub fn has_key(rules: impl IntoIterator<Item = usize>) -> TokenStream {
    let mask = mask(rules);
    quote!((__may & #mask != 0))
}

/// The same for a rule in a later part.
pub fn later_has_key() -> TokenStream {
    has_key([LATER])
}

/// The test that one of these rules has the key, and passes its guard.
pub fn any_passes(rules: impl IntoIterator<Item = usize>) -> TokenStream {
    let mask = mask(rules);
    quote!(__m.any_passes(__may & #mask, &__guard))
}

/// The code of the next part that has the key.
pub fn next_part() -> TokenStream {
    quote!(__index.next_part(__m, __term, __part))
}
