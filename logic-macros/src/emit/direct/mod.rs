//! The functions of direct code.
//!
//! Each returns a `Signal`, and its results if it has any. Whatever it leaves for the machine is named by the
//! statics of the general code, so the two are written by one emitter.

mod calls;
pub mod entry;
mod selection;
mod steps;
pub mod types;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::Lifetime;

use super::names;
use super::unit::Emitter;
use crate::plan::version::{Address, Inlining, Passing, Rest, Version, VersionId};
use crate::syntax::VarId;

/// Writes the functions of one version.
struct Function<'e, 'a> {
    emitter: &'e mut Emitter<'a>,
    version: &'a Version,
    labels: usize,
}

/// Where a piece of code is, which says how it ends.
#[derive(Clone, Default)]
struct Scope {
    /// The block that it breaks out of with its signal. Without one it returns.
    exit: Option<Lifetime>,
    /// The flags that say whether a rule around it has left an alternative.
    alternatives: Vec<Ident>,
}

fn version_name(id: VersionId) -> Ident {
    names::numbered("direct", id)
}

fn rest_name(id: VersionId, index: usize) -> Ident {
    format_ident!("__direct{id}_rest{index}")
}

/// The form of a function that goes into its caller.
fn inlined_name(function: &Ident) -> Ident {
    format_ident!("{function}_inlined")
}

fn attribute(inlining: Inlining) -> TokenStream {
    match inlining {
        Inlining::Unasked => TokenStream::new(),
        Inlining::Invited => quote!(#[inline]),
        // Without optimisation it would only make frames large.
        Inlining::Forced => quote!(#[cfg_attr(not(debug_assertions), inline(always))]),
    }
}

fn vars(ids: &[VarId]) -> Vec<Ident> {
    ids.iter().copied().map(names::var).collect()
}

/// A signal with these results.
fn outcome(signal: impl quote::ToTokens, results: &[impl quote::ToTokens]) -> TokenStream {
    if results.is_empty() { quote!(#signal) } else { quote!((#signal #(, #results)*)) }
}

/// The positions of the parameters that are passed this way, or that are not.
fn positions(version: &Version, is_result: bool) -> Vec<usize> {
    (0..version.passing.len()).filter(|&at| (version.passing[at] == Passing::Result) == is_result).collect()
}

impl Emitter<'_> {
    /// The methods for the unit's versions. The general code has been written.
    pub fn direct_code(&mut self) -> TokenStream {
        let (doors, versions) = (std::mem::take(&mut self.doors), self.unit.versions.iter());
        versions.map(|version| Function { emitter: self, version, labels: 0 }.functions()).chain([doors]).collect()
    }

    fn path_of(&self, address: Address, function: Ident) -> TokenStream {
        let home = &self.homes[address.relation];
        quote!(#home::Home::#function)
    }
}

impl Function<'_, '_> {
    fn functions(&mut self) -> TokenStream {
        let version = self.version;
        let rests: Vec<TokenStream> =
            version.rests.iter().enumerate().map(|(index, rest)| self.rest(index, rest)).collect();
        let given = positions(version, false);
        let (parameters, locals): (Vec<Ident>, _) =
            (given.iter().map(|&at| names::numbered("p", at)).collect(), vars(&given));
        let (name, types) = (version_name(version.id), self.emitter.take_slots(&version.slots));
        let closure = if version.is_generator {
            quote!(&mut (impl __rt::FnMut(&mut __rt::Machine) -> __rt::Signal + ?__rt::Sized))
        } else {
            quote!(__rt::Rest<'_>)
        };
        let rest = version.searches.then(|| quote!(, __rest: #closure));
        let returned = outcome(quote!(__rt::Signal), &vec![quote!(__rt::Word); version.passing.len() - given.len()]);
        let (inline, body) = (attribute(version.inlining), self.selection(&version.body, &Scope::default(), true));
        let base_case = version.has_base_case.then(|| self.base_case(&parameters, &returned));
        quote! {
            #inline
            fn #name(__m: &mut __rt::Machine #(, mut #parameters: __rt::Word)* #rest) -> #returned {
                #types
                let __has_stack = __m.has_stack();
                '__again: loop { #(let #locals = #parameters;)* #body }
            }
            #base_case
            #(#rests)*
        }
    }

    /// The version as its own calls see it: the first rule in place, and a call for anything else.
    fn base_case(&mut self, parameters: &[Ident], returned: &TokenStream) -> TokenStream {
        let Version { id, body, slots, .. } = self.version;
        let (name, locals, types) =
            (version_name(*id), vars(&positions(self.version, false)), self.emitter.take_slots(slots));
        let (copy, forced, first_rule) = (inlined_name(&name), attribute(Inlining::Forced), self.first_rule(body));
        quote! {
            #forced
            fn #copy(__m: &mut __rt::Machine #(, #parameters: __rt::Word)*) -> #returned {
                #types
                { #(let #locals = #parameters;)* #first_rule }
                Self::#name(__m #(, #parameters)*)
            }
        }
    }

    fn rest(&mut self, index: usize, Rest { continuation, slots, is_in_region, is_inlined, .. }: &Rest) -> TokenStream {
        let (name, parameters) = (rest_name(self.version.id, index), vars(&continuation.frame.distinct()));
        let (types, outer) = (self.emitter.take_slots(slots), (!is_in_region).then(|| quote!(__rest)).into_iter());
        let outer: Vec<TokenStream> = outer.collect();
        let signature = quote!((__m: &mut __rt::Machine #(, #parameters: __rt::Word)* #(, #outer: __rt::Rest<'_>)*) -> __rt::Signal);
        let frame = self.leave_frame(continuation);
        let resumed = self.resume(continuation, &Scope::default(), TokenStream::new());
        let body = quote!({ #types if __m.has_stack() { #resumed } __m.hand_back(); #frame });
        if !is_inlined {
            return quote!(#[inline] fn #name #signature #body);
        }
        let (copy, forced) = (inlined_name(&name), attribute(Inlining::Forced));
        quote! {
            #forced fn #copy #signature #body
            #[inline] fn #name #signature { Self::#copy(__m #(, #parameters)* #(, #outer)*) }
        }
    }

    fn label(&mut self, purpose: &str) -> Lifetime {
        self.labels += 1;
        Lifetime::new(&format!("'__{purpose}{}", self.labels), Span::call_site())
    }

    /// The statement that ends the code of `scope`.
    fn exit(&self, scope: &Scope, signal: TokenStream, results: &[VarId]) -> TokenStream {
        let outcome = outcome(signal, &vars(results));
        scope.exit.as_ref().map_or_else(|| quote!(return #outcome;), |label| quote!(break #label #outcome;))
    }

    fn fail(&self, scope: &Scope) -> TokenStream {
        let unused = vec![quote!(__rt::Word::NIL); positions(self.version, true).len()];
        self.exit(scope, outcome(quote!(__rt::Signal::Failed), &unused), &[])
    }
}
