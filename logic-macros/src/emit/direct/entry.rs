//! Where the general code enters direct code.

use std::cmp::Reverse;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{attribute, outcome, positions, rest_name, version_name};
use crate::emit::names::{self, Statics};
use crate::emit::unit::Emitter;
use crate::plan::pattern::ProcId;
use crate::plan::version::{Inlining, Passing, Version};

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

fn follow(words: &[Ident]) -> TokenStream {
    quote!(#(let #words = __m.follow(#words);)*)
}

/// That of the runtime's `Door`.
pub fn door_signature() -> TokenStream {
    let parameters = quote!(__m: &mut __rt::Machine, __words: &[__rt::Word], __rest: __rt::Option<__rt::Rest<'_>>);
    quote!((#parameters) -> __rt::Option<__rt::Signal>)
}

/// A door that takes `words`, and runs `body`.
fn door(name: &Ident, inlining: Inlining, words: &[Ident], body: TokenStream) -> TokenStream {
    let (inline, signature) = (attribute(inlining), door_signature());
    quote! {
        #inline
        fn #name #signature {
            let &[#(#words),*] = __words else { return __rt::None };
            #body
            __rt::None
        }
    }
}

/// The statement that goes through a door in place of `code`, if it can.
fn enter(code: &TokenStream, door: &Ident, words: &[Ident], only_searches: bool) -> TokenStream {
    let tries = if only_searches { quote!(tries_search) } else { quote!(tries_direct) };
    quote! {
        if __m.#tries(#code) {
            if let __rt::Some(__next) = __m.run_direct(#code, Self::#door, &[#(#words),*]) { break '__go __next; }
        }
    }
}

pub fn door_name(statics: Statics, proc: ProcId) -> Ident {
    format_ident!("__door{}_{proc}", statics.0)
}

impl Emitter<'_> {
    /// For the beginning of a procedure.
    pub fn enter_version(&mut self, proc: ProcId, args: &[Ident]) -> Option<TokenStream> {
        let mut versions: Vec<&Version> = self.unit.entered(proc).collect();
        versions.first()?;
        let count =
            |version: &Version, test: fn(Passing) -> bool| version.passing.iter().filter(|&&it| test(it)).count();
        versions.sort_by_key(|version| (count(version, |it| it == Passing::Open), Reverse(count(version, is_free))));
        let attempts = versions.iter().map(|version| {
            let (fits, call) = (fits(version, &versions, args), call(version, args));
            let attempt = quote!(if #fits { #call return __rt::Some(__signal); });
            if version.searches { quote!(if __rest.is_some() { #attempt }) } else { attempt }
        });
        let name = door_name(self.statics, proc);
        // A door that has nothing to choose or to test is no more than its version.
        let takes_anything = |version: &Version| version.passing.iter().all(|&it| it == Passing::Open);
        self.doors.extend(match versions[..] {
            [only] if takes_anything(only) && only.inlining == Inlining::Forced => {
                door(&name, Inlining::Forced, args, attempts.collect())
            }
            _ => door(&name, Inlining::Invited, args, [follow(args)].into_iter().chain(attempts).collect()),
        });
        let entered = enter(&self.statics.code(proc), &name, args, versions.iter().all(|version| version.searches));
        // What only passes its work on does that sooner in the general code.
        versions
            .iter()
            .any(|version| version.inlining == Inlining::Unasked)
            .then(|| quote!(if __from == 0 { #entered }))
    }

    /// For a point of return, with the code and the variables of its frame.
    pub fn enter_rest(
        &mut self,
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
        let (test, door_name) = (are_holes(live, |at| holes.contains(&at)), format_ident!("{name}_door"));
        let followed = follow(live);
        let attempt = quote!(#followed let __rest = __rest?; if #test { return __rt::Some(Self::#name(__m #(, #args)*, __rest)); });
        self.doors.extend(door(&door_name, Inlining::Invited, live, attempt));
        Some(enter(code, &door_name, live, true))
    }
}

/// The test that a call is in a version's mode.
fn fits(version: &Version, all: &[&Version], args: &[Ident]) -> TokenStream {
    // Many ground terms lack the bit, so it is asked for only if a version that is nearly as good takes the rest.
    let is_rival = |other: &Version| other.searches == version.searches;
    let ground = (0..args.len()).filter(|&at| version.passing[at] == Passing::Ground).map(|at| {
        let (arg, has_open_version) =
            (&args[at], all.iter().any(|other| is_rival(other) && other.passing[at] == Passing::Open));
        if has_open_version { quote!(#arg.is_ground()) } else { quote!(!#arg.is_var()) }
    });
    let holes = are_holes(args, |at| is_free(version.passing[at]));
    quote!(#(#ground &&)* #holes)
}

fn call(version: &Version, args: &[Ident]) -> TokenStream {
    let (name, given) = (version_name(version.id), positions(version, false).into_iter().map(|at| &args[at]));
    let returned = positions(version, true);
    let (holes, results): (Vec<&Ident>, Vec<Ident>) =
        returned.iter().map(|&at| (&args[at], names::numbered("r", at))).unzip();
    let (outcome, rest) = (outcome(quote!(__signal), &results), version.searches.then(|| quote!(, __rest?)));
    quote!(let #outcome = Self::#name(__m #(, #given)* #rest); #(__m.deliver(__signal, #holes, #results);)*)
}
