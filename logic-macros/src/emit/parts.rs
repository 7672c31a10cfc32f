//! A relation's clauses as a chain of parts, each a function of its own, so that build time is
//! linear in their number.

use proc_macro2::TokenStream;
use quote::quote;

use super::names::{self, Statics};
use super::typing::Typing;
use super::unit::{self, Code, Emitter};
use super::{erased, rows, too_many_variables};
use crate::ir::{Role, Target};
use crate::lower::{self, Owner};
use crate::report::Report;
use crate::syntax::{Clause, Declaration, Definition, Kind};

/// This many ground clauses in a row become indexed data.
const MIN_ROWS: usize = 12;
const CLAUSES_PER_FUNCTION: usize = 16;

enum Part<'a> {
    Code(&'a [Clause]),
    Rows(&'a [Clause]),
}

fn split(clauses: &[Clause], assumable: bool) -> Vec<Part<'_>> {
    let is_row: Vec<bool> =
        clauses.iter().map(|clause| lower::ground_row(clause).is_some_and(|row| !row.is_empty())).collect();
    let (mut parts, mut code_start, mut at) = (Vec::new(), 0, 0);
    for run in is_row.chunk_by(|a, b| a == b) {
        if run[0] && run.len() >= MIN_ROWS {
            parts.extend(clauses[code_start..at].chunks(CLAUSES_PER_FUNCTION).map(Part::Code));
            parts.push(Part::Rows(&clauses[at..at + run.len()]));
            code_start = at + run.len();
        }
        at += run.len();
    }
    parts.extend(clauses[code_start..].chunks(CLAUSES_PER_FUNCTION).map(Part::Code));
    // Assumed facts are tried by a last rule, which needs code to be in.
    if parts.last().is_none_or(|last| assumable && matches!(last, Part::Rows(_))) {
        parts.push(Part::Code(&[]));
    }
    parts
}

/// The first code of the first part is where the clauses begin.
pub fn clauses(Definition { declaration, clauses }: &Definition, report: &mut Report) -> TokenStream {
    let parts = split(clauses, declaration.options.assumable);
    let first_role = match declaration.kind {
        _ if declaration.options.table => Role::Jump,
        Kind::Function | Kind::LazyFunction => Role::Function,
        _ => Role::Relation,
    };
    let emit = |(index, part): (usize, &Part<'_>)| {
        let (statics, role, is_last) =
            (Statics(index), if index == 0 { first_role } else { Role::Jump }, index + 1 == parts.len());
        match part {
            Part::Code(clauses) => code(statics, declaration, clauses, role, is_last, report),
            Part::Rows(clauses) => data(statics, declaration, clauses, role, is_last),
        }
    };
    parts.iter().enumerate().map(emit).collect()
}

fn code(
    statics: Statics,
    declaration: &Declaration,
    clauses: &[Clause],
    role: Role,
    is_last: bool,
    report: &mut Report,
) -> TokenStream {
    let last = if is_last { declaration.options.assumable.then_some(Target::Assumed) } else { Some(Target::NextPart) };
    let owner = Owner { declaration: Some(declaration), is_first: statics.0 == 0 };
    let unit = lower::clauses(owner, declaration, clauses, role, last);
    let emitter = Emitter::new(&unit, statics, statics.0 > 0);
    if !emitter.fits_registers() {
        report.error(&declaration.name, too_many_variables());
        return code(statics, declaration, &[], role, is_last, report);
    }
    let (run, generics, erased) = (names::numbered("run", statics.0), &declaration.generics, erased(declaration));
    let home = names::home(&declaration.name);
    let (typing, body) = (Typing::clauses(declaration, clauses), emitter.body());
    let statics = unit::statics(
        statics,
        &unit,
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

fn data(statics: Statics, declaration: &Declaration, clauses: &[Clause], role: Role, is_last: bool) -> TokenStream {
    let (table, own, next) =
        (rows::table(statics, declaration, clauses), statics.code(0), Statics(statics.0 + 1).code(0));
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
    let statics =
        unit::statics(statics, &lower::empty(&declaration.name), &codes, &declaration.name.to_string(), &quote!(#run));
    quote!(#statics fn #run(__m: &mut __rt::Machine, __label: __rt::Label) -> __rt::Next { #body })
}
