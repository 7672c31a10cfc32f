//! The functions for the parts of a relation.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::direct::entry::{door_name, door_signature};
use super::direct::types::witnesses;
use super::names::{self, Statics};
use super::typing::{TypeChecks, Typing};
use super::unit::{self, Code, Emitter};
use super::{erased, index, rows};
use crate::plan::entry::{Role, Site};
use crate::plan::unit::Unit;
use crate::plan::{Form, Part, Relation};
use crate::syntax::{Clause, Declaration, Kind};

/// The first code of the first part is where the clauses begin.
pub fn clauses(
    Relation { declaration, parts, indexes, .. }: &Relation<'_>,
    homes: &[Ident],
    checks: &TypeChecks<'_>,
) -> TokenStream {
    let emit = |(index, Part { sources, form }): (usize, &Part<'_>)| match form {
        Form::Code(unit) => code(Statics(index), declaration, sources, unit, homes, checks),
        Form::Rows(rows, role) => {
            let table = rows::table(Statics(index), declaration, sources, rows, checks);
            data(Statics(index), declaration, &table, *role, index + 1 == parts.len())
        }
    };
    parts.iter().enumerate().map(emit).chain([index::statics(*indexes)]).collect()
}

fn code(
    statics: Statics,
    declaration: &Declaration,
    clauses: &[Clause],
    unit: &Unit<'_>,
    homes: &[Ident],
    checks: &TypeChecks<'_>,
) -> TokenStream {
    let mut emitter = Emitter::new(unit, statics);
    let (generics, erased, home) = (&declaration.generics, erased(declaration), names::home(&declaration.name));
    let (run, typed) = (names::numbered("run", statics.0), names::numbered("typed", statics.0));
    let (typing, body) = (Typing::clauses(declaration, clauses, checks), emitter.body());
    let parameters = quote!(__m: &mut __rt::Machine, mut __label: __rt::Label);
    let functions = if unit.versions.is_empty() {
        quote!(fn #run<#(#generics),*>(#parameters) -> __rt::Next { #typing #body })
    } else {
        (emitter.homes, emitter.typed, emitter.has_lessons) =
            (homes, quote!(Self::#typed #erased), typing.has_lessons());
        let (direct, (types, witnesses)) = (emitter.direct_code(), witnesses(&emitter.shared_slots));
        quote! {
            #[inline(always)]
            fn #typed<#(#generics),*>() -> (impl __rt::Fn(&mut __rt::Machine, __rt::Label) -> __rt::Next, #types) {
                #typing
                (move |#parameters| -> __rt::Next { #body }, #witnesses)
            }
            fn #run<#(#generics),*>(#parameters) -> __rt::Next { Self::#typed::<#(#generics),*>().0(__m, __label) }
            #direct
        }
    };
    let run = quote!(#home::Home::#run #erased);
    let statics = unit::statics(statics, &unit.sites, &emitter.codes, &declaration.name.to_string(), &run);
    quote!(#statics impl #home::Home { #functions })
}

/// The static for the rows of a part, and the code of the part after it.
fn rows_and_sequel(statics: Statics, is_last: bool) -> (Ident, TokenStream) {
    let next = Statics(statics.0 + 1).code(0);
    (names::numbered("ROWS", statics.0), if is_last { quote!(__rt::None) } else { quote!(__rt::Some(#next)) })
}

fn data(statics: Statics, declaration: &Declaration, table: &TokenStream, role: Role, is_last: bool) -> TokenStream {
    let (own, (rows, then)) = (statics.code(0), rows_and_sequel(statics, is_last));
    let body = quote!(match __label {
        0 => __m.call_clauses(#own, &#rows, #then),
        __rt::PROBE => &__rt::MATCHED,
        _ => __m.state_keys(&[__rt::Index::ANY], #then),
    });
    let unit = single(statics, declaration, &[role], &body);
    quote!(static #rows: __rt::Clauses = #table; #unit)
}

/// The item's `directly`, if its first part has direct code and nothing stands in front of that.
pub fn directly(Relation { declaration, parts, .. }: &Relation<'_>) -> Option<TokenStream> {
    let (first, options) = (Statics(0), &declaration.options);
    let is_plain = !declaration.is_tabled()
        && !options.assumable
        && !options.minds_call_types
        && declaration.kind != Kind::LazyFunction;
    let call = match &parts.first().filter(|_| is_plain)?.form {
        Form::Code(unit) => {
            let (home, door) = (names::home(&declaration.name), unit.entered(0).next().map(|_| door_name(first, 0))?);
            quote!(#home::Home::#door(__m, __words, __rest))
        }
        Form::Rows(..) => {
            let (own, (rows, then)) = (first.code(0), rows_and_sequel(first, parts.len() == 1));
            quote!(__m.call_rows(#own, &#rows, #then, __words, __rest))
        }
    };
    let signature = door_signature();
    Some(quote! {
        #[inline(always)]
        fn directly #signature { #call }
    })
}

/// A unit with one code for each of `roles`, which all run `body`.
pub fn single(statics: Statics, declaration: &Declaration, roles: &[Role], body: &TokenStream) -> TokenStream {
    let code = |&role: &Role| Code { label: 0, arity: declaration.total_arity(), role, otherwise: None, site: 0 };
    let (run, codes) = (names::numbered("run", statics.0), Vec::from_iter(roles.iter().map(code)));
    let statics =
        unit::statics(statics, &[Site::of_relation(declaration)], &codes, &declaration.name.to_string(), &quote!(#run));
    quote!(#statics fn #run(__m: &mut __rt::Machine, __label: __rt::Label) -> __rt::Next { #body })
}
