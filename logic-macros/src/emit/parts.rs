//! The functions for the parts of a relation.

use proc_macro2::TokenStream;
use quote::quote;

use super::names::{self, Statics};
use super::typing::{TypeChecks, Typing};
use super::unit::{self, Code, Emitter};
use super::{erased, rows};
use crate::plan::entry::{Role, Site};
use crate::plan::unit::Unit;
use crate::plan::{Form, Part, Relation};
use crate::syntax::{Clause, Declaration};

/// The first code of the first part is where the clauses begin.
pub fn clauses(Relation { declaration, parts }: &Relation<'_>, checks: &TypeChecks<'_>) -> TokenStream {
    let emit = |(index, Part { sources, form }): (usize, &Part<'_>)| match form {
        Form::Code(unit) => code(Statics(index), declaration, sources, unit, checks),
        Form::Rows(rows, role) => {
            let table = rows::table(Statics(index), declaration, sources, rows, checks);
            data(Statics(index), declaration, &table, *role, index + 1 == parts.len())
        }
    };
    parts.iter().enumerate().map(emit).collect()
}

fn code(
    statics: Statics,
    declaration: &Declaration,
    clauses: &[Clause],
    unit: &Unit<'_>,
    checks: &TypeChecks<'_>,
) -> TokenStream {
    let emitter = Emitter::new(unit, statics);
    let (run, generics, erased) = (names::numbered("run", statics.0), &declaration.generics, erased(declaration));
    let home = names::home(&declaration.name);
    let (typing, body) = (Typing::clauses(declaration, clauses, checks), emitter.body());
    let statics = unit::statics(
        statics,
        &unit.sites,
        &emitter.codes,
        &declaration.name.to_string(),
        &quote!(#home::Home::#run #erased),
    );
    quote! {
        #statics
        impl #home::Home {
            fn #run<#(#generics),*>(__m: &mut __rt::Machine, mut __label: __rt::Label) -> __rt::Next { #typing #body }
        }
    }
}

fn data(statics: Statics, declaration: &Declaration, table: &TokenStream, role: Role, is_last: bool) -> TokenStream {
    let (own, next) = (statics.code(0), Statics(statics.0 + 1).code(0));
    let then = if is_last { quote!(__rt::None) } else { quote!(__rt::Some(#next)) };
    let body =
        quote!(#table if __label == __rt::PROBE { &__rt::MATCHED } else { __m.call_clauses(#own, &__ROWS, #then) });
    single(statics, declaration, role, &body)
}

/// A unit with one code, which runs `body`.
pub fn single(statics: Statics, declaration: &Declaration, role: Role, body: &TokenStream) -> TokenStream {
    let (run, codes) = (
        names::numbered("run", statics.0),
        [Code { label: 0, arity: declaration.total_arity(), role, otherwise: None, site: 0 }],
    );
    let statics = unit::statics(
        statics,
        &[Site::at(declaration.name.span())],
        &codes,
        &declaration.name.to_string(),
        &quote!(#run),
    );
    quote!(#statics fn #run(__m: &mut __rt::Machine, __label: __rt::Label) -> __rt::Next { #body })
}
