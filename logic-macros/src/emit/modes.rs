//! Modes across blocks: the table that an item declares, and the assertions on other items' tables.

use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};

use super::names;
use super::spans::parenthesised;
use crate::analysis::modes::{Claim, Given, Obligation, OutsideCall};
use crate::report::Extent;
use crate::syntax::{Declaration, Determinism, Kind};

/// A bit for each argument. A call with more arguments than bits is an error of its own.
fn mask(indices: impl IntoIterator<Item = usize>) -> Literal {
    Literal::u64_unsuffixed(indices.into_iter().filter(|&index| index < 64).fold(0, |mask, index| mask | 1 << index))
}

/// The `MODES` of an item, if it has any. `own` are the obligations of its promises.
pub fn table(declaration: &Declaration, own: &[&Obligation<'_>]) -> Option<TokenStream> {
    let promises = declaration.options.promises.iter();
    let mut modes: Vec<_> = promises.map(|promise| (declaration.directions(promise), promise.determinism)).collect();
    if declaration.kind == Kind::Facts {
        let (all, open) = (0..declaration.total_arity(), declaration.open_columns());
        modes.push(((Vec::new(), all.clone().filter(|column| !open.contains(column)).collect()), Determinism::Nondet));
        modes.extend(open.is_empty().then(|| ((all.collect(), Vec::new()), Determinism::Semidet)));
    }
    modes.first()?;
    let modes = modes.into_iter().map(|((inputs, outputs), determinism)| {
        let (inputs, outputs, determinism) = (mask(inputs), mask(outputs), names::variant(determinism));
        quote!((#inputs, #outputs, __rt::Determinism::#determinism))
    });
    let is_typed = declaration.typed;
    let fails_late =
        declaration.kind == Kind::LazyFunction || own.iter().any(|obligation| obligation.proofs[0].fails_late);
    Some(quote! {
        const MODES: __rt::Modes = __rt::Modes { declared: &[#(#modes),*], is_typed: #is_typed, fails_late: #fails_late };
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

/// Stops the evaluation of a constant, at the callee's name.
fn refuse(call: &OutsideCall<'_>, message: &str) -> TokenStream {
    let Extent(first, last) = Extent::of(&call.callee.path);
    let message = parenthesised(last, quote!("{}", #message));
    quote_spanned!(first=> ::core::panic! #message)
}

/// The body of a constant, which compiles if the callees in other blocks bear out one proof of a promise.
pub fn assertion(obligation: &Obligation<'_>) -> Option<TokenStream> {
    let (likeliest, others) = obligation.proofs.split_first().filter(|(first, _)| !first.outside.is_empty())?;
    let others = others.iter().map(|proof| {
        let all = proof.outside.iter().map(|(call, claim)| holds(call, *claim));
        quote!(__rt::all(&[#(#all),*]))
    });
    let checks = likeliest.outside.iter().map(|(call, claim)| {
        let refusal = |has_modes| refuse(call, &obligation.refusal(call, *claim, has_modes));
        let (modes, holds, unfit) = (modes_of(call), holds(call, *claim), refusal(true));
        let unmoded =
            (*claim == Claim::Runs).then(|| refusal(false)).map(|it| quote!(if #modes.declared.is_empty() { #it }));
        quote!(#unmoded if !#holds { #unfit })
    });
    Some(quote!(if !(false #(|| #others)*) { #(#checks)* }))
}
