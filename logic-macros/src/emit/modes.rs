//! Modes across blocks: the table that an item declares, and the assertions on other items' tables.

use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};

use super::names;
use super::spans::parenthesised;
use crate::analysis::modes::{Claim, Column, Fault, Given, Obligation, OutsideCall};
use crate::report::Extent;
use crate::syntax::{Declaration, Kind};

/// A bit for each argument. A call with more arguments than bits is an error of its own.
fn mask(indices: impl IntoIterator<Item = usize>) -> Literal {
    Literal::u64_unsuffixed(indices.into_iter().filter(|&index| index < 64).fold(0, |mask, index| mask | 1 << index))
}

fn promised(declaration: &Declaration) -> Option<TokenStream> {
    let promises = &declaration.options.promises;
    let modes = promises.iter().map(|promise| {
        let (inputs, outputs) = declaration.directions(promise);
        let (inputs, outputs, determinism) = (mask(inputs), mask(outputs), names::variant(promise.determinism));
        quote!((#inputs, #outputs, __rt::Determinism::#determinism))
    });
    (!promises.is_empty()).then(|| quote!([#(#modes),*]))
}

/// These include all that could be promised of it.
fn of_facts(declaration: &Declaration) -> TokenStream {
    let columns = declaration.parameters.iter().enumerate().filter_map(|(index, (_, ty))| {
        let (ty, bit) = (ty.as_ref()?, mask([index]));
        Some(quote!(| if __rt::Detect::<#ty>::IS_GROUND { #bit } else { 0 }))
    });
    let all = mask(0..declaration.total_arity());
    quote!({
        use __rt::Undetected as _;
        __rt::of_facts(#all, 0 #(#columns)*)
    })
}

/// The `MODES` of an item, if it has any. `own` are the obligations of its promises.
pub fn table(declaration: &Declaration, own: &[&Obligation<'_>]) -> Option<TokenStream> {
    let modes = if declaration.kind == Kind::Facts { of_facts(declaration) } else { promised(declaration)? };
    let is_typed = declaration.typed;
    let fails_late =
        declaration.kind == Kind::LazyFunction || own.iter().any(|obligation| obligation.proofs[0].fails_late);
    Some(quote! {
        const MODES: __rt::Modes = __rt::Modes { declared: &#modes, is_typed: #is_typed, fails_late: #fails_late };
    })
}

fn modes_of(call: &OutsideCall<'_>) -> TokenStream {
    let path = &call.callee.path;
    quote_spanned!(Extent::of(path).0=> <#path as __rt::check::Item>::MODES)
}

fn holds(call: &OutsideCall<'_>, claim: Claim) -> TokenStream {
    let which = |test: fn(Given) -> bool| mask((0..call.args.len()).filter(|&index| test(call.args[index])));
    let (modes, ground, is_typed) = (modes_of(call), which(Given::is_ground), call.is_typed);
    match claim {
        Claim::Runs => quote!(#modes.runs(#ground)),
        Claim::Grounds(index) => {
            let argument = mask([index]);
            quote!(#modes.grounds(#ground, #argument))
        }
        Claim::AtMostOne => quote!(#modes.has_at_most_one(#ground)),
        Claim::Succeeds => {
            let not_fresh = which(|given| given != Given::Fresh);
            quote!(#modes.succeeds(#ground, #not_fresh, #is_typed))
        }
    }
}

/// Stops the evaluation of a constant, with an error at this place.
fn refuse(Extent(first, last): Extent, message: &str) -> TokenStream {
    let message = parenthesised(last, quote!("{}", #message));
    quote_spanned!(first=> ::core::panic! #message)
}

fn is_ground(&(facts, column): &Column<'_>) -> TokenStream {
    let (name, column) = (&facts.name, mask([column]));
    quote!(<#name as __rt::check::Item>::MODES.grounds(0, #column))
}

fn check_call(obligation: &Obligation<'_>, call: &OutsideCall<'_>, claim: Claim) -> TokenStream {
    let refusal = |fault| refuse(Extent::of(&call.callee.path), &obligation.refusal(call, claim, fault));
    let (modes, holds, unfit) = (modes_of(call), holds(call, claim), refusal(Fault::Unfit));
    let plainer = (claim == Claim::Runs).then(|| {
        let (unmoded, lazy) = (refusal(Fault::NoModes), refusal(Fault::Lazy));
        quote!(if #modes.declared.is_empty() { #unmoded } if #modes.fails_late { #lazy })
    });
    quote!(if !#holds { #plainer #unfit })
}

/// The body of a constant, which compiles if other items bear out one proof of a promise.
pub fn assertion(obligation: &Obligation<'_>) -> Option<TokenStream> {
    let (likeliest, others) = obligation.proofs.split_first()?;
    let others = others.iter().map(|proof| {
        let calls = proof.outside.iter().map(|(call, claim)| holds(call, *claim));
        let all = calls.chain(proof.columns.iter().map(is_ground));
        quote!(__rt::all(&[#(#all),*]))
    });
    let columns = likeliest.columns.iter().map(|column| {
        let refusal = refuse((&obligation.promise.keyword).into(), &obligation.open_column(column));
        let is_ground = is_ground(column);
        quote!(if !#is_ground { #refusal })
    });
    let calls = likeliest.outside.iter().map(|(call, claim)| check_call(obligation, call, *claim));
    let checks: Vec<TokenStream> = calls.chain(columns).collect();
    (!checks.is_empty()).then(|| quote!(if !(false #(|| #others)*) { #(#checks)* }))
}
