//! Where the general code enters direct code.

use std::cmp::Reverse;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{outcome, positions, rest_name, version_name};
use crate::emit::names;
use crate::emit::unit::Emitter;
use crate::plan::direct::{Passing, Version};
use crate::plan::pattern::ProcId;

fn is_free(passing: Passing) -> bool {
    matches!(passing, Passing::Hole | Passing::Result)
}

/// The test that the `words` at `is_hole` are holes.
fn are_holes(words: &[Ident], is_hole: impl Fn(usize) -> bool) -> TokenStream {
    let select =
        |wanted: bool| (0..words.len()).filter(|&at| is_hole(at) == wanted).map(|at| &words[at]).collect::<Vec<_>>();
    let (holes, others) = (select(true), select(false));
    if holes.is_empty() { quote!(true) } else { quote!(__m.are_holes([#(#holes),*], [#(#others),*])) }
}

/// Follows `words` and runs `attempts`, each of which leaves if it fits.
fn try_direct(code: &TokenStream, words: &[Ident], attempts: TokenStream) -> TokenStream {
    quote!(if __m.tries_direct(#code) { #(let #words = __m.follow(#words);)* #attempts __m.misfits(#code); })
}

/// Runs `call`, which defines `__signal`, in place of `code`.
fn attempt(code: &TokenStream, test: TokenStream, call: TokenStream) -> TokenStream {
    quote!(if #test { let __entry = __m.enter_direct(#code); #call break '__go __m.leave_direct(&__entry, __signal); })
}

impl Emitter<'_> {
    /// For the beginning of a procedure.
    pub fn enter_version(&self, proc: ProcId, args: &[Ident]) -> Option<TokenStream> {
        let mut versions: Vec<&Version> =
            self.unit.versions.iter().filter(|it| it.body.proc == proc && !it.is_leaf).collect();
        versions.first()?;
        let count =
            |version: &Version, test: fn(Passing) -> bool| version.passing.iter().filter(|&&it| test(it)).count();
        versions.sort_by_key(|version| (count(version, |it| it == Passing::Open), Reverse(count(version, is_free))));
        let code = self.statics.code(proc);
        let attempts =
            versions.iter().map(|version| attempt(&code, fits(version, &versions, args), call(version, args)));
        let attempts = try_direct(&code, args, attempts.collect());
        Some(quote!(if __from == 0 { #attempts }))
    }

    /// For a point of return, with the code and the variables of its frame.
    pub fn enter_rest(
        &self,
        stretch: (ProcId, usize, usize),
        code: &TokenStream,
        live: &[Ident],
    ) -> Option<TokenStream> {
        let rests = self
            .unit
            .versions
            .iter()
            .flat_map(|it| it.rests.iter().enumerate().map(|(index, rest)| (it.id, index, rest)));
        let mut rests = rests.filter(|(.., rest)| rest.continuation.stretch == stretch);
        let (name, frame, holes) = rests.find_map(|(id, index, rest)| {
            Some((rest_name(id, index), &rest.continuation.frame, rest.entry.as_ref()?))
        })?;
        let args = frame
            .distinct()
            .into_iter()
            .filter_map(|id| frame.words.iter().position(|&word| word == id))
            .map(|at| &live[at]);
        let call = quote!(let __signal = Self::#name(__m #(, #args)*, &mut __rt::Machine::answer_to_machine););
        let test = are_holes(live, |at| holes.contains(&at));
        Some(try_direct(code, live, attempt(code, quote!(__m.searches_in_place() && #test), call)))
    }
}

/// The test that a call is in a version's mode.
fn fits(version: &Version, all: &[&Version], args: &[Ident]) -> TokenStream {
    let ground = (0..args.len()).filter(|&at| version.passing[at] == Passing::Ground).map(|at| {
        let (arg, has_open_version) = (&args[at], all.iter().any(|other| other.passing[at] == Passing::Open));
        if has_open_version { quote!(#arg.is_ground()) } else { quote!(!#arg.is_var()) }
    });
    let in_place = version.searches.then(|| quote!(__m.searches_in_place() &&));
    let holes = are_holes(args, |at| is_free(version.passing[at]));
    quote!(#in_place #(#ground &&)* #holes)
}

fn call(version: &Version, args: &[Ident]) -> TokenStream {
    let (name, given) = (version_name(version.id), positions(version, false).into_iter().map(|at| &args[at]));
    let returned = positions(version, true);
    let (holes, results): (Vec<&Ident>, Vec<Ident>) =
        returned.iter().map(|&at| (&args[at], names::numbered("r", at))).unzip();
    let (outcome, rest) = (
        outcome(quote!(__signal), &results),
        version.searches.then(|| quote!(, &mut __rt::Machine::answer_to_machine)),
    );
    quote!(let #outcome = Self::#name(__m #(, #given)* #rest); #(__m.deliver(__signal, #holes, #results);)*)
}
