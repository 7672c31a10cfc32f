//! The procedural macros of `logic-runtime`. Depend on that crate, which re-exports them.
//!
//! Source goes through `syntax`, `hir`, `analysis`, `plan` and `emit`. Every stage adds to
//! one list of errors and goes on, so that one build reports all mistakes and editors keep working.
#![forbid(unsafe_code)]

mod analysis;
mod derive;
mod emit;
mod hir;
mod library;
mod plan;
mod report;
mod syntax;
#[cfg(test)]
mod tests;
mod types;

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use crate::analysis::{checks, modes};
use crate::emit::Purpose;
use crate::hir::scope;
use crate::report::Report;
use crate::syntax::parse;

/// Use `logic_runtime::logic!`.
#[doc(hidden)]
#[proc_macro]
pub fn logic(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand_block(input.into()).into()
}

/// Use `logic_runtime::query!`.
#[doc(hidden)]
#[proc_macro]
pub fn query(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand_query(input.into(), Purpose::Query).into()
}

/// Use `logic_runtime::explain!`.
#[doc(hidden)]
#[proc_macro]
pub fn explain(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand_query(input.into(), Purpose::Explain).into()
}

/// Use `logic_runtime::why_not!`.
#[doc(hidden)]
#[proc_macro]
pub fn why_not(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand_query(input.into(), Purpose::WhyNot).into()
}

/// Lets an enum or struct be used in terms.
///
/// Every field must be `Logic` too, or have an attribute. The type may be generic and recursive, but may not borrow.
///
/// | Attribute | On | Meaning |
/// |---|---|---|
/// | `#[logic(opaque)]` | a type | An atom that unifies, orders and shows by its own `Eq`, `Hash`, `PartialOrd` and `Debug`. It must be `Clone`, and cannot be matched by pattern. |
/// | `#[logic(opaque)]` | a field | Clauses see an `Opaque` of the field's type, which must be `Clone + Eq + Hash`. |
/// | `#[logic(via = T)]` | a type or field | Clauses see a `T`, converted from a clone by `From`, and back by `From`. |
/// | `#[logic(skip)]` | a field | Clauses, proofs and messages never see it. It reads back as `Default`. |
/// | `#[logic(ord)]` | a generic type | Clauses use its own `PartialOrd`, as they do without being told for any other type. |
/// | `#[logic(crate = name)]` | a type | The name of this crate, if the dependency is renamed. |
///
/// Equality is structural, as `match` is, unless the type is opaque or has a `via`.
#[proc_macro_derive(Logic, attributes(logic))]
pub fn derive_logic(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    derive::expand(input.into()).into()
}

/// Splits off the `$crate` that the runtime's wrapper puts first.
fn runtime_and_rest(input: TokenStream) -> (Option<TokenTree>, TokenStream) {
    let mut tokens = input.into_iter();
    (tokens.next(), tokens.collect())
}

fn expand_block(input: TokenStream) -> TokenStream {
    let (runtime, input) = runtime_and_rest(input);
    if let Some((condition, [if_true, if_false])) = parse::conditions::first_undecided(&input) {
        return quote! {
            #[cfg(#condition)] #runtime::__private::logic! { #runtime #if_true }
            #[cfg(not(#condition))] #runtime::__private::logic! { #runtime #if_false }
        };
    }
    let mut report = Report::default();
    let source = analysis::checked_block(input, &mut report);
    let block = hir::block(&source);
    let obligations = modes::check(&block, &mut report);
    let relations = plan::block(&block, &mut report);
    emit::block(&quote!(#runtime), &relations, &obligations, report)
}

fn expand_query(input: TokenStream, purpose: Purpose) -> TokenStream {
    let (runtime, input) = runtime_and_rest(input);
    let mut report = Report::default();
    let expression = parse::query(input, &mut report).and_then(|mut query| {
        scope::resolve_query(&mut query);
        checks::query(&query, &mut report);
        let unit = plan::query(&(!report.has_errors()).then(|| hir::query(&query))?, &mut report)?;
        Some(emit::query(&quote!(#runtime), &query, &unit, purpose))
    });
    report.around(expression)
}
